"""The closures and GSIMN with an oracle."""

import subprocess
import sys
import tempfile
from collections.abc import Iterator
from itertools import product

import ciaxioms as ci
from benchmarks.timing import duration, isolated, seconds

HEADER = ("Task", "Time", "Memory", "Notes")
DEGREES = 1, 2, 4, 8


def learning(size, degrees, seeds, algorithm, engine="asp"):
    """The seconds of each run, the slowest last."""
    ci.learn(ci.random_network(6), algorithm, engine=engine)  # compile first
    graphs = (ci.random_network(size, *each) for each in product(degrees, range(seeds)))
    return sorted(ci.learn(graph, algorithm, engine=engine).seconds for graph in graphs)


def whole_study():
    with tempfile.TemporaryDirectory() as folder:
        command = [sys.executable, "-m", "ciaxioms", "study", "figure7", "--out", folder]
        return seconds(lambda: subprocess.run(command, check=True, capture_output=True))


def rows() -> Iterator[tuple[str, ...]]:
    yield "The whole Figure 7 study", duration(whole_study()), "", ""
    for task, *arguments in (
        ("GSIMN-FCH, n = 12, ASP", 12, DEGREES, 2, "gsimn-fch"),
        ("GSIMN-FCH, n = 20, saturation", 20, DEGREES, 6, "gsimn-fch", "saturation"),
        ("GSIMN-FCH, n = 24, saturation, τ = 4", 24, [4], 1, "gsimn-fch", "saturation"),
        ("GSIMN, n = 100, τ = 8", 100, [8], 1, "gsimn"),
        ("GSIMN, n = 1,000, τ = 8", 1000, [8], 1, "gsimn"),
    ):
        taken, gigabytes = isolated(learning, *arguments)
        note = f"the slowest of {len(taken)}; median {duration(taken[len(taken) // 2])}"
        yield task, duration(taken[-1]), f"{gigabytes:.2f} GB", note * (len(taken) > 1)
