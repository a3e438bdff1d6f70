"""Write a graph in the format that a file's extension names."""

from collections.abc import Callable, Sequence
from pathlib import Path

from ciaxioms.graphs.formats.writers import Details, adjacency_list, dot, edge_table, graphml
from ciaxioms.graphs.graph import Graph
from ciaxioms.rendering.graphviz_layout import require_drawable
from ciaxioms.support.errors import InputError, require_choice
from ciaxioms.support.escaping import visible
from ciaxioms.support.files import PathLike
from ciaxioms.support.saving import write_atomically

WRITERS: dict[str, Callable[[Graph, Details], str | bytes]] = {
    **dict.fromkeys((".adj", ".adjlist", ".txt"), adjacency_list),
    **dict.fromkeys((".dot", ".gv"), dot),
    ".graphml": graphml,
    ".csv": edge_table,
}
PICTURES = (".svg", ".png")


def require_savable(variables: Sequence[object], extension: str) -> None:
    """Find out before the work that a format cannot take these variables."""
    if extension in PICTURES:
        require_drawable(len(variables))
    for name in map(str, variables if extension == ".graphml" else ()):
        if visible(name) != name:
            raise InputError(f"GraphML cannot hold the control character in {name!r}; use .json")


def extension_of(path: PathLike, *also: str) -> str:
    suffix = Path(path).suffix.lower()
    require_choice(f"extension of {path},", suffix, [*WRITERS, *PICTURES, *also])
    return suffix


def write_graph(graph: Graph, path: PathLike, details: Details | None = None) -> None:
    require_savable(graph.variables, extension := extension_of(path))
    if extension in PICTURES:
        from ciaxioms.rendering.pictures import draw

        draw(graph, out=path)
    else:
        write_atomically(path, WRITERS[extension](graph, details or {}))
