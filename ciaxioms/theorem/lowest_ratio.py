"""The graphs on which GSIMN wastes the largest share of its tests: paths, well numbered.

Say that a variable *descends* from the one that pushed it. It is tested once for each of its
ancestors, and a variable whose stack has the height h costs at least h - 1 shrink tests. So the
tree of descent gives a least number of tests, and a path can be numbered to meet it exactly. That
path also has the most misses that there can be: one for each variable but its ends.
"""

from functools import lru_cache
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from ciaxioms.graphs.graph import Graph

#: The cheapest trees on 5,000 variables keep the stack far lower than this.
_HIGHEST = 40


@lru_cache(maxsize=1)
def _tables(most: int) -> tuple[NDArray[np.float64], NDArray[np.intp]]:
    """For a variable on a stack of height d, with k descendants: the fewest tests of them all.

    Also the number of descendants of the first that it pushes, in a tree that has so few.
    """
    whole, rest = np.full((2, _HIGHEST + 1, most), np.inf)
    first = np.zeros((_HIGHEST, most), np.intp)
    whole[:, 0] = rest[:, 0] = np.arange(-1, _HIGHEST).clip(0)
    for count in range(1, most):
        options = whole[:-1, :count] + rest[1:, count - 1 :: -1][:, :count]
        first[:, count], rest[:-1, count] = options.argmin(axis=1), options.min(axis=1)
        whole[:-1, count] = rest[:-1, count] + count
        whole[0, count] -= 1  # on an empty stack, the first query is marginal
    return whole, first


def lowest_ratios(most: int) -> dict[int, float]:
    """For each size from 2, the lowest ratio of any graph, in any first order."""
    fewest = _tables(most)[0][0]
    lowest = {}
    for size in range(2, most + 1):
        tests = size * (size - 1) / 2 + fewest[size - 1]
        lowest[size] = float(tests / (tests + size - 2))
    return lowest


def lowest_graph(size: int) -> Graph:
    """A path on 0 to size - 1 that has the lowest ratio."""
    first = _tables(size)[1]

    def beyond(height: int, numbers: range) -> list[int]:
        """Those numbers along the path. The first is pushed, and its descendants lie past it."""
        if not numbers:
            return []
        own = 1 + int(first[height, len(numbers)])
        return [*beyond(height + 1, numbers[own:]), numbers[0], *beyond(height, numbers[1:own])]

    return Graph(range(size), pairwise([0, *beyond(0, range(1, size))]))
