"""The reasoner, beside pgmpy's closure."""

import os
import random
import subprocess
import sys
import tempfile
import time
from collections import Counter
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from statistics import median

import networkx as nx

import ciaxioms as ci
from benchmarks.timing import duration, isolated, seconds, times

HEADER = ("Task", "Time", "Notes")
GRAPHS, QUERIES, TIMEOUT = 12, 3, 60
MANY_FACTS = "tests/faults/many_facts.txt"


def chain(size):
    """Each variable is independent of the earlier ones, given the one before it."""
    names = [f"X{number}" for number in range(1, size + 1)]
    return [ci.Statement(names[i], names[: i - 1], names[i - 1]) for i in range(2, size)]


def our_closure(size, engine, listed):
    def close():
        closure = ci.KnowledgeBase(chain(size), "semigraphoid").closure(engine)
        return len(closure.independent) if listed else len(closure)

    ci.KnowledgeBase(chain(3), "semigraphoid").closure(engine)
    return median(seconds(close) for _ in range(9)), close()


def pgmpy_closure(size):
    facts, closures = ci.KnowledgeBase(chain(size)).to_pgmpy(), []
    return seconds(lambda: closures.append(facts.closure())), len(closures[0].get_assertions())


def statement_about(graph, generator):
    """A true statement whose set is near a separator, so that either answer is informative."""
    x, y = generator.sample(list(graph), 2)
    given = set(generator.sample(list(graph), generator.randint(0, 5)))
    if not graph.has_edge(x, y):
        given |= set(generator.choice([graph[x], nx.minimum_node_cut(graph, x, y)]))
    if given and generator.random() < 0.5:
        given.remove(generator.choice(sorted(given)))
    given -= {x, y}
    joined = nx.has_path(nx.restricted_view(graph, given, []), x, y)
    return ci.Statement(str(x), str(y), map(str, given), not joined)


def large_queries():
    """Random queries, nearly always open, and variations on facts, often not."""
    measured = []
    for seed in range(GRAPHS):
        graph, generator = ci.random_network(100, (2, 4, 8)[seed % 3], seed), random.Random(seed)
        facts = [statement_about(graph, generator) for _ in range(200)]
        queries = [statement_about(graph, generator) for _ in range(QUERIES)]
        for fact in generator.sample(facts, QUERIES):
            changed = set(fact.given) ^ {str(generator.randrange(100))}
            queries.append(ci.Statement(fact.left, fact.right, changed - {*fact.left, *fact.right}))
        measured += [timed_verdict(facts, query) for query in queries]
    return measured


def timed_verdict(facts, query):
    start = time.perf_counter()
    try:
        verdict = (
            ci.KnowledgeBase(facts, variables=range(100)).prove(query, timeout=TIMEOUT).verdict
        )
    except ci.LimitError:
        verdict = "timeout"
    return time.perf_counter() - start, verdict


def many_facts():
    """Checking 500 true facts: the file that the tests use, then graphs with τ = 2, 3 and 4."""
    problems = [ci.KnowledgeBase.from_file(Path(__file__).parent.parent / MANY_FACTS)]
    problems[0].check()  # compiles the annealing, if that has never been done
    for seed in range(GRAPHS):
        graph, generator = ci.random_network(100, (2, 3, 4)[seed % 3], seed), random.Random(seed)
        facts = [statement_about(graph, generator) for _ in range(500)]
        problems.append(ci.KnowledgeBase(facts, variables=range(100)))
    return [seconds(partial(facts.check, timeout=2 * TIMEOUT)) for facts in problems]


def from_the_shell(facts="A _||_ B | C\nnot B _||_ D | C\n", query="A _||_ D | C", axioms="pearl"):
    # As for any user, Python may keep its compiled modules.
    environment = {key: value for key, value in os.environ.items() if "BYTECODE" not in key}
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "facts.txt")
        path.write_text(facts)
        question = ["prove", path, query] if query else ["check", path]
        command = [sys.executable, "-m", "ciaxioms", *question, "--axioms", axioms]
        return median(
            seconds(
                lambda: subprocess.run(command, check=True, capture_output=True, env=environment)
            )
            for _ in range(9)
        )


def rows() -> Iterator[tuple[str, ...]]:
    peer, on_sets = isolated(pgmpy_closure, 7).value
    yield "Chain of 7, pgmpy", duration(peer), f"{on_sets:,} statements on sets"
    for engine in ("asp", "saturation"):
        ours, count = isolated(our_closure, 7, engine, True).value
        note = f"{times(peer, ours)} faster; {count:,} elementary statements"
        yield f"Chain of 7, {engine}", duration(ours), note
    ours, count = isolated(our_closure, 16, "saturation", False).value
    yield "Chain of 16, saturation", duration(ours), f"{count:,} elementary statements"
    measured = isolated(large_queries).value
    verdicts = Counter(verdict for _, verdict in measured).most_common()
    note = f"worst {duration(max(measured)[0])}; " + ", ".join(
        f"{n} {kind}" for kind, n in verdicts
    )
    middle = duration(median(taken for taken, _ in measured))
    yield "pearl query, 100 variables, 200 facts, median", middle, note
    stored, *drawn = isolated(many_facts).value
    spread = f"median {duration(median(drawn))}, worst {duration(max(drawn))}"
    note = f"of {len(drawn)} other graphs: {spread}"
    yield "pearl check, 100 variables, 500 facts", duration(stored), note
    yield "Small prove from the shell", duration(from_the_shell()), ""
