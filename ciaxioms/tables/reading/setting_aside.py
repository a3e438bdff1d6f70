"""Find the columns that are no variable: row labels, identifiers, constants and near blanks."""

import re
from collections import defaultdict
from collections.abc import Hashable
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ciaxioms.support.errors import InputError
from ciaxioms.support.messages import option
from ciaxioms.tables.reading.columns import MOST_NUMERIC_CATEGORIES, Column, listed, values_of
from ciaxioms.tables.reading.raw import RawTable
from ciaxioms.tables.reading.table_options import TableOptions

_FEWEST_IDENTIFIED_ROWS = 8
_ID_NAME = re.compile(r"(^|[\W_])(?i:id)$|[a-z]I[dD]$")
_IDENTIFIER_NAME = re.compile(r"(^|[\W_])(?i:id|no|nr|key|index|number)\.?$|[a-z]I[dD]$")
#: What R, pandas and readr call the row labels that they saved.
_LABELS_NAME = re.compile(r"(?i)row[._ ]?names?|unnamed: 0(\.\d+)*|\.\.\.1|__index_level_0__")


def informative(
    table: RawTable, columns: list[Column], options: TableOptions, identifiers: bool = True
) -> list[Column]:
    """Set aside the columns that are no variable, unless the user asked for them by name."""
    wanted = {*options.columns, *options.categorical, *options.continuous}
    aside: dict[str, list[Hashable]] = defaultdict(list)
    kept = []
    for column in columns:
        present, values = values_of(column, as_text=True)
        distinct = pd.unique(values[present])
        gaps = options.missing == "category" and column.counts[column.missing].any()
        if str(column.name) in wanted:
            kept.append(column)
        elif len(distinct) + gaps < 2:
            aside["constant"].append(column.name)
        elif identifiers and _labels_rows(table, column, len(distinct)):
            aside["row labels"].append(column.name)
        elif identifiers and _is_identifier(column, distinct, int(column.counts[present].sum())):
            aside["identifier"].append(column.name)
        else:
            kept.append(column)
    # Such a column would take most of the rows with it.
    empty = [each.name for each in kept if str(each.name) not in wanted and _is_mostly_empty(each)]
    if empty and identifiers and options.missing in (None, "drop") and len(kept) - len(empty) >= 2:
        kept = [each for each in kept if each.name not in empty]
        aside["mostly empty"] = empty
    for kind, names in aside.items():
        table.tell(f"set aside as {kind}: {listed(names)} ({option('categorical')} keeps a column)")
    if len(kept) < 2:
        raise InputError(
            f"{table.source}: at least two variables are needed, and there "
            + (f"is only {listed([kept[0].name])}" if kept else "are none")
            + f"; check {option('separator')} and {option('header', True)}"
        )
    return kept


def _is_identifier(column: Column, distinct: NDArray[Any], rows: int) -> bool:
    # A subject who is measured several times repeats an id.
    name, many = str(column.name), len(distinct) > MOST_NUMERIC_CATEGORIES
    whole = distinct.dtype == object or (distinct == np.round(distinct)).all()
    if whole and (len(distinct) > 2 if name.lower() == "id" else many and _ID_NAME.search(name)):
        return True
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


def _labels_rows(table: RawTable, column: Column, distinct: int) -> bool:
    unnamed = table.first_is_unnamed and column.name == table.columns[0].name
    varied = distinct == len(column.codes) or distinct > MOST_NUMERIC_CATEGORIES
    return varied and bool(unnamed or _LABELS_NAME.fullmatch(str(column.name)))


def _is_mostly_empty(column: Column) -> bool:
    return bool(2 * column.counts[column.missing].sum() > len(column.codes))
