"""Correct a learned graph, in steps of which none is final.

1. Search for a directed graph with a high score. It says that the parents of each variable are
   dependent given the rest. If most of those claims test as true, take its moral graph.
2. Otherwise search among undirected graphs.
3. A dependence demands a path. So join any pair that the graph separates, but that is clearly
   dependent given what separates it.
"""

from collections.abc import Callable, Iterator
from functools import cache
from heapq import heapify, heappop, heappush
from itertools import combinations
from math import comb, inf, log

from ciaxioms.graphs.adjacency import (
    Adjacency,
    Edge,
    edges,
    join,
    neighbourhood,
    reachable,
    reversed_arrows,
)
from ciaxioms.learning.climbing import DirectedClimb, UndirectedClimb
from ciaxioms.oracles.oracle import Scored
from ciaxioms.statements import Triplet, members
from ciaxioms.support.deadline import check_deadline, report_progress

#: The usual levels: for a claim that is tested on its own, and for all the pairs together.
_SINGLE_LEVEL, _JOINT_LEVEL = 0.01, 0.05


def changes_by_refining(size: int, learned: list[Edge], table: Scored) -> dict[Edge, float]:
    """The pairs to flip, each with what its edge adds to the undirected score."""
    refiner = _Refiner(size, table)
    graph = refiner.moral_graph() or refiner.undirected_graph(learned)
    refiner.add_demanded_edges(graph)
    for copy, original in refiner.copies.items():
        join(graph, copy, original)
    changed = sorted(set(edges(graph)) ^ set(learned))
    return {pair: sum(map(table.gain, _given_neighbours(graph, *pair))) for pair in changed}


class _Refiner:
    def __init__(self, size: int, table: Scored) -> None:
        self._size, self._gain = size, cache(table.gain)
        self._exact = getattr(table, "score_is_exact", True)
        self._log_p: Callable[[Triplet], float] = cache(table.sharpest_log_p)
        #: No data can say which of two equal columns has an edge, so the first gets them all.
        self.copies = table.copies()

    def _net_gain(self, triplet: Triplet) -> float:
        """Each member pays for having been picked out among all the variables."""
        if triplet.x in self.copies or triplet.y in self.copies:
            return -inf
        return self._gain(triplet) - log(self._size)

    def moral_graph(self) -> Adjacency | None:
        parents = DirectedClimb(self._size, self._net_gain).climb(self._exact)
        graph = list(map(int.__or__, parents, reversed_arrows(parents)))
        couples = {pair for each in parents for pair in combinations(members(each), 2)}
        unjoined = [(x, y) for x, y in couples if not graph[x] >> y & 1]
        least = (min(map(self._log_p, _given_neighbours(graph, *pair))) for pair in unjoined)
        if 2 * sum(log_p < log(_SINGLE_LEVEL) for log_p in least) <= len(unjoined):
            return None
        for pair in unjoined:
            join(graph, *pair)
        return graph

    def undirected_graph(self, learned: list[Edge]) -> Adjacency:
        """A poor start is dense, which makes every step slow, so it must earn its search."""
        search = UndirectedClimb(self._size, self._net_gain)
        search.climb(self._exact)
        start = UndirectedClimb(self._size, self._net_gain, learned)
        return start.climb(self._exact) if start.score > search.score + 1e-6 else search.sets

    def add_demanded_edges(self, graph: Adjacency) -> None:
        """The strongest first, since each new edge may be the path that other pairs lacked."""
        level = log(_JOINT_LEVEL / comb(self._size, 2))
        originals = [each for each in range(self._size) if each not in self.copies]

        def weakest(x: int, y: int) -> float:
            check_deadline()
            found = -inf
            for triplet in _separations(graph, x, y):
                if (found := max(found, self._log_p(triplet))) > level:
                    break
            return found

        while True:
            report_progress("refining: looking for dependences that lack a path")
            apart = ((x, y) for x, y in combinations(originals, 2) if not graph[x] >> y & 1)
            waiting = [(log_p, pair) for pair in apart if (log_p := weakest(*pair)) <= level]
            if not waiting:
                return
            heapify(waiting)
            while waiting:
                earlier, pair = heappop(waiting)
                if (log_p := weakest(*pair)) <= earlier:
                    join(graph, *pair)
                elif log_p <= level:
                    heappush(waiting, (log_p, pair))


def _given_neighbours(graph: Adjacency, x: int, y: int) -> list[Triplet]:
    return [Triplet(near, far, graph[near] & ~(1 << far)) for near, far in ((x, y), (y, x))]


def _separations(graph: Adjacency, x: int, y: int) -> Iterator[Triplet]:
    """Given each end's neighbours, then only those that the other end can get to."""
    whole = _given_neighbours(graph, x, y)
    yield from whole
    for near, far, around in whole:
        needed = around & neighbourhood(graph, reachable(graph, 1 << far, ~around))
        yield Triplet(near, far, needed)
