"""Contingency tables, counted in whichever of three ways is quickest.

A small table is counted from bit-packed columns. A larger one takes a pass over the rows, whose
strata are kept for the next query. One with more cells than rows is never built: the rows are
sorted instead. So a test takes O(N(|Z|+2)) time and O(N) memory, however many cells it has.
"""

from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ciaxioms.data.tables.encoding import Categories
from ciaxioms.oracles import counting_kernel as kernel
from ciaxioms.statements import Triplet, members

_MOST_PACKED_CELLS, _MOST_PACKED_LEVELS = 1024, 16
_MOST_PACKED_GIVEN = 10
_CELLS_PER_ROW = 2


class Counter:
    def __init__(self, table: Categories) -> None:
        self._codes, self._level_array = table.codes, table.levels
        self.levels: list[int] = table.levels.tolist()
        self.rows = table.codes.shape[1]
        self._counts = np.zeros(max(_CELLS_PER_ROW * self.rows, _MOST_PACKED_CELLS), np.int64)
        self._scratch = np.zeros((2, max(self.levels)), np.int64)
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

        self._mask, self._span = 0, 1
        self._strata: NDArray[Any] = np.zeros(self.rows, np.uint32)
        self._renumbered = True

    def statistic(self, triplet: Triplet, kind: int) -> tuple[float, int, bool]:
        """The statistic, the adjusted degrees of freedom, and whether Cochran's rule is broken."""
        x, y, _ = triplet
        if strata := self._count(triplet):
            return kernel.dense_statistic(
                self._counts, strata, self.levels[x], self.levels[y], kind, self._margins
            )
        order = np.arange(self.rows, dtype=np.uint32)
        for keys, count in ((self._codes[x], self.levels[x]), (self._strata, self._span)):
            ends, unsorted, order = np.empty(count, np.uint32), order, np.empty_like(order)
            kernel.sort_by(keys, unsorted, ends, order)
        xs, ys = self._codes[x].take(order), self._codes[y].take(order)
        return kernel.sparse_statistic(xs, ys, ends, kind, self._scratch)

    def tallies(self, triplet: Triplet) -> list[NDArray[Any]]:
        """The counts of each configuration of Z, XZ, YZ and XYZ. Zeros may be left out."""
        x, y, _ = triplet
        if strata := self._count(triplet):
            shape = strata, self.levels[x], self.levels[y]
            cells = self._counts[: np.prod(shape)].reshape(shape)
            with_x = cells.sum(axis=2)
            return [with_x.sum(axis=1), with_x, cells.sum(axis=1), cells]
        given = self._strata.astype(np.int64)
        with_x, with_y = (pd.factorize(given * self.levels[v] + self._codes[v])[0] for v in (x, y))
        both = pd.factorize(with_x * self.levels[y] + self._codes[y])[0]
        return [np.bincount(groups) for groups in (given, with_x, with_y, both)]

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
        self._stratify(mask)
        x_levels, y_levels = self.levels[x], self.levels[y]
        if self._span * x_levels * y_levels > len(self._counts):
            self._renumber()
        if (cells := self._span * x_levels * y_levels) > len(self._counts):
            return 0
        xs, ys = self._codes[x], self._codes[y]
        kernel.count_rows(self._strata, xs, ys, x_levels, y_levels, self._counts[:cells])
        return self._span

    def _stratify(self, mask: int) -> None:
        """Give each row a number below ``_span`` for its configuration of these variables."""
        if self._mask & ~mask:
            self._mask, self._span = 0, 1
            self._strata[:] = 0
        batch: list[int] = []
        for variable in members(mask & ~self._mask):
            if self._span * self.levels[variable] >= 2**63:
                self._split(batch)
                self._renumber()
                batch = []
            batch.append(variable)
            self._span *= self.levels[variable]
        self._split(batch)
        self._mask = mask

    def _split(self, variables: list[int]) -> None:
        if variables:
            width = np.uint32 if self._span < 2**32 else np.uint64
            self._strata, self._renumbered = self._strata.astype(width, copy=False), False
            kernel.split_strata(self._strata, self._codes, self._level_array, np.array(variables))

    def _renumber(self) -> None:
        """Number only the strata that occur, of which there are at most as many as rows."""
        if not self._renumbered:
            numbers, occurring = pd.factorize(self._strata)
            self._strata, self._span = numbers.astype(np.uint32), len(occurring)
            self._renumbered = True


def _aligned(rows: int, words: int) -> NDArray[np.int64]:
    """Zeros whose rows start on cache lines, which vector loads need to run at full speed."""
    spare = np.zeros(rows * words + 8, np.int64)
    start = -spare.ctypes.data % 64 // 8
    return spare[start : start + rows * words].reshape(rows, words)
