"""The Cochran-Mantel-Haenszel test, which adds the strata up before it squares.

A dependence that goes the same way in every stratum then stands out, however many there are.
Agresti, "Categorical Data Analysis" (2013), Section 8.4.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from ciaxioms.tables.statistics.tails import chi_squared_log_tail

_MOST_CELLS = 150
#: Added to each variance, since a count that is expected to be near 0 is far from normal.
_DISCRETENESS = 0.5


def pooled_log_p(x: NDArray[Any], y: NDArray[Any], strata: NDArray[Any]) -> float:
    """All three hold a code from 0 for each row."""
    across, down = int(x.max()) + 1, int(y.max()) + 1
    if across * down > _MOST_CELLS:
        return 0.0
    xs, ys = _margins(x, strata), _margins(y, strata)
    rows = xs.sum(axis=1)
    expected = (xs / rows.clip(1)[:, None]).T @ ys
    observed = np.bincount(x.astype(np.int64) * down + y, minlength=across * down)
    varied = (xs.max(axis=1) < rows) & (ys.max(axis=1) < rows)
    if not varied.any():
        return 0.0
    spread = (_scatter(xs[varied]) / (rows[varied, None] - 1)).T @ _scatter(ys[varied])
    covariance = (
        spread.reshape(across, across, down, down).swapaxes(1, 2).reshape(across * down, -1)
    )
    variances, directions = np.linalg.eigh(covariance)
    free = variances > 1e-6
    excess = directions[:, free].T @ (observed - expected.ravel())
    statistic = float((excess**2 / (variances[free] + _DISCRETENESS)).sum())
    # Rounding makes it independent of the order of the rows and the names of the values.
    return chi_squared_log_tail(round(statistic, 6), int(free.sum()))


def _margins(codes: NDArray[Any], strata: NDArray[Any]) -> NDArray[Any]:
    levels, count = int(codes.max()) + 1, int(strata.max()) + 1
    cells = strata.astype(np.int64) * levels + codes
    return np.bincount(cells, minlength=count * levels).reshape(count, levels)


def _scatter(margins: NDArray[Any]) -> NDArray[Any]:
    """For each stratum, the sums of squares and products of the values' indicators, flattened."""
    shares = margins / margins.sum(axis=1, keepdims=True)
    scatter = margins[:, :, None] * (np.eye(margins.shape[1]) - shares[:, None, :])
    return np.asarray(scatter.reshape(len(margins), -1))
