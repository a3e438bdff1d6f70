"""Whatever holds in every directed graph that fits: the inference of ``pc-complete``."""

from collections.abc import Sequence
from contextlib import suppress
from typing import Any

from ciaxioms.engines.complete import DEFAULT_BUDGET
from ciaxioms.engines.engine import Contradiction, Inference, LazyPremises
from ciaxioms.engines.walks import WalkEngine
from ciaxioms.graphs.graph import Masks
from ciaxioms.graphs.separation import OpenWalks
from ciaxioms.semantics.directed.dag_search import DagSearch, Link, Pair, as_dag
from ciaxioms.statements import Fact, SetFact, Triplet
from ciaxioms.support.errors import OutOfBudget
from ciaxioms.support.minimal import minimal_subset

_GRAPHS_KEPT, _SPARE_QUESTIONS = 30, 150


class DirectedCompleteEngine:
    """Keeps some graphs that fit. If they agree on a query, it looks for one that does not.

    A search that runs past the ``budget`` leaves its query ``undecided``. Each step of the budget
    allows four times as many of the solver's conflicts, so a run repeats exactly. With ``hidden``
    the graphs may have hidden variables.
    """

    def __init__(
        self, names: Sequence[str], budget: int = DEFAULT_BUDGET, hidden: bool = False
    ) -> None:
        self._names, self._conflicts, self._hidden = names, 25 * 4 ** min(budget, 13), hidden
        self._walks = WalkEngine(names, hidden, any_order=hidden)
        self._search = DagSearch(len(names), hidden)
        self._graphs = [_Graph(len(names), [])]
        self._told: list[Fact] = []
        #: Results that no graph was found for in time. Nothing is inferred from them.
        self._set_aside: list[Fact] = []
        #: The pairs that every fitting graph joins.
        self._joined: set[Pair] = set()
        self.undecided = 0

    def __getstate__(self) -> dict[str, Any]:
        """clingo cannot be copied, so a copy starts its own."""
        return vars(self) | {"_search": None}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state)
        self._restart()

    def tell(self, triplet: Triplet, independent: bool) -> None:
        fact = Fact(triplet, independent)
        try:
            if not any(graph.fits(fact) for graph in self._graphs) and not self._find([fact]):
                raise Contradiction.among([*self.premises_of(fact.negated()), fact], self._names)
        except OutOfBudget:
            self._set_aside.append(fact)
            return
        self._graphs = [graph for graph in self._graphs if graph.fits(fact)][-_GRAPHS_KEPT:]
        self._told.append(fact)
        self._search.require([SetFact.from_fact(fact)])
        self._walks.tell(triplet, independent)

    def ask(self, triplet: Triplet) -> Inference | None:
        if triplet.ordered()[:2] in self._joined:
            return self._inference(Fact(triplet, False))
        answer = Fact(triplet, self._graphs[0].fits(Fact(triplet, True)))
        if self._agree_on(answer):
            if inference := self._walks.ask(triplet):
                return inference
            try:
                if self._follows(answer):
                    self._walks.tell(*answer)  # it is redundant, but the quick rule can build on it
                    return self._inference(answer)
            except OutOfBudget:
                self.undecided += 1
                return None
        if self._set_aside:  # the query is known to be open only if both graphs fit these too
            fitting = (graph for graph in self._graphs if all(map(graph.fits, self._set_aside)))
            self.undecided += len({graph.fits(answer) for graph in fitting}) < 2
        return None

    def premises_of(self, fact: Fact) -> list[Fact]:
        return needed_for(fact, self._told, DagSearch(len(self._names), self._hidden))

    def _inference(self, fact: Fact) -> Inference:
        count, size, hidden = len(self._told), len(self._names), self._hidden
        premises = LazyPremises(
            lambda: needed_for(fact, self._told[:count], DagSearch(size, hidden))
        )
        return Inference(fact.independent, "graph-search", premises)

    def _agree_on(self, fact: Fact) -> bool:
        return all(graph.fits(fact) for graph in self._graphs)

    def _follows(self, fact: Fact) -> bool:
        x, y, _ = fact.triplet.ordered()
        # An edge that must be there answers all the queries about its pair at once.
        if all(graph.joins(x, y) for graph in self._graphs) and not self._find([], [(x, y)]):
            self._joined.add((x, y))
            return True
        return self._agree_on(fact) and not self._find([fact.negated()])

    def _find(self, facts: Sequence[Fact], apart: Sequence[Pair] = ()) -> bool:
        if self._search.questions > len(self._told) + _SPARE_QUESTIONS:
            self._restart()
        links = self._search.fit(list(map(SetFact.from_fact, facts)), self._conflicts, apart)
        if links is not None:
            self._graphs.append(_Graph(len(self._names), links))
        return links is not None

    def _restart(self) -> None:
        self._search = DagSearch(len(self._names), self._hidden)
        self._search.require(list(map(SetFact.from_fact, self._told)))


class _Graph:
    def __init__(self, size: int, links: Sequence[Link]) -> None:
        self._masks = Masks.of_parents(as_dag(links, size)[0])
        self._pairs = {frozenset(pair) for _, *pair in links}

    def fits(self, fact: Fact) -> bool:
        (x, y, given), independent = fact
        return OpenWalks(self._masks, 1 << x, given).reach(y) != independent

    def joins(self, x: int, y: int) -> bool:
        return {x, y} in self._pairs


def needed_for(fact: Fact, known: Sequence[Fact], search: DagSearch) -> list[Fact]:
    """A minimal set of known facts that gives one more, if possible on the same variables."""
    denial = SetFact.from_fact(fact.negated())

    def suffice(facts: list[Fact]) -> bool:
        with suppress(OutOfBudget):
            return search.fit([denial, *map(SetFact.from_fact, facts)], 100_000) is None
        return False

    def foreignness(other: Fact) -> tuple[int, int]:
        return (other.triplet.variables & ~denial.variables).bit_count(), other.triplet.weight

    return minimal_subset(sorted(known, key=foreignness), suffice)
