"""A column whose cells have been read as labels, numbers and missing values."""

from collections.abc import Hashable
from dataclasses import dataclass
from functools import cached_property
from numbers import Real
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ciaxioms.statements import quote
from ciaxioms.support.escaping import from_spreadsheet
from ciaxioms.support.files import tidy
from ciaxioms.support.numbers import parse_number
from ciaxioms.tables.reading.raw import RawColumn

#: A numeric column with more distinct values than this is continuous.
MOST_NUMERIC_CATEGORIES = 12


@dataclass
class Column:
    """For each distinct cell: its label, its number or NaN, and whether it is missing."""

    name: Hashable
    codes: NDArray[Any]
    labels: NDArray[Any]
    numbers: NDArray[np.float64]
    missing: NDArray[np.bool_]
    nominal: bool

    @cached_property
    def counts(self) -> NDArray[np.intp]:
        return np.bincount(self.codes, minlength=len(self.labels))


def parsed_column(column: RawColumn, marks: frozenset[str], decimal: str) -> Column:
    cells = column.cells
    either_way = (parse_number(mark) or parse_number(mark, decimal) for mark in marks)
    codes_for_missing = [code for code in either_way if code is not None]
    if cells.dtype.kind in "iuf":
        numbers = cells.astype(float)
        missing = np.isnan(numbers) | np.isin(numbers, codes_for_missing)
        return Column(column.name, column.codes, cells, numbers, missing, column.nominal)
    absent = pd.isna(cells)
    texts = [
        "" if gone else from_spreadsheet(tidy(str(cell)).strip())
        for cell, gone in zip(cells, absent, strict=True)
    ]
    parsed = [
        cell
        if isinstance(cell, Real) and not isinstance(cell, bool)
        else parse_number(text, decimal)
        for cell, text in zip(cells, texts, strict=True)
    ]
    if "**" in texts:  # stars that rate something
        marks -= {"*"}
    numbers, marked = np.array(parsed, float), np.array([text in marks for text in texts])
    if decimal == "," and np.isnan(numbers[~marked]).any():  # one column may have kept its points
        with_points = parsed_column(column, marks, ".")
        if not np.isnan(with_points.numbers[~marked]).any():
            return with_points
    missing = marked | np.isin(numbers, codes_for_missing)
    labels = np.array(texts, object)
    return Column(column.name, column.codes, labels, numbers, missing, column.nominal)


def values_of(column: Column, as_text: bool = False) -> tuple[NDArray[np.bool_], NDArray[Any]]:
    """Which cells occur and are not missing, and all cells as numbers if those all are."""
    present = (column.counts > 0) & ~column.missing
    numbers = column.numbers[present]
    # Past 2⁵³, different whole numbers can be the same float.
    exact = column.labels.dtype != object or not (np.abs(numbers) >= 2**53).any()
    # Declared categories such as 1.1 and 1.10 are different, although the numbers are not.
    if column.nominal and len(set(numbers)) < len(set(column.labels[present])):
        exact = False
    numeric = not np.isnan(numbers).any() and not (as_text and not exact)
    return present, column.numbers if numeric else column.labels


def listed(names: list[Any], most: int = 12) -> str:
    more = f" and {len(names) - most:,} more" if len(names) > most else ""
    return ", ".join(quote(str(name)) for name in names[:most]) + more
