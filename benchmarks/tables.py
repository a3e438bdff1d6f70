"""One test beside the peers, and learning from a large table."""

import random
import tempfile
import warnings
from collections.abc import Iterator
from pathlib import Path

import numpy as np

import ciaxioms as ci
from benchmarks.timing import duration, isolated, seconds, times
from ciaxioms.tables.csv_writing import table_blocks

HEADER = ("Task", "Time", "Notes")
QUERIES, ROUNDS = 600, 3


def alarm_queries():
    frame, generator = ci.BayesianNetwork("alarm").sample(20_000), random.Random(0)
    drawn = (generator.sample(range(frame.shape[1]), 2 + number % 6) for number in range(QUERIES))
    return frame, [(x, y, given) for x, y, *given in drawn]


def ours(frame, queries):
    oracle, triplets = ci.table_oracle(frame), [ci.Triplet.of(*query) for query in queries]
    return lambda: [oracle.test(triplet) for triplet in triplets]


def pgmpy(frame, queries):
    from pgmpy.ci_tests import ChiSquare

    test, names = ChiSquare(frame), list(frame)
    named = [(names[x], names[y], [names[z] for z in given]) for x, y, given in queries]
    return lambda: [test(*query) for query in named]


def causal_learn(frame, queries):
    from causallearn.utils.cit import CIT

    test = CIT(np.column_stack([frame[name].cat.codes for name in frame]), "chisq")
    return lambda: [test(*query) for query in queries]


def pyagrum(frame, queries):
    from pyagrum import BNLearner

    learner, names = BNLearner(frame.astype(str)), list(frame)
    learner.setNumberOfThreads(1)  # faster than several, on tests this small
    learner.chi2(names[0], names[1])  # loads the table
    named = [(names[x], names[y], [names[z] for z in given]) for x, y, given in queries]
    return lambda: [learner.chi2(*query) for query in named]


def per_test(library):
    """The best of a few rounds. Each round starts afresh, since the peers keep their results."""
    warnings.simplefilter("ignore")
    frame, queries = alarm_queries()
    return min(seconds(library(frame, queries)) for _ in range(ROUNDS + 1)) / QUERIES


def write_large_table(folder):
    frame = ci.sample(ci.random_network(100, 4), 1_000_000).add_prefix("X")
    for rows in (100_000, 1_000_000):
        Path(folder, f"{rows}.csv").write_text("".join(table_blocks(frame.head(rows))))


def learn_file(path):
    results = []
    return seconds(lambda: results.append(ci.learn(path))), results[0].seconds, results[0].tests


def rows() -> Iterator[tuple[str, ...]]:
    peers = {"pgmpy": pgmpy, "causal-learn": causal_learn, "pyAgrum": pyagrum}
    taken = {name: isolated(per_test, library).value for name, library in peers.items()}
    for name, time in taken.items():
        yield f"One test, {name}", duration(time), ""
    time, fastest = isolated(per_test, ours).value, min(taken, key=taken.get)
    note = f"{times(taken[fastest], time)} faster than {fastest}"
    yield "One test, ciaxioms", duration(time), note

    with tempfile.TemporaryDirectory() as folder:
        isolated(write_large_table, folder)
        isolated(learn_file, Path(folder, "100000.csv"))  # compiles
        small, large = (
            isolated(learn_file, Path(folder, f"{n}.csv")) for n in (100_000, 1_000_000)
        )
    for rows, run in ((100_000, small), (1_000_000, large)):
        total, learning, tests = run.value
        note = f"{run.gigabytes:.2f} GB; {duration(learning)} of it for {tests:,} tests"
        yield (
            f"Learn 100 variables from a CSV file of {rows:,} rows",
            duration(total),
            note,
        )
    yield "Ten times the rows", times(large.value[0], small.value[0]), ""
