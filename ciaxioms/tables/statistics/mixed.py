"""A test and a score for tables that have both categories and measurements.

A category becomes columns of 0 and 1, and all columns are then treated as Gaussian: the degenerate
Gaussian likelihood ratio of Andrews, Ramsey and Cooper (2019). The test adds four things.

- A measurement with heavy tails, or with outliers, is replaced by the normal scores of its ranks.
- A given measurement may act through a curve, and given categories may act in combination.
- Where the spread of the two sides changes together, the statistic is scaled down to match.
- A statement that is about categories alone gets the counting test ``chi2``.
"""

import math
from functools import cache, lru_cache
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from scipy import special, stats

from ciaxioms.statements import Triplet, mask_of, members
from ciaxioms.support.errors import LimitError
from ciaxioms.support.messages import option
from ciaxioms.tables.arrays import as_categories
from ciaxioms.tables.statistics.fisher_z import size_penalty, supports
from ciaxioms.tables.statistics.oracles import CountingOracle, Measurement, TableOracle
from ciaxioms.tables.statistics.tails import chi_squared_log_tail

Matrix = NDArray[np.float64]
MOST_COLUMNS, MOST_CELLS = 5_000, 500_000_000
#: A finer model of the given variables is used only if each of its terms has this many rows.
_ROWS_PER_TERM = 10
_NEGLIGIBLE = 1e-9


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
        #: For each variable: the numbers of its own columns, and of more for when it is given.
        self._own: list[list[int]] = []
        self._curves: list[list[int]] = []
        for v, (_, values) in enumerate(frame.items()):
            measured = self._measured >> v & 1
            own, curves = (
                _measurement(values.to_numpy()) if measured else _indicators(table.codes[v])
            )
            self._own.append(list(range(len(blocks), len(blocks) + len(own))))
            self._curves.append([len(blocks) + len(own) + k for k in range(len(curves))])
            blocks += [*own, *curves]
        self._columns = np.array([_standardised(each) for each in blocks])
        self._products = self._columns @ self._columns.T
        self._regressors = lru_cache(maxsize=4)(self._regressors_for)
        self._fit = cache(self._fit_of)

    def measure(self, triplet: Triplet) -> Measurement:
        if not triplet.variables & self._measured:
            return self._counting.measure(triplet)
        return self.measure_sets(1 << triplet.x, 1 << triplet.y, triplet.mask)

    def measure_sets(self, left: int, right: int, given: int) -> Measurement:
        strata, basis = self._regressors(given)
        sides = (_centred(self._columns[self._own_columns(side)], strata) for side in (left, right))
        xs, ys = (_orthonormal(each - each @ basis.T @ basis) for each in sides)
        freedom, spare = len(xs) * len(ys), self.rows - len(basis) - int(strata.max()) - 1
        if not freedom or spare <= len(xs) + len(ys):
            return 0.0, 0, 0.0, False
        correlations = np.linalg.svd(xs @ ys.T, compute_uv=False)
        ratio = -np.log((1 - correlations**2).clip(_NEGLIGIBLE)).sum()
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
        block = self._products[np.ix_(order, order)] + _NEGLIGIBLE * np.eye(len(order))
        return float(-2 * np.log(np.linalg.cholesky(block).diagonal()[len(others) :]).sum())

    def _regressors_for(self, given: int) -> tuple[NDArray[Any], Matrix]:
        """Each row's stratum, and orthonormal columns for the rest of what is given."""
        strata, terms = np.zeros(self.rows, np.int64), self.rows // _ROWS_PER_TERM
        for v in members(given & ~self._measured):
            finer = pd.factorize(strata * (int(self._codes[v].max()) + 1) + self._codes[v])[0]
            if finer.max() < terms:
                strata, given = finer, given ^ 1 << v
        columns = self._own_columns(given)
        curves = [column for v in members(given) for column in self._curves[v]]
        columns += curves * (len(columns) + len(curves) <= terms)
        return strata, _orthonormal(_centred(self._columns[columns], strata))


def _indicators(codes: NDArray[Any]) -> tuple[list[Matrix], list[Matrix]]:
    return [(codes == level).astype(float) for level in range(1, int(codes.max()) + 1)], []


def _measurement(values: Matrix) -> tuple[list[Matrix], list[Matrix]]:
    """Its columns, and others with which they can follow a curve. Gaps get a column too."""
    present = ~np.isnan(values)
    plain, scores = np.zeros(len(values)), np.zeros(len(values))
    plain[present] = _standardised(values[present] / (np.abs(values[present]).max() or 1))
    scores[present] = special.ndtri(stats.rankdata(values[present]) / (present.sum() + 1))
    kurtosis = present.sum() * (plain**4).sum()
    # A normal sample has 3, within about √(24 / N). Exponential waiting times have 9.
    first, second = (
        (scores, plain) if kurtosis > 4 + 3 * math.sqrt(24 / len(values)) else (plain, scores)
    )
    gaps = [present.astype(float)] * (not present.all())
    return [first, *gaps], [second, scores**2, scores**3]


def _standardised(column: Matrix) -> Matrix:
    centred = column - column.mean()
    return np.asarray(centred / (np.linalg.norm(centred) or 1))


def _centred(columns: Matrix, strata: NDArray[Any]) -> Matrix:
    sizes = np.bincount(strata)
    if len(sizes) == 1 or not len(columns):
        return columns
    return np.array([each - (np.bincount(strata, each) / sizes)[strata] for each in columns])


def _orthonormal(columns: Matrix) -> Matrix:
    """As many as are needed to span the same space."""
    variances, directions = np.linalg.eigh(columns @ columns.T)
    kept = variances > _NEGLIGIBLE
    return np.asarray((directions[:, kept] / np.sqrt(variances[kept])).T @ columns)
