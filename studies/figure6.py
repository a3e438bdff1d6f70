"""Figure 6: GSIMN's weighted tests over those of GSMN*, with an oracle."""

from collections.abc import Iterator

from matplotlib.figure import Figure

from ciaxioms.studies.reports import costs, layout
from ciaxioms.studies.reports.layout import Claim
from ciaxioms.studies.study_result import StudyResult
from ciaxioms.support.escaping import markdown_text

# What the paper reports (Section 5.1.1).
SIZE, DEGREE = 100, 8
SAVINGS = {costs.PLAIN: 0.75, costs.PROPAGATING: 0.40}


def applies(result: StudyResult) -> bool:
    return layout.is_papers_design(result.spec, "exact") and costs.has_all_three(result)


def draw(result: StudyResult) -> dict[str, Figure]:
    figure, panels = layout.panels(2)
    for axes, (other, saving) in zip(panels, SAVINGS.items(), strict=True):
        for index, (label, line) in enumerate(
            layout.groups(costs.against(result, other), ["degree"])
        ):
            layout.draw_line(axes, line, "size", "share", label, index)
        axes.plot(SIZE, 1 - saving, "k*", markersize=9, label=f"Paper, τ = {DEGREE}")
        axes.set(title=f"GSIMN over {costs.NAMES[other]}", xlabel="Variables, n", ylim=(0, 1.05))
    panels[0].set_ylabel("Ratio of weighted tests")
    layout.add_legend(figure, columns=5)
    return {"figure6": figure}


def describe(result: StudyResult) -> Iterator[str]:
    yield layout.claims_section(_saving(result, other) for other in SAVINGS)
    yield f'"About" is taken as within {100 * costs.ROUGHLY:.0f} points.'
    for other in SAVINGS:
        yield f"## GSIMN over {markdown_text(costs.NAMES[other])}\n\n{layout.INTERVALS}"
        yield layout.cross_table(costs.against(result, other), ["size"], ["degree"], "share")


def _saving(result: StudyResult, other: str) -> Claim:
    text = f"At n = {SIZE}, τ = {DEGREE}, GSIMN saves about {SAVINGS[other]:.0%}"
    cells = costs.against(result, other)
    cell = cells[(cells["size"] == SIZE) & (cells["degree"] == DEGREE)]
    if cell.empty:
        return Claim(text, costs.NAMES[other], None, "no such cell")
    saving = 1 - cell["share"].iloc[0]
    close = bool(abs(saving - SAVINGS[other]) <= costs.ROUGHLY)
    return Claim(text, costs.NAMES[other], close, f"saves {saving:.1%}")
