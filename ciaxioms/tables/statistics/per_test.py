"""Tests on a table with gaps. Each uses the rows that are complete in its own columns."""

import math
from collections.abc import Callable
from contextlib import suppress

import numpy as np
import pandas as pd

from ciaxioms.statements import Triplet
from ciaxioms.support.errors import InputError
from ciaxioms.tables.statistics.oracles import Measurement, TableOracle

_FEWEST_SPARE_ROWS = 5


class PerTestOracle(TableOracle):
    """``make`` gives the oracle of a complete table."""

    score_is_exact = False

    def __init__(
        self,
        frame: pd.DataFrame,
        make: Callable[[pd.DataFrame], TableOracle],
        name: str,
        alpha: float,
    ) -> None:
        super().__init__(name, list(frame.columns), len(frame), alpha)
        self._frame, self._make, self._present = frame, make, frame.notna().to_numpy().T
        self.notes.append("each test used only the rows that are complete in its own columns")

    def measure(self, triplet: Triplet) -> Measurement:
        if oracle := self._oracle(triplet):
            return oracle.measure(_renumbered(triplet))
        note = "some tests had too few complete rows, and count as finding no dependence"
        if note not in self.notes:
            self.notes.append(note)
        return None, None, 0.0, True

    def gain(self, triplet: Triplet) -> float:
        oracle = self._oracle(triplet)
        return oracle.gain(_renumbered(triplet)) if oracle else -math.inf

    def sharpest_log_p(self, triplet: Triplet) -> float:
        oracle = self._oracle(triplet)
        return oracle.sharpest_log_p(_renumbered(triplet)) if oracle else 0.0

    def _oracle(self, triplet: Triplet) -> TableOracle | None:
        columns = [triplet.x, triplet.y, *triplet.given]
        rows = np.flatnonzero(self._present[columns].all(axis=0))
        if len(rows) >= len(columns) + _FEWEST_SPARE_ROWS:
            with suppress(InputError):  # in these rows a column may be constant
                return self._make(self._frame.take(columns, axis=1).take(rows))
        return None


def _renumbered(triplet: Triplet) -> Triplet:
    return Triplet(0, 1, (1 << triplet.weight) - 4)
