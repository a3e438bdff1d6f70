"""Find the columns that determine others, as a city does its country."""

from collections.abc import Iterator
from math import log
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

#: In a small table one column can fix another by luck, so the chance of that must be below this.
_LOG_LUCK = log(1e-6)
_SCREENED_ROWS = 200


def determinations(frame: pd.DataFrame) -> Iterator[tuple[int, int]]:
    """The numbers of each column and of another whose value it always fixes."""
    step = max(len(frame) // _SCREENED_ROWS, 1)
    sample = np.array([_codes(values.iloc[::step]) for _, values in frame.items()])
    for first, codes in enumerate(sample):
        _, earliest, groups = np.unique(codes, return_index=True, return_inverse=True)
        if len(earliest) == len(codes) and frame.dtypes.iloc[first] == "float64":
            continue
        twins = sample[:, earliest[groups]]
        agree = (twins == sample) | (twins < 0) | (sample < 0) | (codes < 0)
        for second in map(int, np.flatnonzero(agree.all(axis=1))):
            if first != second and _determines(
                *(_codes(frame.iloc[:, v]) for v in (first, second))
            ):
                yield first, second


def _codes(values: "pd.Series[Any]") -> NDArray[Any]:
    """A gap is -1."""
    is_coded = isinstance(values.dtype, pd.CategoricalDtype)
    return values.cat.codes.to_numpy() if is_coded else pd.factorize(values)[0]


def _determines(first: NDArray[Any], second: NDArray[Any]) -> bool:
    complete = (first >= 0) & (second >= 0)
    first, second = first[complete], second[complete]
    if not len(first):
        return False
    value_of = np.zeros(int(first.max()) + 1, second.dtype)
    value_of[first] = second
    if (value_of[first] != second).any():
        return False
    # By luck, each of a group's rows after its first would have to draw the same value again.
    shares, sizes = np.bincount(second) / len(second), np.bincount(first)
    repeats = sizes[sizes > 1] - 1
    return float(repeats @ np.log(shares[value_of[sizes > 1]])) < _LOG_LUCK
