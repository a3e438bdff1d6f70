"""Fisher's z test of a partial correlation."""

import math
from collections.abc import Hashable

import numpy as np
from numpy.typing import NDArray
from scipy.special import log_ndtr

from ciaxioms.statements import Triplet
from ciaxioms.support.errors import InputError
from ciaxioms.support.messages import option
from ciaxioms.tables.reading.columns import listed
from ciaxioms.tables.statistics.oracles import Measurement, TableOracle

#: A column counts as a combination of others when they leave less of its variance than this.
_COLLINEAR = 1e-11


def supports(rows: int, coefficients: int) -> bool:
    return rows > coefficients + 2


def size_penalty(rows: int, coefficients: int, added: int) -> float:
    """What BIC charges for more coefficients. It rises as they use up the rows, as AICc's does."""

    def charge(count: int) -> float:
        return math.log(rows) * count * rows / (rows - count - 1)

    return charge(coefficients + added) - charge(coefficients)


class GaussianOracle(TableOracle):
    def __init__(
        self, variables: list[Hashable], correlation: NDArray[np.float64], rows: int, alpha: float
    ) -> None:
        super().__init__("fisher-z", variables, rows, alpha)
        self._correlation = correlation

    @classmethod
    def of_rows(
        cls, variables: list[Hashable], values: NDArray[np.float64], alpha: float
    ) -> "GaussianOracle":
        if constant := [variables[each] for each in np.flatnonzero(values.min(0) == values.max(0))]:
            raise InputError(f"fisher-z cannot use a constant column: {listed(constant)}")
        # Scaling by powers of two is exact, and keeps squares from overflowing.
        scaled = np.ldexp(values, -np.frexp(np.abs(values).max(axis=0))[1])
        # Sums round differently in another order, so put the rows in one that their values fix.
        keys = np.ascontiguousarray(scaled).view(np.uint64) * np.uint64(0x9E3779B97F4A7C15) >> 11
        weights = np.arange(1, 2 * len(variables), 2, dtype=np.uint64)
        correlation = np.corrcoef(scaled[np.argsort(keys @ weights)], rowvar=False)
        return cls(variables, np.asarray(correlation), len(values), alpha)

    def measure(self, triplet: Triplet) -> Measurement:
        spare_rows = self.rows - triplet.weight - 1
        if spare_rows < 1:
            names = [self.variables[each] for each in (triplet.x, triplet.y, *triplet.given)]
            raise InputError(
                f"too few rows: fisher-z on {listed(names)} needs {triplet.weight + 2}, "
                f"and there are {self.rows}"
            )
        statistic = math.asinh(self._slope(triplet)) * math.sqrt(spare_rows)
        return statistic, None, min(0.0, math.log(2) + float(log_ndtr(-abs(statistic)))), False

    def gain(self, triplet: Triplet) -> float:
        """The change in BIC. A neighbour that the rows cannot support is never a gain."""
        if not supports(self.rows, triplet.weight):
            return -math.inf
        fit = self.rows * math.log1p(self._slope(triplet) ** 2)
        return (fit - size_penalty(self.rows, triplet.weight - 1, 1)) / 2

    def sharpest_log_p(self, triplet: Triplet) -> float:
        return self.measure(triplet)[2] if supports(self.rows, triplet.weight) else 0.0

    def _slope(self, triplet: Triplet) -> float:
        """r / √(1 - r²) for the partial correlation r, whose asinh is Fisher's atanh(r)."""
        order = [*triplet.given, *sorted(triplet[:2])]
        block = self._correlation[np.ix_(order, order)]
        try:
            factor = np.linalg.cholesky(block)
            if factor.diagonal().min() ** 2 > _COLLINEAR:
                return float(factor[-1, -2] / factor[-1, -1])
        except np.linalg.LinAlgError:
            pass
        combination = np.abs(np.linalg.eigh(block)[1][:, 0])
        involved = sorted(order[each] for each in np.flatnonzero(combination > 1e-4))
        raise InputError(
            f"the columns {listed([self.variables[each] for each in involved])} are collinear, so "
            f"fisher-z cannot tell them apart; leave one out with {option('drop')}"
        )
