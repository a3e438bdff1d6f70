"""Figures 8 to 11: quality, cost and time on samples of random binary networks."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from ciaxioms.rendering.figures import COLOURS
from ciaxioms.studies.reports import costs, layout
from ciaxioms.studies.reports.layout import Claim
from ciaxioms.studies.study_result import StudyResult

# What the paper reports (Section 5.1.2).
FIGURES, ROWS = {50: "figure8", 75: "figure9"}, 20_000
EXCEPTIONS = {(4, 2), (8, 1.5)}


def applies(result: StudyResult) -> bool:
    return layout.is_papers_design(result.spec, "sampled") and costs.has_all_three(result)


def draw(result: StudyResult) -> dict[str, Figure]:
    summary, figures = result.summary, {}
    for size in result.spec.sizes:
        figures[FIGURES.get(size, f"hamming-{size}")] = costs.by_rows(
            summary[summary["size"] == size],
            ["degree", "log_odds"],
            "hamming",
            f"Normalised Hamming distance, n = {size}",
        )
    figures["figure10"] = _bars(summary[summary["rows"] == max(result.spec.rows)])
    size, log_odds = max(result.spec.sizes), min(result.spec.log_odds)
    timed = summary[(summary["size"] == size) & (summary["log_odds"] == log_odds)]
    meaning = f"Seconds, n = {size}, θ = {log_odds}"
    figures["figure11"] = costs.by_rows(timed, ["degree"], "seconds", meaning)
    return figures


def _bars(table: pd.DataFrame) -> Figure:
    split = layout.groups(table, ["size", "log_odds"])
    figure, panels = layout.panels(len(split))
    for axes, (title, part) in zip(panels, split, strict=True):
        lines = layout.groups(part, ["algorithm"])
        for index, (name, line) in enumerate(lines):
            places = np.arange(len(line)) + 0.8 * ((index + 0.5) / len(lines) - 0.5)
            margins = line["weighted_tests_high"] - line["weighted_tests"]
            look: dict[str, Any] = {
                "color": COLOURS[index % len(COLOURS)],
                "label": costs.NAMES.get(name, name),
            }
            axes.bar(places, line["weighted_tests"], 0.8 / len(lines), yerr=margins, **look)
            axes.set_xticks(range(len(line)), [f"τ = {degree:g}" for degree in line["degree"]])
        axes.set_title(title)
    figure.supylabel(f"Weighted tests, N = {table['rows'].max():,}", fontsize="medium")
    layout.add_legend(figure)
    return figure


def describe(result: StudyResult) -> Iterator[str]:
    plain, propagating = (costs.against(result, name) for name in (costs.PLAIN, costs.PROPAGATING))
    expected = [
        cell not in EXCEPTIONS
        for cell in zip(propagating["degree"], propagating["log_odds"], strict=True)
    ]
    sparse = plain[(plain["degree"] == 1) & (plain["log_odds"] == 1)]
    yield layout.claims_section(
        [
            _comparable(plain, costs.PLAIN),
            _comparable(propagating, costs.PROPAGATING),
            _cheaper("GSIMN costs less in every cell", plain, costs.PLAIN, 1),
            _cheaper(
                "GSIMN costs less in all but two named cells",
                propagating[expected],
                costs.PROPAGATING,
                1,
            ),
            _cheaper("At τ = 1, θ = 1, it saves more than half", sparse, costs.PLAIN, 0.5),
            _faster(propagating),
        ]
    )
    yield (
        f'"Comparable" is taken as within {costs.COMPARABLE} in every cell. Costs are weighted '
        f"tests at N = {ROWS:,}. The paper does not say how it drew the networks' parameters, and "
        "our tests take microseconds, so that inference is a larger share of the time than it was."
    )
    largest = result.summary[result.summary["rows"] == max(result.spec.rows)]
    for column, title, digits in (
        ("hamming", "Hamming distance", 4),
        ("weighted_tests", "Weighted tests", 0),
    ):
        yield f"## {title} at N = {max(result.spec.rows):,}\n\n{layout.INTERVALS}"
        yield layout.cross_table(
            largest, ["size", "degree", "log_odds"], ["algorithm"], column, digits
        )


def _comparable(cells: pd.DataFrame, other: str) -> Claim:
    near = cells["hamming"].abs() <= costs.COMPARABLE
    evidence = (
        f"so in {near.sum()} of {len(cells)} cells; GSIMN's is from "
        f"{cells['hamming'].min():+.4f} to {cells['hamming'].max():+.4f} away"
    )
    return Claim("Hamming distances are comparable", costs.NAMES[other], bool(near.all()), evidence)


def _cheaper(text: str, cells: pd.DataFrame, other: str, bound: float) -> Claim:
    shares = cells.loc[cells["rows"] == ROWS, "share"]
    if shares.empty:
        return Claim(text, costs.NAMES[other], None, "no such cell")
    evidence = (
        f"so in {(shares < bound).sum()} of {len(shares)} cells; "
        f"it costs {shares.min():.0%} to {shares.max():.0%}"
    )
    return Claim(text, costs.NAMES[other], bool((shares < bound).all()), evidence)


def _faster(cells: pd.DataFrame) -> Claim:
    text, other = "At n = 75, θ = 1, GSIMN takes less time", costs.NAMES[costs.PROPAGATING]
    faster = cells.loc[(cells["size"] == 75) & (cells["log_odds"] == 1), "seconds"] < 0
    verdict = bool(faster.all()) if len(faster) else None
    return Claim(text, other, verdict, f"so in {faster.sum()} of {len(faster)} cells")
