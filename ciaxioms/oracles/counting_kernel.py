"""The compiled loops that count a contingency table and sum its statistic.

A table is flat: ``counts[(stratum * x_levels + x) * y_levels + y]``.
"""

from math import floor, log1p
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ciaxioms.compiled import bit_count, compiled, inlined

Integers = NDArray[np.int64]

PEARSON, SCALED_PEARSON, LIKELIHOOD_RATIO = range(3)
_BLOCK = 4096
_COARSE, _FINE = 2.0**20, 2.0**32


@inlined
def _cell_term(observed: int, row: int, column: int, rows: int, kind: int) -> tuple[int, int]:
    """An occupied cell's share of the statistic, in fixed point as two integers.

    Integer sums are exact, so the order of rows and categories cannot change even the last bit.
    """
    surplus = (observed * rows - row * column) / (row * column)
    term = 2 * observed * log1p(surplus) if kind == LIKELIHOOD_RATIO else observed * surplus
    if kind == SCALED_PEARSON:
        term *= (rows - 1) / rows
    coarse = floor(term * _COARSE)
    return coarse, floor((term * _COARSE - coarse) * _FINE + 0.5)


@inlined
def _from_fixed_point(coarse: int, fine: int) -> float:
    return max(0.0, (coarse + fine / _FINE) / _COARSE)


@compiled
def dense_statistic(
    counts: Integers, strata: int, x_levels: int, y_levels: int, kind: int, margins: Integers
) -> tuple[float, int, bool]:
    """The statistic, the adjusted degrees of freedom, and whether Cochran's rule is broken."""
    coarse = fine = freedom = cells = large_cells = 0
    for stratum in range(strata):
        start, rows = stratum * x_levels * y_levels, 0
        for cell in range(start, start + x_levels * y_levels):
            rows += counts[cell]
        if not rows:
            continue
        cells += x_levels * y_levels
        if rows == 1:
            continue
        columns_seen = rows_seen = 0
        for y in range(y_levels):
            margins[y] = 0
            for x in range(x_levels):
                margins[y] += counts[start + x * y_levels + y]
            columns_seen += margins[y] > 0
        for first in range(start, start + x_levels * y_levels, y_levels):
            row = 0
            for y in range(y_levels):
                row += counts[first + y]
            rows_seen += row > 0
            for y in range(y_levels):
                large_cells += row * margins[y] >= 5 * rows
                if counts[first + y]:
                    high, low = _cell_term(counts[first + y], row, margins[y], rows, kind)
                    coarse, fine = coarse + high, fine + low
        freedom += (rows_seen - 1) * (columns_seen - 1)
    return _from_fixed_point(coarse, fine), freedom, 5 * large_cells < 4 * cells


@compiled
def sparse_statistic(
    xs: NDArray[Any], ys: NDArray[Any], ends: NDArray[Any], kind: int, scratch: Integers
) -> tuple[float, int, bool]:
    """The same from rows that are sorted by stratum and then by x. ``scratch`` starts as zeros."""
    coarse = fine = freedom = start = 0
    for end in ends:
        if end - start > 1:
            columns_seen = rows_seen = 0
            for case in range(start, end):
                columns_seen += scratch[0, ys[case]] == 0
                scratch[0, ys[case]] += 1
            first = start
            while first < end:
                last = first
                while last < end and xs[last] == xs[first]:
                    scratch[1, ys[last]] += 1
                    last += 1
                for y in ys[first:last]:
                    if scratch[1, y]:
                        high, low = _cell_term(
                            scratch[1, y], last - first, scratch[0, y], end - start, kind
                        )
                        coarse, fine, scratch[1, y] = coarse + high, fine + low, 0
                rows_seen, first = rows_seen + 1, last
            for y in ys[start:end]:
                scratch[0, y] = 0
            freedom += (rows_seen - 1) * (columns_seen - 1)
        start = end
    return _from_fixed_point(coarse, fine), freedom, True


@compiled
def sort_by(keys: NDArray[Any], order: NDArray[Any], ends: NDArray[Any], out: NDArray[Any]) -> None:
    """A stable counting sort of the rows in ``order``. ``ends`` gets where each key's run ends."""
    ends[:] = 0
    for key in keys:
        ends[key] += 1
    start = 0
    for key in range(len(ends)):
        start, ends[key] = start + ends[key], start
    for row in order:
        out[ends[keys[row]]] = row
        ends[keys[row]] += 1


@compiled
def split_strata(
    strata: NDArray[Any], codes: NDArray[Any], levels: Integers, given: Integers
) -> None:
    """Append each given variable to every row's stratum, as one more digit."""
    for start in range(0, len(strata), _BLOCK):
        block = strata[start : start + _BLOCK]
        for variable in given:
            digits, base = codes[variable, start : start + _BLOCK], np.uint32(levels[variable])
            for row in range(len(block)):
                block[row] = block[row] * base + digits[row]


@compiled
def count_rows(
    strata: NDArray[Any],
    xs: NDArray[Any],
    ys: NDArray[Any],
    x_levels: int,
    y_levels: int,
    counts: Integers,
) -> None:
    counts[:] = 0
    for row in range(len(strata)):
        counts[np.uint64((np.int64(strata[row]) * x_levels + xs[row]) * y_levels + ys[row])] += 1


@inlined
def _intersect(first: Integers, second: Integers, out: Integers) -> int:
    total = 0
    for word in range(len(out)):
        out[word] = both = first[word] & second[word]
        total += bit_count(both)
    return total


@inlined
def _overlap(first: Integers, second: Integers) -> int:
    total = 0
    for word in range(len(first)):
        total += bit_count(first[word] & second[word])
    return total


@compiled
def count_bits(
    bits: Integers,
    first_level: Integers,
    plan: Integers,
    depth: int,
    work: Integers,
    counts: Integers,
) -> int:
    """Count 64 rows a step, and return the number of strata that occur.

    ``bits`` has a row of flags for each level of each variable. ``plan[0]`` lists the ``depth``
    given variables, then x and y; its other rows and ``work`` hold the walk down their levels.
    """
    x, y = plan[0, depth], plan[0, depth + 1]
    y_first, y_levels = first_level[y], first_level[y + 1] - first_level[y]
    cell = at = 0
    plan[1, 0] = first_level[plan[0, 0]]
    while at >= 0:
        variable, level = plan[0, at], plan[1, at]
        if level == first_level[variable + 1]:
            at -= 1
            continue
        plan[1, at] += 1
        rows = _intersect(work[at], bits[level], work[at + 1])
        if at == depth:
            for other in range(y_levels - 1):
                counts[cell + other] = _overlap(work[at + 1], bits[y_first + other]) if rows else 0
                rows -= counts[cell + other]
            counts[cell + y_levels - 1] = rows
            cell += y_levels
        elif rows:
            at += 1
            plan[1, at] = first_level[plan[0, at]]
    return int(cell // ((first_level[x + 1] - first_level[x]) * y_levels))
