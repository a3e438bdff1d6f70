"""Algorithm 3 of the paper, which every learner shares.

A variable's neighbours are its Markov blanket. Grow a set by each variable that is dependent
given the set so far, then shrink away those that the rest make independent. Learners differ
only in how many of these queries they answer without a test.

Bromberg, Margaritis and Honavar, "Efficient Markov Network Structure Discovery Using
Independence Tests", JAIR 35 (2009), Section 4.2. Line numbers below are the paper's.
"""

from collections.abc import Iterator, Sequence
from itertools import chain, combinations
from math import isnan

from ciaxioms.deadline import check_deadline, report_progress
from ciaxioms.engines.protocol import Contradiction, Engine, Inference
from ciaxioms.errors import InputError
from ciaxioms.learning.orderings import PAPER, Ordering
from ciaxioms.learning.trace import Phase, Query
from ciaxioms.oracles.protocol import DEPENDENT, INDEPENDENT, Oracle, Outcome
from ciaxioms.statements import Fact, Triplet, mask_of


class GrowShrink:
    """One run. Iterate over it for its queries; between them its state can be inspected."""

    def __init__(
        self,
        oracle: Oracle,
        engine: Engine | None,
        propagate: bool = True,
        ordering: Ordering = PAPER,
    ) -> None:
        self._oracle, self._engine = oracle, engine
        self._propagate, self._ordering = propagate, ordering
        self._size = size = len(oracle.variables)
        self._marginal = [[INDEPENDENT] * size for _ in range(size)]
        self._promotions: list[list[list[int]]] = [[] for _ in range(size)]
        #: The queries about the current variable. Those about earlier ones are propagated.
        self._answered: dict[Triplet, Query] = {}
        self.examination_order: list[int] = []
        self.grow_order: list[int] = []
        self.blanket: list[int] = []
        self.blankets: dict[int, set[int]] = {}
        #: For each result that the engine refused, the facts that clash.
        self.clashes: list[tuple[Fact, ...]] = []

    def __iter__(self) -> Iterator[Query]:
        yield from self._test_marginals()
        log_p = [[outcome.log_p for outcome in row] for row in self._marginal]
        self.examination_order, grow_orders = self._ordering.initial_orders(log_p)
        while self.examination_order:
            check_deadline()
            report_progress(f"{len(self.blankets):,} of {self._size:,} variables examined")
            x = self.examination_order.pop(0)
            self.grow_order = self._final_grow_order(x, grow_orders[x])
            self.blanket, self._answered = [], {}
            yield from self._grow(x)
            if self._ordering.moves:
                self._examine_newest_member_next()
            yield from self._shrink(x)
            self.blankets[x] = set(self.blanket)

    def _test_marginals(self) -> Iterator[Query]:
        for x, y in combinations(range(self._size), 2):
            triplet = Triplet(x, y, 0)
            outcome = self._marginal[x][y] = self._marginal[y][x] = self._test(triplet)
            yield Query(triplet, outcome.independent, "marginal", "tested", outcome.log_p)

    def _final_grow_order(self, x: int, initial: Sequence[int]) -> list[int]:
        # The moves of lines 26 to 28 are applied only now: the latest promotion comes first.
        order = dict.fromkeys(chain(*reversed(self._promotions[x]), initial))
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
            if self._marginal[x][y].independent:  # line 22
                continue
            query = self._answer(Triplet(x, y, mask), "grow")
            if not query.independent:
                if self._ordering.moves and y not in self.blankets:
                    self._promotions[y].append([*self.blanket, x])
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
        inference = None if self._engine is None else self._engine.ask(triplet)
        if inference is not None and not isinstance(inference, Inference):
            raise InputError(f"an engine must answer with an Inference or None, not {inference!r}")
        if not mask:
            # An inference never overrules a marginal test, which has already been run.
            independent, log_p = self._marginal[x][y]
            query = Query(triplet, independent, phase, "recalled", log_p)
            if inference and inference.independent == independent:
                return query
        elif inference:
            return self._inferred_or_recalled(triplet, phase, inference)
        else:
            independent, log_p = self._test(triplet)
            query = self._answered[triplet] = Query(triplet, independent, phase, "tested", log_p)
        if self._engine is not None:
            try:
                self._engine.tell(triplet, independent)
            except Contradiction as contradiction:
                self.clashes.append(contradiction.facts or (query.fact,))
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

    def _test(self, triplet: Triplet) -> Outcome:
        answer = self._oracle.test(triplet)
        if isinstance(answer, Outcome) and not isnan(answer.log_p):
            return answer
        if answer not in (True, False):
            raise InputError(f"an oracle must answer True, False or an Outcome, not {answer!r}")
        return INDEPENDENT if answer else DEPENDENT
