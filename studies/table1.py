"""Table 1 and Figure 14: cost and accuracy on real data."""

from collections.abc import Iterator

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from ciaxioms.rendering.figures import line_style
from ciaxioms.studies.kinds.real_data import missing_data
from ciaxioms.studies.paper_tables import TABLE_1
from ciaxioms.studies.reports import costs, layout
from ciaxioms.studies.reports.layout import Claim
from ciaxioms.studies.study_result import StudyResult
from ciaxioms.support.escaping import markdown_table, markdown_text

# What the paper reports (Section 5.2).
LARGEST_SAVINGS = {costs.PLAIN: 0.82, costs.PROPAGATING: 0.60}
_TIE = 0.0005


def applies(result: StudyResult) -> bool:
    return result.spec.kind == "tables" and costs.has_all_three(result)


def draw(result: StudyResult) -> dict[str, Figure]:
    figure = Figure(figsize=(8, 6))
    above, below = figure.subplots(2, sharex=True)
    for index, other in enumerate(LARGEST_SAVINGS):
        cells, look = costs.against(result, other), line_style(index)
        places, label = np.arange(len(cells)) + 0.4 * index - 0.2, f"Against {costs.NAMES[other]}"
        margins = {
            column: cells[f"{column}_high"] - cells[column] for column in ("share", "accuracy")
        }
        above.errorbar(places, cells["share"], margins["share"], linestyle="", label=label, **look)
        below.bar(places, cells["accuracy"], 0.4, yerr=margins["accuracy"], color=look["color"])
        reported = [
            (place, TABLE_1[name])
            for place, name in zip(places, cells["dataset"], strict=True)
            if name in TABLE_1
        ]
        for place, paper in reported:
            share = paper.weighted_tests[2] / paper.weighted_tests[index]
            above.plot(place, share, "kx", label="Paper")
            below.plot(place, paper.accuracy[2] - paper.accuracy[index], "kx")
        below.set_xticks(
            range(len(cells)), cells["dataset"], rotation=50, ha="right", rotation_mode="anchor"
        )
    above.set(ylabel="GSIMN's share of weighted tests", ylim=(0, 1.1))
    below.set_ylabel("GSIMN's gain in accuracy")
    layout.add_legend(figure)
    return {"figure14": figure}


def describe(result: StudyResult) -> Iterator[str]:
    cells = {other: costs.against(result, other) for other in LARGEST_SAVINGS}
    claims = [judge(cells[other], other) for judge in (_always, _largest) for other in cells]
    yield layout.claims_section([*claims, _accuracy(cells[costs.PROPAGATING])])
    if missing := missing_data(result.spec):
        yield "## Missing data sets\n\n" + "\n".join(f"- {markdown_text(line)}" for line in missing)
    yield (
        f"## Table 1\n\nOurs are means over {result.spec.runs} random thirds, with the paper's "
        "figures in brackets. Each group of three is GSMN\\* without propagation, GSMN\\* and "
        "GSIMN. We set identifiers and constant columns aside and use all the others, so n can "
        "differ. The paper's own table gives crx a saving of 69% against GSMN\\*, where its text "
        "says 60%. Every learner here has line 22 of Algorithm 3. The study "
        "line22-tables also runs them without it."
    )
    header = ["Data set", "n", "N", "Weighted tests", "", "", "Accuracy", "", ""]
    yield markdown_table(
        header, (_row(name, part) for name, part in layout.groups(result.summary, ["dataset"]))
    )


def _row(name: str, part: pd.DataFrame) -> list[str]:
    ours = part.set_index("algorithm").reindex(list(costs.NAMES))
    cells = [f"{part[column].iloc[0]:,}" for column in ("size", "rows")]
    cells += [f"{cost:,.0f}" for cost in ours["weighted_tests"]]
    cells += [f"{accuracy:.3f}" for accuracy in ours["accuracy"]]
    if paper := TABLE_1.get(name):
        theirs = [f"{count:,}" for count in (paper.variables, paper.rows, *paper.weighted_tests)]
        theirs += [f"{accuracy:.3f}" for accuracy in paper.accuracy]
        cells = [f"{cell} ({other})" for cell, other in zip(cells, theirs, strict=True)]
    return [name, *cells]


def _always(cells: pd.DataFrame, other: str) -> Claim:
    cheaper, dearer = (cells["share"] < 1).sum(), (cells["share"] > 1).sum()
    evidence = f"less on {cheaper}, the same on {len(cells) - cheaper - dearer}, more on {dearer}"
    return Claim(
        "GSIMN costs less on every set", costs.NAMES[other], bool(cheaper == len(cells)), evidence
    )


def _largest(cells: pd.DataFrame, other: str) -> Claim:
    best = cells.nsmallest(1, "share").iloc[0]
    close = abs(1 - best["share"] - LARGEST_SAVINGS[other]) <= costs.ROUGHLY
    verdict = bool(close and best["dataset"] == "crx") if "crx" in set(cells["dataset"]) else None
    text = f"The largest saving is {LARGEST_SAVINGS[other]:.0%}, on crx"
    return Claim(
        text, costs.NAMES[other], verdict, f"{1 - best['share']:.0%}, on {best['dataset']}"
    )


def _accuracy(cells: pd.DataFrame) -> Claim:
    better, worse = int((cells["accuracy"] > _TIE).sum()), int((cells["accuracy"] < -_TIE).sum())
    verdict = better >= 11 and worse <= 2 if set(cells["dataset"]) == TABLE_1.keys() else None
    evidence = f"better on {better}, tied on {len(cells) - better - worse}, worse on {worse}"
    text = "Its accuracy is better on 11 sets, tied on 6 and worse on 2"
    return Claim(text, costs.NAMES[costs.PROPAGATING], verdict, evidence)
