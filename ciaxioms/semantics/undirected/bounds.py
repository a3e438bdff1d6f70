"""What polynomial reasoning can tell about every graph that fits the facts.

An independence has two sides that no path may join, and each side grows along the paths that
are known to exist. No edge can run from one side to the other. A dependence is a *link*: a path
that must exist within some region. The region shrinks as variables are ruled out, and splits
where the path must pass one variable, until the link may become a certain edge.
"""

from copy import copy
from functools import reduce
from operator import and_
from typing import NamedTuple

from ciaxioms.graphs.adjacency import cut, join, reachable
from ciaxioms.semantics.undirected.fact_table import FactTable
from ciaxioms.statements import SetFact, mask_of, members
from ciaxioms.support.deadline import check_deadline
from ciaxioms.support.minimal import minimal_subset


class Link(NamedTuple):
    """A path from ``x`` to ``y`` whose other variables are all in ``region``."""

    x: int
    y: int
    region: int


class _Impossible(Exception):
    pass


class Bounds:
    def __init__(self, size: int) -> None:
        self._all = (1 << size) - 1
        self.possible = [self._all ^ 1 << variable for variable in range(size)]
        self.certain = [0] * size
        self.links: list[Link] = []
        #: For each variable, the independences whose left or right side it is joined to.
        self.near, self.far = [0] * size, [0] * size
        self._table = FactTable(size)
        #: For a pair: some sets of variables through which it was last seen to be open.
        self._ways: dict[tuple[int, int], list[int]] = {}

    def tightened(self, table: FactTable) -> "Bounds | None":
        """The bounds for a table that extends this one's, or None if no graph can fit."""
        if table is self._table:
            return self
        bounds = copy(self)
        bounds.possible, bounds.certain = self.possible[:], self.certain[:]
        bounds._take_in(table)
        try:
            while bounds._tighten():
                check_deadline()
        except _Impossible:
            return None
        return bounds

    def rule_out(self, fact: SetFact) -> bool:
        """A quick look, which narrows no link but the fact's own."""
        if not (single := fact.elementary):
            return False
        x, y, _ = single.triplet
        if not fact.independent:
            return not self._open(x, y, self._all ^ fact.variables)
        joined = self.certain[:]
        for u, v, region in self.links:
            if not (region | 1 << u | 1 << v) & fact.given:
                join(joined, u, v)
        return bool(reachable(joined, fact.left, ~fact.given) & fact.right)

    def _take_in(self, table: FactTable) -> None:
        self.links = self.links[:]
        for fact in table.facts[len(self._table.facts) :]:
            if not fact.independent and (single := fact.elementary):
                self.links.append(Link(*single.triplet[:2], self._all ^ fact.variables))
        mask, self._table = table.independent, table
        self.near = [old | new & mask for old, new in zip(self.near, table.left, strict=True)]
        self.far = [old | new & mask for old, new in zip(self.far, table.right, strict=True)]

    def _tighten(self) -> bool:
        self.links = _strongest(self.links)
        clear = [self._unblocked_by(link.region) for link in self.links]
        self.near, self.far = self._grown(self.near, clear), self._grown(self.far, clear)
        self._forbid_edges_across()
        before = self.links
        self.links = list(dict.fromkeys(part for link in before for part in self._narrowed(link)))
        return self.links != before

    def _unblocked_by(self, region: int) -> int:
        """The independences that condition on no variable of a region."""
        clear = self._table.independent
        for variable in members(region):
            clear &= self._table.open[variable]
        return clear

    def _grown(self, side: list[int], clear: list[int]) -> list[int]:
        """Transitivity: a side spreads along a link that its conditioning set cannot block."""
        passable, growing = self._table.open, True
        while growing:
            side, growing = self._table.flood(self.certain, side), False
            for (x, y, _), unblocked in zip(self.links, clear, strict=True):
                if crossing := (side[x] ^ side[y]) & unblocked & passable[x] & passable[y]:
                    side[x] |= crossing
                    side[y] |= crossing
                    growing = True
        return side

    def _forbid_edges_across(self) -> None:
        near, far = self.near, self.far
        for u in range(len(near)):
            if near[u] & far[u]:
                raise _Impossible
            if near[u]:
                for v in members(self.possible[u]):
                    if near[u] & far[v]:
                        cut(self.possible, u, v)

    def _narrowed(self, link: Link) -> list[Link]:
        """What a link comes to: itself, a smaller one, two halves, or nothing once it is met."""
        x, y, region = link
        if reachable(self.certain, 1 << x, region | 1 << y) >> y & 1:
            return []
        for start, end in ((x, y), (y, x)):
            horizon = self._horizon(start, end, region)
            if not horizon >> end & 1:
                raise _Impossible
            region &= horizon
        if not region:
            join(self.certain, x, y)
            return []
        may_split = region == link.region and not self.possible[x] >> y & 1
        if may_split and (w := self._unavoidable(x, y, region)) is not None:
            return [Link(x, w, region ^ 1 << w), Link(w, y, region ^ 1 << w)]
        return [Link(x, y, region)]

    def _unavoidable(self, x: int, y: int, region: int) -> int | None:
        """A variable that every open way passes. The last known ways are mostly still open."""
        known = self._ways.get((x, y), ())
        ways = [way for way in known if not way & ~region and self._open(x, y, way)]
        while suspects := reduce(and_, ways, region):
            w = next(members(suspects))
            if not self._open(x, y, region ^ 1 << w):
                return w
            # Unlike the other ways if it can be, so that two are enough.
            order = [*members(region & ~suspects), *members(suspects ^ 1 << w)]
            ways.append(mask_of(minimal_subset(order, lambda way: self._open(x, y, mask_of(way)))))
        self._ways[x, y] = ways
        return None

    def _open(self, x: int, y: int, region: int) -> bool:
        return bool(self._horizon(x, y, region) >> y & self._horizon(y, x, region) >> x & 1)

    def _horizon(self, start: int, end: int, region: int) -> int:
        """All that a path from ``start`` might reach within a region, on its way to ``end``.

        Intersection, iterated: a path can enter a variable only after it has met the
        conditioning set of every independence that separates that variable from the start.
        """
        near, far, passable = self.near, self.far, self._table.open
        on_left, on_right = near[start], far[start]
        unseen, adjacent, entered = region | 1 << end, self.possible[start], 0
        while True:
            before = entered
            for w in members(adjacent & unseen):
                if not (on_left & far[w] or on_right & near[w]):
                    entered |= 1 << w
                    if w != end:
                        adjacent |= self.possible[w]
                        on_left &= passable[w]
                        on_right &= passable[w]
            if entered == before:
                return entered
            unseen &= ~entered


def _strongest(links: list[Link]) -> list[Link]:
    """A path within a region is within any larger one."""
    regions: dict[int, list[int]] = {}
    for x, y, region in links:
        regions.setdefault(1 << x | 1 << y, []).append(region)
    return [
        Link(x, y, region)
        for x, y, region in links
        if not any(other != region and not other & ~region for other in regions[1 << x | 1 << y])
    ]
