"""Other libraries' graphs that have more than one kind of link."""

from typing import Any

import networkx as nx

from ciaxioms.graphs.formats.sketch import HEAD, TAIL, Sketch
from ciaxioms.graphs.graph import Graph

_CAUSAL_LEARN_MARKS = {"TAIL": TAIL, "ARROW": HEAD, "CIRCLE": "o"}


def is_causal_learn(source: Any) -> bool:
    return hasattr(getattr(source, "G", source), "get_graph_edges")


def foreign_graph(source: Any) -> Graph | None:
    """From causal-learn, or pgmpy's ``ADMG`` and ``MAG``. None for anything else."""
    sketch, kinds = Sketch(type(source).__name__), {each.__name__ for each in type(source).__mro__}
    sketch.directed = True
    if is_causal_learn(source):
        _read_causal_learn(sketch, getattr(source, "G", source))
    elif isinstance(source, nx.Graph) and kinds & {"ADMG", "AncestralBase"}:
        sketch.add(map(str, source))
        sketch.hidden, sketch.is_ancestral = set(map(str, getattr(source, "latents", ()))), True
        for x, y, about in source.edges(data=True):
            usual = {x: HEAD if about.get("type") == "bidirected" else TAIL, y: HEAD}
            marks = about.get("marks", usual)
            sketch.link(str(x), marks[x], marks[y], str(y))
    else:
        return None
    return sketch.finished()


def _read_causal_learn(sketch: Sketch, graph: Any) -> None:
    sketch.add(node.get_name() for node in graph.get_nodes())
    sketch.is_class = True
    for edge in graph.get_graph_edges():
        x, y = edge.get_node1().get_name(), edge.get_node2().get_name()
        ends = edge.get_endpoint1().name, edge.get_endpoint2().name
        if unknown := [end for end in ends if end not in _CAUSAL_LEARN_MARKS]:
            sketch.fail(f"the edge between {x} and {y} has an unknown kind of end, {unknown[0]}")
        sketch.link(x, _CAUSAL_LEARN_MARKS[ends[0]], _CAUSAL_LEARN_MARKS[ends[1]], y)
