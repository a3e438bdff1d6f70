"""Give directions to the edges that every fitting directed graph directs alike.

Wrong tests or a hidden cause can ask for an edge both ways, or for a cycle. So each round first
gathers all that is asked for, and draws only the arrows that nothing disputes. No order decides.

Meek, "Causal inference and causal explanation with background knowledge", UAI (1995).
"""

from collections.abc import Callable, Iterator, Sequence
from itertools import combinations, permutations
from typing import NamedTuple

from ciaxioms.graphs.adjacency import reachable
from ciaxioms.learning.knowledge import Arrow, Knowledge
from ciaxioms.statements import Fact, Triplet, members
from ciaxioms.support.deadline import check_deadline

#: The results that ask for an arrow.
Reasons = frozenset[Fact]
#: For x, a neighbour and y: the set that separates x from y, which lacks a collider.
Separator = Callable[[int, int, int], int | None]

EXPLANATIONS = {
    "both-ways": "the tests ask for both {0} -> {1} and {1} -> {0}, so neither is drawn. A hidden "
    "common cause of the two would explain that, and so would a wrong test",
    "cycle": "the tests ask for {0} -> {1}, which would close a cycle, so it is not drawn",
    "collider": "{0} -> {1} <- {2} is drawn, although the tests say that {1} is no collider there",
    "forbidden": "the tests ask for {0} -> {1}, which the knowledge forbids",
    "forbidden-edge": "the tests join {0} and {1}, which the knowledge forbids, so they are left "
    "apart. A hidden common cause of the two would explain that",
    "required": "the tests separate {0} from {1}, but the knowledge requires {0} -> {1}",
}


class Conflict(NamedTuple):
    """Its ``kind`` is a key of `EXPLANATIONS`."""

    kind: str
    variables: tuple[int, ...]
    reasons: Reasons


class Pattern:
    """``arrows`` has each parent and child, with the reasons.

    >>> list(Pattern([0b100, 0b100, 0b011], lambda x, middle, y: 0).arrows)
    [(0, 2), (1, 2)]
    """

    def __init__(
        self, neighbours: Sequence[int], separator: Separator, knowledge: Knowledge | None = None
    ) -> None:
        size, self._neighbours = len(neighbours), neighbours
        self.arrows: dict[Arrow, Reasons] = {}
        self.conflicts: list[Conflict] = []
        self._parents, self._children, self._open = [0] * size, [0] * size, list(neighbours)
        #: For each x, middle and y where the middle is known to be no collider: the reason.
        self._through: dict[tuple[int, int, int], Reasons] = {}
        if knowledge:
            pairs = ((x, y) for x in range(size) for y in members(neighbours[x]))
            self._draw({(x, y): frozenset() for x, y in pairs if knowledge.forbids(y, x)})
        self._draw(self._colliders(separator))
        while asked := self._by_meeks_rules():
            self._draw(asked)
        for (x, middle, y), reasons in self._through.items():
            if x < y and {(x, middle), (y, middle)} <= self.arrows.keys():
                reasons |= self.arrows[x, middle] | self.arrows[y, middle]
                self.conflicts.append(Conflict("collider", (x, middle, y), reasons))

    def _colliders(self, separator: Separator) -> dict[Arrow, Reasons]:
        """Unless it is a collider, the middle variable must be given to separate the other two."""
        asked: dict[Arrow, Reasons] = {}
        for middle, around in enumerate(self._neighbours):
            for x, y in combinations(members(around), 2):
                if self._neighbours[x] >> y & 1 or (given := separator(x, middle, y)) is None:
                    continue
                reasons = frozenset([Fact(Triplet(x, y, given), True)])
                if given >> middle & 1:
                    self._through[x, middle, y] = self._through[y, middle, x] = reasons
                else:
                    asked.setdefault((x, middle), reasons)
                    asked.setdefault((y, middle), reasons)
        return asked

    def _by_meeks_rules(self) -> dict[Arrow, Reasons]:
        pairs = ((x, y) for x, around in enumerate(self._open) for y in members(around))
        found = ((pair, next(self._reasons_to_point(*pair), None)) for pair in pairs)
        return {pair: reasons for pair, reasons in found if reasons is not None}

    def _reasons_to_point(self, x: int, y: int) -> Iterator[Reasons]:
        """The other direction would make a collider that the tests deny, or a cycle."""
        arrows, through, parents = self.arrows, self._through, self._parents
        for a in members(parents[x]):
            if (a, x, y) in through:
                yield arrows[a, x] | through[a, x, y]
        for a in members(self._children[x] & parents[y]):
            yield arrows[x, a] | arrows[a, y]
        for a, b in permutations(members(self._neighbours[x] & parents[y]), 2):
            if (a, x, b) in through:
                yield arrows[a, y] | arrows[b, y] | through[a, x, b]
        for a in members(self._neighbours[x] & parents[y]):
            for b in members(parents[a]):
                if (b, x, y) in through:
                    yield arrows[b, a] | arrows[a, y] | through[b, x, y]

    def _draw(self, asked: dict[Arrow, Reasons]) -> None:
        check_deadline()
        fresh: dict[Arrow, Reasons] = {}
        for (x, y), reasons in sorted(asked.items(), key=lambda each: each[0]):
            self._open[x] &= ~(1 << y)
            self._open[y] &= ~(1 << x)
            if (y, x) in self.arrows:
                self.conflicts.append(Conflict("forbidden", (x, y), reasons))
            elif (y, x) not in asked or (x, y) in self.arrows:
                fresh[x, y] = reasons
            elif x < y:
                self.conflicts.append(Conflict("both-ways", (x, y), reasons | asked[y, x]))
        children = self._children[:]
        for x, y in fresh:
            children[x] |= 1 << y
        for (x, y), reasons in fresh.items():
            if (x, y) not in self.arrows and reachable(children, 1 << y, -1) >> x & 1:
                self.conflicts.append(Conflict("cycle", (x, y), reasons))
            else:
                self.arrows.setdefault((x, y), reasons)
                self._children[x] |= 1 << y
                self._parents[y] |= 1 << x
