"""Graphs as text, in the formats that we save."""

import io
from collections.abc import Mapping
from typing import Any

import networkx as nx

from ciaxioms.graphs.graph import Graph, Pair
from ciaxioms.statements import quote
from ciaxioms.support.escaping import ADJACENCY_MARK, CLASS_MARK, csv_text, dot_string

#: What to record about each link, where a format has room for it.
Details = Mapping[Pair, Mapping[str, Any]]


def _heading(graph: Graph, comment: str) -> list[str]:
    mark = f"{comment} {CLASS_MARK}: an edge without an arrow may point either way."
    return [mark] if graph.is_class else []


def adjacency_list(graph: Graph, details: Details) -> str:
    """Each variable with its earlier neighbours, so that reading it back keeps the order."""
    names = {variable: quote(str(variable)) for variable in graph.variables}
    if graph.directed:
        links = (f"{names[x]} {symbol} {names[y]}" for x, symbol, y in graph.links())
        return "\n".join([*_heading(graph, "#"), *names.values(), *links, ""])
    place, around = graph.numbers, graph.around["--"]
    lines = ([v, *(each for each in around.get(v, ()) if place[each] < place[v])] for v in names)
    text = "".join(" ".join(map(names.__getitem__, line)) + "\n" for line in lines)
    return ADJACENCY_MARK * ("-" in text) + text


def dot(graph: Graph, details: Details) -> str:
    place = graph.numbers
    lines = [f"  v{index} [label={dot_string(str(name))}];" for name, index in place.items()]
    kind, symbol = ("digraph", "->") if graph.directed else ("graph", "--")
    for x, link, y in graph.links():
        lines.append(
            f"  v{place[x]} {symbol} v{place[y]}{' [dir=none]' if link != symbol else ''};"
        )
    return "\n".join([*_heading(graph, "//"), f"{kind} network {{", *lines, "}", ""])


def _detailed(graph: Graph, details: Details) -> "nx.Graph[Any]":
    plain = graph.to_networkx()
    for x, y in plain.edges:
        plain.edges[x, y].update(details.get((x, y)) or details.get((y, x), {}))
    return plain


def edge_table(graph: Graph, details: Details) -> str:
    """An edge list. A variable with no edge gets a row with no target, so that none is lost."""
    plain = _detailed(graph, details)
    columns = list(dict.fromkeys(key for each in details.values() for key in each))
    rows = [[x, y, *map(each.get, columns)] for x, y, each in plain.edges(data=True)]
    rows += [[alone, "", *[""] * len(columns)] for alone in nx.isolates(plain)]
    ends = ["parent", "child"] if graph.directed else ["source", "target"]
    return csv_text([[*ends, *columns], *rows])


def graphml(graph: Graph, details: Details) -> bytes:
    content = io.BytesIO()
    nx.write_graphml_xml(nx.relabel_nodes(_detailed(graph, details), str), content)
    return content.getvalue()
