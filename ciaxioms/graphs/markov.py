"""A graph's Markov properties: lists of the independences that it stands for.

Lauritzen, "Graphical Models" (1996), Section 3.2.
"""

from collections.abc import Callable, Iterator
from itertools import combinations
from operator import or_

import networkx as nx

from ciaxioms.graphs.adjacency import neighbourhood, reachable
from ciaxioms.graphs.equivalence import ancestral_graph
from ciaxioms.graphs.graph import Graph
from ciaxioms.graphs.separation import separated
from ciaxioms.statements import Fact, SetFact, Statement, all_triplets, mask_of, members
from ciaxioms.support.deadline import check_deadline
from ciaxioms.support.errors import InputError, LimitError, require_choice

#: The most variables for each list. The names in a pairwise list grow as the cube of this.
MOST_VARIABLES = {"pairwise": 200, "local": 2_000, "ordered": 2_000, "all": 14}
MOST_WITH_HIDDEN, MOST_BLANKETS = 300, 20_000


def markov_statements(graph: Graph, markov: str) -> list[Statement]:
    require_choice("Markov property", markov, MOST_VARIABLES)
    if (size := len(graph.observed)) > MOST_VARIABLES[markov]:
        raise LimitError(
            f"the list {markov!r} is made for at most {MOST_VARIABLES[markov]:,} variables, not "
            f"{size:,}; test can answer single queries"
        )
    if markov == "ordered" and not graph.directed:
        raise InputError("the ordered Markov property needs a directed graph; try local")
    statements, lister = [], _PROPERTIES[markov]
    if markov != "all" and (graph.bidirected or len(graph.observed) < len(graph)):
        if len(graph) > MOST_WITH_HIDDEN:
            raise LimitError(
                f"with hidden variables, lists are made for at most {MOST_WITH_HIDDEN}"
            )
        graph = ancestral_graph(graph)
        if graph.directed:
            lister = _ancestral_pairs if markov == "pairwise" else _ancestral_blankets
    for statement in lister(graph):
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
    order = [graph.variables[number] for number in _in_order(graph)]
    for index, x in enumerate(order):
        yield from _screened_off(graph, x, order[:index])


def _all(graph: Graph) -> Iterator[Statement]:
    observed = graph.observed
    for triplet in all_triplets(len(observed)):
        statement = Statement.from_fact(Fact(triplet, True), observed)
        if separated(graph.masks, graph.numbered(statement)):
            yield statement


def _ancestral_pairs(graph: Graph) -> Iterator[Statement]:
    """Each pair with no link, given what is above either (Richardson and Spirtes, 2002)."""
    upwards = list(map(or_, graph.masks.parents, graph.masks.neighbours))
    for x, y in combinations(range(len(graph)), 2):
        if not any(kind[x] >> y & 1 for kind in graph.masks):
            above = reachable(upwards, pair := 1 << x | 1 << y, -1)
            yield SetFact(1 << x, 1 << y, above ^ pair, True).named(graph.variables)


def _ancestral_blankets(graph: Graph) -> Iterator[Statement]:
    """Richardson's ordered local property (2003), for a graph with two-headed edges.

    Take a set of earlier variables that holds its own ancestors. In it, x is screened off by its
    *district*, which two-headed edges join to it, and the district's parents. Each district counts
    once, with the largest such set.
    """
    neighbours, parents, children, spouses = graph.masks
    earlier, count = mask_of(v for v, around in enumerate(neighbours) if around), 0
    for x in members(earlier):  # they have no parents, and are a Markov network of their own
        if rest := earlier & ~(neighbours[x] | 1 << x):
            yield SetFact(1 << x, rest, neighbours[x], True).named(graph.variables)
    for x in (v for v in _in_order(graph) if not neighbours[v]):
        earlier |= 1 << x
        districts, above = [reachable(spouses, 1 << x, earlier)], reachable(parents, 1 << x, -1)
        seen = set(districts)
        for district in districts:
            if (count := count + 1) > MOST_BLANKETS:
                raise LimitError(
                    f"this list grows exponentially with the two-headed edges, and would pass "
                    f"{MOST_BLANKETS:,} statements; the pairwise list is short"
                )
            kept = earlier & ~reachable(children, neighbourhood(spouses, district) & ~district, -1)
            near = district | neighbourhood(parents, district)
            if kept & ~near:
                yield SetFact(1 << x, kept & ~near, near ^ 1 << x, True).named(graph.variables)
            for other in members(district & ~above):
                smaller = reachable(spouses, 1 << x, kept & ~reachable(children, 1 << other, -1))
                if smaller not in seen:
                    seen.add(smaller)
                    districts.append(smaller)


def _in_order(graph: Graph) -> list[int]:
    """Parents come before their children, and otherwise the graph's own order is kept."""
    dag: nx.DiGraph[int] = nx.empty_graph(len(graph), nx.DiGraph)
    dag.add_edges_from((graph.numbers[x], graph.numbers[y]) for x, y in graph.arrows)
    return list(nx.lexicographical_topological_sort(dag))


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
