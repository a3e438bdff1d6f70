"""Forward chaining on Pearl's axioms, keeping only the strongest statements.

By Strong Union, an independence stands for all larger conditioning sets and a dependence for
all smaller ones. Storing just those makes the work depend on the facts and not on 2ⁿ, so this
closure can write out a proof about 100 variables. It can also grow exponentially, hence the budget.
Statements are taken shortest proof first.

`_consequences` joins two statements by these clauses, in the notation of the other two copies:

    strong-union   ~ij|K ij|Kl
    intersection   ~ij|Kl ~il|Kj ij|K
    transitivity   ~ij|K il|K lj|K
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from heapq import heappop, heappush
from itertools import count

from ciaxioms.axioms.system import rule_name
from ciaxioms.closures.closure import Inference
from ciaxioms.statements import Fact, Triplet
from ciaxioms.support.deadline import check_deadline
from ciaxioms.support.errors import OutOfBudget

#: A conclusion, its axiom, and the two premises with the sets that the axiom needs.
_Instance = tuple[Fact, str, Fact, Fact]


def _fact(x: int, y: int, given: int, independent: bool) -> Fact:
    return Fact(Triplet(x, y, given) if x < y else Triplet(y, x, given), independent)


def _consequences(
    x: int, y: int, a: int, first: bool, w: int, b: int, second: bool
) -> Iterator[_Instance]:
    """What follows from (x,y|a) and (x,w|b), which have the answers ``first`` and ``second``."""
    if y == w:
        extra = b & ~a
        if not first and second and extra.bit_count() == 1:
            conclusion = _fact(x, extra.bit_length() - 1, a | 1 << y, False)
            yield conclusion, "intersection", _fact(x, y, a, False), _fact(x, y, a | extra, True)
    elif first and second:
        k = (a | b) & ~(1 << y | 1 << w)
        if a >> w & 1:
            premises = _fact(x, y, k | 1 << w, True), _fact(x, w, k | 1 << y, True)
            yield _fact(x, y, k, True), "intersection", *premises
    elif second:
        if not (b & ~(a | 1 << y) or a >> w & 1):
            premises = _fact(x, y, a, False), _fact(x, w, a | 1 << y, True)
            yield _fact(x, y, a | 1 << w, False), "intersection", *premises
        if not b & ~a:
            yield _fact(y, w, b, True), "transitivity", _fact(x, w, b, True), _fact(x, y, b, False)
    elif not first and y < w:
        k = a & b
        yield _fact(y, w, k, False), "transitivity", _fact(x, y, k, False), _fact(x, w, k, False)


class StrongestStatements:
    """Stops early once all the ``goals`` hold, and raises `OutOfBudget` after ``budget`` joins."""

    def __init__(self, budget: int, goals: Iterable[Fact] = ()) -> None:
        self._budget, self._goals = budget, list(goals)
        self._sets: defaultdict[tuple[int, int, bool], list[int]] = defaultdict(list)
        self._about: defaultdict[int, list[tuple[int, int, bool, int]]] = defaultdict(list)
        self._reasons: dict[Fact, list[Inference]] = {}
        self._queue: list[tuple[int, int, Fact, list[Inference]]] = []
        self._arrivals = count()

    def add(self, facts: Iterable[Fact]) -> Triplet | None:
        for fact in facts:
            heappush(self._queue, (1, next(self._arrivals), fact.ordered(), []))
        while self._queue:
            length, _, fact, reasons = heappop(self._queue)
            if self.holds(fact):
                continue
            (x, y, given), independent = fact
            self._sets[x, y, independent].append(given)
            self._reasons[fact] = reasons
            if opposite := self._strongest(fact.negated()):
                return opposite.triplet
            if self._goals and all(map(self.holds, self._goals)):
                return None
            self._join(x, y, given, independent, length)
            self._join(y, x, given, independent, length)
        return None

    def holds(self, fact: Fact) -> bool:
        return self._strongest(fact.ordered()) is not None

    def reasons(self, fact: Fact) -> list[Inference]:
        stored = self._strongest(fact.ordered())
        assert stored is not None
        if stored == fact.ordered():
            return self._reasons[stored]
        return [Inference(fact.independent, rule_name("strong-union", fact.independent), (stored,))]

    def _strongest(self, fact: Fact) -> Fact | None:
        """The earliest stored statement that gives this one by Strong Union."""
        (x, y, given), independent = fact
        for known in self._sets.get((x, y, independent), ()):
            if known & given == (known if independent else given):
                return Fact(Triplet(x, y, known), independent)
        return None

    def _join(self, x: int, y: int, given: int, independent: bool, length: int) -> None:
        check_deadline()
        self._budget -= len(self._about[x])
        if self._budget < 0:
            raise OutOfBudget("the closure grew past its budget")
        for w, other, answer, other_length in self._about[x]:
            for conclusion, axiom, *premises in (
                *_consequences(x, y, given, independent, w, other, answer),
                *_consequences(x, w, other, answer, y, given, independent),
            ):
                if self._strongest(conclusion) is None:
                    sign = conclusion.independent
                    reason = Inference(sign, rule_name(axiom, sign), tuple(premises))
                    entry = length + other_length + 1, next(self._arrivals), conclusion, [reason]
                    heappush(self._queue, entry)
        self._about[x].append((y, given, independent, length))
