"""Take from some columns all that a few given variables can tell about them.

The model grows with the rows: straight lines, then products of two measurements, then ever finer
curves. Each combination of given categories gets a fit of its own, if it has the rows.
"""

from collections.abc import Iterator, Sequence
from itertools import chain, combinations, islice
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy import special, stats

Matrix = NDArray[np.float64]

ROWS_PER_TERM, NEGLIGIBLE = 10, 1e-9
_MOST_TERMS, _MOST_WAVES, _MOST_FITS = 120, 24, 50


class Measured(NamedTuple):
    """A measurement as it is, as the normal scores of its ranks, and as an angle from 0 to π."""

    plain: Matrix
    scores: Matrix
    angles: Matrix

    @classmethod
    def of(cls, values: Matrix) -> "Measured":
        """A gap gets the middle value."""
        present = ~np.isnan(values)
        plain, ranks = np.zeros(len(values)), np.full(len(values), 0.5)
        plain[present] = standardised(values[present] / (np.abs(values[present]).max() or 1))
        ranks[present] = stats.rankdata(values[present]) / (present.sum() + 1)
        scores = special.ndtri(ranks)
        # Ranks alone would give the tails too little room to curve in, and scores the middle.
        return cls(plain, scores, np.pi * (ranks + 0.5 + scores / (np.ptp(scores) or 1)) / 2)


class Regression:
    def __init__(
        self, strata: NDArray[Any], measured: Sequence[Measured], others: Sequence[Matrix]
    ) -> None:
        """``strata`` numbers each row's categories. The ``others`` get only straight lines."""
        self._fits: list[tuple[Any, NDArray[Any], Matrix]] = []
        for rows in _groups(strata, len(measured), len(others)):
            own = np.unique(strata[rows], return_inverse=True)[1]
            parts = [Measured(*(each[rows] for each in column)) for column in measured]
            room = min(len(own) // ROWS_PER_TERM, _MOST_TERMS) - len(parts)
            terms = [*(each[rows] for each in others), *(each.plain for each in parts)]
            terms += islice(_curves(parts), max(room, 0))
            columns = _centred(np.array(terms).reshape(len(terms), len(own)), own)
            self._fits.append((rows, own, orthonormal(_scaled(columns))))
        #: How many rows are left over once the model is fitted.
        self.spare = len(strata) - sum(int(own.max()) + 1 + len(b) for _, own, b in self._fits)

    def residuals(self, columns: Matrix) -> Matrix:
        left = np.empty_like(columns)
        for rows, strata, basis in self._fits:
            centred = _centred(columns[:, rows], strata)
            left[:, rows] = centred - centred @ basis.T @ basis
        return left


def _groups(strata: NDArray[Any], measured: int, others: int) -> Iterator[Any]:
    """The rows of each stratum that is large enough for a fit of its own, and then the rest."""
    sizes = np.bincount(strata)
    least = max(ROWS_PER_TERM * (4 * measured + others), len(strata) / _MOST_FITS / 2)
    large = (sizes >= least) & (measured > 0) & (len(sizes) > 1)
    yield from (np.flatnonzero(strata == stratum) for stratum in np.flatnonzero(large))
    if (rest := ~large[strata]).any():
        yield slice(None) if rest.all() else np.flatnonzero(rest)


def _curves(measured: Sequence[Measured]) -> Iterator[Matrix]:
    """The plainest first."""
    pairs = list(combinations(measured, 2))
    yield from (each.plain**2 for each in measured)
    yield from (first.plain * second.plain for first, second in pairs)
    yield from (each.scores**power for power in (1, 2, 3) for each in measured)
    waves = (np.cos(k * each.angles) for k in range(1, _MOST_WAVES + 1) for each in measured)
    yield from islice(waves, 10 * len(measured))
    both_ways = [*pairs, *(pair[::-1] for pair in pairs)]
    yield from (first.scores * second.scores for first, second in pairs)
    yield from (a.plain * b.plain * c.plain for a, b, c in combinations(measured, 3))
    yield from chain((first.plain**2 * second.plain for first, second in both_ways), waves)
    for j, k in ((1, 1), (1, 2), (2, 1), (2, 2), (1, 3), (3, 1), (2, 3), (3, 2), (3, 3)):
        yield from (np.cos(j * first.angles) * np.cos(k * second.angles) for first, second in pairs)


def standardised(column: Matrix) -> Matrix:
    centred = column - column.mean()
    return np.asarray(centred / (np.linalg.norm(centred) or 1))


def _scaled(columns: Matrix) -> Matrix:
    lengths = np.linalg.norm(columns, axis=1, keepdims=True)
    return np.asarray(columns / np.where(lengths > 1e-12, lengths, np.inf))


def _centred(columns: Matrix, strata: NDArray[Any]) -> Matrix:
    sizes = np.bincount(strata)
    if len(sizes) == 1 or not len(columns):
        return np.asarray(columns - columns.mean(axis=1, keepdims=True))
    return np.array([each - (np.bincount(strata, each) / sizes)[strata] for each in columns])


def orthonormal(columns: Matrix) -> Matrix:
    """As many as are needed to span the same space."""
    variances, directions = np.linalg.eigh(columns @ columns.T)
    kept = variances > NEGLIGIBLE
    return np.asarray((directions[:, kept] / np.sqrt(variances[kept])).T @ columns)
