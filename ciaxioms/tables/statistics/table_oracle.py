"""Choose the test for a table."""

from functools import partial
from typing import Any

import pandas as pd

from ciaxioms.oracles.oracle import require_learnable
from ciaxioms.statements import quote
from ciaxioms.support.errors import InputError, listed_in_words, require_choice
from ciaxioms.support.messages import option
from ciaxioms.tables import arrays
from ciaxioms.tables.reading.cleaning import clean
from ciaxioms.tables.reading.columns import listed
from ciaxioms.tables.reading.matrices import correlations
from ciaxioms.tables.reading.raw import RawTable
from ciaxioms.tables.reading.table_options import TableOptions
from ciaxioms.tables.reading.table_sources import read_raw
from ciaxioms.tables.statistics.determinism import determinations
from ciaxioms.tables.statistics.fisher_z import GaussianOracle
from ciaxioms.tables.statistics.mixed import MixedOracle
from ciaxioms.tables.statistics.oracles import (
    COUNTING_TESTS,
    CountingOracle,
    OwnTest,
    OwnTestOracle,
    TableOracle,
)
from ciaxioms.tables.statistics.per_test import PerTestOracle

TESTS = (*COUNTING_TESTS, "fisher-z", "mixed")


def table_oracle(
    source: Any, test: str | OwnTest | None = None, alpha: float = 0.05, **options: Any
) -> TableOracle:
    """The oracle that `learn` would use for a table. Make it once to run several learners.

    Args:
        source: A DataFrame, an array or a file's path.
        test: The name of a test, or your own function. By default the columns decide.
        alpha: Two variables are dependent when the p-value is at most this.
        options: Those of `read_table`, and ``rows`` for a correlation or covariance matrix.

    >>> from ciaxioms import Triplet
    >>> coins = table_oracle({"a": [0, 0, 1, 1] * 10, "b": [0, 1, 0, 1] * 10})
    >>> coins.name, coins.test(Triplet.of(0, 1)).independent
    ('chi2', True)
    """
    checked = checked_options(test, alpha, options)
    table = read_raw(source, checked)
    require_learnable(len(checked.columns or table.columns) - len(checked.drop))
    if oracle := oracle_of_a_matrix(table, checked, test, alpha):
        return oracle
    frame = clean(table, checked, for_many_tests=True)
    table.columns.clear()
    make = per_test_oracle if table.has_gaps else oracle_for
    oracle = make(table, frame, test, alpha, checked.bins)
    found = list(determinations(frame)) if oracle.name != "fisher-z" else []
    for first, second in found:
        oracle.determined_by[second] = oracle.determined_by.get(second, 0) | 1 << first
    if found:
        oracle.notes.append(
            f"{determined_in_words(frame, found)}. Given what determines it, a column is "
            "independent of everything, so its tests leave that out. An edge at a determined "
            "column may belong to what determines it"
        )
        table.tell(oracle.notes[-1])
    return oracle


def determined_in_words(frame: pd.DataFrame, pairs: list[tuple[int, int]]) -> str:
    names = [quote(str(name)) for name in frame.columns]
    said = [f"{names[first]} determines {names[second]}" for first, second in pairs[:5]]
    return listed_in_words(said + ([f"{len(pairs) - 5:,} more"] if pairs[5:] else []))


def per_test_oracle(
    table: RawTable, frame: pd.DataFrame, test: str | OwnTest | None, alpha: float, bins: int | None
) -> TableOracle:
    if test is None:
        numeric = not bins and all(kind == "float64" for kind in frame.dtypes)
        test = "fisher-z" if numeric else default_test(frame, bins)
        table.tell(f"the test is {test} ({option('test')} overrules)")
    if test == "fisher-z":
        arrays.as_numbers(frame.iloc[:0])  # a column of words is refused once, and not in each test
    make = partial(
        oracle_for, RawTable(table.source, quiet=True), test=test, alpha=alpha, bins=bins
    )
    name = test if isinstance(test, str) else getattr(test, "__name__", "custom")
    return PerTestOracle(frame, make, name, alpha)


def checked_options(
    test: str | OwnTest | None, alpha: float, options: dict[str, Any]
) -> TableOptions:
    if test is not None and not callable(test):
        require_choice("test", test, TESTS)
    if not 0 < alpha < 1:
        raise InputError(f"alpha must be between 0 and 1, not {alpha}")
    return TableOptions.of(**options)


def oracle_for(
    table: RawTable, frame: pd.DataFrame, test: str | OwnTest | None, alpha: float, bins: int | None
) -> TableOracle:
    if callable(test):
        scorer = partial(oracle_for, table, frame, None, alpha, bins)
        return OwnTestOracle(frame, test, alpha, scorer)
    if test is None:
        test = default_test(frame, bins)
        table.tell(f"the test is {test} ({option('test')} overrules)")
    if test == "fisher-z":
        return GaussianOracle.of_rows(list(frame.columns), arrays.as_numbers(frame), alpha)
    if test == "mixed":
        return MixedOracle(frame, alpha)
    return CountingOracle(as_counted(table, frame, bins), test, alpha)


def default_test(frame: pd.DataFrame, bins: int | None) -> str:
    if bins or not any(kind == "float64" for kind in frame.dtypes):
        return "chi2"
    return "fisher-z" if arrays.is_gaussian(frame) else "mixed"


def oracle_of_a_matrix(
    table: RawTable, options: TableOptions, test: str | OwnTest | None, alpha: float
) -> TableOracle | None:
    if (found := correlations(table, options)) is None:
        return None
    if test not in (None, "fisher-z") or options.bins:
        raise InputError("only fisher-z can be run on a correlation or covariance matrix")
    return GaussianOracle(*found, alpha)


def as_counted(table: RawTable, frame: pd.DataFrame, bins: int | None) -> arrays.Categories:
    if continuous := [name for name in frame if frame[name].dtype == float]:
        count = bins or arrays.default_bins(len(frame))
        table.tell(
            f"cut into {count} bins of equal width: {listed(continuous)} ({option('bins')} "
            f"overrules)"
        )
    return arrays.as_categories(frame, bins)
