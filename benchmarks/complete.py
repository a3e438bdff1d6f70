"""Complete inference at scale, and what gsimn-plus costs."""

import time
from collections.abc import Iterator

import ciaxioms as ci
from benchmarks.timing import duration, isolated, times

HEADER = ("Task", "Time", "Notes")
DEGREES = (1, 2, 4, 8)


def complete_runs(size, seeds):
    graphs = (ci.random_network(size, degree, seed) for degree in DEGREES for seed in range(seeds))
    results = (ci.learn(graph, "gsimn-complete") for graph in graphs)
    return [(result.seconds, result.undecided) for result in results]


def inference_time(algorithm, size):
    """Replay a run's queries to the engine alone, leaving out the oracle and the driver."""
    total = 0.0
    for graph in (
        ci.random_network(size, degree, seed) for degree in DEGREES for seed in range(10)
    ):
        queries = ci.learn(graph, algorithm).trace.queries
        asked = [
            each for each in queries if each.phase != "marginal" and each.source != "propagated"
        ]
        engine, start = ci.new_engine(algorithm, size), time.perf_counter()
        for query in asked:
            if engine.ask(query.triplet) is None:
                engine.tell(query.triplet, query.independent)
        total += time.perf_counter() - start
    return total / (10 * len(DEGREES))


def rows() -> Iterator[tuple[str, ...]]:
    for size, seeds in ((50, 3), (100, 1)):
        runs = isolated(complete_runs, size, seeds).value
        note = f"{sum(undecided for _, undecided in runs)} queries undecided"
        yield (
            f"gsimn-complete, n = {size}, slowest of {len(runs)}",
            duration(max(runs)[0]),
            note,
        )
    for size in (20, 50):
        gsimn, plus = (
            isolated(inference_time, name, size).value for name in ("gsimn", "gsimn-plus")
        )
        note = f"{times(plus, gsimn)} GSIMN's {duration(gsimn)}"
        yield f"gsimn-plus, inference in a run, n = {size}", duration(plus), note
