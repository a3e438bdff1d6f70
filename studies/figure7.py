"""Figure 7: the tests that a closure runs, over those that GSIMN runs."""

from collections.abc import Iterator

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ciaxioms.studies.reports import layout
from ciaxioms.studies.reports.layout import Claim
from ciaxioms.studies.study_result import StudyResult
from ciaxioms.support.escaping import markdown_text

# What the paper reports (Section 5.1.1).
PLATEAU_FROM, LARGEST, FLOOR = 9, 12, 0.95
DIP_SIZE, DIP_DEGREE = 5, 1

_TITLES = {
    "gsimn-fch": "GSIMN-FCH: every contrapositive",
    "gsimn-fch-restricted": "GSIMN-FCH: Intersection forwards only",
}


def _cells(result: StudyResult) -> pd.DataFrame:
    summary = result.summary
    return summary[(summary["algorithm"] != "gsimn") & summary["ratio"].notna()]


def applies(result: StudyResult) -> bool:
    as_in_paper = layout.is_papers_design(result.spec, "exact") and result.spec.baseline == "gsimn"
    return as_in_paper and not _cells(result).empty


def draw(result: StudyResult) -> dict[str, Figure]:
    cells = _cells(result)
    split = layout.groups(cells, ["algorithm"])
    figure, panels = layout.panels(len(split))
    for axes, (algorithm, part) in zip(panels, split, strict=True):
        for index, (label, line) in enumerate(layout.groups(part, ["degree"])):
            layout.draw_line(axes, line, "size", "ratio", label, index, band=("min", "max"))
            # Lines often coincide at 1, so each marker is smaller than the one under it.
            axes.lines[-1].set_markersize(max(7.5 - 1.6 * index, 2.5))
        _mark_claims(axes, part["size"].min(), part["size"].max())
        axes.set(title=_TITLES.get(algorithm, algorithm), xlabel="Variables, n")
    panels[0].set_ylabel("Tests run, over those of GSIMN")
    panels[0].set_ylim(min(cells["ratio_min"].min(), 0.93) - 0.005, 1.012)
    panels[-1].text(
        0.98,
        0.02,
        f"Means of {result.spec.runs} networks; bands span their range",
        transform=panels[-1].transAxes,
        horizontalalignment="right",
        fontsize="small",
        color="#555555",
    )
    layout.add_legend(figure)
    return {"figure7": figure}


def _mark_claims(axes: Axes, smallest: int, largest: int) -> None:
    if smallest <= LARGEST and largest >= PLATEAU_FROM:
        span = max(smallest, PLATEAU_FROM), min(largest, LARGEST)
        axes.plot(span, (1, 1), color="#c8c8c8", linewidth=11, zorder=1, label="Paper: exactly 1")
    if smallest < PLATEAU_FROM:
        span = smallest, min(largest, PLATEAU_FROM - 1)
        axes.plot(span, (FLOOR, FLOOR), "k--", linewidth=0.9, label=f"Paper: above {FLOOR}")
    if smallest <= DIP_SIZE <= largest:
        label = f"Paper: lower at n = {DIP_SIZE}, τ = {DIP_DEGREE}"
        axes.plot(DIP_SIZE, FLOOR - 0.004, "kv", fillstyle="none", markersize=6, label=label)


def describe(result: StudyResult) -> Iterator[str]:
    cells = _cells(result)
    split = layout.groups(cells, ["algorithm"])
    judges = (_plateau, _floor, _dip)
    yield layout.claims_section(judge(name, part) for judge in judges for name, part in split)
    yield (
        "The paper does not say which contrapositives its prover used, so each reading is judged. "
        "A cell is a size n with a degree τ, and its ratio is the mean of its networks' ratios. "
        "A verdict is about these networks: with few of them, another seed can move a cell "
        f"across {FLOOR}."
    )
    largest = cells[cells["size"] == cells["size"].max()]
    yield (
        f"The paper's prover did not finish n = {LARGEST + 1} in two days. Here a run at "
        f"n = {largest['size'].iloc[0]} took {largest['seconds'].mean():.2g} s on average."
    )
    for algorithm, part in split:
        yield f"## {markdown_text(algorithm)} over gsimn\n\n{layout.INTERVALS}"
        yield layout.cross_table(part, ["size"], ["degree"], "ratio")


def _lowest(cells: pd.DataFrame) -> str:
    cell = cells.nsmallest(1, "ratio").iloc[0]
    return f"lowest {cell['ratio']:.3f} at n = {cell['size']}, τ = {cell['degree']:g}"


def _is_dip(cells: pd.DataFrame) -> "pd.Series[bool]":
    return (cells["size"] == DIP_SIZE) & (cells["degree"] == DIP_DEGREE)


def _plateau(algorithm: str, cells: pd.DataFrame) -> Claim:
    text = f"The ratio is exactly 1 for n ≥ {PLATEAU_FROM}"
    cells = cells[cells["size"] >= PLATEAU_FROM]
    if cells.empty:
        return Claim(text, algorithm, None, "no such cell")
    exact = (cells["ratio_min"] == 1) & (cells["ratio_max"] == 1)
    evidence = f"1 in {exact.sum()} of {len(cells)} cells"
    if not exact.all():
        evidence += f"; {_lowest(cells)}"
    return Claim(text, algorithm, bool(exact.all()), evidence)


def _floor(algorithm: str, cells: pd.DataFrame) -> Claim:
    text = f"Below n = {PLATEAU_FROM} it is above {FLOOR}, but for one cell"
    cells = cells[(cells["size"] < PLATEAU_FROM) & ~_is_dip(cells)]
    if cells.empty:
        return Claim(text, algorithm, None, "no such cell")
    above = cells["ratio"].round(12) > FLOOR
    evidence = f"above in {above.sum()} of {len(cells)} other cells"
    if cells["ratio"].min() < 1:
        evidence += f"; {_lowest(cells)}"
    return Claim(text, algorithm, bool(above.all()), evidence)


def _dip(algorithm: str, cells: pd.DataFrame) -> Claim:
    text = f"That cell, at or below {FLOOR}, is n = {DIP_SIZE}, τ = {DIP_DEGREE}"
    dip = cells.loc[_is_dip(cells), "ratio"]
    if dip.empty:
        return Claim(text, algorithm, None, "no such cell")
    return Claim(text, algorithm, bool(round(dip.iloc[0], 12) <= FLOOR), f"{dip.iloc[0]:.3f}")
