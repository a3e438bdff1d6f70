"""The report for any study: each algorithm's tests as a share of the baseline's."""

from collections.abc import Iterator

import pandas as pd
from matplotlib.figure import Figure

from ciaxioms.studies.reports import layout
from ciaxioms.studies.study_result import StudyResult
from ciaxioms.support.escaping import markdown_text

_MOST_PANELS = 12
_MEASURES = {"hamming": "Normalised Hamming distance", "accuracy": "Accuracy"}


def applies(result: StudyResult) -> bool:
    return True


def _compared(result: StudyResult) -> tuple[pd.DataFrame, str, str]:
    """The rows to show, their column and its meaning: ratios, or counts if there are none."""
    summary, baseline = result.summary, result.spec.baseline
    others = summary[(summary["algorithm"] != baseline) & summary["ratio"].notna()]
    if others.empty:
        return summary, "tests", "Tests run"
    return others, "ratio", f"Tests run, over those of {baseline}"


def draw(result: StudyResult) -> dict[str, Figure]:
    table, column, meaning = _compared(result)
    table, varied = layout.conditions(table, result.spec, result.experiment.axes)
    x = "rows" if "rows" in varied else "size"
    lines = ["degree"] if "degree" in varied else ["algorithm"]
    split_by = [axis for axis in (*varied, "algorithm") if axis not in (x, *lines)]
    split = layout.groups(table, split_by)[:_MOST_PANELS]
    figure, panels = layout.panels(len(split))
    labels = [label for label, _ in layout.groups(table, lines)]
    for axes, (title, part) in zip(panels, split, strict=True):
        for label, line in layout.groups(part, lines):
            layout.draw_line(axes, line, x, column, label, labels.index(label))
        axes.set(title=title, xlabel="Rows, N" if x == "rows" else "Variables, n")
    figure.supylabel(meaning, fontsize="medium")
    layout.add_legend(figure)
    return {"figure": figure}


def describe(result: StudyResult) -> Iterator[str]:
    cells = layout.varying(result.summary, result.experiment.axes)
    others = [
        (result.summary, *measure) for measure in _MEASURES.items() if measure[0] in result.runs
    ]
    for table, column, meaning in [_compared(result), *others]:
        digits = 1 if column == "tests" else 3
        yield (
            f"## {markdown_text(meaning)}\n\n{layout.INTERVALS}\n\n"
            + layout.cross_table(table, cells, ["algorithm"], column, digits)
        )
