"""Algorithm 3 as a stack machine, with a known graph in place of an oracle.

The variables that have been grown and not yet examined form a stack. The top is examined next. Any
other unexamined variable waits at a *level*: the height of the stack when it last tested as
independent. It is *pending*, and so tested again, only when the variable at that height is popped.
"""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from ciaxioms.graphs.graph import Graph
from ciaxioms.learning.orderings import PAPER, Ordering, as_given
from ciaxioms.oracles.oracle import DEPENDENT, INDEPENDENT, require_learnable
from ciaxioms.support.deadline import check_deadline
from ciaxioms.support.errors import InputError

#: For each variable, its neighbours.
Neighbours = Sequence[Sequence[int]]


class Round(NamedTuple):
    """The examination of ``x``. The ``stack`` is the machine's own, as it is after growing."""

    x: int
    #: In the order in which they are asked, and those of them that are dependent.
    pending: list[int]
    pushed: list[int]
    stack: list[int]
    #: The places on the stack, from 0, of the neighbours of x.
    joined: list[int]
    examined_neighbours: int
    #: Whether only an edge can join x to the top, as the top has no examined neighbour.
    forced: bool

    @property
    def is_missed(self) -> bool:
        """Whether GSIMN tests the first shrink query although it follows."""
        return self.forced and self.examined_neighbours > 0


def neighbours_in(graph: Graph) -> Neighbours:
    require_learnable(len(graph))
    if graph.directed or len(graph.observed) < len(graph):
        raise InputError("the theorem assumes an undirected graph, with every variable observed")
    return [[graph.numbers[v] for v in graph.around["--"].get(x, ())] for x in graph.variables]


def require_moves(ordering: Ordering) -> None:
    if not ordering.moves:
        raise InputError(
            "the theorem assumes that the orders are rearranged as in the paper; use the ordering "
            "paper, or add +moves to yours"
        )


def rounds(neighbours: Neighbours, ordering: Ordering = PAPER) -> Iterator[Round]:
    require_moves(ordering)
    components = _components(neighbours)
    first_order, grow_orders = _first_orders(components, ordering)
    examined, examined_neighbours = set[int](), [0] * len(neighbours)
    for x in (each for each in first_order if each not in examined):
        stack: list[int] = []
        place: dict[int, int] = {}
        levels: list[list[int]] = []
        pending = [v for v in components[x] if v != x]
        while True:
            check_deadline()
            if grow_orders:
                pending = list(filter(set(pending).__contains__, grow_orders[x]))
            else:
                pending.sort()
            pushed = _dependent(neighbours, x, pending)
            for y, before in _with_those_before(pushed, pending):
                if before:
                    levels[-1] += before
                if y is not None:
                    place[y] = len(stack)
                    stack.append(y)
                    levels.append([])
            joined = [place[v] for v in neighbours[x] if v not in examined]
            forced = bool(stack) and not examined_neighbours[stack[-1]]
            yield Round(x, pending, pushed, stack, joined, examined_neighbours[x], forced)
            examined.add(x)
            for v in neighbours[x]:
                examined_neighbours[v] += 1
            if not stack:
                break
            x, pending = stack.pop(), levels.pop()


def _dependent(neighbours: Neighbours, x: int, pending: list[int]) -> list[int]:
    """A pending variable is dependent if a path from x gets to it through later ones alone.

    Going backwards, each variable is freed in turn, so one flood answers for them all.
    """
    touched, freed, found = set(neighbours[x]), set(), []
    for y in reversed(pending):
        if y not in touched:
            freed.add(y)
            continue
        found.append(y)
        waiting = [y] if y != pending[0] else []
        for v in waiting:
            touched.update(neighbours[v])
            waiting += (beyond := freed.intersection(neighbours[v]))
            freed -= beyond
    return found[::-1]


def _with_those_before(pushed: list[int], pending: list[int]) -> Iterator[tuple[Any, list[int]]]:
    """Each pushed variable with the independent ones just before it; then None with the rest."""
    start = 0
    for y in pushed:
        end = pending.index(y, start)
        yield y, pending[start:end]
        start = end + 1
    yield None, pending[start:]


def _components(neighbours: Neighbours) -> list[list[int]]:
    """For each variable, its connected component. Its members share one list."""
    components: list[list[int]] = [[] for _ in neighbours]
    for first, members in enumerate(components):
        if not members:
            members.append(first)
            for v in members:
                for other in neighbours[v]:
                    if not components[other]:
                        components[other] = members
                        members.append(other)
    return components


def _first_orders(
    components: list[list[int]], ordering: Ordering
) -> tuple[Sequence[int], list[list[int]] | None]:
    """With an exact oracle the paper's grow orders are all ties, which None stands for."""
    variables = range(len(components))
    if ordering == PAPER:
        return sorted(variables, key=lambda v: -len(components[v])), None
    if ordering.orders is as_given:
        return variables, None
    log_p = [
        [(DEPENDENT if x != y and mine is components[y] else INDEPENDENT).log_p for y in variables]
        for x, mine in enumerate(components)
    ]
    return ordering.initial_orders(log_p)
