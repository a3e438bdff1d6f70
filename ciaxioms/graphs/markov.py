"""A graph's Markov properties: lists of the independences that it stands for.

Lauritzen, "Graphical Models" (1996), Section 3.2.
"""

from collections.abc import Callable, Iterator

import networkx as nx

from ciaxioms.graphs.adjacency import reachable
from ciaxioms.graphs.graph import Graph
from ciaxioms.graphs.separation import separated
from ciaxioms.statements import Fact, SetFact, Statement, all_triplets
from ciaxioms.support.deadline import check_deadline
from ciaxioms.support.errors import InputError, LimitError, require_choice

#: The most variables for each list. The names in a pairwise list grow as the cube of this.
MOST_VARIABLES = {"pairwise": 200, "local": 2_000, "ordered": 2_000, "all": 14}


def markov_statements(graph: Graph, markov: str) -> list[Statement]:
    require_choice("Markov property", markov, MOST_VARIABLES)
    if len(graph) > MOST_VARIABLES[markov]:
        raise LimitError(
            f"the list {markov!r} is made for at most {MOST_VARIABLES[markov]:,} variables, not "
            f"{len(graph):,}; test can answer single queries"
        )
    if markov == "ordered" and not graph.directed:
        raise InputError("the ordered Markov property needs a directed graph; try local")
    statements = []
    for statement in _PROPERTIES[markov](graph):
        check_deadline()
        statements.append(statement)
    return list(dict.fromkeys(statements))


def _pairwise(graph: Graph) -> Iterator[Statement]:
    for x in graph.variables:
        others, near = _not_below(graph, x), _blanket(graph, x)
        for y in others:
            if y not in near and (graph.directed or graph.numbers[x] < graph.numbers[y]):
                yield Statement(x, y, (v for v in others if v != y))


def _local(graph: Graph) -> Iterator[Statement]:
    for x in graph.variables:
        yield from _screened_off(graph, x, _not_below(graph, x))


def _ordered(graph: Graph) -> Iterator[Statement]:
    """Parents come before their children, and otherwise the graph's own order is kept."""
    dag: nx.DiGraph[str] = nx.DiGraph(graph.to_networkx())
    order = list(nx.lexicographical_topological_sort(dag, graph.numbers.__getitem__))
    for index, x in enumerate(order):
        yield from _screened_off(graph, x, order[:index])


def _all(graph: Graph) -> Iterator[Statement]:
    for triplet in all_triplets(len(graph)):
        if separated(graph.masks, SetFact.from_fact(fact := Fact(triplet, True))):
            yield Statement.from_fact(fact, graph.variables)


def _not_below(graph: Graph, x: str) -> list[str]:
    below = reachable(graph.masks.children, graph.mask([x]), -1)
    return [v for number, v in enumerate(graph.variables) if not below >> number & 1]


def _blanket(graph: Graph, x: str) -> set[str]:
    return set(graph.around["<-" if graph.directed else "--"].get(x, ()))


def _screened_off(graph: Graph, x: str, others: list[str]) -> Iterator[Statement]:
    near = _blanket(graph, x)
    if rest := [other for other in others if other not in near]:
        yield Statement(x, rest, filter(near.__contains__, others))


_PROPERTIES: dict[str, Callable[[Graph], Iterator[Statement]]] = {
    "pairwise": _pairwise,
    "local": _local,
    "ordered": _ordered,
    "all": _all,
}
