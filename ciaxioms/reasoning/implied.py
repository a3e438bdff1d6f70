"""A graph's independences, as facts to reason from."""

from typing import Any

from ciaxioms.graphs.graph_sources import named_graph
from ciaxioms.graphs.markov import markov_statements
from ciaxioms.reasoning.knowledge_base import KnowledgeBase
from ciaxioms.support.files import PathLike


def implied(graph: Any, markov: str = "local", axioms: PathLike | None = None) -> KnowledgeBase:
    """The independences of a graph, as facts to reason from.

    Args:
        graph: From networkx or pgmpy, or a file's path. It may be directed, but with no cycle.
        markov: ``pairwise`` has a statement for each pair that is not joined. ``local`` has one
            for each variable, given its neighbours or its parents. ``ordered`` is like that, but
            looks only at earlier variables. ``all`` has every true statement about two variables.
        axioms: What to reason under: ``dag`` for a directed graph, else ``pearl``, unless given.

    >>> import networkx as nx
    >>> print(implied(nx.DiGraph(["ab", "bc"])))
    variables: a, b, c
    c _||_ a | b
    """
    named = named_graph(graph)
    default = "dag" if named.directed else "pearl"
    if named.directed and (named.bidirected or named.hidden or named.selected):
        default = "gaussoid"  # dag would take it that nothing is hidden
    return KnowledgeBase(
        markov_statements(named, markov), axioms or default, variables=named.observed
    )
