"""A learner that chooses its tests, beside GSIMN and the fewest tests that any learner needs."""

from collections.abc import Iterator
from math import comb, log2

import pandas as pd
from matplotlib.figure import Figure
from matplotlib.ticker import NullLocator

from ciaxioms.studies.reports import layout
from ciaxioms.studies.study_result import StudyResult
from ciaxioms.studies.summary import finished_runs, means
from ciaxioms.support.escaping import markdown_table


def applies(result: StudyResult) -> bool:
    compared = set(result.summary.dropna(subset="ratio")["algorithm"])
    return layout.is_papers_design(result.spec, "exact") and compared >= {"gsimn", "adaptive"}


def information_bound(size: int, edges: int) -> float:
    """The yes-or-no answers that it takes to name one of the graphs with so many edges.

    >>> information_bound(4, 0), round(information_bound(100, 100))
    (0.0, 701)
    """
    return log2(comb(comb(size, 2), edges))


def _bounds(result: StudyResult) -> pd.DataFrame:
    runs = finished_runs(result.runs).query("algorithm == 'adaptive'")
    networks = zip(runs["size"], runs["edges"], strict=True)
    bits = [information_bound(size, len(edges.split())) for size, edges in networks]
    return means(runs.assign(tests=bits), ["size", "degree"], ["tests"])


def draw(result: StudyResult) -> dict[str, Figure]:
    table = pd.concat([result.summary, _bounds(result).assign(algorithm="information bound")])
    split = layout.groups(table, ["degree"])
    figure, panels = layout.panels(len(split), columns=2)
    for axes, (title, part) in zip(panels, split, strict=True):
        for index, (name, line) in enumerate(layout.groups(part, ["algorithm"])):
            layout.draw_line(axes, line, "size", "tests", name, index)
        axes.set(title=title, xlabel="Variables, n", yscale="log")
        axes.yaxis.set(major_formatter="{x:,.0f}", minor_locator=NullLocator())
    figure.supylabel("Tests run", fontsize="medium")
    layout.add_legend(figure)
    return {"adaptive": figure}


def describe(result: StudyResult) -> Iterator[str]:
    ours = result.summary.query("algorithm == 'adaptive'")
    cells = ours.merge(_bounds(result), on=["size", "degree"], suffixes=("", "_bound"))
    rows = (
        [cell["size"], f"{cell['degree']:g}", layout.interval(cell, "tests", 0)]
        + [f"{cell['tests_bound']:,.0f}"]
        + [layout.interval(cell, column) for column in ("ratio", "weighted_ratio")]
        for _, cell in cells.iterrows()
    )
    header = ["n", "τ", "Tests", "Information bound", "Over GSIMN's", "Weighted, over GSIMN's"]
    yield f"## The tests of adaptive\n\n{layout.INTERVALS}\n\n{markdown_table(header, rows)}"
    yield (
        "The information bound is the number of bits that name one graph among those with as many "
        "edges. No learner needs fewer tests on average. Sparse graphs need many more, since each "
        "pair of connected components takes a test of its own."
    )
