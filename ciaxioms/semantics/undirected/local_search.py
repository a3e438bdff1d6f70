"""Mend a graph that nearly fits, one edge at a time.

Pick a broken fact. For an independence cut an edge of the offending path; for a dependence add
an edge that leads out of one side. Take the edge that breaks the least. Each pick makes that
fact weigh more, which gets the search out of dead ends (Morris's breakout method).
"""

import random
from itertools import pairwise

from ciaxioms.graphs.adjacency import Adjacency, Edge, cut, join, reachable, shortest_path
from ciaxioms.semantics.undirected.bounds import Bounds
from ciaxioms.semantics.undirected.fact_table import FactTable
from ciaxioms.statements import SetFact, members
from ciaxioms.support.deadline import check_deadline

_TABU_STEPS, _ENDS_TRIED = 4, 4


class LocalSearch:
    def __init__(self, start: Adjacency, table: FactTable, bounds: Bounds, seed: int = 0) -> None:
        self._table, self._bounds = table, bounds
        limits = zip(start, bounds.possible, bounds.certain, strict=True)
        self.graph = [neighbours & possible | certain for neighbours, possible, certain in limits]
        self._generator = random.Random(seed)
        self._step = 0
        self._tabu_until: dict[int, int] = {}
        #: Plane k holds bit k of each fact's extra weight.
        self._planes: list[int] = []
        self._check()

    def run(self, steps: int) -> bool:
        """Take up to this many more steps, and return whether the graph fits."""
        for _ in range(steps):
            if not self.broken:
                break
            check_deadline()
            index = self._generator.choice(list(members(self.broken)))
            fact = self._table.facts[index]
            self._add_weight(1 << index)
            costs = self._cuts(fact) if fact.independent else self._additions(fact)
            self._step += 1
            if costs:
                u, v = min(costs, key=lambda edge: self._rank(edge, costs[edge]))
                (cut if fact.independent else join)(self.graph, u, v)
                tenure = self._generator.randrange(_TABU_STEPS, 2 * _TABU_STEPS)
                self._tabu_until[1 << u | 1 << v] = self._step + tenure
                self._check()
        return not self.broken

    def _check(self) -> None:
        self._from_left = self._table.flood(self.graph, self._table.left)
        self.broken = self._table.broken(self._from_left)

    def _rank(self, edge: Edge, cost: float) -> tuple[bool, float, float]:
        tabu = self._tabu_until.get(1 << edge[0] | 1 << edge[1], 0) > self._step
        return tabu, cost, self._generator.random()

    def _cuts(self, fact: SetFact) -> dict[Edge, float]:
        table, graph = self._table, self.graph
        costs: dict[Edge, float] = {}
        path = pairwise(shortest_path(graph, fact.left, fact.right, ~fact.given))
        loose = [(u, v) for u, v in path if not self._bounds.certain[u] >> v & 1]
        if len(loose) > 5:  # a cut near an end detaches the least
            loose = [*loose[:2], self._generator.choice(loose[2:-2]), *loose[-2:]]
        for u, v in loose:
            cut(graph, u, v)
            costs[u, v] = self._weight(table.broken(table.flood(graph, table.left)))
            join(graph, u, v)
        return costs

    def _additions(self, fact: SetFact) -> dict[Edge, float]:
        table, through, possible = self._table, ~fact.given, self._bounds.possible
        from_left, from_right = self._from_left, table.flood(self.graph, table.right)
        at_risk, wanted = table.independent & ~self.broken, self.broken & ~table.independent

        def cost(u: int, v: int) -> float:
            joined = from_left[u] & from_right[v] | from_left[v] & from_right[u]
            # What separates a variable from others is often its neighbours.
            ends_u, ends_v = table.left[u] | table.right[u], table.left[v] | table.right[v]
            likely = (ends_u & ~table.open[v] | ends_v & ~table.open[u]) & table.independent
            return (
                self._weight(joined & at_risk) - self._weight(joined & wanted) - 0.5 * bool(likely)
            )

        direct = next(members(fact.left)), next(members(fact.right))
        x, y = direct
        crossing = from_left[x] & from_right[y] | from_left[y] & from_right[x]
        if self.broken.bit_count() == 1 and possible[x] >> y & 1 and not crossing & at_risk:
            return {direct: 0}
        sides = [reachable(self.graph, side, through) for side in (fact.left, fact.right)]
        side = sorted(sides, key=int.bit_count)[self._generator.random() < 0.2]
        exits = {u: possible[u] & through & ~side for u in members(side)}
        ends = [u for u in exits if exits[u]]
        tried = self._generator.sample(ends, min(len(ends), _ENDS_TRIED))
        return {(u, v): cost(u, v) for u in tried for v in members(exits[u])}

    def _weight(self, facts: int) -> int:
        weight = facts.bit_count()
        for power, plane in enumerate(self._planes if facts else ()):
            weight += (facts & plane).bit_count() << power
        return weight

    def _add_weight(self, bit: int) -> None:
        for power, plane in enumerate(self._planes):
            self._planes[power] = plane ^ bit
            if not plane & bit:
                return
        self._planes.append(bit)
