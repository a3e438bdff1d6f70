"""From a row per run to a row per cell and algorithm."""

import io
from collections.abc import Iterable, Sequence

import numpy as np
import pandas as pd
from scipy import stats

from ciaxioms.studies.experiment import TEXT_COLUMNS, Experiment, Row
from ciaxioms.studies.folder import rows_as_csv
from ciaxioms.support.escaping import from_spreadsheet

CONFIDENCE = 0.95


def runs_table(experiment: Experiment, rows: Iterable[Row]) -> pd.DataFrame:
    """The rows as they read from ``runs.csv``, so that resuming changes nothing."""
    numeric = [column for column in experiment.columns if column not in TEXT_COLUMNS]
    table = pd.read_csv(
        io.StringIO(rows_as_csv(experiment, rows)),
        dtype=dict.fromkeys(TEXT_COLUMNS, str),
        keep_default_na=False,
        na_values={column: [""] for column in numeric},
    )
    for column in set(TEXT_COLUMNS) & set(experiment.key):
        table[column] = table[column].map(from_spreadsheet).astype(table[column].dtype)
    return table


def finished_runs(runs: pd.DataFrame) -> pd.DataFrame:
    """The runs that did not fail, which are the only ones in any mean."""
    return runs[runs["error"] == ""]


def with_ratios(runs: pd.DataFrame, axes: Sequence[str], baseline: str) -> pd.DataFrame:
    """The finished runs, each beside the baseline's run on the same network."""
    finished = finished_runs(runs)
    network, counts = [*axes, "run"], ["tests", "weighted_tests"]
    reference = finished.loc[finished["algorithm"] == baseline, network + counts]
    paired = finished.merge(reference, "left", on=network, suffixes=("", "_baseline"))
    return paired.assign(
        ratio=paired["tests"] / paired["tests_baseline"],
        # Each undecided query was tested, and might not have needed to be.
        ratio_at_best=(paired["tests"] - paired["undecided"]) / paired["tests_baseline"],
        weighted_ratio=paired["weighted_tests"] / paired["weighted_tests_baseline"],
    )


def means(table: pd.DataFrame, by: Sequence[str], columns: Sequence[str]) -> pd.DataFrame:
    """Each column's mean, with the ends of Student's interval as ``_low`` and ``_high``."""
    groups = table.groupby(list(by), sort=False, dropna=False)
    result = groups.size().to_frame("networks")
    for column in columns:
        values = groups[column]
        mean, quantile = values.mean(), stats.t.ppf((1 + CONFIDENCE) / 2, values.count() - 1)
        margin = values.sem() * np.asarray(quantile)
        result[column], result[f"{column}_low"] = mean, mean - margin
        result[f"{column}_high"] = mean + margin
    return result.reset_index()


def summarise(experiment: Experiment, runs: pd.DataFrame, baseline: str) -> pd.DataFrame:
    by = [*experiment.axes, "algorithm"]
    paired = with_ratios(runs, experiment.axes, baseline)
    own = [column for column in experiment.measures if column not in TEXT_COLUMNS]
    averaged = means(
        paired, by, ["tests", "weighted_tests", "ratio", "weighted_ratio", *own, "seconds"]
    )
    extremes = paired.groupby(by, dropna=False, as_index=False).agg(
        ratio_min=("ratio", "min"),
        ratio_max=("ratio", "max"),
        undecided=("undecided", "sum"),
        ratio_at_best=("ratio_at_best", "mean"),
    )
    marked = runs.assign(failed=runs["error"] != "")
    failures = marked.groupby(by, sort=False, dropna=False, as_index=False).agg(
        failed=("failed", "sum")
    )
    summary = failures.merge(averaged, "left", on=by).merge(extremes, "left", on=by)
    return summary.assign(networks=summary["networks"].fillna(0).astype(int))
