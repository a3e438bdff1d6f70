"""A graph's Markov properties: lists of the independences that it stands for.

Lauritzen, "Graphical Models" (1996), Section 3.2.
"""

from collections.abc import Callable, Iterator
from itertools import combinations
from typing import Any

import networkx as nx

from ciaxioms.data.graphs.sources import named_graph
from ciaxioms.deadline import check_deadline
from ciaxioms.errors import InputError, LimitError, require_choice
from ciaxioms.files import PathLike
from ciaxioms.oracles.separation import graph_oracle
from ciaxioms.reasoning.knowledge_base import KnowledgeBase
from ciaxioms.statements import Fact, Statement, all_triplets

#: The most variables for each list. The names in a pairwise list grow as the cube of this.
MOST_VARIABLES = {"pairwise": 200, "local": 2_000, "ordered": 2_000, "all": 14}


def implied(graph: Any, markov: str = "local", axioms: PathLike | None = None) -> KnowledgeBase:
    """The independences of a graph, as facts to reason from.

    Args:
        graph: From networkx or pgmpy, or a file's path. It may be directed, but with no cycle.
        markov: ``pairwise`` has a statement for each pair that is not joined. ``local`` has one
            for each variable, given its neighbours or its parents. ``ordered`` is like that, but
            looks only at earlier variables. ``all`` has every true statement about two variables.
        axioms: What to reason under: ``dag`` for a directed graph, else ``pearl``, unless given.

    >>> print(implied(nx.DiGraph(["ab", "bc"])))
    variables: a, b, c
    c _||_ a | b
    """
    named = named_graph(graph)
    default = "dag" if named.is_directed() else "pearl"
    return KnowledgeBase(markov_statements(named, markov), axioms or default, variables=named)


def markov_statements(graph: "nx.Graph[str]", markov: str) -> list[Statement]:
    require_choice("Markov property", markov, MOST_VARIABLES)
    if len(graph) > MOST_VARIABLES[markov]:
        raise LimitError(
            f"the list {markov!r} is made for at most {MOST_VARIABLES[markov]:,} variables, not "
            f"{len(graph):,}; test can answer single queries"
        )
    if markov == "ordered" and not graph.is_directed():
        raise InputError("the ordered Markov property needs a directed graph; try local")
    statements = []
    for statement in _PROPERTIES[markov](graph):
        check_deadline()
        statements.append(statement)
    return list(dict.fromkeys(statements))


def _pairwise(graph: "nx.Graph[str]") -> Iterator[Statement]:
    if not graph.is_directed():
        apart = (pair for pair in combinations(graph, 2) if not graph.has_edge(*pair))
        yield from (Statement(x, y, (v for v in graph if v not in (x, y))) for x, y in apart)
        return
    for x in graph:
        others = _not_below(graph, x)
        for y in (y for y in others if not graph.has_edge(y, x)):
            yield Statement(x, y, (v for v in others if v != y))


def _local(graph: "nx.Graph[str]") -> Iterator[Statement]:
    for x in graph:
        others = _not_below(graph, x) if graph.is_directed() else [v for v in graph if v != x]
        yield from _screened_off(graph, x, others)


def _ordered(graph: "nx.Graph[str]") -> Iterator[Statement]:
    """Parents come before their children, and otherwise the graph's own order is kept."""
    place = {variable: index for index, variable in enumerate(graph)}
    order = list(nx.lexicographical_topological_sort(nx.DiGraph(graph), place.__getitem__))
    for index, x in enumerate(order):
        yield from _screened_off(graph, x, order[:index])


def _all(graph: "nx.Graph[str]") -> Iterator[Statement]:
    oracle, names = graph_oracle(graph), list(graph)
    true = (each for each in all_triplets(len(names)) if oracle.test(each).independent)
    return (Statement.from_fact(Fact(each, True), names) for each in true)


def _not_below(graph: "nx.Graph[str]", x: str) -> list[str]:
    below = {x, *nx.descendants(graph, x)}
    return [variable for variable in graph if variable not in below]


def _screened_off(graph: "nx.Graph[str]", x: str, others: list[str]) -> Iterator[Statement]:
    if rest := [other for other in others if not graph.has_edge(other, x)]:
        yield Statement(x, rest, (other for other in others if graph.has_edge(other, x)))


_PROPERTIES: dict[str, Callable[["nx.Graph[str]"], Iterator[Statement]]] = {
    "pairwise": _pairwise,
    "local": _local,
    "ordered": _ordered,
    "all": _all,
}
