"""How long an audit takes, on logs from exact oracles."""

import random
from collections.abc import Iterator
from itertools import islice

import ciaxioms as ci
from benchmarks.checking import random_graph, spread
from benchmarks.timing import seconds
from ciaxioms.auditing.drivers import as_driver, record
from ciaxioms.learning.algorithms import Algorithm
from ciaxioms.learning.learners import LEARNERS
from ciaxioms.oracles.graph_oracle import GraphOracle

HEADER = ("Log", "Axioms", "Results", "Statuses", "With the summary", "Undecided")
LOGS, MOST_RESULTS, PATIENCE = 5, 5_000, 20


def log_of(driver, graph):
    oracle = GraphOracle(graph)
    names = list(map(str, oracle.variables))
    if driver in LEARNERS:  # these can be stopped part of the way
        queries = Algorithm.of(driver).new_run(oracle, names)
        facts = [query.fact for query in islice(queries, MOST_RESULTS)]
    else:
        facts = [each.fact for each in record(as_driver(driver)[1], oracle, seed=0)]
    return [ci.Statement.from_fact(fact, names) for fact in facts[:MOST_RESULTS]]


def random_queries(graph, seed):
    rng, oracle = random.Random(seed), GraphOracle(graph)
    drawn = (rng.sample(range(50), rng.randint(2, 7)) for _ in range(5_000))
    triplets = [ci.Triplet.of(x, y, given) for x, y, *given in drawn]
    names = list(map(str, graph))
    return [ci.Statement.from_fact(ci.Fact(t, oracle.test(t).independent), names) for t in triplets]


def row(title, axioms, logs):
    audits, times, summaries = [], [], []
    for log in logs:
        times.append(
            seconds(lambda log=log: audits.append(ci.audit(log, axioms, timeout=PATIENCE)))
        )
        summaries.append(times[-1] + seconds(audits[-1].to_text))
    sizes = sorted({min(map(len, logs)), max(map(len, logs))})
    undecided = sum(each.counts["undecided"] for each in audits)
    results = " to ".join(f"{each:,}" for each in sizes)
    return title, axioms, results, spread(times), spread(summaries), f"{undecided:,}"


def rows() -> Iterator[tuple[str, ...]]:
    fci = [log_of("causal-learn-fci", random_graph(12, 10, 2, seed)) for seed in range(LOGS)]
    for axioms in ("hidden", "gaussoid"):
        yield row("FCI, 12 variables, degree 2", axioms, fci)
    for degree in (2, 4):
        networks = [ci.random_network(50, degree, seed) for seed in range(LOGS)]
        for title, driver in (("GSMN*", "gsmn-no-propagation"), ("IAMB", "iamb"), ("PC", "pc")):
            logs = [log_of(driver, network) for network in networks]
            yield row(f"{title}, 50 variables, degree {degree}", "pearl", logs)
        logs = [random_queries(network, seed) for seed, network in enumerate(networks)]
        yield row(f"Random queries, 50 variables, degree {degree}", "pearl", logs)
