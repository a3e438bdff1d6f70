"""Find a graph that fits some facts, or show that there is none."""

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import count

from ciaxioms.graphs.adjacency import Adjacency, cut, edges, join
from ciaxioms.semantics.undirected.bounds import Bounds
from ciaxioms.semantics.undirected.fact_table import FactTable
from ciaxioms.semantics.undirected.local_search import LocalSearch
from ciaxioms.statements import SetFact
from ciaxioms.support.deadline import report_progress
from ciaxioms.support.errors import OutOfBudget

_QUICK_STEPS, _STEPS_PER_BROKEN_FACT, _FAR = 4, 10, 10
_LINKS_PER_STEP = 4
_EFFORT = 400_000
_MANY_FACTS, _STEPS_BEFORE_ANNEALING = 100, 500


@dataclass
class Fit:
    """Some facts, and a graph in which they all hold."""

    table: FactTable
    graph: Adjacency
    #: These may lag behind the table, since most questions are settled without them.
    bounds: Bounds

    @classmethod
    def empty(cls, size: int) -> "Fit":
        return cls(FactTable(size), [0] * size, Bounds(size))

    def extended(
        self, facts: Iterable[SetFact], budget: int | None = None, hint: Adjacency | None = None
    ) -> "Fit | None":
        """A fit with more facts, or None if there is none.

        The search starts from ``hint``, which need not fit. It takes turns that double in
        length, and raises `OutOfBudget` after ``budget`` of them.
        """
        facts = list(facts)
        if any(map(self.bounds.rule_out, facts[:1])):
            return None
        table = self.table.extended(facts)
        start = self.graph if hint is None else hint
        if (quick := LocalSearch(start, table, self.bounds)).run(_QUICK_STEPS):
            return Fit(table, quick.graph, self.bounds)
        # Tightening many links takes as long as many steps.
        if quick.run(len(self.bounds.links) // _LINKS_PER_STEP):
            return Fit(table, quick.graph, self.bounds)
        self.bounds = self.bounds.tightened(self.table) or self.bounds
        if any(map(self.bounds.rule_out, facts[:1])):
            return None
        bounds = self.bounds.tightened(table)
        if bounds is None:
            return None
        if budget is None and len(table.facts) > _MANY_FACTS:
            graph = _by_annealing(start, table, bounds)
        else:
            graph = _in_turns(start, table, bounds, budget)
        return None if graph is None else Fit(table, graph, bounds)

    def pruned(self) -> "Fit":
        """The same, with no edge that the facts can do without."""
        graph = self.graph[:]
        for u, v in edges(self.graph):
            cut(graph, u, v)
            if not self.table.fits(graph):
                join(graph, u, v)
        return replace(self, graph=graph)


def _in_turns(
    start: Adjacency, table: FactTable, bounds: Bounds, budget: int | None
) -> Adjacency | None:
    """Local search is best at finding a graph, and only clingo can show that there is none."""
    exact, seeds, blank = None, count(), [0] * table.size
    for turn in count() if budget is None else range(budget):
        if budget is None:
            report_progress(f"searching among graphs, turn {turn + 1}")
        # A few short attempts beat one long one, which can wander for ever.
        for origin in [start, blank, start, blank, start] if turn else [start]:
            repair = LocalSearch(origin, table, bounds, next(seeds))
            broken = repair.broken.bit_count()
            if repair.run(_STEPS_PER_BROKEN_FACT * (broken + 1) << max(turn - 1, 0)):
                return repair.graph
        # Far from any graph that fits, clingo is slow, and another turn of repair comes first.
        if broken > _FAR and turn < 2:
            continue
        if exact is None:
            from ciaxioms.semantics.undirected.exact_search import ClingoSearch

            exact = ClingoSearch(table, bounds, repair.graph)
        with suppress(OutOfBudget):
            return exact.run(_effort(bounds) << turn)
    raise OutOfBudget("the search ran out of its budget")


def _by_annealing(start: Adjacency, table: FactTable, bounds: Bounds) -> Adjacency | None:
    """For many facts. Annealing takes half a second to load, so a short local search is first."""
    if (nearby := LocalSearch(start, table, bounds)).run(_STEPS_BEFORE_ANNEALING):
        return nearby.graph
    from ciaxioms.semantics.undirected.annealing import Annealing
    from ciaxioms.semantics.undirected.exact_search import ClingoSearch

    annealing, exact = Annealing(nearby.graph, table, bounds), None
    for turn in count():
        if annealing.run(cycles=2 << turn):
            return annealing.graph
        exact = exact or ClingoSearch(table, bounds, annealing.graph)
        with suppress(OutOfBudget):
            return exact.run(_effort(bounds) << turn)
    raise AssertionError("the turns never end")


def _effort(bounds: Bounds) -> int:
    """A conflict costs clingo time in proportion to the edges that are still open."""
    return max(_EFFORT // (1 + sum(map(int.bit_count, bounds.possible))), 50)
