"""Figure 7 past the limits of a closure.

The closure derives all that gsimn-plus infers, and nothing that does not follow. So its tests lie
between those of gsimn-plus and those of complete inference, and are known where the two agree.
"""

from collections.abc import Iterator

import pandas as pd
from matplotlib.figure import Figure

from ciaxioms.studies.reports import layout
from ciaxioms.studies.study_result import StudyResult
from ciaxioms.studies.summary import finished_runs, means
from ciaxioms.support.escaping import markdown_table

from .completeness import CLOSURE, COMPLETE, PLUS


def applies(result: StudyResult) -> bool:
    ran = set(finished_runs(result.runs)["algorithm"])
    return result.spec.kind == "exact" and ran >= {"gsimn", PLUS, COMPLETE}


def _networks(result: StudyResult) -> pd.DataFrame:
    finished, key = finished_runs(result.runs), list(result.experiment.key[:-1])
    tests, undecided = (
        finished.pivot(index=key, columns="algorithm", values=column)
        for column in ("tests", "undecided")
    )
    table = tests.assign(fewest=tests[COMPLETE] - undecided[COMPLETE]).dropna(
        subset=["gsimn", PLUS, COMPLETE]
    )
    return table.assign(
        most=table[PLUS] / table["gsimn"],
        least=table["fewest"] / table["gsimn"],
        exact=table[PLUS] == table["fewest"],
    ).reset_index()


def _cells(result: StudyResult) -> tuple[pd.DataFrame, list[str]]:
    axes = result.experiment.axes
    cells = means(_networks(result), axes, ["most", "least"]).sort_values("size", kind="stable")
    cells, varied = layout.conditions(cells, result.spec, axes)
    return cells, [axis for axis in varied if axis != "size"]


def draw(result: StudyResult) -> dict[str, Figure]:
    figure, (axes,) = layout.panels(1)
    cells, lines = _cells(result)
    cells["most_low"] = cells["least_low"]
    for index, (label, line) in enumerate(layout.groups(cells, lines)):
        layout.draw_line(axes, line, "size", "most", label, index)
    axes.axhline(1, color="#999999", linewidth=0.9)
    axes.set(title="GSIMN-FCH", xlabel="Variables, n", ylabel="Tests run, over those of GSIMN")
    layout.add_legend(figure)
    return {"figure7": figure}


def describe(result: StudyResult) -> Iterator[str]:
    networks = _networks(result)
    lines = [
        f"{PLUS} and complete inference agree on {networks['exact'].sum():,} of {len(networks):,} "
        "networks. On those, the closure's tests are known exactly without computing it."
    ]
    if CLOSURE in networks:
        ran = networks.dropna(subset=CLOSURE)
        inside = ran[CLOSURE].between(ran["fewest"], ran[PLUS]).sum()
        lines.append(
            f"The closure itself ran on {len(ran):,}, and is within the bounds on {inside:,}."
        )
    yield "## Findings\n\n" + "\n".join(f"- {line}" for line in lines)
    cells, across = _cells(result)
    headings = [heading for heading, _ in layout.groups(cells, across)]
    rows = []
    for size, part in layout.groups(cells, ["size"]):
        shown = {name: _ratio(cell.iloc[0]) for name, cell in layout.groups(part, across)}
        rows.append([size, *(shown.get(heading, "") for heading in headings)])
    yield (
        f"## Tests of GSIMN-FCH, over those of GSIMN\n\n{layout.INTERVALS} Where the bounds "
        f"differ, both are given.\n\n{markdown_table(['', *headings], rows)}"
    )


def _ratio(cell: "pd.Series[float]") -> str:
    lower = f"{cell['least']:.4f} to " if cell["least"] < cell["most"] else ""
    return lower + layout.interval(cell, "most", 4)
