"""Draw the pictures of theorem.md from the stack machine itself."""

from itertools import groupby
from pathlib import Path

from matplotlib.figure import Figure

from ciaxioms.graphs.graph import Graph
from ciaxioms.rendering.figures import COLOURS, figure_bytes, style
from ciaxioms.theorem.predictions import predictions
from ciaxioms.theorem.stack_machine import neighbours_in

NAMES = "ABCDE"
NEIGHBOURS = neighbours_in(Graph(NAMES, ["AC", "AE", "BC", "BD"]))
PLACES = {"A": (0, 0.5), "C": (1, 0), "E": (1, 1), "B": (2, 0.5), "D": (3, 0.5)}


def box(axes, x, y, text, fill="#eaf3fa"):
    frame = {"boxstyle": "round,pad=0.45", "facecolor": fill, "edgecolor": COLOURS[0]}
    axes.text(x, y, text, ha="center", va="center", size=11, bbox=frame)


def stacks():
    figure = Figure(figsize=(8, 2.1))
    by_variable = groupby(predictions(NEIGHBOURS), lambda each: each.fact.triplet.x)
    for axes, (x, queries) in zip(figure.subplots(1, 4), by_variable, strict=True):
        state = list(queries)[-1]
        axes.set(xlim=(-0.6, 2.2), ylim=(0.4, 3.6), title=f"{NAMES[x]} has grown")
        axes.set_axis_off()
        for height, variable in enumerate(state.stack, start=1):
            box(axes, 0.4, height, NAMES[variable])
            axes.text(-0.2, height, f"s{'₀₁₂₃'[height]}", ha="center", va="center")
        for variable, level in state.levels.items():
            axes.text(0.9, level, f"{NAMES[variable]} waits", va="center", color=COLOURS[1])
    return figure


def two_graphs():
    figure = Figure(figsize=(7, 2))
    query = next(each for each in predictions(NEIGHBOURS) if each.case == "linked")
    disputed = query.fact.triplet[:2]
    titles = "E ⊥ C | A, B holds", "With the edge E - C, it fails"
    for axes, title, extra in zip(figure.subplots(1, 2), titles, ([], [disputed]), strict=True):
        axes.set(xlim=(-0.4, 3.4), ylim=(-0.3, 1.3), title=title)
        axes.set_axis_off()
        for edge in [*sorted(query.witness(NEIGHBOURS)), *extra]:
            ends = zip(*(PLACES[NAMES[end]] for end in edge), strict=True)
            axes.plot(*ends, color=COLOURS[1] if edge == disputed else "#606060")
        for name, place in PLACES.items():
            box(axes, *place, name, "#bdbdbd" if name == "A" else "#eaf3fa")
    return figure


if __name__ == "__main__":
    for name, draw in (("stack", stacks), ("graphs", two_graphs)):
        with style():
            content = figure_bytes(draw(), "svg")
        Path(__file__).with_name(f"theorem-{name}.svg").write_bytes(content)
