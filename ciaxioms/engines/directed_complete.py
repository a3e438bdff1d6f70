"""The inference of ``pc-complete``: whatever holds in every directed graph that fits."""

from collections.abc import Sequence
from contextlib import suppress

from ciaxioms.engines.complete import DEFAULT_BUDGET
from ciaxioms.engines.engine import Contradiction, Inference, LazyPremises
from ciaxioms.engines.walks import WalkEngine
from ciaxioms.graphs.adjacency import Adjacency
from ciaxioms.graphs.graph import Masks
from ciaxioms.graphs.separation import OpenWalks
from ciaxioms.semantics.directed.dag_search import DagSearch, Pair, as_dag
from ciaxioms.statements import Fact, SetFact, Triplet
from ciaxioms.support.errors import OutOfBudget
from ciaxioms.support.minimal import minimal_subset

_GRAPHS_KEPT, _SPARE_QUESTIONS = 30, 150


class DirectedCompleteEngine:
    """Keeps some graphs that fit. If they agree on a query, it looks for one that does not.

    A search that runs past the ``budget`` leaves its query ``undecided``. Each step of the budget
    allows four times as many of the solver's conflicts, so a run repeats exactly.
    """

    def __init__(self, names: Sequence[str], budget: int = DEFAULT_BUDGET) -> None:
        self._names, self._conflicts = names, 25 * 4 ** min(budget, 13)
        self._walks, self._search = WalkEngine(names), DagSearch(len(names))
        self._graphs = [_Graph([0] * len(names))]
        self._told: list[Fact] = []
        #: Results that no graph was found for in time. Nothing is inferred from them.
        self._set_aside: list[Fact] = []
        #: The pairs that every fitting graph joins.
        self._joined: set[Pair] = set()
        self.undecided = 0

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
        return needed_for(fact, self._told, DagSearch(len(self._names)))

    def _inference(self, fact: Fact) -> Inference:
        count, size = len(self._told), len(self._names)
        premises = LazyPremises(lambda: needed_for(fact, self._told[:count], DagSearch(size)))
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
        size = len(self._names)
        if self._search.questions > len(self._told) + _SPARE_QUESTIONS:
            self._search = DagSearch(size)
            self._search.require(list(map(SetFact.from_fact, self._told)))
        links = self._search.fit(list(map(SetFact.from_fact, facts)), self._conflicts, apart)
        if links is not None:
            self._graphs.append(_Graph(as_dag(links, size)[0]))
        return links is not None


class _Graph:
    def __init__(self, parents: Adjacency) -> None:
        self._masks = Masks.of_parents(parents)

    def fits(self, fact: Fact) -> bool:
        (x, y, given), independent = fact
        return OpenWalks(self._masks, 1 << x, given).reach(y) != independent

    def joins(self, x: int, y: int) -> bool:
        return bool((self._masks.parents[x] | self._masks.children[x]) >> y & 1)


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
