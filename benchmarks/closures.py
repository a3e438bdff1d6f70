"""The learners with an oracle, beside the plain methods."""

import subprocess
import sys
import tempfile
from collections.abc import Iterator
from itertools import product

import ciaxioms as ci
from benchmarks.plain import GroundedAfresh, OneAtATime, RestrictedAfresh
from benchmarks.timing import duration, isolated, seconds, times

HEADER = ("Task", "Time", "Memory", "Required", "Against the plain method")
DEGREES = (1, 2, 4, 8)
SMALL_GRID, OPENING = 8, 12


def learning(size, degree, algorithm, engine="asp"):
    ci.learn(ci.random_network(3), algorithm, engine=engine)  # compile first
    result = ci.learn(ci.random_network(size, degree), algorithm, engine=engine)
    return result.seconds, result.tests


def whole_grid():
    with tempfile.TemporaryDirectory() as folder:
        command = [sys.executable, "-m", "ciaxioms", "study", "figure7", "--out", folder]
        return seconds(lambda: subprocess.run(command, check=True, capture_output=True))


def small_grid(*algorithms):
    cells = product(range(2, SMALL_GRID + 1), DEGREES, range(4), algorithms)
    return sum(ci.learn(ci.random_network(*cell), algorithm).seconds for *cell, algorithm in cells)


def opening(size, degree, plain):
    """The time to close the first results of a run, since a whole plain run is too long."""

    def engine_for(count):
        if plain:
            return OneAtATime(range(count))
        return ci.new_engine("gsimn-fch", count, engine="saturation")

    engine_for(3).tell(ci.Triplet(0, 1), True)
    queries = ci.learn(ci.random_network(size, degree)).trace.queries
    facts = [query.fact for query in queries if query.source == "tested" and query.triplet.mask]
    engine = engine_for(size)
    return seconds(lambda: [engine.tell(*fact) for fact in facts[:OPENING]])


def slowest(size, engine, plain):
    runs = {degree: isolated(learning, size, degree, "gsimn-fch", engine) for degree in DEGREES}
    degree = max(runs, key=lambda each: runs[each].value)
    tuned, tests = runs[degree].value
    slow, plain_tests = isolated(learning, size, degree, plain).value
    assert tests == plain_tests, "the plain method must do the same work"
    memory = max(run.gigabytes for run in runs.values())
    return duration(tuned), f"{memory:.2f} GB", f"{times(slow, tuned)} faster ({duration(slow)})"


def rows() -> Iterator[tuple[str, ...]]:
    time, memory, ratio = slowest(12, "asp", GroundedAfresh)
    yield "GSIMN-FCH, n = 12, ASP, slowest τ", time, memory, "5 s, 1 GB", ratio

    tuned = isolated(small_grid, "gsimn-fch", "gsimn-fch-restricted").value
    plain = isolated(small_grid, GroundedAfresh, RestrictedAfresh).value
    ratio = f"{times(plain, tuned)} faster on n ≤ {SMALL_GRID}"
    yield "The paper's grid, both closures, ASP", duration(whole_grid()), "", "120 s", ratio

    time, memory, ratio = slowest(20, "saturation", OneAtATime)
    yield "GSIMN-FCH, n = 20, saturation, slowest τ", time, memory, "5 s", ratio

    run = isolated(learning, 24, 4, "gsimn-fch", "saturation")
    plain, tuned = (isolated(opening, 24, 4, flag).value for flag in (True, False))
    ratio = f"{times(plain, tuned)} faster on the first {OPENING} results"
    task = "GSIMN-FCH, n = 24, saturation, τ = 4"
    yield task, duration(run.value[0]), f"{run.gigabytes:.2f} GB", "180 s, 2 GB", ratio

    for size, required in ((100, "0.3 s"), (1000, "60 s")):
        run = isolated(learning, size, 8, "gsimn")
        time, memory = duration(run.value[0]), f"{run.gigabytes:.2f} GB"
        yield f"GSIMN, n = {size:,}, τ = 8", time, memory, required, ""
