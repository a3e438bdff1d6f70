"""What the reports on GSIMN against the two forms of GSMN* share."""

from collections.abc import Sequence

import pandas as pd
from matplotlib.figure import Figure

from ciaxioms.studies.reports import layout
from ciaxioms.studies.study_result import StudyResult
from ciaxioms.studies.summary import finished_runs, means

PLAIN, PROPAGATING, GSIMN = "gsmn-no-propagation", "gsmn", "gsimn"
NAMES = {PLAIN: "GSMN* without propagation", PROPAGATING: "GSMN*", GSIMN: "GSIMN"}

#: How near a share must be to one that the paper gives roughly, and how near two distances.
ROUGHLY, COMPARABLE = 0.05, 0.01


def has_all_three(result: StudyResult) -> bool:
    finished = finished_runs(result.runs)
    return set(finished["algorithm"]) >= NAMES.keys()


def against(result: StudyResult, other: str) -> pd.DataFrame:
    """For each cell, GSIMN's weighted tests over the other's, and its gain in each measure."""
    axes = list(result.experiment.axes)
    finished = finished_runs(result.runs)
    ours, theirs = (finished[finished["algorithm"] == name] for name in (GSIMN, other))
    paired = ours.merge(theirs, on=[*axes, "run"], suffixes=("", "_other"))
    paired["share"] = paired["weighted_tests"] / paired["weighted_tests_other"]
    differences = [column for column in ("hamming", "accuracy", "seconds") if column in ours]
    for column in differences:
        paired[column] -= paired[f"{column}_other"]
    return means(paired, axes, ["share", *differences])


def by_rows(table: pd.DataFrame, split_by: Sequence[str], column: str, meaning: str) -> Figure:
    """A panel for each condition, and in it a line for each algorithm against the sample size."""
    split = layout.groups(table, split_by)
    figure, panels = layout.panels(len(split), columns=2 if len(split) == 4 else 3, share_y=False)
    for axes, (title, part) in zip(panels, split, strict=True):
        for index, (name, line) in enumerate(layout.groups(part, ["algorithm"])):
            layout.draw_line(axes, line, "rows", column, NAMES.get(name, name), index)
        axes.set(title=title, xlabel="Rows, N")
        axes.set_ylim(bottom=0)
        axes.locator_params(axis="x", nbins=5)
    figure.supylabel(meaning, fontsize="medium")
    layout.add_legend(figure)
    return figure
