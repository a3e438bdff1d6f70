"""A learner of undirected graphs that chooses its tests, so that one test settles many pairs.

Suppose that known edges connect a *piece* of the graph. Given everything else that the piece
might touch, a variable depends on one member just when it has an edge to some member. If it
does, halving the piece finds which. Pieces are sized so that either answer is about as likely.

The learner first sorts the variables into connected components. It then grows the known part of
each outwards, a batch of variables at a time.
"""

from collections.abc import Generator, Iterator
from functools import reduce
from itertools import combinations
from math import log
from operator import or_

from ciaxioms.graphs.adjacency import edges, neighbourhood, reachable
from ciaxioms.learning.driver import Driver, Pair
from ciaxioms.learning.trace import Query
from ciaxioms.oracles.oracle import Oracle
from ciaxioms.statements import Triplet, mask_of, members
from ciaxioms.support.deadline import check_deadline, report_progress


class Adaptive(Driver):
    def __init__(self, oracle: Oracle, engine: None = None) -> None:
        super().__init__(oracle, engine)
        #: For each variable, its known neighbours, and those that are not yet known either way.
        self._joined, self._unknown = [0] * self._size, [0] * self._size
        self._component = self._edges_found = self._pairs_settled = 0

    def __iter__(self) -> Iterator[Query]:
        for component in (yield from self._components()):
            self._component = component
            yield from self._learn_component()

    def edges(self) -> set[Pair]:
        return set(edges(self._joined))

    def _components(self) -> Generator[Query, None, list[int]]:
        """Dependence is transitive, so one member speaks for a component. Large ones go first."""
        components: list[list[int]] = []
        apart: dict[Pair, Query] = {}
        for x in range(self._size):
            check_deadline()
            report_progress(f"{x:,} of {self._size:,} variables sorted into components")
            for component in components:
                yield (query := self._tested(Triplet(component[0], x, 0), "marginal"))
                if not query.independent:
                    self.settled_by |= {(y, x): query for y in component}
                    component.append(x)
                    components.sort(key=len, reverse=True)
                    break
                apart.setdefault((component[0], x), query)
            else:
                components.append([x])
        first = {x: component[0] for component in components for x in component}
        for x, y in combinations(range(self._size), 2):
            if first[x] != first[y]:
                self.settled_by[x, y] = apart[min(first[x], first[y]), max(first[x], first[y])]
        return list(map(mask_of, components))

    def _learn_component(self) -> Iterator[Query]:
        for x in members(self._component):
            self._unknown[x] = self._component ^ 1 << x
        self._edges_found = self._pairs_settled = 0
        while waiting := [x for x in members(self._component) if self._unknown[x]]:
            report_progress(f"{len(waiting):,} variables of a component are left")
            batch = mask_of(x for x in waiting if self._joined[x]) or 1 << waiting[0]
            for x in sorted(waiting, key=lambda each: batch >> each & 1):
                yield from self._settle(x, batch)
                # A growing batch needs fewer tests, but each of them has more to condition on.
                cheap = self._component.bit_count() <= self._size / 2
                if self._joined[x] and (cheap or batch.bit_count() < self._group_size() / 5):
                    batch |= 1 << x

    def _group_size(self) -> int:
        """How many variables have an even chance of an edge to one more, judging by the past."""
        size = self._component.bit_count()
        chance_of_edge = (self._edges_found + 2) / (self._pairs_settled + size + 1)
        return max(1, round(log(0.5) / log(1 - chance_of_edge)))

    def _settle(self, x: int, batch: int) -> Iterator[Query]:
        """Find which variables of the batch are neighbours of x."""
        while candidates := self._unknown[x] & batch:
            check_deadline()
            paths = self._paths(candidates, self._passable(x))
            group, size = list(paths), self._group_size()
            if len(group) > size * 4 / 3:  # or the few that are left would need a test too
                del group[size:]
            query = None
            if not self._must_touch(x, mask_of(group)):
                yield (query := self._touches(x, group, paths))
                if query.independent:
                    self._record(x, group, False, query)
                    continue
            while len(group) > 1:
                half = group[: len(group) // 2]
                yield (
                    query := self._touches(x, half, self._paths(mask_of(half), self._passable(x)))
                )
                if query.independent:
                    self._record(x, half, False, query)
                group = group[len(half) :] if query.independent else half
            self._record(x, group, True, query)

    def _must_touch(self, x: int, group: int) -> bool:
        """Whether the component would fall apart without an edge from x to the group."""
        possible = self._possible()
        possible[x] &= ~group
        return not reachable(possible, 1 << x, -1) & group

    def _possible(self) -> list[int]:
        return list(map(or_, self._joined, self._unknown))

    def _passable(self, x: int) -> int:
        """The variables that are known not to be neighbours of x, and so may connect a piece."""
        return self._component & ~(self._joined[x] | self._unknown[x] | 1 << x)

    def _paths(self, wanted: int, passable: int) -> dict[int, int]:
        """Shortest known paths from the first wanted variable to the others, the nearest first."""
        first = next(members(wanted))
        paths, order, unseen = {first: 1 << first}, [first], (wanted | passable) ^ 1 << first
        for variable in order:
            if not unseen & wanted:
                break
            for other in members(self._joined[variable] & unseen):
                paths[other] = paths[variable] | 1 << other
                unseen ^= 1 << other
                order.append(other)
        return {variable: path for variable, path in paths.items() if wanted >> variable & 1}

    def _touches(self, x: int, group: list[int], paths: dict[int, int]) -> Query:
        piece, possible = reduce(or_, map(paths.__getitem__, group)), self._possible()
        border = neighbourhood(possible, piece) & ~(piece | 1 << x)
        # Only the part of the border that x might get to has to be given.
        border &= neighbourhood(possible, reachable(possible, 1 << x, ~(border | piece)))
        given = min(border, possible[x] & ~piece, key=int.bit_count)
        return self._tested(Triplet(x, group[0], given), "search")

    def _record(self, x: int, group: list[int], joined: bool, query: Query | None) -> None:
        self._pairs_settled += len(group)
        self._edges_found += joined
        for y in group:
            self._unknown[x] ^= 1 << y
            self._unknown[y] ^= 1 << x
            self._joined[x] |= joined << y
            self._joined[y] |= joined << x
            if query:
                self.settled_by[min(x, y), max(x, y)] = query
