"""Complete inference for a learner: answer whatever holds in every graph that fits."""

from collections.abc import Sequence

from ciaxioms.engines.graphs.paths import reachable
from ciaxioms.engines.graphs.search import Fit
from ciaxioms.engines.minimal import minimal_subset
from ciaxioms.engines.protocol import Contradiction, Engine, Inference, OutOfBudget
from ciaxioms.engines.triangle import TriangleEngine
from ciaxioms.statements import Fact, SetFact, Triplet

DEFAULT_BUDGET = 7


class CompleteEngine:
    """Keeps one graph that fits, which gives one answer, and looks for a graph with the other.

    A query whose search takes more than ``budget`` turns is left unanswered, and is counted
    in ``undecided``. The budget counts work and not time, so a run repeats exactly.
    """

    def __init__(self, names: Sequence[str], budget: int | None = DEFAULT_BUDGET) -> None:
        self._names, self._budget = names, budget
        self._cheap: Engine = TriangleEngine(names)
        self._fit = Fit.empty(len(names))
        self._told: list[Fact] = []
        self._alternative: tuple[Fact, Fit] | None = None
        self.undecided = 0

    def tell(self, triplet: Triplet, independent: bool) -> None:
        fact = Fact(triplet, independent)
        if self._alternative and self._alternative[0] == fact:
            fit: Fit | None = self._alternative[1]
        else:
            fit = self._fit.extended([SetFact.from_fact(fact)])
        if fit is None:
            raise Contradiction.among([*self.premises_of(fact.negated()), fact], self._names)
        self._fit, self._alternative = fit, None
        self._told.append(fact)
        self._cheap.tell(triplet, independent)

    def ask(self, triplet: Triplet) -> Inference | None:
        if inference := self._cheap.ask(triplet):
            return inference
        x, y, given = triplet
        separated = not reachable(self._fit.graph, 1 << x, ~given) >> y & 1
        opposite = Fact(triplet, not separated)
        try:
            fit = self._fit.extended([SetFact.from_fact(opposite)], self._budget)
        except OutOfBudget:
            self.undecided += 1
            return None
        if fit is not None:
            self._alternative = opposite, fit
            return None
        # The fact is redundant, but the polynomial rules can build on it.
        self._fit = self._fit.extended([SetFact.from_fact(opposite.negated())]) or self._fit
        self._cheap.tell(triplet, separated)
        return Inference(separated, "graph-search")

    def premises_of(self, fact: Fact) -> list[Fact]:
        denial, empty = SetFact.from_fact(fact.negated()), Fit.empty(len(self._names))

        def entail(facts: list[Fact]) -> bool:
            together = [*map(SetFact.from_fact, facts), denial]
            return empty.extended(together, hint=self._fit.graph) is None

        # The latest results are the likeliest to bear on the fact.
        return minimal_subset(self._told[::-1], entail)[::-1]
