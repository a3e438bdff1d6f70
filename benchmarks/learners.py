"""PC with inference, the explorer, and the learners that trust their tests, on data."""

from collections.abc import Iterator
from functools import partial
from statistics import mean, median

import ciaxioms as ci
from benchmarks.timing import duration, isolated, seconds

HEADER = ("Task", "Median", "Slowest", "Notes")


def pc_runs(algorithm, size, degree, seeds):
    graphs = (ci.random_network(size, degree, seed, directed=True) for seed in range(seeds))
    results = (ci.learn(graph, algorithm) for graph in graphs)
    return [(r.seconds, r.tests, sum(r.inferred.values()), r.undecided) for r in results]


def exploring():
    alarm = ci.BayesianNetwork("alarm")
    table = alarm.sample(5000)
    ci.learn(table)  # compiles
    runs = (table, "gsimn"), (alarm.moral_graph, "gsimn"), (table, "pc")
    return [seconds(partial(ci.explore, source, None, algorithm)) for source, algorithm in runs]


def on_data(source, algorithm):
    """The seconds, tests and wrong edges of five runs."""
    measured = []
    for seed in range(5):
        if source == "Alarm":
            alarm = ci.BayesianNetwork("alarm")
            truth, table = alarm.dag, alarm.sample(5000, seed)
        else:
            truth = ci.random_network(50, 2, seed)
            table = ci.sample(truth, 5000, gaussian=source == "Gaussian", seed=seed)
        result = ci.learn(table, algorithm, alpha=0.01)
        wrong = set(map(frozenset, result.edges)) ^ set(map(frozenset, truth.edges))
        measured.append((result.seconds, result.tests, len(wrong)))
    return measured


def rows() -> Iterator[tuple[str, ...]]:
    for name, size, degree, seeds in (
        ("pc-complete", 15, 2, 10),
        ("pc-complete", 12, 3, 10),
        ("pc-plus", 100, 2, 3),
    ):
        taken, tests, saved, undecided = zip(
            *isolated(pc_runs, name, size, degree, seeds).value, strict=True
        )
        share = sum(saved) / (sum(saved) + sum(tests))
        note = f"{seeds} graphs; saves {share:.0%} of PC's tests; {sum(undecided)} undecided"
        yield (
            f"{name}, n = {size}, τ = {degree}",
            duration(median(taken)),
            duration(max(taken)),
            note,
        )
    taken = isolated(exploring).value
    note = "GSIMN on 5,000 rows and on the moral graph, and PC on the rows"
    yield "The explorer on Alarm", duration(median(taken)), duration(max(taken)), note
    for source, *names in (
        ("Gaussian", "gsimn", "adaptive"),
        ("binary", "gsimn", "adaptive"),
        ("Alarm", "pc", "pc-plus"),
    ):
        for name in names:
            taken, tests, wrong = zip(*isolated(on_data, source, name).value, strict=True)
            note = f"{mean(tests):,.0f} tests, {mean(wrong):.1f} wrong edges"
            yield f"{name} on {source} data", duration(median(taken)), duration(max(taken)), note
