"""A clean table as the arrays that tests work on."""

from collections.abc import Hashable
from math import ceil, log2
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ciaxioms.support.errors import InputError
from ciaxioms.support.messages import option
from ciaxioms.tables.reading.columns import listed


class Categories(NamedTuple):
    """``codes[variable, row]`` is below ``levels[variable]``, and every level occurs."""

    variables: list[Hashable]
    codes: NDArray[Any]
    levels: NDArray[np.int64]

    @classmethod
    def of(cls, variables: list[Hashable], columns: list[NDArray[Any]]) -> "Categories":
        occurring = [np.bincount(column) > 0 for column in columns]
        levels = np.array([occurs.sum() for occurs in occurring], np.int64)
        codes = np.empty((len(columns), len(columns[0])), np.min_scalar_type(levels.max() - 1))
        for row, column, occurs in zip(codes, columns, occurring, strict=True):
            row[:] = column if occurs.all() else (np.cumsum(occurs) - 1)[column]
        return cls(variables, codes, levels)

    def take(self, rows: list[int]) -> "Categories":
        return Categories.of(self.variables, list(self.codes[:, rows]))


def is_gaussian(frame: pd.DataFrame) -> bool:
    """Whether every column is continuous and complete."""
    return all(values.dtype == float and not values.hasnans for _, values in frame.items())


def default_bins(rows: int) -> int:
    """The paper's 1 + log₂ N, rounded up as in Sturges' rule."""
    return max(2, 1 + ceil(log2(rows)))


def as_categories(frame: pd.DataFrame, bins: int | None = None) -> Categories:
    bins = bins or default_bins(len(frame))
    columns = [
        _binned(values.to_numpy(), bins) if values.dtype == float else values.cat.codes.to_numpy()
        for _, values in frame.items()
    ]
    return Categories.of(list(frame.columns), columns)


def as_numbers(frame: pd.DataFrame) -> NDArray[np.float64]:
    """A row for each case. Categories count if they are all numbers."""
    unfit = [
        name
        for name, values in frame.items()
        if values.hasnans
        or (values.dtype != float and values.cat.categories.dtype.kind not in "iufb")
    ]
    if unfit:
        raise InputError(
            f"fisher-z needs a number in every cell, which rules out {listed(unfit)}; "
            f"leave them out with {option('drop')}, or use {option('test', 'chi2')}"
        )
    return frame.astype(float).to_numpy()


def _binned(values: NDArray[np.float64], bins: int) -> NDArray[Any]:
    """Bins of equal width. A missing value gets one more."""
    halves = values / 2  # so that the range cannot overflow
    low, high = np.fmin.reduce(halves), np.fmax.reduce(halves)
    # The nudge puts a value on an edge in the upper bin, whatever its rounding.
    place = np.minimum((halves - low) / (high - low or 1) * bins + 1e-9, bins - 1)
    return np.where(np.isnan(values), bins, place).astype(np.min_scalar_type(bins))
