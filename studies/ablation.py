"""What each rule is worth: the extra tests that a learner runs without it."""

from collections.abc import Iterator

import pandas as pd
from matplotlib.figure import Figure

from ciaxioms.rendering.figures import COLOURS
from ciaxioms.studies.reports import layout
from ciaxioms.studies.study_result import StudyResult
from ciaxioms.studies.summary import finished_runs, means


def _savings(result: StudyResult) -> pd.DataFrame:
    """Each run of "A without R" beside the run of A on the same network."""
    finished = finished_runs(result.runs)
    parts = [name.partition(" without ") for name in finished["algorithm"]]
    finished = finished.assign(
        learner=[each[0] for each in parts], rule=[each[2] for each in parts]
    )
    whole, ablated = finished[finished["rule"] == ""], finished[finished["rule"] != ""]
    paired = ablated.merge(
        whole, on=[*result.experiment.key[:-1], "learner"], suffixes=("", "_whole")
    )
    return paired.assign(saved=paired["tests"] - paired["tests_whole"])


def applies(result: StudyResult) -> bool:
    return not _savings(result).empty


def draw(result: StudyResult) -> dict[str, Figure]:
    savings = _savings(result)
    size = savings["size"].max()
    split = layout.groups(
        means(savings[savings["size"] == size], ["learner", "rule"], ["saved"]), ["learner"]
    )
    figure, panels = layout.panels(len(split), share_y=False)
    for axes, (learner, part) in zip(panels, split, strict=True):
        bars = axes.barh(
            part["rule"], part["saved"], xerr=part["saved_high"] - part["saved"], color=COLOURS[0]
        )
        axes.bar_label(bars, fmt="%.1f", padding=3)
        axes.invert_yaxis()
        axes.margins(x=0.2)
        axes.set(title=learner, xlabel=f"Tests saved, n = {size}")
    return {"ablation": figure}


def describe(result: StudyResult) -> Iterator[str]:
    table = means(_savings(result), ["learner", "rule", "size"], ["saved"])
    yield (
        "## Tests saved by each rule\n\nThe extra tests when that rule alone is off, pooled over "
        "degrees. Rules can stand in for each other, so these do not add up. "
        f"{layout.INTERVALS}\n\n"
        + layout.cross_table(table, ["learner", "rule"], ["size"], "saved", 1)
    )
