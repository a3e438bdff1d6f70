"""Counting by the theorem, on one core."""

from collections.abc import Iterator

import networkx as nx

import ciaxioms as ci
from benchmarks.timing import duration, isolated, seconds

HEADER = ("Network", "Time", "Memory")


def counting(size, degree):
    ci.count_tests(ci.random_network(10))
    graphs = [ci.random_network(size, degree, seed) for seed in range(3)] if degree else []
    return max(seconds(lambda g=g: ci.count_tests(g)) for g in graphs or [nx.path_graph(size)])


def rows() -> Iterator[tuple[str, ...]]:
    for degree in (8, 2, None):
        for size in (1_250, 2_500, 5_000):
            taken, gigabytes = isolated(counting, size, degree)
            kind = f"τ = {degree}" if degree else "a path numbered in order"
            yield f"n = {size:,}, {kind}", duration(taken), f"{gigabytes:.2f} GB"
