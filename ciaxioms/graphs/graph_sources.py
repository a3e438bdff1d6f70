"""A graph from whatever a program passes."""

import os
from typing import Any

import networkx as nx

from ciaxioms.graphs.equivalence import member
from ciaxioms.graphs.formats.choosing import load_graph
from ciaxioms.graphs.graph import Graph
from ciaxioms.support.errors import InputError


def as_graph(source: Any) -> Graph:
    """From networkx or pgmpy, a file's path, a Bayesian network, a model or a learner's result."""
    if isinstance(source, str | os.PathLike):
        return load_graph(source)
    for graph in (source, *(getattr(source, name, None) for name in ("drawn", "dag", "graph"))):
        if isinstance(graph, nx.Graph):
            return Graph.from_networkx(graph)
        if isinstance(graph, Graph):
            return graph
    raise InputError(f"expected a graph or the path of one, not {type(source).__name__}")


def named_graph(source: Any) -> Graph:
    """A graph to read statements off: its names are text. For a class, it is a member."""
    return member(as_graph(source).named())
