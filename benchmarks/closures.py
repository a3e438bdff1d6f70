"""The closures and GSIMN with an oracle."""

import os
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from itertools import product
from pathlib import Path

import ciaxioms as ci
from benchmarks.timing import duration, isolated, seconds, times

HEADER = ("Task", "Time", "Memory", "Notes")
DEGREES, FIRST_RELEASE = (1, 2, 4, 8), "fc0064f"


def learning(size, degrees, seeds, algorithm, engine="asp"):
    """The seconds of each run, the slowest last."""
    ci.learn(ci.random_network(6), algorithm, engine=engine)  # compile first
    graphs = (ci.random_network(size, *each) for each in product(degrees, range(seeds)))
    return sorted(ci.learn(graph, algorithm, engine=engine).seconds for graph in graphs)


def whole_study(commit):
    with tempfile.TemporaryDirectory() as folder:
        if commit:
            archive = subprocess.check_output(
                ["git", "archive", commit], cwd=Path(__file__).parent.parent
            )
            subprocess.run(["tar", "-x"], input=archive, cwd=folder, check=True)
            for name in ("asp", "studies"):
                Path(folder, "ciaxioms", f"_{name}").symlink_to(Path(folder, name))
        command = [sys.executable, "-m", "ciaxioms", "study", "figure7", "--out", "out"]
        options = {
            "cwd": folder,
            "env": os.environ | {"PYTHONPATH": folder},
            "capture_output": True,
        }
        return seconds(lambda: subprocess.run(command, check=True, **options))


def rows() -> Iterator[tuple[str, ...]]:
    before, now = whole_study(FIRST_RELEASE), whole_study(None)
    note = f"{times(before, now)} faster than version 0.1 ({duration(before)})"
    yield "The whole Figure 7 study", duration(now), "", note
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
