"""Write a graph in the format that a file's extension names."""

import io
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeAlias

import networkx as nx

from ciaxioms.errors import require_choice
from ciaxioms.escaping import csv_text, dot_string
from ciaxioms.files import PathLike, write_atomically
from ciaxioms.statements import quote

Graph: TypeAlias = "nx.Graph[Any]"


def adjacency_list(graph: Graph) -> str:
    """Each variable with its earlier neighbours, so that reading it back keeps the order."""
    place = {variable: index for index, variable in enumerate(graph)}
    lines = (
        [variable, *(other for other in graph[variable] if place[other] < place[variable])]
        for variable in graph
    )
    return "".join(" ".join(quote(str(name)) for name in line) + "\n" for line in lines)


def dot(graph: Graph) -> str:
    place = {variable: index for index, variable in enumerate(graph)}
    lines = [f"  v{index} [label={dot_string(str(name))}];" for name, index in place.items()]
    lines += [f"  v{place[x]} -- v{place[y]};" for x, y in graph.edges]
    return "\n".join(["graph network {", *lines, "}", ""])


def edge_table(graph: Graph) -> str:
    """An edge list. A variable with no edge gets a row with no target, so that none is lost."""
    columns = list(dict.fromkeys(key for *_, details in graph.edges(data=True) for key in details))
    rows = [[x, y, *map(details.get, columns)] for x, y, details in graph.edges(data=True)]
    rows += [[alone, "", *[""] * len(columns)] for alone in nx.isolates(graph)]
    return csv_text([["source", "target", *columns], *rows])


def graphml(graph: Graph) -> bytes:
    content = io.BytesIO()
    nx.write_graphml_xml(nx.relabel_nodes(graph, str), content)
    return content.getvalue()


def picture(graph: Graph, kind: str) -> bytes:
    from ciaxioms.rendering.drawing import draw_graph
    from ciaxioms.rendering.figures import figure_bytes

    return figure_bytes(draw_graph(graph), kind)


WRITERS: dict[str, Callable[[Graph], str | bytes]] = {
    **dict.fromkeys((".adj", ".adjlist", ".txt"), adjacency_list),
    **dict.fromkeys((".dot", ".gv"), dot),
    ".graphml": graphml,
    ".csv": edge_table,
    ".svg": lambda graph: picture(graph, "svg"),
    ".png": lambda graph: picture(graph, "png"),
}


def extension_of(path: PathLike, *also: str) -> str:
    suffix = Path(path).suffix.lower()
    require_choice(f"extension of {path},", suffix, [*WRITERS, *also])
    return suffix


def write_graph(graph: Graph, path: PathLike) -> None:
    write_atomically(path, WRITERS[extension_of(path)](graph))
