"""What the theorem says of each query: why it follows, or two graphs that disagree about it."""

from collections.abc import Iterator
from itertools import combinations
from typing import Literal, NamedTuple

from ciaxioms.learning.orderings import PAPER, Ordering
from ciaxioms.statements import Fact, Triplet
from ciaxioms.theorem.stack_machine import Neighbours, Round, rounds

Edge = tuple[int, int]
#: The first four follow, and GSIMN sees that. It misses the fifth. The others do not follow.
Case = Literal["marginal", "stack", "outsider", "repeat", "forced", "pending", "linked", "later"]
OPEN_CASES = ("pending", "linked", "later")


class Prediction(NamedTuple):
    """A query that is neither one of the first marginal tests nor propagated."""

    fact: Fact
    case: Case
    #: The state before it is asked: the stack, and the level of each outsider.
    stack: tuple[int, ...]
    levels: dict[int, int]
    pending: tuple[int, ...]
    #: The members of the stack that shrinking has shown not to be neighbours.
    ruled_out: frozenset[int] = frozenset()

    def witness(self, neighbours: Neighbours) -> set[Edge]:
        """In an open case, this graph fits every earlier result and separates the two variables.

        With an edge between them it still fits, and does not.
        """
        x, y, _ = self.fact.triplet
        waiting = [*self.levels, *self.pending]
        unknown = {x, *self.stack, *waiting}
        known = ((u, v) for u, near in enumerate(neighbours) for v in near if u not in unknown)
        edges = [*known, *combinations(self.stack, 2), *((self.stack[0], v) for v in waiting)]
        edges += [(x, v) for v in self.stack if v != y and v not in self.ruled_out]
        return {(min(edge), max(edge)) for edge in edges}


def predictions(neighbours: Neighbours, ordering: Ordering = PAPER) -> Iterator[Prediction]:
    """Round by round. Outsiders come first here, though the learner mixes them with the pending."""
    levels: dict[int, int] = {}
    examined: frozenset[int] = frozenset()
    for each in rounds(neighbours, ordering):
        for y in each.pending:
            levels.pop(y, None)
        yield from _growing(each, levels)
        near = [v for v in neighbours[each.x] if v in examined]
        yield from _shrinking(each, dict(levels), near)
        examined |= {each.x}


def _growing(each: Round, levels: dict[int, int]) -> Iterator[Prediction]:
    stack, pending = each.stack[: len(each.stack) - len(each.pushed)], each.pending[:]

    def predicted(y: int, given: list[int], independent: bool, case: Case) -> Prediction:
        fact, state = Fact(Triplet.of(each.x, y, given), independent), (tuple(stack), dict(levels))
        return Prediction(fact, case if given else "marginal", *state, tuple(pending))

    yield from (predicted(y, stack[:place], False, "stack") for place, y in enumerate(stack))
    yield from (predicted(y, stack, True, "outsider") for y in levels)
    for y in each.pending:
        yield predicted(y, stack, y not in each.pushed, "pending")
        pending.remove(y)
        if y in each.pushed:
            stack.append(y)
        else:
            levels[y] = len(stack)


def _shrinking(each: Round, levels: dict[int, int], near: list[int]) -> Iterator[Prediction]:
    ruled_out: frozenset[int] = frozenset()
    case: Case = "forced" if each.is_missed else "repeat" if each.forced else "linked"
    for place, y in reversed(list(enumerate(each.stack))):
        given = [v for v in (*each.stack, *near) if v != y and v not in ruled_out]
        fact = Fact(Triplet.of(each.x, y, given), place not in each.joined)
        yield Prediction(fact, case, tuple(each.stack), levels, (), ruled_out)
        case, ruled_out = "later", ruled_out | {y} if fact.independent else ruled_out
