"""A graph from whatever a program passes."""

import os
from typing import Any

import networkx as nx

from ciaxioms.data.bayesian import BayesianNetwork
from ciaxioms.data.graphs.reading import read_graph
from ciaxioms.errors import InputError, shortened
from ciaxioms.statements import quote


def as_graph(source: Any) -> "nx.Graph[Any]":
    """From networkx or pgmpy, a file's path, a `BayesianNetwork`, or a model with a ``graph``."""
    graph = read_graph(source) if isinstance(source, str | os.PathLike) else source
    if isinstance(graph, BayesianNetwork):
        graph = graph.dag
    if not isinstance(graph, nx.Graph):
        graph = getattr(graph, "graph", None)
    if not isinstance(graph, nx.Graph):
        raise InputError(f"expected a graph or the path of one, not {type(source).__name__}")
    return graph


def named_graph(source: Any) -> "nx.Graph[str]":
    """A plain copy with text for names. If it has arrows, they must not form a cycle."""
    graph = as_graph(source)
    named: nx.Graph[str] = nx.empty_graph(
        map(str, graph), nx.DiGraph if graph.is_directed() else nx.Graph
    )
    if len(named) < len(graph):
        raise InputError("two variables of the graph have the same name when written as text")
    named.add_edges_from((str(x), str(y)) for x, y in graph.edges())
    if named.is_directed():
        require_acyclic(named)
    else:
        named.remove_edges_from(list(nx.selfloop_edges(named)))
    return named


def require_acyclic(graph: "nx.Graph[Any]") -> None:
    if not nx.is_directed_acyclic_graph(graph):
        cycle = [quote(str(arrow[0])) for arrow in nx.find_cycle(graph)]
        advice = "; if that is an undirected edge, choose its direction" * (len(cycle) == 2)
        listed = shortened(" -> ".join([*cycle, cycle[0]]), 300)
        raise InputError(f"the graph has the cycle {listed}, and d-separation allows none{advice}")
