"""Decide what each column is, and which rows and columns take part."""

import re
import unicodedata
from collections import Counter
from collections.abc import Hashable
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ciaxioms.statements import quote
from ciaxioms.support.errors import InputError, require_choice
from ciaxioms.support.messages import option
from ciaxioms.tables.reading.columns import (
    MOST_NUMERIC_CATEGORIES,
    Column,
    listed,
    parsed_column,
    values_of,
)
from ciaxioms.tables.reading.raw import RawColumn, RawTable
from ciaxioms.tables.reading.setting_aside import informative
from ciaxioms.tables.reading.table_options import TableOptions
from ciaxioms.tables.reading.table_sources import read_raw
from ciaxioms.tables.reading.weights import take_weights

MISSING_LABEL = "(missing)"
#: A learner drops the incomplete rows only if they are few, by number or by share.
FEW_ROWS, FEW_OF_THE_ROWS = 20, 0.2


def read_table(source: Any, **options: Any) -> pd.DataFrame:
    """A file, DataFrame or array as the learners see it: columns of categories or of floats.

    Each guess is logged, and can be overruled by an option.

    Args:
        source: A DataFrame, an array, or the path of CSV, TSV, ARFF, Excel or Parquet.
        options: How to read a file: ``encoding``, ``separator``, ``decimal``, ``header``, ``skip``,
            ``sheet`` and ``skip_bad_rows``. Lists of columns to keep, to leave out or to read as
            one kind: ``columns``, ``drop``, ``categorical`` and ``continuous``. ``na`` lists the
            marks of a missing value, and ``missing="category"`` keeps the rows that have one,
            and so does ``"per-test"``, with NaN in the gaps.
            ``weights`` names a column of counts. ``merge_similar`` makes one label of Yes and yes.
            ``bins`` cuts each continuous column up for a counting test.

    >>> read_table({"size": ["S", "None", "?", "S"], "fits": [1, 0, 1, 0]})
       size fits
    0     S    1
    1  None    0
    2     S    0
    """
    checked = TableOptions.of(**options)
    return clean(read_raw(source, checked), checked)


def clean(table: RawTable, options: TableOptions, for_many_tests: bool = False) -> pd.DataFrame:
    """If each test is to use its own complete rows, the missing cells stay, as NaN."""
    if not table.columns or not len(table.columns[0].codes):
        raise InputError(f"{table.source}: the table has no rows")
    marks = table.marks if table.marks and options.na is None else options.missing_marks
    weights = take_weights(table, options)
    columns = [parsed_column(column, marks, table.decimal) for column in _chosen(table, options)]
    columns = informative(table, columns, options)
    columns = [_with_similar_labels(table, each, options.merge_similar) for each in columns]
    missing = options.missing or (None if for_many_tests else "drop")
    rows, table.has_gaps = _usable_rows(table, columns, missing)
    if weights is not None and not len(rows := rows[weights[rows] > 0]):
        raise InputError(f"{table.source}: every complete row has the weight 0")
    if len(rows) < len(table.columns[0].codes):
        columns = [replace(column, codes=column.codes[rows]) for column in columns]
        columns = informative(table, columns, options, identifiers=False)
    frame = pd.DataFrame({each.name: _typed(table, each, rows, options) for each in columns})
    if weights is not None:
        frame = frame.take(np.repeat(frame.index, weights[rows])).reset_index(drop=True)
    if continuous := [name for name in frame if frame[name].dtype == float]:
        table.tell(f"continuous: {listed(continuous)} ({option('categorical')} overrules)")
        _tell_of_codes(
            table, frame, [each for each in continuous if str(each) not in options.continuous]
        )
    table.tell(f"using {len(frame):,} rows of {len(columns):,} variables")
    return frame


def _tell_of_codes(table: RawTable, frame: pd.DataFrame, guessed: list[Any]) -> None:
    """Whole numbers that each come several times may be ages, but may be the codes of regions."""
    whole = (name for name in guessed if (frame[name].dropna() % 1 == 0).all())
    if repeated := [name for name in whole if 3 * frame[name].nunique() <= len(frame)]:
        names = list(map(str, repeated[:12]))
        table.tell(
            f"whole numbers that repeat are read as amounts in {listed(repeated)}; if they are "
            f"codes with no order, pass {option('categorical', names)}"
        )


def _chosen(table: RawTable, options: TableOptions) -> list[RawColumn]:
    by_name = {str(column.name): column for column in table.columns}
    for name in (*options.columns, *options.drop, *options.categorical, *options.continuous):
        require_choice("column", name, by_name)
    names = dict.fromkeys(options.columns or by_name)
    return [by_name[name] for name in names if name not in options.drop]


def _with_similar_labels(table: RawTable, column: Column, merge: bool) -> Column:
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
        outcome = "merged" if merge else f"kept apart ({option('merge_similar', True)} merges)"
        pair = f"{labels[index]!r} and {column.labels[index]!r}"
        table.tell(f"{listed([column.name])} has labels as alike as {pair}: {outcome}")
    return replace(column, labels=labels) if merge else column


def _usable_rows(
    table: RawTable, columns: list[Column], missing: str | None
) -> tuple[NDArray[Any], bool]:
    """Their numbers, and whether some of them have a gap that each test must avoid."""
    incomplete = np.zeros(len(columns[0].codes), bool)
    by_mark: Counter[str] = Counter()
    by_column: Counter[Hashable] = Counter()
    for column in columns:
        if column.missing.any():
            incomplete |= column.missing[column.codes]
            counts = column.counts[column.missing].tolist()
            labels, numbers = column.labels[column.missing].tolist(), column.numbers[column.missing]
            for label, number, count in zip(labels, numbers, counts, strict=True):
                mark = label if np.isnan(number) else f"{number:.12g}"
                by_mark[repr(mark) if mark != "" and mark == mark else "empty"] += count
                by_column[column.name] += count
    if not incomplete.any():
        return np.arange(len(incomplete)), False
    marks = ", ".join(f"{mark} ({count:,})" for mark, count in by_mark.most_common())
    where = listed([name for name, _ in by_column.most_common()], most=5)
    table.tell(f"read as missing: {marks}, in {where} ({option('na')} overrules)")
    if missing == "category":
        table.tell("a missing value counts as a category")
        return np.arange(len(incomplete)), False
    many = incomplete.sum() > max(FEW_ROWS, FEW_OF_THE_ROWS * len(incomplete))
    if missing == "per-test" or (missing is None and many):
        table.tell(
            f"{incomplete.sum():,} of {len(incomplete):,} rows have a gap, so each test uses the "
            f"rows that are complete in its own columns ({option('missing', 'drop')} overrules)"
        )
        return np.arange(len(incomplete)), True
    advice = f"{option('missing', 'category')} keeps them"
    if incomplete.all():
        raise InputError(
            f"{table.source}: every row has a missing value, most in {where}; "
            f"{advice}, and {option('drop')} removes a column"
        )
    table.tell(f"dropped {incomplete.sum():,} of {len(incomplete):,} rows for that ({advice})")
    return np.flatnonzero(~incomplete), False


def _typed(table: RawTable, column: Column, rows: NDArray[Any], options: TableOptions) -> Any:
    name = str(column.name)
    present, _ = values_of(column)
    is_number = present & ~np.isnan(column.numbers)
    declared = name in options.continuous
    if not declared and (column.nominal or name in options.categorical):
        return _categories(column, table.has_gaps)
    distinct = pd.unique(column.numbers[is_number])
    fractional = (distinct != np.round(distinct)).any() and len(distinct) > max(len(rows) / 2, 2)
    measured = len(distinct) > MOST_NUMERIC_CATEGORIES or fractional
    if not declared and not (measured and column.counts[is_number].sum() > len(rows) / 2):
        return _categories(column, table.has_gaps)
    if (odd := present & ~np.isfinite(column.numbers)).any():
        row = int(np.argmax(odd[column.codes]))
        cell = str(column.labels[column.codes[row]])
        raise InputError(
            f"{table.place(rows[row])}: {cell!r} is not a finite number, in the numeric column "
            f"{quote(name)}. Mend it, name it as missing with {option('na')}, or pass "
            f"{option('categorical')}"
        )
    _tell_of_missing_codes(table, name, distinct)
    return np.where(column.missing, np.nan, column.numbers)[column.codes]


def _tell_of_missing_codes(table: RawTable, name: str, distinct: NDArray[np.float64]) -> None:
    """A value such as -999, far from all the others."""
    ordered = np.sort(distinct)
    for end, rest in (
        ((ordered[0], ordered[1:]), (ordered[-1], ordered[:-1])) if len(ordered) > 2 else ()
    ):
        code = f"{end:.12g}"
        if re.fullmatch(r"-9[9.]*|99[9.]*", code) and np.abs(rest - end).min() > np.ptp(rest):
            table.tell(
                f"{code} in {quote(name)} is read as a value; if it is missing, pass "
                f"{option('na', [code])}"
            )


def _categories(column: Column, keep_gaps: bool) -> pd.Categorical:
    present, values = values_of(column, as_text=True)
    if column.labels.dtype != object:
        values = column.labels
    elif values.dtype != object and (values[present] == np.round(values[present])).all():
        values = np.where(present, values, 0).astype(np.int64)
    codes, categories = pd.factorize(values[present], sort=True)
    labels = list(categories)
    recoded = np.full(
        len(values), -1 if keep_gaps else len(labels), np.min_scalar_type(-len(labels) - 1)
    )
    recoded[present] = codes
    if column.counts[column.missing].any() and not keep_gaps:
        labels.append(MISSING_LABEL + ("'" if MISSING_LABEL in labels else ""))
    return pd.Categorical.from_codes(recoded[column.codes], pd.Index(labels))
