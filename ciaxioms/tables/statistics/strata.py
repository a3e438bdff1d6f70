"""Number each row by its configuration of a conditioning set, reusing the last set's numbers.

A row's number has a digit for each variable. The grow phase appends digits, and the shrink
phase blanks one or puts it back, so most queries need one pass over one column.
"""

from math import prod
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ciaxioms.statements import members
from ciaxioms.tables.arrays import Categories
from ciaxioms.tables.statistics import contingency_kernel as kernel

#: Blank digits leave gaps among the numbers, which cost time when a table is built.
_MOST_WASTE = 8


class Strata:
    """``numbers`` are below ``span``, and equal for two rows just when their strata are."""

    def __init__(self, table: Categories) -> None:
        self._table, self._levels = table, table.levels.tolist()
        self.numbers: NDArray[Any] = np.zeros(table.codes.shape[1], np.uint32)
        self.span, self._mask, self._renumbered = 1, 0, True
        #: What each variable's digit is worth, for those that can still be taken out.
        self._places: dict[int, int] = {}

    def condition_on(self, mask: int) -> None:
        blank = (self._levels[variable] for variable in self._places if not mask >> variable & 1)
        fixed = any(variable not in self._places for variable in members(self._mask & ~mask))
        if fixed or prod(blank) > _MOST_WASTE:
            self.numbers = np.zeros(len(self.numbers), np.uint32)
            self.span, self._mask, self._places = 1, 0, {}
        changed = list(members(self._mask ^ mask))
        for variable in filter(self._places.__contains__, changed):
            sign = 1 if mask >> variable & 1 else -1
            kernel.add_digit(
                self.numbers, self._table.codes[variable], sign * self._places[variable]
            )
        batch: list[int] = []
        for variable in [variable for variable in changed if variable not in self._places]:
            if self.span * prod(self._levels[each] for each in (*batch, variable)) >= 2**63:
                self._append(batch)
                self.renumber()
                batch = []
            batch.append(variable)
        self._append(batch)
        self._mask = mask
        self._renumbered &= not changed

    def renumber(self) -> None:
        """Number only the strata that occur, of which there are at most as many as rows."""
        if not self._renumbered:
            numbers, occurring = pd.factorize(self.numbers)
            self.numbers, self.span = numbers.astype(np.uint32), len(occurring)
            self._places, self._renumbered = {}, True

    def _append(self, variables: list[int]) -> None:
        for variable in variables:
            base = self._levels[variable]
            self._places = {each: place * base for each, place in self._places.items()}
            self._places[variable], self.span, self._renumbered = 1, self.span * base, False
        if variables:
            self.numbers = self.numbers.astype(
                np.uint32 if self.span < 2**32 else np.int64, copy=False
            )
            table = self._table
            kernel.split_strata(self.numbers, table.codes, table.levels, np.array(variables))
