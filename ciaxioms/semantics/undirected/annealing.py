"""Find a graph for hundreds of facts, from far away, by simulated annealing.

A step takes an edge from a variable and draws its replacement among all the others, favouring
those that break fewer facts. The temperature falls through each cycle, so that the graph first
moves freely and then settles.
"""

from itertools import count, product

import numpy as np
from numpy.typing import NDArray

from ciaxioms.graphs.adjacency import Adjacency
from ciaxioms.semantics.undirected.annealing_kernel import State, anneal
from ciaxioms.semantics.undirected.bounds import Bounds
from ciaxioms.semantics.undirected.fact_table import FactTable
from ciaxioms.statements import mask_of, members
from ciaxioms.support.deadline import check_deadline, report_progress

_CYCLE = np.geomspace(0.9, 0.2, 20)
_STEPS_PER_VARIABLE = 10
_PRICE, _DISCOUNT, _LEAST_PRICE = 2.4, 2.5, 0.3
_SMALL_SET = 6


class Annealing:
    def __init__(self, start: Adjacency, table: FactTable, bounds: Bounds) -> None:
        self._table, self._seeds = table, count()
        size, words = table.size, -(-len(table.facts) // 64)
        every_fact, width = (1 << len(table.facts)) - 1, 64 * words
        sides = [left | right << width for left, right in zip(table.left, table.right, strict=True)]
        self._state = state = State(
            seeds=_packed(sides, 2 * words),
            passable=_packed([bits | bits << width for bits in table.open], 2 * words),
            reached=_packed(sides, 2 * words),
            independent=_packed([table.independent], words)[0],
            dependent=_packed([every_fact & ~table.independent], words)[0],
            joined=np.zeros(words, np.int64),
            weights=np.ones(len(table.facts)),
            prices=_prices(table, bounds),
            neighbours=np.zeros((size, size), np.int64),
            degrees=np.zeros(size, np.int64),
            queue=np.zeros(size, np.int64),
            queued=np.zeros(size, np.bool_),
        )
        for u, around in enumerate(start):
            state.degrees[u] = degree = around.bit_count()
            state.neighbours[u, :degree] = list(members(around))

    @property
    def graph(self) -> Adjacency:
        rows = zip(self._state.neighbours.tolist(), self._state.degrees, strict=True)
        return [mask_of(row[:degree]) for row, degree in rows]

    def run(self, cycles: int) -> bool:
        """Take up to this many more cycles, and return whether the graph fits."""
        state, steps = self._state, _STEPS_PER_VARIABLE * self._table.size
        for _, temperature in product(range(cycles), _CYCLE):
            check_deadline()
            if anneal(state, steps, temperature, next(self._seeds)):
                return True
            broken = np.bitwise_count((state.joined ^ state.dependent).view(np.uint64)).sum()
            report_progress(f"the latest graph breaks {broken} of {len(state.weights):,} facts")
        return False


def _packed(rows: list[int], words: int) -> NDArray[np.int64]:
    content = b"".join(row.to_bytes(8 * words, "little") for row in rows)
    return np.frombuffer(content, "<i8").reshape(-1, words).astype(np.int64)


def _prices(table: FactTable, bounds: Bounds) -> NDArray[np.float64]:
    """Edges are dear, to keep the graph sparse, but less so to what a variable is given."""
    prices = np.full((table.size, table.size), np.log(table.size) + _PRICE)
    for fact in table.facts:
        ends, given = list(members(fact.left | fact.right)), list(members(fact.given))
        evidence = min(1, _SMALL_SET / max(len(given), 1)) ** 2
        prices[np.ix_(ends, given)] -= _DISCOUNT * evidence
        prices[np.ix_(given, ends)] -= _DISCOUNT * evidence
    possible = [[around >> v & 1 for v in range(table.size)] for around in bounds.possible]
    return np.where(possible, np.maximum(prices, _LEAST_PRICE), np.inf)
