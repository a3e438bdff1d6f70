"""How often each rule's inferences are wrong on sampled data, and what is to blame."""

from collections.abc import Iterator

import pandas as pd
from matplotlib.figure import Figure
from matplotlib.ticker import NullLocator

from ciaxioms.engines.triangle import TriangleEngine
from ciaxioms.studies.kinds.error_tracing import CAUSES, KINDS, MEASURES
from ciaxioms.studies.reports import layout
from ciaxioms.studies.study_result import StudyResult
from ciaxioms.studies.summary import finished_runs, means
from ciaxioms.support.escaping import markdown_table

_NAMES = {"d-test": "test says dependent", "i-test": "test says independent"}


def applies(result: StudyResult) -> bool:
    return result.spec.kind == "errors" and not _gsimn(result).empty


def _gsimn(result: StudyResult) -> pd.DataFrame:
    return finished_runs(result.runs).query("algorithm == 'gsimn'")


def _networks(result: StudyResult) -> list[str]:
    """The axes that tell the networks apart."""
    runs = result.runs[~result.runs["topology"].isin(result.spec.networks)]
    return ["topology", *layout.varying(runs, ["size", "degree", "log_odds", "ordering"])]


def _edges(result: StudyResult) -> pd.DataFrame:
    runs = finished_runs(result.runs)
    runs = runs.assign(wrong=runs["extra_edges"] + runs["missing_edges"])
    return means(runs, [*_networks(result), "alpha", "rows", "algorithm"], ["wrong"])


def draw(result: StudyResult) -> dict[str, Figure]:
    table = _edges(result)
    split = layout.groups(table, [*_networks(result), "alpha"])
    figure, panels = layout.panels(len(split), min(table["alpha"].nunique(), 4))
    for axes, (title, part) in zip(panels, split, strict=True):
        for index, (name, line) in enumerate(layout.groups(part, ["algorithm"])):
            layout.draw_line(axes, line, "rows", "wrong", name, index)
        axes.set(title=title, xlabel="Rows, N", xscale="log")
        axes.set_xticks(sorted(set(part["rows"])))
        axes.xaxis.set(major_formatter="{x:,.0f}", minor_locator=NullLocator())
    panels[0].set_ylim(bottom=0)
    figure.supylabel("Wrong edges", fontsize="medium")
    layout.add_legend(figure)
    return {"errors": figure}


def _share(part: float, whole: float) -> str:
    return f"{part / whole:.1%}" if whole else ""


def describe(result: StudyResult) -> Iterator[str]:
    runs, networks = _gsimn(result), _networks(result)
    rows = []
    for name, part in layout.groups(runs, networks):
        total = part[list(MEASURES)].sum()
        for rule in TriangleEngine.RULES:
            wrong = total[f"{rule} wrong"]
            blame = (_share(total[f"{rule} by {cause}"], wrong) for cause in CAUSES)
            rows.append([name, rule, f"{total[rule]:,.0f}", _share(wrong, total[rule]), *blame])
    blamed = ["A false independence", "A false dependence", "The rule"]
    yield (
        "## GSIMN's wrong inferences\n\nA statement is wrong if the true graph says otherwise. The "
        "last three columns divide the wrong inferences by their cause: a false premise, or else "
        "the rule. The rules are sound for an undirected network, so there they can never be to "
        "blame. For a Bayesian network the truth is d-separation, and they can.\n\n"
        + markdown_table(["Network", "Rule", "Inferences", "Wrong", *blamed], rows)
    )
    rows = []
    for name, part in layout.groups(
        runs.sort_values("alpha", kind="stable"), [*networks, "alpha", "rows"]
    ):
        total, size = part[list(MEASURES)].sum(), len(part)
        cells = (
            f"{total[f'{kind} wrong'] / size:,.1f} of {total[kind] / size:,.0f}" for kind in KINDS
        )
        edges = (f"{total[column] / size:.1f}" for column in ("extra_edges", "missing_edges"))
        rows.append([name, *cells, *edges])
    header = ["", *(_NAMES.get(kind, kind) for kind in KINDS), "Extra edges", "Missing edges"]
    yield f"## GSIMN's wrong answers in a run\n\nMeans.\n\n{markdown_table(header, rows)}"
    yield f"## Wrong edges\n\n{layout.INTERVALS}"
    yield layout.cross_table(
        _edges(result), [*networks, "alpha", "rows"], ["algorithm"], "wrong", 1
    )
