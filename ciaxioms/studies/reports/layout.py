"""The parts that reports share: panels, lines with bands, tables and verdicts."""

from collections.abc import Iterable, Sequence
from math import ceil, isnan
from typing import Any, NamedTuple

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from ciaxioms.graphs.random_graphs import FIXED_DEGREE, TOPOLOGIES
from ciaxioms.rendering.figures import line_style
from ciaxioms.studies.spec import Spec
from ciaxioms.support.escaping import markdown_table

_SYMBOLS = {
    "size": "n",
    "degree": "τ",
    "log_odds": "θ",
    "rows": "N",
    "alpha": "α",
    "hidden": "hidden",
}
INTERVALS = "Means, with the half-width of a 95% confidence interval."


class Claim(NamedTuple):
    """``holds`` is None when the study has no cell that bears on the claim."""

    text: str
    subject: str
    holds: bool | None
    evidence: str


def claims_section(claims: Iterable[Claim]) -> str:
    verdicts = {True: "holds", False: "does not hold", None: "not tested"}
    rows = [(each.text, each.subject, verdicts[each.holds], each.evidence) for each in claims]
    header = ("The paper says", "Tested on", "Verdict", "Our numbers")
    return f"## The paper's claims\n\n{markdown_table(header, rows)}"


def is_papers_design(spec: Spec, kind: str) -> bool:
    design = spec.kind, spec.topologies, spec.graphs, spec.orderings
    return design == (kind, ("random",), (), ("paper",))


def conditions(
    table: pd.DataFrame, spec: Spec, axes: Iterable[str]
) -> tuple[pd.DataFrame, list[str]]:
    """The axes that vary by choice. A degree that follows from the network is blanked."""
    chosen = (
        table["topology"].isin(TOPOLOGIES.keys() - set(FIXED_DEGREE))
        if "topology" in table
        else False
    )
    table = table.assign(degree=table["degree"].where(pd.Series(chosen, table.index)))
    implied = {"bayesian": ["size"], "tables": ["size", "rows"]}.get(spec.kind, [])
    return table, varying(table, (axis for axis in axes if axis not in implied))


def varying(table: pd.DataFrame, columns: Iterable[str]) -> list[str]:
    return [column for column in columns if table[column].nunique() > 1]


def caption(columns: Sequence[str], values: Sequence[Any]) -> str:
    """
    >>> caption(["topology", "degree"], ["grid", 2.0])
    'grid, τ = 2'
    """
    return ", ".join(
        f"{_SYMBOLS[column]} = {value:,.10g}" if column in _SYMBOLS else str(value)
        for column, value in zip(columns, values, strict=True)
        if not pd.isna(value)
    )


def groups(table: pd.DataFrame, columns: Sequence[str]) -> list[tuple[str, pd.DataFrame]]:
    """The table split by some columns, or whole if there are none, with a caption for each."""
    if not columns or table.empty:
        return [("", table)]
    split = table.groupby(list(columns), sort=False, dropna=False)
    return [(caption(columns, values), part) for values, part in split]


def panels(count: int, columns: int = 3, share_y: bool = True) -> tuple[Figure, list[Axes]]:
    columns = min(count, columns)
    rows = ceil(count / columns)
    figure = Figure(figsize=(max(3.5 * columns, 5.5), 2.7 * rows + 0.9))
    grid = figure.subplots(rows, columns, sharey=share_y, squeeze=False).ravel()
    for unused in grid[count:]:
        unused.remove()
    for axes in grid[:count]:
        axes.xaxis.set_major_locator(MaxNLocator(integer=True, steps=[1, 2, 5, 10], min_n_ticks=1))
    return figure, list(grid[:count])


def draw_line(
    axes: Axes,
    table: pd.DataFrame,
    x: str,
    y: str,
    label: str,
    index: int,
    band: tuple[str, str] = ("low", "high"),
) -> None:
    """A mean, with the columns ``y_low`` to ``y_high`` (or those of ``band``) around it."""
    table, style = table.sort_values(x), line_style(index)
    low, high = (table[f"{y}_{end}"] for end in band)
    axes.plot(table[x], table[y], label=label, **style)
    if len(table) == 1:
        axes.vlines(table[x], low, high, color=style["color"], alpha=0.4)
    else:
        axes.fill_between(table[x], low, high, color=style["color"], alpha=0.13, linewidth=0)


def add_legend(figure: Figure, columns: int = 4) -> None:
    entries: dict[str, Any] = {}
    for axes in figure.axes:
        handles, labels = axes.get_legend_handles_labels()
        entries.update(zip(labels, handles, strict=True))
    if entries:
        handles, labels = list(entries.values()), list(entries)
        figure.legend(handles, labels, loc="outside lower center", ncols=columns)


def interval(row: Any, column: str, digits: int = 3) -> str:
    """A mean and the half-width of its confidence interval. Undecided queries make it a range."""
    mean, margin = row[column], row[f"{column}_high"] - row[column]
    if isnan(mean):
        return ""
    uncertain = column == "ratio" and row["undecided"]
    lower_end = f"{row['ratio_at_best']:.{digits}f} to " if uncertain else ""
    return f"{lower_end}{mean:,.{digits}f}" + ("" if isnan(margin) else f" ± {margin:,.{digits}f}")


def cross_table(
    table: pd.DataFrame, down: Sequence[str], across: Sequence[str], column: str, digits: int = 3
) -> str:
    """One mean for each combination, with its interval."""
    headings = [heading for heading, _ in groups(table, across)]
    rows = []
    for label, part in groups(table, down):
        cells = {
            heading: interval(cell.iloc[0], column, digits)
            for heading, cell in groups(part, across)
            if len(cell)
        }
        rows.append([label, *(cells.get(heading, "") for heading in headings)])
    return markdown_table(["", *(heading or column for heading in headings)], rows)
