"""Place a graph's boxes, and route its edges clear of them, with Graphviz. Lengths are inches."""

from collections import defaultdict
from collections.abc import Collection, Sequence
from itertools import combinations
from typing import NamedTuple

import networkx as nx
import numpy as np
from numpy.typing import NDArray

from ciaxioms.support.deadline import report_progress
from ciaxioms.support.errors import LimitError
from ciaxioms.support.graphviz import run_graphviz

Pair = tuple[int, int]
Points = NDArray[np.float64]
#: Springs give the nicer picture of an undirected graph, but routing it is slow past this.
_MOST_SPRUNG_VARIABLES, _MOST_SPRUNG_EDGES = 60, 160
#: Past this, routing takes minutes, and no reader could follow an edge anyway.
MOST_ROUTED_EDGES = 1_500
MOST_DRAWN = 1_000
#: With more boxes and edges than this, a layout may need to be stopped.
_INSTANT_UP_TO = 60
_TRIES = 8


def require_drawable(size: int) -> None:
    if size > MOST_DRAWN:
        raise LimitError(f"a picture can have at most {MOST_DRAWN:,} variables, not {size:,}")


class Layout(NamedTuple):
    width: float
    height: float
    centres: NDArray[np.float64]
    #: For each edge, the control points of a chain of Bézier curves from its first variable.
    routes: dict[Pair, NDArray[np.float64]]


def lay_out(
    boxes: Sequence[tuple[float, float]], edges: Sequence[Pair], arrows: Collection[Pair]
) -> Layout:
    """The edges that are ``arrows`` point down the page.

    Graphviz sees only numbers and sizes, so no name can mean anything to it.
    """
    import pygraphviz

    graph = pygraphviz.AGraph(
        directed=True, strict=False, packmode="node", pack="14", splines="true"
    )
    for number, (width, height) in enumerate(boxes):
        graph.add_node(number, shape="box", label="", fixedsize="true", width=width, height=height)
    # Any other edge goes with the flow, or Graphviz might turn an arrow round to break a cycle.
    place = _places(len(boxes), arrows)
    turned = {(x, y) for x, y in edges if arrows and (x, y) not in arrows and place[x] > place[y]}
    for x, y in edges:
        graph.add_edge(*((y, x) if (x, y) in turned else (x, y)), key=f"{x} {y}", dir="none")
    small = len(boxes) <= _MOST_SPRUNG_VARIABLES and len(edges) <= _MOST_SPRUNG_EDGES
    if len(edges) > MOST_ROUTED_EDGES:
        graph.graph_attr.update(splines="line", overlap="vpsc", maxiter="50")
        program = "neato"
    elif small and not arrows:
        graph.edge_attr.update(len=0.45 + float(np.mean([width for width, _ in boxes] or [0])))
        graph.graph_attr.update(overlap="vpsc", sep="+14", esep="+6")
        program = "neato"
    else:
        graph.graph_attr.update(nodesep="0.25", ranksep="0.45", nslimit="3", mclimit="0.5")
        program = "dot"
    sent = [edge[::-1] if edge in turned else edge for edge in edges]
    if len(boxes) + len(edges) > _INSTANT_UP_TO:
        report_progress("laying out the picture")
        layouts = [_read_plain(run_graphviz(graph.to_string(), program), len(boxes))]
    else:
        layouts = []
        for seed in range(_TRIES if program == "neato" else 1):  # springs can settle in a tangle
            graph.graph_attr.update({"start": f"random{seed}"} if seed else {})
            plain = graph.draw(format="plain", prog=program).decode()
            layouts.append(_read_plain(plain, len(boxes)))
            if not crossings(layouts[-1][2], sent):
                break
        layouts.sort(key=lambda each: crossings(each[2], sent))
    width, height, centres, curves = layouts[0]
    routes = {
        edge: curves[way].pop()[:: -1 if edge in turned else 1]
        for edge, way in zip(edges, sent, strict=True)
    }
    return Layout(width, height, centres, routes)


def _places(size: int, arrows: Collection[Pair]) -> dict[int, int]:
    """Parents come first, as far as cycles allow."""
    flow: nx.DiGraph[int] = nx.empty_graph(size, nx.DiGraph)
    flow.add_edges_from(sorted(arrows))
    order = reversed(list(nx.dfs_postorder_nodes(flow)))
    return {variable: place for place, variable in enumerate(order)}


def crossings(centres: NDArray[np.float64], edges: Sequence[Pair]) -> int:
    """How many pairs of edges would cross if they were straight."""
    points = [complex(x, y) for x, y in centres.tolist()]

    def straddles(edge: Pair, other: Pair) -> bool:
        start, along = points[edge[0]], (points[edge[1]] - points[edge[0]]).conjugate()
        first, second = (((points[end] - start) * along).imag for end in other)
        return first * second < 0

    apart = ((a, b) for a, b in combinations(edges, 2) if not set(a) & set(b))
    return sum(straddles(a, b) and straddles(b, a) for a, b in apart)


def _read_plain(text: str, size: int) -> tuple[float, float, Points, dict[Pair, list[Points]]]:
    lines = [line.split() for line in text.replace("\\\n", "").splitlines()]
    centres, routes = np.zeros((size, 2)), defaultdict[Pair, list[Points]](list)
    for kind, *words in lines:
        if kind == "node":
            centres[int(words[0])] = float(words[1]), float(words[2])
        elif kind == "edge":
            points = np.array(words[3 : 3 + 2 * int(words[2])], float).reshape(-1, 2)
            routes[int(words[0]), int(words[1])].append(points)
    return float(lines[0][2]), float(lines[0][3]), centres, routes
