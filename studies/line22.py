"""The paper's results on data under two readings of Algorithm 3, and where each saving comes from.

Line 22 skips a pair that tested as marginally independent. As printed, every learner has it. In
the other reading only GSIMN has it, and GSMN* also tests a marginal statement again when it recurs.
"""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from ciaxioms.rendering.figures import COLOURS
from ciaxioms.studies.paper_tables import TABLE_1
from ciaxioms.studies.reports import layout
from ciaxioms.studies.reports.costs import GSIMN, NAMES, PLAIN, PROPAGATING
from ciaxioms.studies.study_result import StudyResult
from ciaxioms.studies.summary import finished_runs
from ciaxioms.support.escaping import markdown_table

from .figures12_13 import SHARES

BARE = {name: f"{name} without line-22+recall" for name in (PLAIN, PROPAGATING)}
BARE[GSIMN] = "gsimn without line-22"
#: Each learner adds one thing to the one before it.
STEPS = {
    "": BARE[PLAIN],
    "Propagation": BARE[PROPAGATING],
    "Line 22": PROPAGATING,
    "Strong Union": "gsimn without triangle",
    "D-triangle": "gsimn without i-triangle",
    "I-triangle": GSIMN,
}
_NEAR, _TIE = 1.25, 0.0005


def applies(result: StudyResult) -> bool:
    ran = set(finished_runs(result.runs)["algorithm"])
    needed = {*NAMES, *BARE.values(), *STEPS.values()}
    return result.spec.kind in ("tables", "bayesian") and ran >= needed


def _means(result: StudyResult, column: str) -> pd.DataFrame:
    """A row for each data set or network, and a column for each learner."""
    source = result.experiment.axes[0]
    return finished_runs(result.runs).pivot_table(column, source, "algorithm", sort=False)


def _savings(result: StudyResult) -> pd.DataFrame:
    cost = _means(result, "weighted_tests")
    steps = pairwise(STEPS.items())
    saved = {name: cost[before] - cost[after] for (_, before), (name, after) in steps}
    return pd.DataFrame(saved | {"Left": cost[GSIMN]}).div(cost[STEPS[""]], axis=0)


def draw(result: StudyResult) -> dict[str, Figure]:
    table = _savings(result)
    figure = Figure(figsize=(8, 1.6 + 0.27 * len(table)))
    axes, left, right = figure.subplots(), np.zeros(len(table)), np.zeros(len(table))
    for name, colour in zip(table, [*COLOURS[:5], "#d9d9d9"], strict=True):
        shares = table[name].to_numpy()
        axes.barh(
            table.index, shares, left=np.where(shares < 0, left, right), color=colour, label=name
        )
        left, right = left + shares.clip(max=0), right + shares.clip(min=0)
    axes.invert_yaxis()
    axes.set_xlabel("Share of the cost of GSMN* with neither propagation nor line 22")
    layout.add_legend(figure, columns=6)
    return {"savings": figure}


def describe(result: StudyResult) -> Iterator[str]:
    compare = _beside_table_1 if result.spec.kind == "tables" else _beside_figures_12_and_13
    yield "## Two readings\n\n" + "\n\n".join(compare(result))
    table = _savings(result)
    table.loc["Mean"] = table.mean()
    rows = ([name, *(f"{each:.1%}" for each in row)] for name, row in table.iterrows())
    yield (
        "## Where the saving comes from\n\nEach column adds one thing to those before it, and "
        "gives the weighted tests that this saves, as a share of the cost with none of them. "
        "Another order would divide it differently. Line 22 includes not repeating a marginal "
        "test, and Strong Union includes not repeating any other. A negative share is a rise in "
        "cost.\n\n" + markdown_table(["", *table.columns], rows)
    )
    quality = "accuracy" if result.spec.kind == "tables" else "hamming"
    for title, column, digits in (
        ("Weighted tests", "weighted_tests", 0),
        (quality.title(), quality, 3),
    ):
        means = _means(result, column)
        rows = (
            [name, *(f"{row[each]:,.{digits}f} / {row[BARE[each]]:,.{digits}f}" for each in NAMES)]
            for name, row in means.iterrows()
        )
        yield f"## {title}\n\nWith line 22 / without it."
        yield markdown_table(["", *NAMES.values()], rows)


def _beside_table_1(result: StudyResult) -> Iterator[str]:
    cost, accuracy = (_means(result, column) for column in ("weighted_tests", "accuracy"))
    names = [name for name in cost.index if name in TABLE_1]
    rows: list[list[object]] = []
    for place, learner in enumerate(NAMES if names else ()):
        for label, reading in (("with", learner), ("without", BARE[learner])):
            ratio = cost.loc[names, reading] / [TABLE_1[n].weighted_tests[place] for n in names]
            gap = accuracy.loc[names, reading] - [TABLE_1[n].accuracy[place] for n in names]
            near = ratio.between(1 / _NEAR, _NEAR).sum()
            shown = f"{ratio.median():.2f}", f"{near} of {len(names)}", f"{gap.mean():+.3f}"
            rows.append([NAMES[learner], label, *shown])
    header = [
        "Our cost over the paper's, median",
        "Within a factor of 1.25",
        "Our accuracy minus its",
    ]
    yield markdown_table(["Learner", "Line 22", *header], rows)
    rows = []
    for label, rival in (("with", PROPAGATING), ("without", BARE[PROPAGATING])):
        saving, gain = 1 - cost[GSIMN] / cost[rival], accuracy[GSIMN] - accuracy[rival]
        wins = (gain > _TIE).sum(), (gain.abs() <= _TIE).sum(), (gain < -_TIE).sum()
        rows.append([f"GSMN* {label} line 22", *_saving_cells(saving), *wins])
    if names:
        papers = [TABLE_1[name] for name in names]
        saving = pd.Series([1 - p.weighted_tests[2] / p.weighted_tests[1] for p in papers])
        gain = pd.Series([p.accuracy[2] - p.accuracy[1] for p in papers])
        rows.append(
            [
                "The paper's GSMN*",
                *_saving_cells(saving),
                *(f.sum() for f in (gain > 0, gain == 0, gain < 0)),
            ]
        )
    header = ["Median saving", "Largest", "More accurate on", "Tied", "Less accurate"]
    yield markdown_table(["GSIMN, against", *header], rows)


def _saving_cells(saving: "pd.Series[float]") -> list[str]:
    return [f"{saving.median():.0%}", f"{saving.max():.0%}"]


def _beside_figures_12_and_13(result: StudyResult) -> Iterator[str]:
    runs, key = finished_runs(result.runs), list(result.experiment.key[:-1])
    cost, hamming = (
        runs.pivot(index=key, columns="algorithm", values=column)
        for column in ("weighted_tests", "hamming")
    )
    rows = []
    for learner, reported in SHARES.items():
        for label, rival in (("with", learner), ("without", BARE[learner])):
            gaps = (hamming[GSIMN] - hamming[rival]).groupby("network", sort=False).mean()
            share = f"{(cost[GSIMN] / cost[rival]).mean():.0%}"
            listed = ", ".join(f"{gap:+.3f} on {name}" for name, gap in gaps.items())
            rows.append([NAMES[learner], label, share, f"{reported:.0%}", listed])
    header = ["GSIMN's share of its cost", "In the paper", "GSIMN's Hamming distance minus its"]
    yield markdown_table(["Learner", "Line 22", *header], rows)
