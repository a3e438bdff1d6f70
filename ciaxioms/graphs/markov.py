"""A graph's Markov properties: lists of the independences that it stands for.

Lauritzen, "Graphical Models" (1996), Section 3.2.
"""

from collections.abc import Callable, Iterator, Sequence
from functools import reduce
from itertools import compress, filterfalse
from operator import or_

import networkx as nx

from ciaxioms.graphs.adjacency import reachable
from ciaxioms.graphs.basis import blanket, districts, observed_graph, pair_statements
from ciaxioms.graphs.graph import Graph
from ciaxioms.graphs.separation import separated
from ciaxioms.statements import Fact, SetFact, Statement, all_triplets, mask_of, members
from ciaxioms.support.deadline import check_deadline
from ciaxioms.support.errors import InputError, LimitError, require_choice

#: The most variables for each list. The names in a pairwise list grow as the cube of this.
MOST_VARIABLES = {"pairwise": 200, "local": 2_000, "ordered": 2_000, "minimal": 2_000, "all": 14}


def require_listable(graph: Graph, markov: str) -> None:
    require_choice("Markov property", markov, MOST_VARIABLES)
    if (size := len(graph.observed)) > MOST_VARIABLES[markov]:
        raise LimitError(
            f"the list {markov!r} is made for at most {MOST_VARIABLES[markov]:,} variables, not "
            f"{size:,}; test can answer single queries"
        )
    if markov == "ordered" and not graph.directed:
        raise InputError("the ordered Markov property needs a directed graph; try local")


def markov_statements(graph: Graph, markov: str) -> list[Statement]:
    statements, lister = [], _PROPERTIES[markov]
    if markov != "all" and (observed := observed_graph(graph)) is not graph:
        graph = observed
        if graph.directed:
            lister = _ancestral_pairs if markov == "pairwise" else _ancestral_blankets
    for statement in lister(graph):
        check_deadline()
        statements.append(statement)
    # Only a statement about two variables can come twice, once from each.
    keys = (each if each.elementary else place for place, each in enumerate(statements))
    return [statements[key] if isinstance(key, int) else key for key in dict.fromkeys(keys)]


def _pairwise(graph: Graph) -> Iterator[Statement]:
    for x in graph.variables:
        others, near = _not_below(graph, x), _blanket(graph, x)
        for y in others:
            if y not in near and (graph.directed or graph.numbers[x] < graph.numbers[y]):
                yield Statement(x, y, (v for v in others if v != y))


def _local(graph: Graph) -> Iterator[Statement]:
    names, (neighbours, parents, children, _) = graph.variables, graph.masks
    below = [0] * len(graph)
    for x in reversed(_in_order(graph)):
        below[x] = reduce(or_, (below[child] for child in members(children[x])), 1 << x)
    for x, name in enumerate(names):
        near = neighbours[x] | parents[x]
        if rest := (1 << len(names)) - 1 & ~(below[x] | near):
            yield Statement.of_disjoint((name,), _chosen(names, rest), _chosen(names, near))


def _chosen(names: Sequence[str], mask: int) -> tuple[str, ...]:
    """Quicker than `members` when most are chosen."""
    return tuple(compress(names, f"{mask:b}"[::-1].encode().replace(b"0", b"\0")))


def _ordered(graph: Graph) -> Iterator[Statement]:
    order = [graph.variables[number] for number in _in_order(graph)]
    for index, x in enumerate(order):
        near, earlier = _blanket(graph, x).__contains__, order[:index]
        if rest := tuple(filterfalse(near, earlier)):
            yield Statement.of_disjoint((x,), rest, tuple(filter(near, earlier)))


def _all(graph: Graph) -> Iterator[Statement]:
    observed = graph.observed
    for triplet in all_triplets(len(observed)):
        statement = Statement.from_fact(Fact(triplet, True), observed)
        if separated(graph.masks, graph.numbered(statement)):
            yield statement


def _ancestral_pairs(graph: Graph) -> Iterator[Statement]:
    pairs = pair_statements(graph.masks, given_all_ancestors=True)
    return (SetFact.of(*fact).named(graph.variables) for fact in pairs)


def _ancestral_blankets(graph: Graph) -> Iterator[Statement]:
    """Richardson's ordered local property (2003): a statement for each district of a variable."""
    neighbours = graph.masks.neighbours
    earlier = mask_of(v for v, around in enumerate(neighbours) if around)
    for x in members(earlier):  # they have no parents, and are a Markov network of their own
        if rest := earlier & ~(neighbours[x] | 1 << x):
            yield SetFact(1 << x, rest, neighbours[x], True).named(graph.variables)
    for x in (v for v in _in_order(graph) if not neighbours[v]):
        for kept in districts(graph.masks, x, earlier):
            near = blanket(graph.masks, x, kept)
            if rest := kept & ~(near | 1 << x):
                yield SetFact(1 << x, rest, near, True).named(graph.variables)
        earlier |= 1 << x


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


_PROPERTIES: dict[str, Callable[[Graph], Iterator[Statement]]] = {
    "pairwise": _pairwise,
    "local": _local,
    "ordered": _ordered,
    "all": _all,
}
