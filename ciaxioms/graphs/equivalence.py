"""Give directions to the edges that every equivalent directed graph directs alike.

Meek, "Causal inference and causal explanation with background knowledge", UAI (1995).
"""

from collections.abc import Mapping, Sequence
from itertools import combinations

from ciaxioms.graphs.adjacency import reachable
from ciaxioms.statements import members


def oriented(
    neighbours: Sequence[int], separators: Mapping[tuple[int, int], int]
) -> list[tuple[int, int]]:
    """The arrows, parent first. Wrong tests can ask for a cycle, and then earlier arrows win.

    >>> oriented([0b100, 0b100, 0b011], {(0, 1): 0})
    [(0, 2), (1, 2)]
    """
    pattern = _Pattern(neighbours)
    for middle, around in enumerate(neighbours):
        for x, y in combinations(members(around), 2):
            # Unless it is a collider, the middle variable must be given to separate the two.
            is_collider = (x, y) in separators and not separators[x, y] >> middle & 1
            if is_collider and pattern.may_point(x, middle) and pattern.may_point(y, middle):
                pattern.point(x, middle)
                pattern.point(y, middle)
    changed = True
    while changed:
        changed = False
        for x in range(len(neighbours)):
            for y in members(pattern.undirected(x)):
                if pattern.must_point(x, y) and pattern.may_point(x, y):
                    pattern.point(x, y)
                    changed = True
    return [(x, y) for x, children in enumerate(pattern.children) for y in members(children)]


class _Pattern:
    def __init__(self, neighbours: Sequence[int]) -> None:
        self._neighbours = neighbours
        self._parents, self.children = [0] * len(neighbours), [0] * len(neighbours)

    def undirected(self, x: int) -> int:
        return self._neighbours[x] & ~(self._parents[x] | self.children[x])

    def point(self, x: int, y: int) -> None:
        self.children[x] |= 1 << y
        self._parents[y] |= 1 << x

    def may_point(self, x: int, y: int) -> bool:
        return not reachable(self.children, 1 << y, -1) >> x & 1

    def must_point(self, x: int, y: int) -> bool:
        """Meek's three rules: the other direction would make a new collider, or a cycle."""
        neighbours, parents = self._neighbours, self._parents
        sides = combinations(members(self.undirected(x) & parents[y]), 2)
        return bool(
            parents[x] & ~neighbours[y]
            or self.children[x] & parents[y]
            or any(not neighbours[a] >> b & 1 for a, b in sides)
        )
