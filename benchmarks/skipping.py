"""What skipping the tests that follow does to causal-learn's PC on samples."""

import statistics
from collections.abc import Iterator
from itertools import product

import networkx as nx
import numpy as np

import ciaxioms as ci

HEADER = ("Rows", "Skip", "Tests run", "Wrong edges", "Worse, same, better")
SIZE, DEGREE, NETWORKS = 10, 2, 30
SKIPS = {
    "nothing": {},
    "graphoid": {"skip": "graphoid"},
    "dag, quick": {"skip": "dag", "engine": "quick"},
    "dag": {"skip": "dag"},
}


def linear_sample(dag, rows, seed):
    rng = np.random.default_rng(seed)
    data = rng.normal(size=(rows, len(dag)))
    for child in nx.topological_sort(dag):
        for parent in dag.predecessors(child):
            data[:, child] += rng.choice([-1, 1]) * rng.uniform(0.3, 0.9) * data[:, parent]
    return data


def run(rows, seed, options):
    from causallearn.search.ConstraintBased.PC import pc

    dag = ci.random_network(SIZE, DEGREE, seed, directed=True)
    data = linear_sample(dag, rows, seed)
    test = ci.for_causal_learn(data, "fisherz", **options)
    found = pc(data, 0.05, test, show_progress=False).G.graph != 0
    true = nx.to_numpy_array(dag.to_undirected(), range(SIZE)) != 0
    return test.tests, int((found != true).sum()) // 2


def described(values):
    return f"{statistics.mean(values):.1f} ({min(values)} to {max(values)})"


def rows() -> Iterator[tuple[str, ...]]:
    plain = {}
    for count, (name, options) in product((200, 5_000), SKIPS.items()):
        tests, wrong = zip(*(run(count, seed, options) for seed in range(NETWORKS)), strict=True)
        signs = list(np.sign(np.subtract(wrong, plain.setdefault(count, wrong))))
        tally = ", ".join(str(signs.count(sign)) for sign in (1, 0, -1)) if options else ""
        yield f"{count:,}", name, described(tests), described(wrong), tally
