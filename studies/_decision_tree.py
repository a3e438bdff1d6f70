"""A check of completeness that needs no proof, from runs on every graph of a size."""

from collections.abc import Iterable, Iterator
from fractions import Fraction

import networkx as nx
import pandas as pd

from ciaxioms.support.escaping import markdown_table


def leaf_sum(size: int, runs: Iterable[tuple[str, int]]) -> Fraction:
    """From each graph's edges and tests: the sum of 2^-t over the connected ones."""
    total = Fraction(0)
    for edges, tests in runs:
        graph: nx.Graph[str] = nx.parse_edgelist(edges.split(), delimiter="-")
        if len(graph) == size and nx.is_connected(graph):
            total += Fraction(1, 2 ** (tests - size * (size - 1) // 2))
    return total


def decision_tree_section(runs: pd.DataFrame) -> Iterator[str]:
    """Nothing, unless some learner ran on every graph of some size in the paper's order."""
    every, sums = runs.query("topology == 'every' and ordering == 'paper'"), {}
    for size in sorted(set(every["size"])):
        for name, part in every[every["size"] == size].groupby("algorithm", sort=False):
            if len(part) == 2 ** (size * (size - 1) // 2):
                total = leaf_sum(size, zip(part["edges"], part["tests"], strict=True))
                sums[size, name] = "1" if total == 1 else f"{float(total):.4f}"
    sizes, names = (list(dict.fromkeys(key[k] for key in sums)) for k in (0, 1))
    if sums:
        rows = ([size, *(sums.get((size, name), "") for name in names)] for size in sizes)
        yield (
            "## Is any test wasted?\n\nLet t count a run's tests that are not marginal. If no "
            "result "
            "follows from earlier ones, each test has both outcomes, and the sum of 2^−t over all "
            "the connected graphs is exactly 1. Any wasted test makes it smaller.\n\n"
            + markdown_table(["n", *names], rows)
        )
