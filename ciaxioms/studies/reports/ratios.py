"""The report for any study: each algorithm's tests as a share of the baseline's."""

from collections.abc import Iterator

import pandas as pd
from matplotlib.figure import Figure

from ciaxioms.rendering.escaping import markdown_text
from ciaxioms.studies.reports import layout
from ciaxioms.studies.results import StudyResult


def _compared(result: StudyResult) -> tuple[pd.DataFrame, str, str]:
    """The rows to show, their column and its meaning: ratios, or counts if there are none."""
    summary, baseline = result.summary, result.spec.baseline
    others = summary[(summary["algorithm"] != baseline) & summary["ratio"].notna()]
    if others.empty:
        return summary, "tests", "Tests run"
    return others, "ratio", f"Tests run, over those of {baseline}"


def draw(result: StudyResult) -> Figure:
    table, column, meaning = _compared(result)
    conditions = layout.varying(table, [axis for axis in result.experiment.axes if axis != "size"])
    split = layout.groups(table, [*(each for each in conditions if each != "degree"), "algorithm"])
    lines = ["degree"] if "degree" in conditions else []
    figure, panels = layout.panels(len(split))
    labels = [label for label, _ in layout.groups(table, lines)]
    for axes, (title, part) in zip(panels, split, strict=True):
        for label, line in layout.groups(part, lines):
            layout.draw_line(axes, line, "size", column, label, labels.index(label))
        axes.set(title=title, xlabel="Variables, n")
    figure.supylabel(meaning, fontsize="medium")
    layout.add_legend(figure)
    return figure


def describe(result: StudyResult) -> Iterator[str]:
    table, column, meaning = _compared(result)
    cells = layout.varying(table, result.experiment.axes)
    yield (
        f"## {markdown_text(meaning)}\n\nMeans over networks, with 95% confidence intervals.\n\n"
        + layout.cross_table(table, cells, ["algorithm"], column, 3 if column == "ratio" else 1)
    )
