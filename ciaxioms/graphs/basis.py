"""A short list of a graph's independences from which all the others follow.

Put the variables in an order, parents first. Each gets one statement: it is independent of the
earlier ones, given its *blanket* among them. With no hidden variable, that is its parents.

Two-headed edges join a variable to a *district*, and its blanket is then the district with the
district's parents. Leaving a variable out can make the district smaller, and each smaller district
may need one more statement (Richardson 2003, in the shorter form of Hu and Evans 2024).
"""

from collections.abc import Iterator
from heapq import heapify, heappop, heappush
from itertools import combinations
from operator import or_

from ciaxioms.graphs.adjacency import neighbourhood, reachable
from ciaxioms.graphs.equivalence import NoMember, ancestral_graph, member
from ciaxioms.graphs.graph import Graph, Masks
from ciaxioms.statements import SetFact, mask_of, members
from ciaxioms.support.deadline import check_deadline
from ciaxioms.support.errors import LimitError

MOST_WITH_HIDDEN, MOST_DISTRICTS = 300, 2_000


def observed_graph(graph: Graph) -> Graph:
    """The equivalent graph on the observed variables, in which a missing link separates."""
    if not graph.bidirected and len(graph.observed) == len(graph):
        return graph
    if len(graph) > MOST_WITH_HIDDEN:
        raise LimitError(
            f"with hidden variables, this is done for at most {MOST_WITH_HIDDEN} variables, not "
            f"{len(graph):,}; test can answer single queries"
        )
    return ancestral_graph(graph)


def directed_if_possible(graph: Graph) -> Graph:
    """Plain edges can become arrows, with the same independences, if every cycle has a chord."""
    try:
        return member(
            Graph(graph.variables, graph.edges, graph.arrows, graph.bidirected, directed=True)
        )
    except NoMember:
        return graph


def ordering(graph: Masks) -> list[int]:
    """Plain edges come first, then parents before children.

    Given a choice, a large blanket goes early, where it has the fewest variables to screen off.
    """
    neighbours, parents, children, spouses = graph
    keys = [
        (not neighbours[v], -(neighbours[v] | parents[v] | spouses[v]).bit_count(), v)
        for v in range(len(parents))
    ]
    ready, order, done = [key for key in keys if not parents[key[2]]], [], 0
    heapify(ready)
    while ready:
        order.append(x := heappop(ready)[2])
        done |= 1 << x
        for child in members(children[x]):
            if not parents[child] & ~done:
                heappush(ready, keys[child])
    return order


def blanket(graph: Masks, x: int, within: int) -> int:
    """What screens x off in a set that holds its own ancestors, and no child of x."""
    district = reachable(graph.spouses, 1 << x, within)
    return (district | neighbourhood(graph.parents, district) | graph.neighbours[x]) & ~(1 << x)


def districts(graph: Masks, x: int, earlier: int) -> Iterator[int]:
    """For each district that x can have, the largest set of earlier variables that gives it."""
    _, parents, children, spouses = graph
    earlier |= 1 << x
    found, above = [reachable(spouses, 1 << x, earlier)], reachable(parents, 1 << x, -1)
    seen = set(found)
    for district in found:
        check_deadline()
        kept = earlier & ~reachable(children, neighbourhood(spouses, district) & ~district, -1)
        yield kept
        for other in members(district & ~above):
            smaller = reachable(spouses, 1 << x, kept & ~reachable(children, 1 << other, -1))
            if smaller not in seen:
                seen.add(smaller)
                found.append(smaller)
        if len(found) > MOST_DISTRICTS:
            raise LimitError(
                f"this list grows exponentially with the two-headed edges, and one variable alone "
                f"has over {MOST_DISTRICTS:,} blankets, which is the limit; the pairwise list is "
                f"short, but implies the rest only with Intersection and Composition"
            )


def plain_basis(graph: Masks) -> Iterator[SetFact]:
    """For the variables on plain edges. It needs Intersection.

    Each missing edge must have a statement at one of its ends, so one clique can go without.
    """
    neighbours, clique = graph.neighbours, 0
    joined = mask_of(v for v, around in enumerate(neighbours) if around)
    for x in sorted(members(joined), key=lambda v: -neighbours[v].bit_count()):
        if clique & ~neighbours[x]:
            yield SetFact(1 << x, joined & ~(neighbours[x] | 1 << x), neighbours[x], True)
        else:
            clique |= 1 << x


def ordered_basis(graph: Masks) -> Iterator[list[SetFact]]:
    """For each of the other variables, its statements. They need only the semigraphoid axioms."""
    earlier = 0
    for x in ordering(graph):
        if not graph.neighbours[x]:
            each = (_statement(graph, x, earlier, kept) for kept in districts(graph, x, earlier))
            yield [fact for fact in each if fact.right]
        earlier |= 1 << x


def _statement(graph: Masks, x: int, earlier: int, kept: int) -> SetFact:
    """With one more variable the blanket is larger, and has screened off all that is outside it."""
    near, left_out = blanket(graph, x, kept), earlier & ~kept
    larger = (
        blanket(graph, x, kept | 1 << v) for v in members(left_out) if not graph.parents[v] & ~kept
    )
    rest = min((each & kept & ~near for each in larger), key=int.bit_count, default=earlier & ~near)
    return SetFact(1 << x, rest, near, True)


def pair_statements(graph: Masks, given_all_ancestors: bool = False) -> Iterator[SetFact]:
    """For each pair with no link: the later one's blanket among their ancestors separates them.

    So do all their ancestors, and those statements imply the rest in any compositional graphoid,
    such as another graph (Sadeghi and Lauritzen 2014).
    """
    upwards = list(map(or_, graph.parents, graph.neighbours))
    above = [reachable(upwards, 1 << v, -1) for v in range(len(upwards))]
    links = [a | b | c | d for a, b, c, d in zip(*graph, strict=True)]
    for y, x in combinations(ordering(graph), 2):
        if not links[x] >> y & 1:
            both = above[x] | above[y]
            given = both & ~(1 << x | 1 << y) if given_all_ancestors else blanket(graph, x, both)
            yield SetFact(1 << x, 1 << y, given, True)
