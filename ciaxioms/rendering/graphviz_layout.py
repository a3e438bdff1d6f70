"""Place a graph's boxes, and route its edges clear of them, with Graphviz. Lengths are inches."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ciaxioms.support.deadline import report_progress
from ciaxioms.support.errors import LimitError
from ciaxioms.support.graphviz import run_graphviz

Pair = tuple[int, int]
#: Springs give the nicer picture of an undirected graph, but routing it is slow past this.
_MOST_SPRUNG_VARIABLES, _MOST_SPRUNG_EDGES = 60, 160
#: Past this, routing takes minutes, and no reader could follow an edge anyway.
MOST_ROUTED_EDGES = 1_500
MOST_DRAWN = 1_000
#: With more boxes and edges than this, a layout may need to be stopped.
_INSTANT_UP_TO = 60


def require_drawable(size: int) -> None:
    if size > MOST_DRAWN:
        raise LimitError(f"a picture can have at most {MOST_DRAWN:,} variables, not {size:,}")


class Layout(NamedTuple):
    width: float
    height: float
    centres: NDArray[np.float64]
    #: For each edge, the control points of a chain of Bézier curves from its first variable.
    routes: dict[Pair, NDArray[np.float64]]


def lay_out(boxes: Sequence[tuple[float, float]], edges: Sequence[Pair], directed: bool) -> Layout:
    """Graphviz sees only numbers and sizes, so no name can mean anything to it."""
    import pygraphviz

    graph = pygraphviz.AGraph(directed=True, packmode="node", pack="14", splines="true")
    for number, (width, height) in enumerate(boxes):
        graph.add_node(number, shape="box", label="", fixedsize="true", width=width, height=height)
    graph.add_edges_from(edges, dir="none")
    small = len(boxes) <= _MOST_SPRUNG_VARIABLES and len(edges) <= _MOST_SPRUNG_EDGES
    if len(edges) > MOST_ROUTED_EDGES:
        graph.graph_attr.update(splines="line", overlap="vpsc", maxiter="50")
        program = "neato"
    elif small and not directed:
        graph.edge_attr.update(len=0.45 + float(np.mean([width for width, _ in boxes] or [0])))
        graph.graph_attr.update(overlap="vpsc", sep="+14", esep="+6")
        program = "neato"
    else:
        graph.graph_attr.update(nodesep="0.25", ranksep="0.45", nslimit="3", mclimit="0.5")
        program = "dot"
    if len(boxes) + len(edges) <= _INSTANT_UP_TO:
        return _read_plain(graph.draw(format="plain", prog=program).decode(), len(boxes))
    report_progress("laying out the picture")
    return _read_plain(run_graphviz(graph.to_string(), program), len(boxes))


def _read_plain(text: str, size: int) -> Layout:
    lines = [line.split() for line in text.replace("\\\n", "").splitlines()]
    centres, routes = np.zeros((size, 2)), {}
    for kind, *words in lines:
        if kind == "node":
            centres[int(words[0])] = float(words[1]), float(words[2])
        elif kind == "edge":
            points = np.array(words[3 : 3 + 2 * int(words[2])], float).reshape(-1, 2)
            routes[int(words[0]), int(words[1])] = points
    return Layout(float(lines[0][2]), float(lines[0][3]), centres, routes)
