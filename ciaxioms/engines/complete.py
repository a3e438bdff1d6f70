"""Complete inference for a learner: answer whatever holds in every graph that fits."""

from collections.abc import Sequence

from ciaxioms.engines.engine import Contradiction, Engine, Inference
from ciaxioms.engines.triangle import TriangleEngine
from ciaxioms.graphs.adjacency import reachable
from ciaxioms.semantics.undirected.clashes import clashing_with
from ciaxioms.semantics.undirected.fact_table import FactTable
from ciaxioms.semantics.undirected.fitting import Fit
from ciaxioms.statements import Fact, SetFact, Triplet
from ciaxioms.support.errors import OutOfBudget

DEFAULT_BUDGET = 6


class CompleteEngine:
    """Keeps one graph that fits, which gives one answer, and looks for a graph with the other.

    A query whose search takes more than ``budget`` turns is left unanswered, and is counted
    in ``undecided``. The budget counts work and not time, so a run repeats exactly.
    """

    def __init__(
        self, names: Sequence[str], budget: int = DEFAULT_BUDGET, cheap: Engine | None = None
    ) -> None:
        """``cheap`` is asked first. Learners keep to the Triangle theorem, to check the rest."""
        self._names, self._budget = names, budget
        self._cheap: Engine = cheap or TriangleEngine(names)
        self._fit = Fit.empty(len(names))
        self._told: list[Fact] = []
        #: The last search: the fact that it added, and its fit, or None if it ran out of budget.
        self._attempt: tuple[Fact, Fit | None] | None = None
        #: Results that no graph was found for in time. Nothing is inferred from them.
        self._set_aside = FactTable(len(names))
        self.undecided = 0

    def tell(self, triplet: Triplet, independent: bool) -> None:
        fact = Fact(triplet, independent)
        if not (self._attempt and self._attempt[0] == fact) and not self._might_hold(fact):
            raise Contradiction.among([*self.premises_of(fact.negated()), fact], self._names)
        assert self._attempt is not None
        fit, self._attempt = self._attempt[1], None
        if fit is None:
            self._set_aside = self._set_aside.extended([SetFact.from_fact(fact)])
            return
        self._fit = fit
        self._told.append(fact)
        self._cheap.tell(triplet, independent)

    def ask(self, triplet: Triplet) -> Inference | None:
        if inference := self._cheap.ask(triplet):
            return inference
        x, y, given = triplet
        answer = Fact(triplet, not reachable(self._fit.graph, 1 << x, ~given) >> y & 1)
        if self._might_hold(answer.negated()):
            assert self._attempt is not None
            # The query is known to be open only if both graphs fit every result.
            fits = self._fit, self._attempt[1]
            self.undecided += not all(fit and self._fits_the_rest(fit) for fit in fits)
            return None
        # The fact is redundant, but the polynomial rules can build on it.
        self._fit = self._fit.extended([SetFact.from_fact(answer)]) or self._fit
        self._attempt = None
        self._cheap.tell(*answer)
        return Inference(answer.independent, "graph-search")

    @property
    def has_a_graph(self) -> bool:
        """Whether some graph is known to fit every result."""
        return not self._set_aside.facts

    def leaves_open(self, triplet: Triplet) -> bool:
        """Whether it finds two graphs that fit every result and answer the triplet differently."""
        undecided = self.undecided
        return self.ask(triplet) is None and self.undecided == undecided

    def _might_hold(self, fact: Fact) -> bool:
        # Once a result is set aside, long searches can no longer make the count exact.
        budget = min(self._budget, 1) if self._set_aside.facts else self._budget
        try:
            fit = self._fit.extended([SetFact.from_fact(fact)], budget)
        except OutOfBudget:
            self._attempt = fact, None
            return True
        self._attempt = None if fit is None else (fact, fit)
        return fit is not None

    def _fits_the_rest(self, fit: Fit) -> bool:
        return not self._set_aside.facts or self._set_aside.fits(fit.graph)

    def premises_of(self, fact: Fact) -> list[Fact]:
        return clashing_with(fact.negated(), self._told, len(self._names), self._fit.graph)
