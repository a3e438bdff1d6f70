"""The PC algorithm, which learns a directed graph up to its equivalence class.

Start with every pair joined. At level k, remove an edge if some k neighbours of one end make its
ends independent. The neighbours are frozen for a level, so that the order of the variables does
not change the edges: this is PC-stable.

Spirtes, Glymour and Scheines, "Causation, Prediction, and Search" (2000); Colombo and Maathuis,
"Order-independent constraint-based causal structure learning", JMLR 15 (2014).
"""

from collections.abc import Iterator
from functools import cached_property
from itertools import combinations

from ciaxioms.engines.engine import Engine
from ciaxioms.graphs.adjacency import cut, edges
from ciaxioms.learning.driver import Driver, Pair
from ciaxioms.learning.knowledge import Knowledge
from ciaxioms.learning.orienting import Conflict, Pattern
from ciaxioms.learning.trace import Query
from ciaxioms.oracles.oracle import Oracle, Scored
from ciaxioms.statements import Fact, Triplet, mask_of, members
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
        self.knowledge: Knowledge | None = None
        #: Tests that only chose the arrows. They are in no trace.
        self.orienting_tests = 0
        self._frozen: list[list[int]] = []
        self._overruled: dict[Pair, Conflict] = {}
        self._separating: dict[Pair, list[tuple[float, int]]] = {}

    def __iter__(self) -> Iterator[Query]:
        level = 0
        while any(around.bit_count() > level for around in self.neighbours):
            frozen, phase = self.neighbours[:], f"level {level}"
            self._frozen.append(frozen)
            # A statement can only come again at its own level, from its other end.
            answered: dict[Triplet, Query] = {}
            for x in range(self._size):
                report_progress(f"{phase}, variable {x + 1:,} of {self._size:,}")
                for y in members(frozen[x] & self.neighbours[x]):
                    others = members(frozen[x] ^ 1 << y) if level else ()
                    for given in combinations(others, level):
                        query = self._answer(Triplet(x, y, mask_of(given)), phase, answered)
                        if query.independent:
                            self._separate(query.triplet)
                        yield query
                        if query.independent:
                            break
            level += 1

    def edges(self) -> set[Pair]:
        return set(edges(self.neighbours)) - self._forbidden_edges()

    def arrows(self) -> list[Pair]:
        return sorted(self._pattern.arrows)

    def conflicts(self) -> list[Conflict]:
        """Where the results ask for what no directed graph, or what the knowledge, allows."""
        joined = (Fact(Triplet(x, y, 0), False) for x, y in sorted(self._forbidden_edges()))
        gaps = (Conflict("forbidden-edge", each.triplet[:2], frozenset([each])) for each in joined)
        return [*self._overruled.values(), *gaps, *self._pattern.conflicts]

    @cached_property
    def _pattern(self) -> Pattern:
        neighbours = self.neighbours[:]
        for pair in self._forbidden_edges():
            cut(neighbours, *pair)
        return Pattern(neighbours, self._separator, self.knowledge)

    def _forbidden_edges(self) -> set[Pair]:
        if not (known := self.knowledge):
            return set()
        return {
            (x, y) for x, y in edges(self.neighbours) if known.forbids(x, y) and known.forbids(y, x)
        }

    def _separate(self, triplet: Triplet) -> None:
        x, y, given = triplet.ordered()
        required = self.knowledge.required if self.knowledge else {}
        if arrow := next((each for each in ((x, y), (y, x)) if each in required), None):
            conflict = Conflict("required", arrow, frozenset([Fact(triplet, True)]))
            self._overruled.setdefault((x, y), conflict)
        else:
            self.separators[x, y] = given
            cut(self.neighbours, x, y)

    def _separator(self, x: int, middle: int, y: int) -> int | None:
        """On data the first set that separates depends on the order, so all of its size vote."""
        first = self.separators.get((x, y))
        if not first or not isinstance(self._oracle, Scored):
            return first
        if (x, y) not in self._separating:
            self._separating[x, y] = self._all_that_separate(x, y, first)
        sides: tuple[list[tuple[float, int]], ...] = [], []
        for log_p, given in self._separating[x, y]:
            sides[given >> middle & 1].append((log_p, given))
        votes = (side for side in sides[::-1] if side)
        return max(max(votes, key=lambda side: (len(side), max(side)[0])))[1]

    def _all_that_separate(self, x: int, y: int, first: int) -> list[tuple[float, int]]:
        size = first.bit_count()
        near = (members(self._frozen[size][end] & ~(1 << x | 1 << y)) for end in (x, y))
        found = []
        for given in {mask_of(each) for around in near for each in combinations(around, size)}:
            check_deadline()
            self.orienting_tests += 1
            independent, log_p = self._test(Triplet(x, y, given))
            if independent or given == first:
                found.append((round(log_p, 9), given))
        return found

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
