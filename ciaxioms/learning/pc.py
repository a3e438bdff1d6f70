"""The PC algorithm, which learns a directed graph up to its equivalence class.

Start with every pair joined. At level k, remove an edge if some k neighbours of one end make its
ends independent. The neighbours are frozen for a level, so that the order of the variables does
not change the edges: this is PC-stable.

Spirtes, Glymour and Scheines, "Causation, Prediction, and Search" (2000); Colombo and Maathuis,
"Order-independent constraint-based causal structure learning", JMLR 15 (2014).
"""

from collections.abc import Iterator
from itertools import combinations

from ciaxioms.engines.engine import Engine
from ciaxioms.graphs.adjacency import edges
from ciaxioms.graphs.equivalence import oriented
from ciaxioms.learning.driver import Driver, Pair
from ciaxioms.learning.trace import Query
from ciaxioms.oracles.oracle import Oracle
from ciaxioms.statements import Triplet, members
from ciaxioms.support.deadline import check_deadline, report_progress
from ciaxioms.support.errors import LimitError

#: A variable with d neighbours needs about d 2^d queries, and all of them are remembered.
MOST_QUERIES = 20_000_000


class PC(Driver):
    def __init__(self, oracle: Oracle, engine: Engine | None) -> None:
        super().__init__(oracle, engine)
        everything = (1 << self._size) - 1
        self.neighbours = [everything ^ 1 << x for x in range(self._size)]
        #: The set that separated each pair that is no longer joined.
        self.separators: dict[Pair, int] = {}
        self._asked = 0

    def __iter__(self) -> Iterator[Query]:
        level = 0
        while any(around.bit_count() > level for around in self.neighbours):
            frozen, phase = self.neighbours[:], f"level {level}"
            # A statement can only come again at its own level, from its other end.
            answered: dict[Triplet, Query] = {}
            for x in range(self._size):
                report_progress(f"{phase}, variable {x + 1:,} of {self._size:,}")
                for y in members(frozen[x] & self.neighbours[x]):
                    others = members(frozen[x] ^ 1 << y) if level else ()
                    for given in combinations(others, level):
                        query = self._answer(Triplet.of(x, y, given), phase, answered)
                        if query.independent:
                            self._separate(query.triplet)
                        yield query
                        if query.independent:
                            break
            level += 1

    def edges(self) -> set[Pair]:
        return set(edges(self.neighbours))

    def arrows(self) -> list[Pair]:
        return oriented(self.neighbours, self.separators)

    def _separate(self, triplet: Triplet) -> None:
        x, y, self.separators[x, y] = triplet.ordered()
        self.neighbours[x] ^= 1 << y
        self.neighbours[y] ^= 1 << x

    def _answer(self, triplet: Triplet, phase: str, answered: dict[Triplet, Query]) -> Query:
        check_deadline()
        if earlier := answered.pop(triplet.ordered(), None):
            return Query(triplet, earlier.independent, phase, "recalled", earlier.log_p)
        self._asked += 1
        if self._asked > MOST_QUERIES:
            raise LimitError(
                f"PC has asked {MOST_QUERIES:,} queries: the graph is too dense for it"
            )
        if inference := self._ask(triplet):
            independent, rule, premises = inference
            query = Query(triplet, independent, phase, "inferred", None, rule, premises)
        else:
            query = self._tested(triplet, phase)
            self._tell(query)
        if triplet.x < triplet.y and not query.independent:
            answered[triplet] = query
        return query
