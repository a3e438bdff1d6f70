"""Frequency tables, in which a column says how many cases each row stands for."""

import math
import re
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ciaxioms.support.errors import InputError, LimitError, require_choice
from ciaxioms.support.messages import option
from ciaxioms.tables.reading.columns import MOST_NUMERIC_CATEGORIES, Column, listed, parsed_column
from ciaxioms.tables.reading.raw import RawColumn, RawTable, require_cells
from ciaxioms.tables.reading.table_options import TableOptions

MOST_CASES = 100_000_000
_MOST_CROSSED = 30

_FREQUENCY = re.compile(r"(?i)freq|frequency|frequencies")
#: These often name a measurement, so they are counts only where no two rows are otherwise alike.
_COUNT = re.compile(r"(?i)counts?|cnt|n|cases|number|weights?|wt")


def take_weights(table: RawTable, options: TableOptions) -> NDArray[Any] | None:
    """How many cases each row stands for, if not one. Their column leaves the table."""
    by_name = {str(column.name): column for column in table.columns}
    wanted = options.weights
    if wanted is False or (str(wanted).lower() == "none" and wanted and wanted not in by_name):
        return None
    if wanted is not None:
        require_choice("column", str(wanted), [*by_name, "none"])
    raw = by_name[str(wanted)] if wanted is not None else table.weights or _detected(table, options)
    if raw is None:
        return None
    table.columns = [column for column in table.columns if column is not raw]
    column = parsed_column(raw, frozenset(), table.decimal)
    if not (whole := _is_count(column)).all():
        row = int(np.argmin(whole[column.codes]))
        raise InputError(
            f"{table.place(row)}: the weight {str(column.labels[column.codes[row]])!r} is not a "
            f"whole number of cases, which the tests need; {option('weights', 'none')} ignores the "
            f"weights"
        )
    counts = column.numbers[column.codes]
    if not 0 < (total := counts.sum()) <= MOST_CASES:
        error = LimitError if total else InputError
        raise error(f"{table.source}: the weights must add up to between 1 and {MOST_CASES:,}")
    require_cells(table.source, int(total) * len(table.columns))
    what = "the rows' weights count" if raw is table.weights else f"{listed([raw.name])} counts"
    table.tell(
        f"{what} the cases of each row, {total:,.0f} in all ({option('weights', 'none')} overrules)"
    )
    return np.asarray(counts, np.int64)


def _is_count(column: Column) -> NDArray[np.bool_]:
    numbers = column.numbers
    return np.asarray(np.isfinite(numbers) & (numbers >= 0) & (numbers == np.round(numbers)))


def _detected(table: RawTable, options: TableOptions) -> RawColumn | None:
    asked_for = {*options.columns, *options.categorical, *options.continuous, *options.drop}
    for raw in reversed(table.columns):
        name = str(raw.name)
        sure = _FREQUENCY.fullmatch(name)
        if name in asked_for or len(table.columns) < 3 or not (sure or _COUNT.fullmatch(name)):
            continue
        counts = _is_count(parsed_column(raw, frozenset(), table.decimal)).all()
        if (counts or name.lower() == "freq") and _lists_combinations(table, raw):
            return raw
        if sure or (counts and name.lower().startswith("count")):
            table.tell(
                f"{listed([name])} is read as a variable; if it counts cases, pass "
                f"{option('weights')}"
            )
            return None
    for raw in table.columns if 2 < len(table.columns) <= _MOST_CROSSED else ():
        if str(raw.name) not in asked_for and _looks_like_counts(table, raw):
            table.tell(
                f"each combination has one row, so {listed([raw.name])} may count its cases. It is "
                f"read as a variable; to use the counts, pass {option('weights', str(raw.name))}"
            )
    return None


def _looks_like_counts(table: RawTable, raw: RawColumn) -> bool:
    """Whole numbers that are more than codes, beside half or more of all possible combinations."""
    others = [len(column.cells) for column in table.columns if column is not raw]
    rows = len(raw.codes)
    if not rows <= math.prod(others[others[0] == rows :]) <= 2 * rows:
        return False
    column = parsed_column(raw, frozenset(), table.decimal)
    is_count = _is_count(column).all() and column.numbers.max() > len(raw.cells)
    return bool(is_count) and _lists_combinations(table, raw, telling=True)


def _lists_combinations(table: RawTable, counts: RawColumn, telling: bool = False) -> bool:
    """Whether the other columns are categories, each combination of which has one row at most."""
    rows = len(counts.codes)
    others = [column for column in table.columns if column is not counts]
    if len(others[0].cells) == rows:  # row labels
        others = others[1:]
    for column in others:
        measured = ~np.isnan(parsed_column(column, frozenset(), table.decimal).numbers)
        if 2 * len(column.cells) > rows + 2 or measured.sum() > MOST_NUMERIC_CATEGORIES:
            return False
    combinations = pd.DataFrame({index: column.codes for index, column in enumerate(others)})
    # With many columns, the rows of an ordinary table are all different too.
    possible = np.prod([float(len(column.cells)) for column in others])
    telling |= bool(_FREQUENCY.fullmatch(str(counts.name))) or bool(possible <= rows**2 / 4)
    return len(others) > 1 and telling and not combinations.duplicated().any()
