"""Edge errors on 5,000 rows, with and without refining."""

from collections.abc import Iterator
from statistics import mean

import networkx as nx

import ciaxioms as ci

HEADER = ("Network", "GSIMN", "GSMN*", "GSIMN, refined", "Required")
ROWS, SEEDS = 5_000, range(8)


def bayesian(name):
    network = ci.BayesianNetwork(name)
    return lambda seed: (network.moral_graph, network.sample(ROWS, seed))


def binary(degree):
    def draw(seed):
        graph = ci.random_network(50, degree, seed)
        return graph, ci.sample(graph, ROWS, log_odds=1, seed=seed)

    return draw


def errors(truth, table, **options):
    learned = ci.learn(table, categorical=table.columns, **options).graph
    return nx.symmetric_difference(truth, learned).number_of_edges()


def rows() -> Iterator[tuple[str, ...]]:
    for name, draw, required in (
        ("Alarm", bayesian("alarm"), 14),
        ("Insurance", bayesian("insurance"), 35),
        ("Random binary, n = 50, τ = 2, θ = 1", binary(2), 0),
        ("Random binary, n = 50, τ = 4, θ = 1", binary(4), 15),
    ):
        samples = [draw(seed) for seed in SEEDS]
        cells = []
        for options in ({}, {"algorithm": "gsmn"}, {"refine": True}):
            counts = [errors(*sample, **options) for sample in samples]
            cells.append(f"{mean(counts):.1f} ({min(counts)} to {max(counts)})")
        yield name, *cells, str(required)
