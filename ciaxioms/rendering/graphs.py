"""Write a graph in the format that a file's extension names."""

import io
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from typing import Any, TypeAlias

import networkx as nx

from ciaxioms.errors import InputError, LimitError, require_choice
from ciaxioms.escaping import ADJACENCY_MARK, CLASS_MARK, csv_text, dot_string, visible
from ciaxioms.files import PathLike
from ciaxioms.saving import write_atomically
from ciaxioms.statements import quote

MOST_DRAWN = 1_000

Graph: TypeAlias = "nx.Graph[Any]"


def links_of(graph: Graph) -> Iterator[tuple[Any, Any, bool]]:
    """Each link, and whether it is an arrow. Arrows both ways stand for an undirected edge."""
    place = {variable: index for index, variable in enumerate(graph)}
    for x, y in dict.fromkeys(graph.edges()):
        if not graph.has_edge(y, x):
            yield x, y, True
        elif not graph.is_directed() or place[x] <= place[y]:
            yield x, y, False


def _heading(graph: Graph, comment: str) -> list[str]:
    mixed = graph.is_directed() and not all(is_arrow for *_, is_arrow in links_of(graph))
    return [f"{comment} {CLASS_MARK}: an edge without an arrow may point either way."] * mixed


def arrow_list(graph: Graph) -> str:
    """The names come first, so that reading it back keeps their order."""
    names = {variable: quote(str(variable)) for variable in graph}
    links = (f"{names[x]} {'->' if arrow else '--'} {names[y]}" for x, y, arrow in links_of(graph))
    return "\n".join([*_heading(graph, "#"), *names.values(), *links, ""])


def adjacency_list(graph: Graph) -> str:
    """Each variable with its earlier neighbours, so that reading it back keeps the order."""
    if graph.is_directed():
        return arrow_list(graph)
    place = {variable: index for index, variable in enumerate(graph)}
    lines = (
        [variable, *(other for other in graph[variable] if place[other] < place[variable])]
        for variable in graph
    )
    text = "".join(" ".join(quote(str(name)) for name in line) + "\n" for line in lines)
    return ADJACENCY_MARK * ("-" in text) + text


def dot(graph: Graph) -> str:
    place = {variable: index for index, variable in enumerate(graph)}
    lines = [f"  v{index} [label={dot_string(str(name))}];" for name, index in place.items()]
    kind, symbol = ("digraph", "->") if graph.is_directed() else ("graph", "--")
    for x, y, is_arrow in links_of(graph):
        headless = " [dir=none]" * (graph.is_directed() and not is_arrow)
        lines.append(f"  v{place[x]} {symbol} v{place[y]}{headless};")
    return "\n".join([*_heading(graph, "//"), f"{kind} network {{", *lines, "}", ""])


def edge_table(graph: Graph) -> str:
    """An edge list. A variable with no edge gets a row with no target, so that none is lost."""
    columns = list(dict.fromkeys(key for *_, details in graph.edges(data=True) for key in details))
    rows = [[x, y, *map(details.get, columns)] for x, y, details in graph.edges(data=True)]
    rows += [[alone, "", *[""] * len(columns)] for alone in nx.isolates(graph)]
    ends = ["parent", "child"] if graph.is_directed() else ["source", "target"]
    return csv_text([[*ends, *columns], *rows])


def graphml(graph: Graph) -> bytes:
    content = io.BytesIO()
    require_savable(list(graph), ".graphml")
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


def require_drawable(size: int) -> None:
    if size > MOST_DRAWN:
        raise LimitError(f"a picture can have at most {MOST_DRAWN:,} variables, not {size:,}")


def require_savable(variables: Sequence[object], extension: str) -> None:
    """Find out before the work that a format cannot take these variables."""
    if extension in (".svg", ".png"):
        require_drawable(len(variables))
    for name in map(str, variables if extension == ".graphml" else ()):
        if visible(name) != name:
            raise InputError(f"GraphML cannot hold the control character in {name!r}; use .json")


def extension_of(path: PathLike, *also: str) -> str:
    suffix = Path(path).suffix.lower()
    require_choice(f"extension of {path},", suffix, [*WRITERS, *also])
    return suffix


def write_graph(graph: Graph, path: PathLike) -> None:
    write_atomically(path, WRITERS[extension_of(path)](graph))
