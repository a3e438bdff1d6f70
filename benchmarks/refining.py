"""Wrong edges and time on 5,000 rows, beside pyAgrum's learners on the same samples."""

import time
from collections.abc import Iterator
from functools import partial

import networkx as nx
import numpy as np

import ciaxioms as ci
from benchmarks.timing import duration

HEADER = ("Network", "GSIMN", "GSIMN, refined", "pyAgrum's MIIC", "pyAgrum's tabu search")
ROWS, SEEDS = 5_000, range(4)
SUMMED = ("alarm", "insurance", "child", "hailfinder", "hepar2", "win95pts", "water")
OTHERS = ("asia", "sachs", "barley", "mildew")


def bayesian(name, seed, rows=ROWS):
    network = ci.BayesianNetwork(name)
    return network.moral_graph, network.sample(rows, seed)


def binary(degree, seed, rows=ROWS):
    graph = nx.relabel_nodes(ci.random_network(50, degree, seed), "X{}".format)
    return graph, ci.sample(graph, rows, seed=seed)


def ours(table, refine):
    return ci.learn(table, categorical=table.columns, refine=refine).graph


def pyagrum(table, method):
    from pyagrum import BNLearner

    learner = BNLearner(
        table.astype("category").apply(lambda each: "v" + each.cat.codes.astype(str))
    )
    learner.setNumberOfThreads(1)
    getattr(learner, method)()
    arrows = [tuple(map(learner.nameFromId, arc)) for arc in learner.learnDAG().arcs()]
    return nx.moral_graph(nx.DiGraph(arrows))


LEARNERS = (
    *(partial(ours, refine=refine) for refine in (False, True)),
    *(partial(pyagrum, method=name) for name in ("useMIIC", "useLocalSearchWithTabuList")),
)


def measured(draw, learners=LEARNERS, seeds=SEEDS):
    """For each learner, its mean wrong edges and seconds."""
    runs = []
    for truth, table in map(draw, seeds):
        runs.append([])
        for learner in learners:
            start = time.perf_counter()
            learned = set(map(frozenset, learner(table).edges))
            wrong = learned ^ set(map(frozenset, truth.edges))
            runs[-1].append((len(wrong), time.perf_counter() - start))
    return np.mean(runs, axis=0)


def cells(results):
    shown = [f"{wrong:.1f} in {duration(taken)}" for wrong, taken in results]
    return shown + [""] * (len(LEARNERS) - len(shown))


def rows() -> Iterator[tuple[str, ...]]:
    ours(binary(2, 0)[1], refine=True)  # compiles
    summed = {name: measured(partial(bayesian, name)) for name in SUMMED}
    yield from ((name.capitalize(), *cells(results)) for name, results in summed.items())
    yield "Sum of those seven, tuned on", *cells(sum(summed.values()))
    untuned = {name: measured(partial(bayesian, name)) for name in OTHERS}
    yield from ((name.capitalize(), *cells(results)) for name, results in untuned.items())
    yield "Sum of those four, not tuned on", *cells(sum(untuned.values()))
    for degree in (2, 4):
        yield f"Random binary, n = 50, τ = {degree}", *cells(measured(partial(binary, degree)))
    for count in (20_000, 100_000):
        for name, draw in (
            ("Alarm", partial(bayesian, "alarm")),
            ("Random binary, τ = 4", partial(binary, 4)),
        ):
            results = measured(partial(draw, rows=count), LEARNERS[:2], range(2))
            yield f"{name}, {count:,} rows", *cells(results)
