"""The compiled loops that count a contingency table and sum its statistic.

A table is flat: ``counts[(stratum * x_levels + x) * y_levels + y]``.
"""

from math import exp, floor, lgamma, log1p
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ciaxioms.support.compiled import bit_count, compiled, inlined

Integers = NDArray[np.int64]

PEARSON, SCALED_PEARSON, LIKELIHOOD_RATIO = range(3)
_BLOCK = 4096
_COARSE, _FINE = 2.0**20, 2.0**32
MEMO_SLOTS, _HASH = 4096, 0x1E3779B97F4A7C15


class Scratch(NamedTuple):
    """Room for `sparse_statistic`, which cannot allocate."""

    ends: NDArray[np.int32]  # [stratum]
    tallies: Integers  # [stratum]: a running total of packed tables
    memo: Integers  # [slot]: a packed table, then its four sums
    columns: Integers  # [level of y]: zero between calls
    seen: Integers  # the levels of y in one stratum

    @classmethod
    def of(cls, rows: int, levels: int) -> "Scratch":
        shapes = rows + 1, (MEMO_SLOTS, 5), levels, levels + 1
        return cls(np.zeros(rows + 1, np.int32), *(np.zeros(shape, np.int64) for shape in shapes))


@inlined
def _cell_term(observed: int, row: int, column: int, rows: int, kind: int) -> tuple[int, int]:
    """An occupied cell's share of the statistic, in fixed point as two integers.

    Integer sums are exact, so the order of rows and categories cannot change even the last bit.
    """
    surplus = (observed * rows - row * column) / (row * column)
    term = 2 * observed * log1p(surplus) if kind == LIKELIHOOD_RATIO else observed * surplus
    if kind == SCALED_PEARSON:
        term *= (rows - 1) / rows
    return _to_fixed_point(term)


@inlined
def _to_fixed_point(term: float) -> tuple[int, int]:
    coarse = floor(term * _COARSE)
    return coarse, floor((term * _COARSE - coarse) * _FINE + 0.5)


@inlined
def _from_fixed_point(coarse: int, fine: int) -> float:
    return (coarse + fine / _FINE) / _COARSE


@compiled
def log_rising(counts: Integers, log_prior: float) -> float:
    """The sum of log Γ(a + n) - log Γ(a) over the counts n, given log a."""
    prior, coarse, fine = exp(log_prior), 0, 0
    # Γ(a) = Γ(a + 1) / a keeps this finite when a underflows.
    offset = log_prior - lgamma(prior + 1)
    for count in counts:
        if count:
            high, low = _to_fixed_point(log_prior if count == 1 else lgamma(count + prior) + offset)
            coarse, fine = coarse + high, fine + low
    return _from_fixed_point(coarse, fine)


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
    return max(0.0, _from_fixed_point(coarse, fine)), freedom, 5 * large_cells < 4 * cells


@compiled
def sparse_statistic(
    keys: NDArray[Any], x_bits: int, y_bits: int, cells: int, kind: int, scratch: Scratch
) -> tuple[float, int, bool]:
    """The same from sorted keys: a row's stratum, x and y, as three fields of bits.

    ``cells`` is the size of one stratum's table. Small strata repeat the same few tables, so
    each table is packed into one word, and its sums are remembered under that word.
    """
    ends, tallies, memo = scratch.ends, scratch.tallies, scratch.memo
    cell_bits = x_bits + y_bits
    field = min(64 >> cell_bits, 16) if cell_bits <= 4 else 0
    ends[0] = tallies[0] = 0
    previous, strata, tally = int(np.int64(keys[0])) >> cell_bits, 1, 0
    for row in range(len(keys)):
        key = int(np.int64(keys[row]))
        strata += key >> cell_bits != previous
        previous = key >> cell_bits
        tally += 1 << field * (key & (1 << cell_bits) - 1)
        ends[np.uint64(strata)], tallies[np.uint64(strata)] = row + 1, tally

    memo[:, 0] = 0
    coarse = fine = freedom = large_cells = 0
    for stratum in range(strata):
        start, end = ends[stratum], ends[stratum + 1]
        table = 0 if end - start >> field else tallies[stratum + 1] - tallies[stratum]
        slot = np.uint64(table * _HASH >> 40 & MEMO_SLOTS - 1)
        if not table or memo[slot, 0] != table:
            sums = _stratum_sums(keys, start, end, y_bits, kind, scratch)
            memo[slot, 0] = table
            memo[slot, 1], memo[slot, 2], memo[slot, 3], memo[slot, 4] = sums
        coarse, fine = coarse + memo[slot, 1], fine + memo[slot, 2]
        freedom, large_cells = freedom + memo[slot, 3], large_cells + memo[slot, 4]
    return max(0.0, _from_fixed_point(coarse, fine)), freedom, 5 * large_cells < 4 * cells * strata


@inlined
def _stratum_sums(
    keys: NDArray[Any], start: int, end: int, y_bits: int, kind: int, scratch: Scratch
) -> tuple[int, int, int, int]:
    """One stratum's statistic in fixed point, its freedom, and its cells that expect 5 rows."""
    columns, seen, y_field, rows = scratch.columns, scratch.seen, (1 << y_bits) - 1, end - start
    coarse = fine = large_cells = columns_seen = rows_seen = largest = 0
    for key in keys[start:end]:
        y = np.int64(key) & y_field
        seen[columns_seen] = y
        columns_seen += columns[y] == 0
        columns[y] += 1
        largest = max(largest, columns[y])
    while start < end:
        row_end = _run_end(keys, start, y_bits)
        row, rows_seen = row_end - start, rows_seen + 1
        for y in seen[: columns_seen if row * largest >= 5 * rows else 0]:
            large_cells += row * columns[y] >= 5 * rows
        while start < row_end and row < rows:
            cell_end = _run_end(keys, start, 0)
            column = columns[np.int64(keys[start]) & y_field]
            high, low = _cell_term(cell_end - start, row, column, rows, kind)
            coarse, fine, start = coarse + high, fine + low, cell_end
        start = row_end
    for y in seen[:columns_seen]:
        columns[y] = 0
    return coarse, fine, (rows_seen - 1) * (columns_seen - 1), large_cells


@inlined
def _run_end(keys: NDArray[Any], start: int, ignored_bits: int) -> int:
    end, value = start + 1, np.int64(keys[np.uint64(start)]) >> ignored_bits
    while end < len(keys) and np.int64(keys[np.uint64(end)]) >> ignored_bits == value:
        end += 1
    return end


@compiled
def make_keys(
    strata: NDArray[Any],
    xs: NDArray[Any],
    ys: NDArray[Any],
    x_bits: int,
    y_bits: int,
    keys: NDArray[Any],
) -> None:
    for row in range(len(keys)):
        keys[row] = (np.int64(strata[row]) << x_bits | xs[row]) << y_bits | ys[row]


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
def add_digit(strata: NDArray[Any], digits: NDArray[Any], place_value: int) -> None:
    for row in range(len(strata)):
        strata[row] += digits[row] * place_value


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
