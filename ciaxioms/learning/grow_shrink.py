"""Algorithm 3 of the paper, which GSMN* and every form of GSIMN share.

A variable's neighbours are its Markov blanket. Grow a set by each variable that is dependent
given the set so far, then shrink away those that the rest make independent. Learners differ
only in how many of these queries they answer without a test.

Bromberg, Margaritis and Honavar, "Efficient Markov Network Structure Discovery Using
Independence Tests", JAIR 35 (2009), Section 4.2. Line numbers below are the paper's.
"""

from collections.abc import Iterator, Sequence
from itertools import chain, combinations

from ciaxioms.engines.engine import Engine, Inference
from ciaxioms.learning.driver import Driver, Pair
from ciaxioms.learning.orderings import PAPER, Ordering
from ciaxioms.learning.trace import Phase, Query
from ciaxioms.oracles.oracle import INDEPENDENT, Oracle
from ciaxioms.statements import Triplet, mask_of
from ciaxioms.support.deadline import check_deadline, report_progress


class GrowShrink(Driver):
    def __init__(
        self,
        oracle: Oracle,
        engine: Engine | None,
        propagate: bool = True,
        ordering: Ordering = PAPER,
        skip_apart: bool = True,
        recall: bool = True,
    ) -> None:
        super().__init__(oracle, engine)
        self._propagate, self._ordering = propagate, ordering
        self._skip_apart, self._recall, size = skip_apart, recall, self._size
        self._marginal = [[INDEPENDENT] * size for _ in range(size)]
        #: For each variable, those that took it into their blanket, with how many came before it.
        self._promotions: list[list[tuple[int, int]]] = [[] for _ in range(size)]
        self._grown: dict[int, list[int]] = {}
        #: The queries about the current variable. Those about earlier ones are propagated.
        self._answered: dict[Triplet, Query] = {}
        self.examination_order: list[int] = []
        self.grow_order: list[int] = []
        self.blanket: list[int] = []
        self.blankets: dict[int, set[int]] = {}

    def __iter__(self) -> Iterator[Query]:
        yield from self._test_marginals()
        self.examination_order, grow_orders = self._ordering.initial_orders(
            [[outcome.log_p for outcome in row] for row in self._marginal]
        )
        while self.examination_order:
            check_deadline()
            report_progress(f"{len(self.blankets):,} of {self._size:,} variables examined")
            x = self.examination_order.pop(0)
            self.grow_order = self._final_grow_order(x, grow_orders[x])
            grow_orders[x].clear()
            self.blanket, self._answered = [], {}
            yield from self._grow(x)
            self._grown[x] = self.blanket[:]
            if self._ordering.moves:
                self._examine_newest_member_next()
            yield from self._shrink(x)
            self.blankets[x] = set(self.blanket)

    def edges(self) -> set[Pair]:
        return {(min(x, y), max(x, y)) for x, blanket in self.blankets.items() for y in blanket}

    def _test_marginals(self) -> Iterator[Query]:
        for x, y in combinations(range(self._size), 2):
            triplet = Triplet(x, y, 0)
            outcome = self._marginal[x][y] = self._marginal[y][x] = self._test(triplet)
            yield Query(triplet, outcome.independent, "marginal", "tested", outcome.log_p)

    def _final_grow_order(self, x: int, initial: Sequence[int]) -> list[int]:
        # The moves of lines 26 to 28 are applied only now: the latest promotion comes first.
        moved = ([*self._grown[by][:place], by] for by, place in reversed(self._promotions[x]))
        order = dict.fromkeys(chain(*moved, initial))
        self._promotions[x].clear()
        if not self._propagate:
            return list(order)
        # Lines 14 to 17: the unexamined variables, then T, then F.
        blankets = self.blankets
        return sorted(order, key=lambda y: 0 if y not in blankets else 1 + (x not in blankets[y]))

    def _grow(self, x: int) -> Iterator[Query]:
        mask = 0
        while self.grow_order:
            y = self.grow_order.pop(0)
            if self._skip_apart and self._marginal[x][y].independent:  # line 22
                continue
            query = self._answer(Triplet(x, y, mask), "grow")
            if not query.independent:
                if self._ordering.moves and y not in self.blankets:
                    self._promotions[y].append((x, len(self.blanket)))
                self.blanket.append(y)
                mask |= 1 << y
            yield query

    def _examine_newest_member_next(self) -> None:
        """Lines 29 to 33, once, after the grow phase."""
        for member in reversed(self.blanket):
            if member not in self.blankets:
                self.examination_order.remove(member)
                self.examination_order.insert(0, member)
                return

    def _shrink(self, x: int) -> Iterator[Query]:
        mask = mask_of(self.blanket)
        for y in self.blanket[::-1]:
            query = self._answer(Triplet(x, y, mask ^ 1 << y), "shrink")
            if query.independent:
                self.blanket.remove(y)
                mask ^= 1 << y
            yield query

    def _answer(self, triplet: Triplet, phase: Phase) -> Query:
        """Algorithms 4, 5 and 6: propagate, else infer, else test."""
        x, y, mask = triplet
        if self._propagate and y in self.blankets:
            return Query(triplet, x not in self.blankets[y], phase, "propagated")
        inference = self._ask(triplet)
        if not mask and self._recall:
            # An inference never overrules a marginal test, which has already been run.
            independent, log_p = self._marginal[x][y]
            query = Query(triplet, independent, phase, "recalled", log_p)
            if inference and inference.independent == independent:
                return query
        elif inference:
            return self._inferred_or_recalled(triplet, phase, inference)
        else:
            query = self._answered[triplet] = self._tested(triplet, phase)
        self._tell(query)
        return query

    def _inferred_or_recalled(self, triplet: Triplet, phase: Phase, inference: Inference) -> Query:
        """Only a new statement counts as inferred, so that each inference is a test saved."""
        independent, rule, premises = inference
        earlier = self._answered.get(triplet)
        if earlier and earlier.independent == independent:
            return Query(triplet, independent, phase, "recalled", earlier.log_p)
        query = Query(triplet, independent, phase, "inferred", None, rule, premises)
        self._answered[triplet] = query
        return query
