"""How many of PC's tests follow from its earlier ones, and how many of those each method finds."""

from collections.abc import Iterator
from itertools import islice

import pandas as pd
from matplotlib.figure import Figure
from matplotlib.ticker import PercentFormatter

from ciaxioms.semantics.directed.dag_search import DagSearch
from ciaxioms.statements import SetFact
from ciaxioms.studies.reports import layout
from ciaxioms.studies.study_result import StudyResult
from ciaxioms.studies.summary import finished_runs
from ciaxioms.support.escaping import markdown_table

from ._shapes import facts_of, shape_section

PLAIN, COMPLETE = "pc", "pc-complete"
_SHAPES_SHOWN = 6


def applies(result: StudyResult) -> bool:
    return result.spec.baseline == PLAIN and not _savings(result).empty


def _savings(result: StudyResult) -> pd.DataFrame:
    table = result.summary.dropna(subset="ratio")
    table = table[table["algorithm"] != PLAIN]
    return table.assign(
        saved=1 - table["ratio"],
        saved_low=1 - table["ratio_high"],
        saved_high=1 - table["ratio_low"],
    )


def draw(result: StudyResult) -> dict[str, Figure]:
    table, varied = layout.conditions(_savings(result), result.spec, result.experiment.axes)
    split = layout.groups(table, [axis for axis in varied if axis != "size"])
    figure, panels = layout.panels(len(split))
    for axes, (title, part) in zip(panels, split, strict=True):
        for name, line in layout.groups(part, ["algorithm"]):
            layout.draw_line(
                axes, line, "size", "saved", name, result.spec.algorithms.index(name) - 1
            )
        axes.set(title=title, xlabel="Variables, n", ylim=(0, 1))
        axes.yaxis.set_major_formatter(PercentFormatter(1))
    panels[0].set_ylabel("Share of PC's tests saved")
    layout.add_legend(figure, columns=3)
    return {"directed": figure}


def describe(result: StudyResult) -> Iterator[str]:
    finished = finished_runs(result.runs)
    tests = finished.pivot(
        index=list(result.experiment.key[:-1]), columns="algorithm", values="tests"
    )
    names = [name for name in result.spec.algorithms if name in tests and name != PLAIN]
    if len(shared := tests.dropna()):
        saved = shared[PLAIN].sum() - shared.sum()
        possible = saved.get(COMPLETE, 0)
        rows = (
            [
                name,
                f"{saved[name]:,.0f}",
                f"{saved[name] / shared[PLAIN].sum():.1%}",
                f"{saved[name] / possible:.1%}" if possible else "",
            ]
            for name in names
        )
        header = ["Learner", "Tests saved", "Of PC's tests", f"Of those that {COMPLETE} saves"]
        yield (
            f"## Findings\n\nPC ran {shared[PLAIN].sum():,.0f} tests on the {len(shared):,} "
            "networks on which every learner ran. These are totals, so large and dense networks "
            "count most. "
            f"The search left {finished['undecided'].sum():,.0f} queries undecided.\n\n"
            + markdown_table(header, rows)
        )
    yield f"## Share of PC's tests saved\n\n{layout.INTERVALS}"
    cells = layout.varying(result.summary, result.experiment.axes)
    yield layout.cross_table(_savings(result), cells, ["algorithm"], "saved", 2)
    if not result.gaps.empty:
        yield from _shapes(result.gaps)


def _shapes(gaps: pd.DataFrame) -> Iterator[str]:
    counts, found = gaps["shape"].value_counts(), gaps.groupby("shape")["pc_plus"].sum()
    yield (
        f"## What the gaussoid closure misses\n\nOn up to {gaps['size'].max()} variables it missed "
        f"{len(gaps):,} inferences, of which pc-plus finds {found.sum():,}. They have "
        f"{len(counts):,} shapes, up to renaming, and {(counts == 1).sum():,} of those occur once. "
        "No premise of an example can be left out. Many shapes hold only because the graph has no "
        "further variable to be a common cause. The commonest follow, then the commonest that also "
        "hold when any two variables may have a hidden cause or effect."
    )
    ranked = list(counts.index)
    robust = list(islice(filter(_allows_hidden_variables, ranked), _SHAPES_SHOWN))
    for shape in dict.fromkeys([*ranked[:_SHAPES_SHOWN], *robust]):
        scope = "It allows" if shape in robust else "It fails with"
        remark = f", of which pc-plus finds {found[shape]:,}. {scope} hidden variables."
        yield shape_section(gaps, shape, remark)


def _allows_hidden_variables(shape: str) -> bool:
    size, (*premises, conclusion) = facts_of(shape)
    facts = map(SetFact.from_fact, [*premises, conclusion.negated()])
    return DagSearch(size, hidden=True, selection=True).fit(list(facts)) is None
