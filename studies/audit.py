"""The share of each driver's tests that follow from its earlier ones, under each axiom system."""

from collections.abc import Iterator

import pandas as pd
from matplotlib.figure import Figure
from matplotlib.ticker import PercentFormatter

from ciaxioms.studies.reports import layout
from ciaxioms.studies.study_result import StudyResult
from ciaxioms.studies.summary import finished_runs
from ciaxioms.support.escaping import markdown_table, markdown_text

from ._shapes import shape_section

_NETWORK = ["topology", "size", "degree", "hidden"]
_SHAPES_SHOWN = 5


def applies(result: StudyResult) -> bool:
    return result.spec.kind == "audit" and not finished_runs(result.runs).empty


def _sound(result: StudyResult) -> pd.DataFrame:
    """The cells with no clash. With an exact oracle, a clash means that the axioms do not hold."""
    return result.summary[result.summary["clashes"] == 0]


def draw(result: StudyResult) -> dict[str, Figure]:
    figures, table = {}, _sound(result)
    for hidden, some in table.groupby("hidden"):
        split = layout.groups(some, ["algorithm", *layout.varying(some, ["topology", "degree"])])
        figure, panels = layout.panels(len(split), columns=min(some["degree"].nunique(), 4))
        split.sort(key=lambda each: result.spec.algorithms.index(each[1]["algorithm"].iloc[0]))
        for axes, (title, part) in zip(panels, split, strict=True):
            for name, line in layout.groups(part, ["axioms"]):
                layout.draw_line(axes, line, "size", "share", name, result.spec.axioms.index(name))
            axes.set(title=title, xlabel="Observed variables, n", ylim=(0, 1))
            axes.yaxis.set_major_formatter(PercentFormatter(1))
        figure.supylabel("Share of distinct tests that follow", fontsize="medium")
        figure.suptitle(f"Hidden variables: {hidden}", size=10)
        layout.add_legend(figure)
        figures[f"audit-{hidden}-hidden"] = figure
    return figures


def describe(result: StudyResult) -> Iterator[str]:
    table, runs = _sound(result), finished_runs(result.runs)
    rows = (
        [driver, hidden, *(_span(part[part["axioms"] == name]) for name in result.spec.axioms)]
        for driver in result.spec.algorithms
        for hidden, part in table[table["algorithm"] == driver].groupby("hidden")
    )
    yield (
        "## Findings\n\nA run's *share* is the tests that follow from its earlier ones, over all "
        "its tests. A test that is asked twice counts once. These are the lowest and highest mean "
        "shares over the sizes and degrees, which the tables below give one by one. The search "
        f"left {runs['undecided'].sum():,.0f} tests undecided.\n\n"
        + markdown_table(["Driver", "Hidden variables", *result.spec.axioms], rows)
    )
    if len(unsound := result.summary[result.summary["clashes"] > 0]):
        names = markdown_text(", ".join(unsound["axioms"].unique()))
        yield (
            f"Under {names}, true results clashed in {len(unsound):,} cells, which the axioms do "
            "not fit. Such cells are left out of this report, and are in `summary.csv`."
        )
    varied = layout.varying(table, _NETWORK)
    for driver, part in layout.groups(table, ["algorithm"]):
        yield f"## {markdown_text(driver)}\n\n{layout.INTERVALS}"
        yield layout.cross_table(part, varied, ["axioms"], "share", 2)
    yield from _quick(runs.merge(table[[*_NETWORK, "axioms", "algorithm"]]))
    yield from _shapes(result.gaps)


def _span(cells: pd.DataFrame) -> str:
    if cells.empty:
        return ""
    low, high = f"{cells['share'].min():.0%}", f"{cells['share'].max():.0%}"
    return low if low == high else f"{low} to {high}"


def _quick(runs: pd.DataFrame) -> Iterator[str]:
    rows = []
    for place, part in runs.dropna(subset="quick").groupby(["axioms", "algorithm", "hidden"]):
        cells = part.groupby(_NETWORK)[["quick", "follows"]].sum().query("follows > 0")
        if len(shares := cells["quick"] / cells["follows"]):
            quick, follows = cells.sum()
            spread = f"{shares.min():.0%} to {shares.max():.0%}"
            rows.append([*place, f"{follows:,.0f}", f"{quick / follows:.0%}", spread])
    if rows:
        header = ["Axioms", "Driver", "Hidden", "Follow", "Found quickly", "By size and degree"]
        yield (
            "## What the quick rules find\n\nOf the tests that follow, this share is found with no "
            "search. In the totals, large and dense networks count most.\n\n"
            + markdown_table(header, rows)
        )


def _shapes(gaps: pd.DataFrame) -> Iterator[str]:
    for axioms, some in gaps.groupby("axioms"):
        counts, found = some["shape"].value_counts(), some.groupby("shape")["quick"].sum()
        yield (
            f"## What follows under {markdown_text(axioms)}, and not under the gaussoid axioms\n\n"
            f"From each run on up to {some['size'].max()} variables, up to ten such tests were "
            f"drawn. These {len(some):,} have {len(counts):,} shapes, up to renaming, and the "
            f"quick rules find {found.sum():,} of them."
        )
        for shape in counts.index[:_SHAPES_SHOWN]:
            yield shape_section(some, shape, f", of which the quick rules find {found[shape]:,}.")
