"""Find a graph that fits some facts, or show that there is none."""

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import count

from ciaxioms.errors import OutOfBudget
from ciaxioms.semantics.undirected.bounds import Bounds
from ciaxioms.semantics.undirected.fact_table import FactTable
from ciaxioms.semantics.undirected.local_search import LocalSearch
from ciaxioms.semantics.undirected.paths import Graph, cut, edges, join
from ciaxioms.statements import SetFact

_QUICK_STEPS, _STEPS_PER_BROKEN_FACT, _FAR = 4, 10, 10
_EFFORT = 400_000


@dataclass
class Fit:
    """Some facts, and a graph in which they all hold."""

    table: FactTable
    graph: Graph
    #: These may lag behind the table, since most questions are settled without them.
    bounds: Bounds

    @classmethod
    def empty(cls, size: int) -> "Fit":
        return cls(FactTable(size), [0] * size, Bounds(size))

    def extended(
        self, facts: Iterable[SetFact], budget: int | None = None, hint: Graph | None = None
    ) -> "Fit | None":
        """A fit with more facts, or None if there is none.

        The search starts from ``hint``, which need not fit. It takes turns that double in
        length, and raises `OutOfBudget` after ``budget`` of them.
        """
        table = self.table.extended(list(facts))
        start = self.graph if hint is None else hint
        if (quick := LocalSearch(start, table, self.bounds)).run(_QUICK_STEPS):
            return Fit(table, quick.graph, self.bounds)
        self.bounds = self.bounds.tightened(self.table) or self.bounds
        bounds = self.bounds.tightened(table)
        if bounds is None:
            return None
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


def _in_turns(start: Graph, table: FactTable, bounds: Bounds, budget: int | None) -> Graph | None:
    """Local search is best at finding a graph, and only clingo can show that there is none."""
    exact, seeds, blank = None, count(), [0] * table.size
    # A conflict costs clingo time in proportion to the edges that are still open.
    effort = max(_EFFORT // (1 + sum(map(int.bit_count, bounds.possible))), 50)
    for turn in count() if budget is None else range(budget):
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
            from ciaxioms.semantics.undirected.clingo_search import ClingoSearch

            exact = ClingoSearch(table, bounds, repair.graph)
        with suppress(OutOfBudget):
            return exact.run(effort << turn)
    raise OutOfBudget("the search ran out of its budget")
