"""Figures 12 and 13: quality and cost on samples of Bayesian networks."""

from collections.abc import Iterator

import pandas as pd
from matplotlib.figure import Figure

from ciaxioms.studies.reports import costs, layout
from ciaxioms.studies.reports.layout import Claim
from ciaxioms.studies.study_result import StudyResult

# What the paper reports (Section 5.1.3).
SHARES = {costs.PLAIN: 0.28, costs.PROPAGATING: 0.66}
IMPROVED = ("water", "hailfinder")


def applies(result: StudyResult) -> bool:
    return result.spec.kind == "bayesian" and costs.has_all_three(result)


def draw(result: StudyResult) -> dict[str, Figure]:
    return {
        "figure12": costs.by_rows(
            result.summary, ["network"], "hamming", "Normalised Hamming distance"
        ),
        "figure13": costs.by_rows(result.summary, ["network"], "weighted_tests", "Weighted tests"),
    }


def describe(result: StudyResult) -> Iterator[str]:
    cells = {other: costs.against(result, other) for other in SHARES}
    judges = (_similar, _improved, _share)
    yield layout.claims_section(judge(cells[other], other) for judge in judges for other in cells)
    yield (
        f'"Similar" is taken as within {costs.COMPARABLE}, averaged over sample sizes, and a share '
        f'of the cost as right within {100 * costs.ROUGHLY:.0f} points. The paper says "without '
        'propagation" for both shares; we read the 66% as being with it.'
    )
    for column, title, digits in (
        ("hamming", "Hamming distance", 4),
        ("weighted_tests", "Weighted tests", 0),
    ):
        yield f"## {title}\n\n{layout.INTERVALS}"
        yield layout.cross_table(result.summary, ["network", "rows"], ["algorithm"], column, digits)


def _gaps(cells: pd.DataFrame) -> "pd.Series[float]":
    return cells.groupby("network", sort=False)["hamming"].mean()


def _listed(gaps: "pd.Series[float]") -> str:
    return "GSIMN's differs by " + ", ".join(f"{gap:+.3f} on {name}" for name, gap in gaps.items())


def _similar(cells: pd.DataFrame, other: str) -> Claim:
    near = bool((_gaps(cells).abs() <= costs.COMPARABLE).all())
    return Claim("Hamming distances are similar", costs.NAMES[other], near, _listed(_gaps(cells)))


def _improved(cells: pd.DataFrame, other: str) -> Claim:
    text, gaps = (
        "GSIMN is nearer on Water and Hailfinder",
        _gaps(cells[cells["network"].isin(IMPROVED)]),
    )
    if gaps.empty:
        return Claim(text, costs.NAMES[other], None, "no such cell")
    return Claim(text, costs.NAMES[other], bool((gaps < 0).all()), _listed(gaps))


def _share(cells: pd.DataFrame, other: str) -> Claim:
    share, text = cells["share"].mean(), f"GSIMN costs {SHARES[other]:.0%} on average"
    return Claim(
        text, costs.NAMES[other], bool(abs(share - SHARES[other]) <= costs.ROUGHLY), f"{share:.0%}"
    )
