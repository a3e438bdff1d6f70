"""A test and a score for tables that have both categories and measurements.

A category becomes columns of 0 and 1. The test takes from each side all that the given variables
can tell about it, and asks whether what is left is correlated: the generalised covariance measure
of Shah and Peters (2020), with the likelihood ratio of Andrews, Ramsey and Cooper (2019).

- If what is left of a measurement has heavy tails, the normal scores of its ranks may serve better.
- Where the spread of the two sides changes together, the statistic is scaled down to match.
- A statement that is about categories alone gets the counting test ``chi2``.
"""

import math
from functools import cache, lru_cache
from typing import Any

import numpy as np
import pandas as pd

from ciaxioms.statements import Triplet, mask_of, members
from ciaxioms.support.errors import LimitError
from ciaxioms.support.messages import option
from ciaxioms.tables.arrays import as_categories
from ciaxioms.tables.statistics.fisher_z import size_penalty, supports
from ciaxioms.tables.statistics.oracles import CountingOracle, Measurement, TableOracle
from ciaxioms.tables.statistics.regression import (
    NEGLIGIBLE,
    ROWS_PER_TERM,
    Matrix,
    Measured,
    Regression,
    orthonormal,
    standardised,
)
from ciaxioms.tables.statistics.tails import chi_squared_log_tail

MOST_COLUMNS, MOST_CELLS = 5_000, 500_000_000


class MixedOracle(TableOracle):
    def __init__(self, frame: pd.DataFrame, alpha: float) -> None:
        super().__init__("mixed", list(frame.columns), len(frame), alpha)
        self._measured = mask_of(v for v, kind in enumerate(frame.dtypes) if kind == "float64")
        table = as_categories(frame, 2)
        widths = [3 if self._measured >> v & 1 else each for v, each in enumerate(table.levels)]
        if sum(widths) > MOST_COLUMNS or sum(widths) * len(frame) > MOST_CELLS:
            raise LimitError(
                f"the categories make {sum(widths):,} columns of {len(frame):,} rows, too many for "
                f"the mixed test; drop a column with many values, or pass {option('test', 'chi2')}"
            )
        self._counting, self._codes = CountingOracle(table, "chi2", alpha), table.codes
        blocks: list[Matrix] = []
        #: For each variable, the numbers of its columns.
        self._own: list[list[int]] = []
        self._measurements: dict[int, Measured] = {}
        for v, (_, values) in enumerate(frame.items()):
            if self._measured >> v & 1:
                self._measurements[v] = each = Measured.of(values.to_numpy())
                own = [each.scores if _has_heavy_tails(each.plain) else each.plain]
                own += [np.asarray(values.notna(), float)] if values.hasnans else []
            else:
                own = [
                    (self._codes[v] == level).astype(float) for level in range(1, table.levels[v])
                ]
            self._own.append(list(range(len(blocks), len(blocks) + len(own))))
            blocks += own
        self._columns = np.array([standardised(each) for each in blocks])
        self._products = self._columns @ self._columns.T
        self._start_caches()

    def __getstate__(self) -> dict[str, Any]:
        return vars(self) | {"_regressors": None, "_fit": None}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state)
        self._start_caches()

    def _start_caches(self) -> None:
        self._regressors = lru_cache(maxsize=4)(self._regressors_for)
        self._fit = cache(self._fit_of)

    def measure(self, triplet: Triplet) -> Measurement:
        if not triplet.variables & self._measured:
            return self._counting.measure(triplet)
        return self.measure_sets(1 << triplet.x, 1 << triplet.y, triplet.mask)

    def measure_sets(self, left: int, right: int, given: int) -> Measurement:
        regression = self._regressors(given)
        xs, ys = (orthonormal(self._residuals(side, regression)) for side in (left, right))
        freedom, spare = len(xs) * len(ys), regression.spare
        if not freedom or spare <= len(xs) + len(ys):
            return 0.0, 0, 0.0, False
        correlations = np.linalg.svd(xs @ ys.T, compute_uv=False)
        ratio = -np.log((1 - correlations**2).clip(NEGLIGIBLE)).sum()
        bartlett = spare - (len(xs) + len(ys) + 1) / 2
        shared_spread = spare * float((xs**2).sum(axis=0) @ (ys**2).sum(axis=0)) / freedom
        statistic = float(f"{bartlett * ratio / max(shared_spread, 1):.9g}")
        return statistic, freedom, chi_squared_log_tail(max(statistic, 0.0), freedom), False

    def sharpest_log_p(self, triplet: Triplet) -> float:
        measured = triplet.variables & self._measured
        return self.measure(triplet)[2] if measured else self._counting.sharpest_log_p(triplet)

    def gain(self, triplet: Triplet) -> float:
        """The change in BIC, for a linear model of the columns of x."""
        x, y, given = triplet
        before, added = len(self._own_columns(given)) + 1, len(self._own[y])
        if not supports(self.rows, before + added + len(self._own[x]) - 1):
            return -math.inf
        fit = self.rows * (self._fit(x, given | 1 << y) - self._fit(x, given))
        return (fit - len(self._own[x]) * size_penalty(self.rows, before, added)) / 2

    def copies(self) -> dict[int, int]:
        pairs = self._counting.copies().items()
        return {copy: first for copy, first in pairs if not mask_of((copy, first)) & self._measured}

    def _own_columns(self, variables: int) -> list[int]:
        return [column for v in members(variables) for column in self._own[v]]

    def _fit_of(self, x: int, given: int) -> float:
        """Minus the logarithm of the variance that is left."""
        own, others = self._own[x], self._own_columns(given)
        order = [*others, *own]
        block = self._products[np.ix_(order, order)] + NEGLIGIBLE * np.eye(len(order))
        return float(-2 * np.log(np.linalg.cholesky(block).diagonal()[len(others) :]).sum())

    def _regressors_for(self, given: int) -> Regression:
        strata, others = np.zeros(self.rows, np.int64), []
        for v in members(given):
            if v in self._measurements:
                others += self._own[v][1:]
                continue
            finer = pd.factorize(strata * (int(self._codes[v].max()) + 1) + self._codes[v])[0]
            if finer.max() < self.rows // ROWS_PER_TERM:
                strata = finer
            else:
                others += self._own[v]
        measured = [self._measurements[v] for v in members(given & self._measured)]
        return Regression(strata, measured, list(self._columns[others]))

    def _residuals(self, side: int, regression: Regression) -> Matrix:
        numbers = self._own_columns(side)
        left = regression.residuals(self._columns[numbers])
        for v in members(side & self._measured):
            if _has_heavy_tails(plain := self._measurements[v].plain):
                # A skewed cause gives heavy tails too, and ranks would bend its effect.
                (raw,), place = regression.residuals(plain[None]), numbers.index(self._own[v][0])
                if not _has_heavy_tails(raw) or _kurtosis(raw) < _kurtosis(left[place]):
                    left[place] = raw
        return left


def _kurtosis(centred: Matrix) -> float:
    squares = centred * centred
    return float(len(centred) * (squares @ squares) / (squares.sum() ** 2 or 1))


def _has_heavy_tails(centred: Matrix) -> bool:
    """A normal sample has a kurtosis of 3, within about √(24 / N). Waiting times have 9."""
    return _kurtosis(centred) > 4 + 3 * math.sqrt(24 / len(centred))
