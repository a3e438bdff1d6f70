"""Decide what each column is, and which rows and columns take part."""

import re
import unicodedata
from collections import Counter
from collections.abc import Hashable
from dataclasses import dataclass, replace
from functools import cached_property
from numbers import Real
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ciaxioms.data.tables.numbers import parse_number
from ciaxioms.data.tables.options import TableOptions
from ciaxioms.data.tables.raw import RawColumn, RawTable
from ciaxioms.data.tables.sources import read_raw
from ciaxioms.errors import InputError, require_choice
from ciaxioms.files import tidy
from ciaxioms.statements import quote

#: A numeric column with more distinct values than this is continuous.
MOST_NUMERIC_CATEGORIES = 12
_FEWEST_IDENTIFIED_ROWS = 8
_IDENTIFIER_NAME = re.compile(r"(^|[\W_])(?i:id|no|nr|key|index|number)\.?$|[a-z]I[dD]$")
MISSING_LABEL = "(missing)"


@dataclass
class _Column:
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


def read_table(source: Any, **options: Any) -> pd.DataFrame:
    """A file, DataFrame or array as the learners see it: columns of categories or of floats.

    Each decision is logged as a warning, and can be overruled by an option.

    >>> read_table({"size": ["S", "None", "?", "S"], "fits": [1, 0, 1, 0]})
       size fits
    0     S    1
    1  None    0
    2     S    0
    """
    checked = TableOptions.of(**options)
    return clean(read_raw(source, checked), checked)


def clean(table: RawTable, options: TableOptions) -> pd.DataFrame:
    if not table.columns or not len(table.columns[0].codes):
        raise InputError(f"{table.source}: the table has no rows")
    marks = table.marks if table.marks and options.na is None else options.missing_marks
    columns = [_parsed(column, marks, table.decimal) for column in _chosen(table, options)]
    columns = _informative(table, columns, options)
    columns = [_with_similar_labels(table, each, options.merge_similar) for each in columns]
    rows = _usable_rows(table, columns, options)
    if len(rows) < len(table.columns[0].codes):
        columns = [replace(column, codes=column.codes[rows]) for column in columns]
        columns = _informative(table, columns, options, identifiers=False)
    frame = pd.DataFrame({each.name: _typed(table, each, rows, options) for each in columns})
    if continuous := [name for name in frame if frame[name].dtype == float]:
        table.tell(f"continuous: {listed(continuous)} (--categorical overrules)")
    table.tell(f"using {len(frame):,} rows of {len(columns):,} variables")
    return frame


def listed(names: list[Any], most: int = 12) -> str:
    more = f" and {len(names) - most:,} more" if len(names) > most else ""
    return ", ".join(quote(str(name)) for name in names[:most]) + more


def _chosen(table: RawTable, options: TableOptions) -> list[RawColumn]:
    by_name = {str(column.name): column for column in table.columns}
    for name in (*options.columns, *options.drop, *options.categorical, *options.continuous):
        require_choice("column", name, by_name)
    names = dict.fromkeys(options.columns or by_name)
    return [by_name[name] for name in names if name not in options.drop]


def _parsed(column: RawColumn, marks: frozenset[str], decimal: str) -> _Column:
    cells = column.cells
    if cells.dtype.kind in "iuf":
        numbers = cells.astype(float)
        codes_for_missing = [parse_number(mark, decimal) for mark in marks]
        missing = np.isnan(numbers) | np.isin(
            numbers, [x for x in codes_for_missing if x is not None]
        )
        return _Column(column.name, column.codes, cells, numbers, missing, column.nominal)
    absent = pd.isna(cells)
    texts = [
        "" if gone else tidy(str(cell)).strip() for cell, gone in zip(cells, absent, strict=True)
    ]
    parsed = [
        cell
        if isinstance(cell, Real) and not isinstance(cell, bool)
        else parse_number(text, decimal)
        for cell, text in zip(cells, texts, strict=True)
    ]
    missing = np.array([text in marks for text in texts])
    labels = np.array(texts, object)
    return _Column(
        column.name, column.codes, labels, np.array(parsed, float), missing, column.nominal
    )


def _with_similar_labels(table: RawTable, column: _Column, merge: bool) -> _Column:
    """Yes and yes are often one answer, but A and a may be two alleles, so the user decides."""
    if column.labels.dtype != object:
        return column
    usual: dict[str, str] = {}
    labels = column.labels.copy()
    words = np.flatnonzero(~column.missing & np.isnan(column.numbers))
    for index in sorted(words, key=lambda each: (-column.counts[each], labels[each])):
        plain = " ".join(unicodedata.normalize("NFKC", labels[index]).casefold().split())
        labels[index] = usual.setdefault(plain.rstrip("."), labels[index])
    for index in np.flatnonzero(labels != column.labels)[:1]:
        outcome = "merged" if merge else "kept apart (--merge-similar merges)"
        pair = f"{labels[index]!r} and {column.labels[index]!r}"
        table.tell(f"{listed([column.name])} has labels as alike as {pair}: {outcome}")
    return replace(column, labels=labels) if merge else column


def _values(column: _Column, as_text: bool = False) -> tuple[NDArray[np.bool_], NDArray[Any]]:
    """Which cells occur and are not missing, and all cells as numbers if those all are."""
    present = (column.counts > 0) & ~column.missing
    numbers = column.numbers[present]
    # Past 2⁵³, different whole numbers can be the same float.
    exact = column.labels.dtype != object or not (np.abs(numbers) >= 2**53).any()
    numeric = not np.isnan(numbers).any() and not (as_text and not exact)
    return present, column.numbers if numeric else column.labels


def _informative(
    table: RawTable, columns: list[_Column], options: TableOptions, identifiers: bool = True
) -> list[_Column]:
    """Set aside the identifiers and the constants, unless the user asked for them by name."""
    wanted = {*options.columns, *options.categorical, *options.continuous}
    aside: dict[str, list[Hashable]] = {"identifier": [], "constant": []}
    kept = []
    for column in columns:
        present, values = _values(column, as_text=True)
        distinct = pd.unique(values[present])
        gaps = options.missing == "category" and column.counts[column.missing].any()
        if str(column.name) in wanted:
            kept.append(column)
        elif len(distinct) + gaps < 2:
            aside["constant"].append(column.name)
        elif identifiers and _is_identifier(column, distinct, int(column.counts[present].sum())):
            aside["identifier"].append(column.name)
        else:
            kept.append(column)
    for kind, names in aside.items():
        if names:
            table.tell(f"set aside as {kind}: {listed(names)} (--categorical keeps a column)")
    if len(kept) < 2:
        raise InputError(
            f"{table.source}: at least two variables are needed, and there "
            + (f"is only {listed([kept[0].name])}" if kept else "are none")
            + "; check --separator and --header"
        )
    return kept


def _is_identifier(column: _Column, distinct: NDArray[Any], rows: int) -> bool:
    # Repeated cases repeat their labels, so in a longer table half as many labels are enough.
    labels = distinct.dtype == object and not column.nominal and len(distinct) > 50
    if rows < _FEWEST_IDENTIFIED_ROWS or len(distinct) < (0.5 if labels else 0.9) * rows:
        return False
    if distinct.dtype == object:
        measured = np.isfinite(column.numbers) & (np.abs(column.numbers) < 2**53)
        return bool(measured.mean() < 0.5)
    if column.nominal or (distinct != np.round(distinct)).any() or not np.isfinite(distinct).all():
        return column.nominal
    counts_rows = len(distinct) == rows and np.ptp(distinct) < 1.2 * rows
    return bool(counts_rows or _IDENTIFIER_NAME.search(str(column.name)))


def _usable_rows(table: RawTable, columns: list[_Column], options: TableOptions) -> NDArray[Any]:
    incomplete = np.zeros(len(columns[0].codes), bool)
    by_mark: Counter[str] = Counter()
    by_column: Counter[Hashable] = Counter()
    for column in columns:
        if column.missing.any():
            incomplete |= column.missing[column.codes]
            counts = column.counts[column.missing].tolist()
            for mark, count in zip(column.labels[column.missing].tolist(), counts, strict=True):
                by_mark[repr(mark) if mark != "" and mark == mark else "empty"] += count
                by_column[column.name] += count
    if not incomplete.any():
        return np.arange(len(incomplete))
    marks = ", ".join(f"{mark} ({count:,})" for mark, count in by_mark.most_common())
    where = listed([name for name, _ in by_column.most_common()], most=5)
    table.tell(f"read as missing: {marks}, in {where} (--na overrules)")
    if options.missing == "category":
        table.tell("a missing value counts as a category")
        return np.arange(len(incomplete))
    advice = "--missing category keeps them"
    if incomplete.all():
        raise InputError(
            f"{table.source}: every row has a missing value, most in {where}; "
            f"{advice}, and --drop removes a column"
        )
    table.tell(f"dropped {incomplete.sum():,} of {len(incomplete):,} rows for that ({advice})")
    return np.flatnonzero(~incomplete)


def _typed(table: RawTable, column: _Column, rows: NDArray[Any], options: TableOptions) -> Any:
    name = str(column.name)
    present, _ = _values(column)
    is_number = present & ~np.isnan(column.numbers)
    declared = name in options.continuous
    if not declared and (column.nominal or name in options.categorical):
        return _categories(column)
    distinct = pd.unique(column.numbers[is_number])
    fractional = (distinct != np.round(distinct)).any() and len(distinct) > max(len(rows) / 2, 2)
    measured = len(distinct) > MOST_NUMERIC_CATEGORIES or fractional
    if not declared and not (measured and column.counts[is_number].sum() > len(rows) / 2):
        return _categories(column)
    if (odd := present & ~np.isfinite(column.numbers)).any():
        row = int(np.argmax(odd[column.codes]))
        cell = str(column.labels[column.codes[row]])
        raise InputError(
            f"{table.place(rows[row])}: {cell!r} is not a finite number, in the numeric column "
            f"{quote(name)}. Mend it, name it as missing with --na, or pass --categorical"
        )
    return np.where(column.missing, np.nan, column.numbers)[column.codes]


def _categories(column: _Column) -> pd.Categorical:
    present, values = _values(column, as_text=True)
    if column.labels.dtype != object:
        values = column.labels
    elif values.dtype != object and (values[present] == np.round(values[present])).all():
        values = np.where(present, values, 0).astype(np.int64)
    codes, categories = pd.factorize(values[present], sort=True)
    labels = list(categories)
    recoded = np.full(len(values), len(labels), np.min_scalar_type(-len(labels) - 1))
    recoded[present] = codes
    if column.counts[column.missing].any():
        labels.append(MISSING_LABEL + "'" * (MISSING_LABEL in labels))
    return pd.Categorical.from_codes(recoded[column.codes], pd.Index(labels))
