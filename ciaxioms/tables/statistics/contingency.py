"""Contingency tables, counted in whichever of three ways is quickest.

A small table is counted from bit-packed columns, and a larger one by a pass over the rows. One
with nearly as many cells as rows is never built: the rows are sorted instead, and then log N is
about the number of bits in a row. So a test takes O(N(|Z|+2)) time and O(N) memory.
"""

from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ciaxioms.statements import Triplet
from ciaxioms.support.errors import LimitError
from ciaxioms.tables.arrays import Categories
from ciaxioms.tables.statistics import contingency_kernel as kernel
from ciaxioms.tables.statistics.strata import Strata

_MOST_PACKED_CELLS, _MOST_PACKED_LEVELS = 1024, 16
_MOST_PACKED_GIVEN = 10
_ROWS_PER_CELL = 4


class Counter:
    def __init__(self, table: Categories) -> None:
        self._table, self._codes = table, table.codes
        self.levels: list[int] = table.levels.tolist()
        self.rows = table.codes.shape[1]
        self._counts = np.zeros(max(self.rows // _ROWS_PER_CELL, 8 * _MOST_PACKED_CELLS), np.int64)
        self._scratch = kernel.Scratch.of(self.rows, max(self.levels))
        self._keys = np.zeros(self.rows, np.int64)
        self._margins = np.zeros(max(self.levels), np.int64)

        packed = np.where(table.levels <= _MOST_PACKED_LEVELS, table.levels, 0)
        self._first_level = np.concatenate(([0], np.cumsum(packed)))
        # A variable that is not packed makes any table look too large for packed counting.
        self._packed_levels = np.where(packed, packed, _MOST_PACKED_CELLS + 1).tolist()
        words = -(-self.rows // 512) * 8
        self._bits = _aligned(int(packed.sum()), words)
        for codes, first, count in zip(table.codes, self._first_level, packed, strict=False):
            for level in range(count):
                flags = np.packbits(codes == level)
                self._bits[first + level].view(np.uint8)[: len(flags)] = flags
        self._work = _aligned(_MOST_PACKED_GIVEN + 2, words)
        self._work[0] = -1
        self._plan = np.zeros((2, _MOST_PACKED_GIVEN + 2), np.int64)
        self._planned = memoryview(self._plan[0])
        self._strata = Strata(table)

    def __reduce__(self) -> tuple[Any, ...]:
        """A copy builds its own buffers, which must be aligned and may share memory."""
        return Counter, (self._table,)

    def statistic(self, triplet: Triplet, kind: int) -> tuple[float, int, bool]:
        """The statistic, the adjusted degrees of freedom, and whether Cochran's rule is broken."""
        x, y, _ = triplet
        if strata := self._count(triplet):
            return kernel.dense_statistic(
                self._counts, strata, self.levels[x], self.levels[y], kind, self._margins
            )
        x_bits, y_bits = ((self.levels[each] - 1).bit_length() for each in (x, y))
        if self._strata.span << x_bits + y_bits >= 2**63:
            self._strata.renumber()
        if (key_span := self._strata.span << x_bits + y_bits) >= 2**63:
            raise LimitError("these two variables have too many levels to be tested")
        keys = self._keys if key_span > 2**32 else self._keys.view(np.uint32)[: self.rows]
        kernel.make_keys(self._strata.numbers, self._codes[x], self._codes[y], x_bits, y_bits, keys)
        keys.sort()
        cells = self.levels[x] * self.levels[y]
        return kernel.sparse_statistic(keys, x_bits, y_bits, cells, kind, self._scratch)

    def tallies(self, triplet: Triplet) -> list[NDArray[Any]]:
        """The counts of each configuration of Z, XZ, YZ and XYZ. Zeros may be left out."""
        x, y, _ = triplet
        if strata := self._count(triplet):
            shape = strata, self.levels[x], self.levels[y]
            cells = self._counts[: np.prod(shape)].reshape(shape)
            with_x = cells.sum(axis=2)
            return [with_x.sum(axis=1), with_x, cells.sum(axis=1), cells]
        self._strata.renumber()
        given = self._strata.numbers.astype(np.int64)
        with_x, with_y = (pd.factorize(given * self.levels[v] + self._codes[v])[0] for v in (x, y))
        both = pd.factorize(with_x * self.levels[y] + self._codes[y])[0]
        return [np.bincount(groups) for groups in (given, with_x, with_y, both)]

    def strata(self, given: int) -> NDArray[Any]:
        """For each row, a small number that stands for its values of these variables."""
        self._strata.condition_on(given)
        if self._strata.span > self.rows // _ROWS_PER_CELL:
            self._strata.renumber()
        return self._strata.numbers

    def _count(self, triplet: Triplet) -> int:
        """Fill in the table and return its number of strata, or 0 if it is too large to build."""
        x, y, mask = triplet
        sizes, plan, depth = self._packed_levels, self._planned, 0
        cells, rest = sizes[x] * sizes[y], mask
        while rest and depth < _MOST_PACKED_GIVEN:
            plan[depth] = variable = rest.bit_length() - 1
            rest ^= 1 << variable
            cells *= sizes[variable]
            depth += 1
        if not rest and cells <= _MOST_PACKED_CELLS:
            plan[depth], plan[depth + 1] = x, y
            return kernel.count_bits(
                self._bits, self._first_level, self._plan, depth, self._work, self._counts
            )
        self._strata.condition_on(mask)
        x_levels, y_levels = self.levels[x], self.levels[y]
        if (cells := self._strata.span * x_levels * y_levels) > len(self._counts):
            return 0
        xs, ys = self._codes[x], self._codes[y]
        kernel.count_rows(self._strata.numbers, xs, ys, x_levels, y_levels, self._counts[:cells])
        return self._strata.span


def _aligned(rows: int, words: int) -> NDArray[np.int64]:
    """Zeros whose rows start on cache lines, which vector loads need to run at full speed."""
    spare = np.zeros(rows * words + 8, np.int64)
    start = -spare.ctypes.data % 64 // 8
    return spare[start : start + rows * words].reshape(rows, words)
