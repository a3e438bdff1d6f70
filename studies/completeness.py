"""How much of what follows the Triangle theorem finds, and what it misses."""

from collections.abc import Iterator

import pandas as pd
from matplotlib.figure import Figure
from matplotlib.ticker import NullLocator, ScalarFormatter

from ciaxioms.studies.reports import layout
from ciaxioms.studies.spec import EVERY_GRAPH
from ciaxioms.studies.study_result import StudyResult
from ciaxioms.studies.summary import finished_runs, means
from ciaxioms.support.escaping import markdown_table

from ._decision_tree import decision_tree_section
from ._shapes import ranked_shapes

COMPLETE, CLOSURE, PLUS = "gsimn-complete", "gsimn-fch", "gsimn-plus"
_EXAMPLES_SHOWN = 3


def applies(result: StudyResult) -> bool:
    compared = result.summary.dropna(subset="ratio")["algorithm"]
    return result.spec.baseline == "gsimn" and COMPLETE in set(compared)


def _networks(result: StudyResult) -> pd.DataFrame:
    """A row for each network, with each algorithm's tests as a column."""
    finished = finished_runs(result.runs)
    key = list(result.experiment.key[:-1])
    table = finished.pivot(index=key, columns="algorithm", values="tests")
    complete = finished[finished["algorithm"] == COMPLETE].set_index(key)
    gsimn = finished[finished["algorithm"] == "gsimn"].set_index(key)
    # A row without "recalled" is of format 1, and counts repeats among its inferences.
    inferred = gsimn["inferred"].where(gsimn["recalled"].notna())
    table = table.join(complete["undecided"]).join(inferred).dropna(subset=["gsimn", COMPLETE])
    return table.assign(gap=table["gsimn"] - table[COMPLETE]).reset_index()


def _cells(result: StudyResult, algorithm: str) -> tuple[pd.DataFrame, list[str]]:
    table = result.summary[result.summary["algorithm"] == algorithm]
    table, varied = layout.conditions(table, result.spec, result.experiment.axes)
    if len(result.spec.degrees) == 1:
        varied = [axis for axis in varied if axis != "degree"]
    return table, [axis for axis in varied if axis != "size"]


def draw(result: StudyResult) -> dict[str, Figure]:
    figure, (left, right) = layout.panels(2, share_y=False)
    table, lines = _cells(result, COMPLETE)
    if table.duplicated(["size", *lines]).any():  # every graph: pool the cells of a size
        networks = _networks(result)
        pooled = networks.assign(
            ratio=networks[COMPLETE] / networks["gsimn"], tests=networks[COMPLETE]
        )
        table = means(pooled, ["size", *lines], ["ratio", "tests"])
        # These means are of the whole population, so they have no interval.
        for column in ("ratio", "tests"):
            table[f"{column}_low"] = table[f"{column}_high"] = table[column]
    pairs = table["size"] * (table["size"] - 1) / 2
    table = table.assign(
        **{f"cost{end}": table[f"tests{end}"] / pairs for end in ("", "_low", "_high")}
    )
    for index, (label, line) in enumerate(layout.groups(table, lines)):
        layout.draw_line(left, line, "size", "ratio", label, index)
        layout.draw_line(right, line, "size", "cost", label, index)
    left.set(title="Complete inference against GSIMN", ylabel="Tests run, over those of GSIMN")
    right.set(
        title="What complete inference still tests", ylabel="Tests for each pair of variables"
    )
    for axes in (left, right):
        axes.set_xlabel("Variables, n")
        if table["size"].max() > 10 * table["size"].min():
            axes.set_xscale("log")
            axes.set_xticks(_spaced(sorted(table["size"].unique())))
            axes.xaxis.set(major_formatter=ScalarFormatter(), minor_locator=NullLocator())
    layout.add_legend(figure, columns=5)
    return {"completeness": figure}


def _spaced(sizes: list[int]) -> list[int]:
    """The sizes that leave room for each other's labels on a logarithmic axis."""
    kept = sizes[-1:]
    for size in reversed(sizes):
        if size * 1.4 < kept[-1]:
            kept.append(size)
    return kept


def describe(result: StudyResult) -> Iterator[str]:
    networks = _networks(result)
    yield "## Findings\n\n" + "\n".join(f"- {line}" for line in _findings(networks))
    yield from decision_tree_section(finished_runs(result.runs))
    table, lines = _cells(result, COMPLETE)
    if not table.duplicated(["size", *lines]).any():
        yield f"## Tests of complete inference, over those of GSIMN\n\n{layout.INTERVALS}"
        yield layout.cross_table(table, ["size"], lines, "ratio", 4)
        yield f"## Weighted tests of GSIMN\n\n{layout.INTERVALS}"
        yield layout.cross_table(_cells(result, "gsimn")[0], ["size"], lines, "weighted_tests", 0)
    yield (
        "## The gap, by size\n\nThe gap is the tests that GSIMN ran and need not have. "
        "Each row pools the cells of its size."
    )
    yield markdown_table(
        [
            "n",
            "Networks",
            "Mean gap",
            "Share of avoidable tests saved",
            f"Closed by {PLUS}",
            f"Closed by {CLOSURE}",
        ],
        (_by_size(part) for _, part in layout.groups(networks.sort_values("size"), ["size"])),
    )
    yield from _beyond_the_closure(result, networks)
    if not result.gaps.empty:
        yield from ranked_shapes(result.gaps)


def _found(networks: pd.DataFrame) -> str:
    """Of the tests that inference could save, the share that GSIMN saves."""
    saved = networks["inferred"].sum(skipna=False)
    avoidable = saved + networks["gap"].sum()
    return f"{saved / avoidable:.1%}" if avoidable > 0 else ""


def _closed(networks: pd.DataFrame, algorithm: str) -> str:
    ran = networks.dropna(subset=algorithm) if algorithm in networks else networks.head(0)
    gap = ran["gap"].sum()
    return f"{(ran['gsimn'] - ran[algorithm]).sum() / gap:.1%}" if gap else ""


def _by_size(part: pd.DataFrame) -> list[object]:
    mean = means(part, ["size"], ["gap"]).iloc[0]
    whole_population = (part["topology"] == EVERY_GRAPH).all()
    gap = f"{mean['gap']:.2f}" if whole_population else layout.interval(mean, "gap", 2)
    return [
        part["size"].iloc[0],
        f"{len(part):,}",
        gap,
        _found(part),
        _closed(part, PLUS),
        _closed(part, CLOSURE),
    ]


def _findings(networks: pd.DataFrame) -> Iterator[str]:
    gap, missed = networks["gap"].sum(), (networks["gap"] > 0).sum()
    yield (
        f"GSIMN ran {gap:,.0f} tests whose results followed, {gap / networks['gsimn'].sum():.2%} "
        f"of its tests. It ran at least one on {missed:,} of {len(networks):,} networks."
    )
    if found := _found(networks):
        yield (
            f"Of the tests that inference could save, it saved {found}. A query that repeats an "
            "earlier one is recalled, and counts on neither side."
        )
    elif networks["inferred"].hasnans:
        yield (
            "The share of avoidable tests that it saved is left out, as these runs counted repeats "
            "as inferences. Run the study's command again to recount them."
        )
    for algorithm in (PLUS, CLOSURE):
        if algorithm in networks:
            ran = networks.dropna(subset=algorithm)
            how_often = f"{(ran[COMPLETE] < ran[algorithm]).sum():,} of {len(ran):,}"
            closed = (
                f", which closed {share} of the gap," if (share := _closed(ran, algorithm)) else ""
            )
            yield f"Complete inference beat {algorithm}{closed} on {how_often} networks."
    if (orders := networks["ordering"].nunique()) > 1:
        yield f"Here and below, a network counts once for each of its {orders} orders."
    undecided = networks["undecided"].sum()
    yield f"The search left {undecided:,.0f} queries undecided." + (
        " They were tested, so the ratios that they affect are given as ranges."
        if undecided
        else ""
    )


def _beyond_the_closure(result: StudyResult, networks: pd.DataFrame) -> Iterator[str]:
    if CLOSURE not in networks or (wins := networks[networks[COMPLETE] < networks[CLOSURE]]).empty:
        return
    key = list(result.experiment.key[:-1])
    shown = wins.nsmallest(_EXAMPLES_SHOWN, "size").merge(result.runs.drop_duplicates(key), on=key)
    columns = [*key, CLOSURE, COMPLETE, "edges"]
    yield "## Where complete inference beats forward chaining\n\nThe smallest networks:"
    yield markdown_table(columns, shown[columns].convert_dtypes().itertuples(index=False))
