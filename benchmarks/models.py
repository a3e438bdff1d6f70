"""Questions about directed graphs and distributions, and repair."""

import random
import time
from collections import Counter
from collections.abc import Iterator
from statistics import median

import ciaxioms as ci
from benchmarks.reasoning import from_the_shell
from benchmarks.timing import duration, isolated
from ciaxioms.statements import all_triplets

HEADER = ("Task", "Median", "Slowest", "Notes")
TIMEOUT = 30
FOUR_FACTS = "X _||_ Y\nX _||_ Y | Z\nZ _||_ U | X\nZ _||_ U | Y\n"


def timed(question, *arguments):
    start = time.perf_counter()
    try:
        verdict = question(*arguments, timeout=TIMEOUT).verdict
    except ci.LimitError:
        verdict = "timeout"
    return time.perf_counter() - start, verdict


def random_statement(size, generator):
    """Each further variable is as likely to be given as left out, and one in six joins a side."""
    first, second, *others = map(str, generator.sample(range(size), size))
    places = dict(zip(others, generator.choices("LRG-", (1, 1, 5, 5), k=size - 2), strict=True))
    left, right, given = ([v for v in others if places[v] == place] for place in "LRG")
    return ci.Statement([first, *left], [second, *right], given, generator.random() < 0.8)


def random_problems(axioms):
    measured = []
    for seed in range(200):
        generator, size = random.Random(seed), 5 + seed % 4
        facts = [random_statement(size, generator) for _ in range(generator.randint(3, 2 * size))]
        query = random_statement(size, generator)
        measured.append(timed(ci.KnowledgeBase(facts, axioms).prove, query))
    return measured


def dag_queries():
    measured = []
    for seed in range(20):
        graph, generator = (
            ci.random_network(12, 2 + seed % 2, seed, directed=True),
            random.Random(seed),
        )
        drawn = (
            list(map(str, generator.sample(range(12), generator.randint(2, 5)))) for _ in range(41)
        )
        *facts, query = (
            ci.independence_test(graph, ci.Statement(x, y, z)).statement for x, y, *z in drawn
        )
        measured.append(timed(ci.KnowledgeBase(facts, "dag", variables=graph).prove, query))
    return measured


def repairs(axioms):
    measured = []
    for seed in range(8):
        graph, generator = (
            ci.random_network(6, 2.4, seed, directed=axioms == "dag"),
            random.Random(seed),
        )
        asked = (ci.Statement.from_fact(ci.Fact(each, True), "012345") for each in all_triplets(6))
        facts = [ci.independence_test(graph, each).statement for each in asked]
        for wrong in generator.sample(range(240), 24):
            facts[wrong] = facts[wrong].negated()
        lines = [f"{fact} @ {generator.randint(1, 20) if seed % 2 else 1}" for fact in facts]
        start = time.perf_counter()
        optimal = ci.KnowledgeBase(lines, axioms).repair(timeout=TIMEOUT).optimal
        measured.append(
            (time.perf_counter() - start, "optimal" if optimal else "not proved optimal")
        )
    return measured


def row(task, function, *arguments):
    measured = isolated(function, *arguments).value
    verdicts = Counter(verdict for _, verdict in measured).most_common()
    taken, note = [each for each, _ in measured], ", ".join(f"{n} {kind}" for kind, n in verdicts)
    return task, duration(median(taken)), duration(max(taken)), note


def rows() -> Iterator[tuple[str, ...]]:
    for axioms in ("probability", "gaussian", "dag"):
        taken = from_the_shell(FOUR_FACTS, "Z _||_ U", axioms)
        yield f"{axioms}, 4 variables, from the shell", duration(taken), "", "proved"
    yield row("dag, 12 variables, 40 facts", dag_queries)
    for axioms in ("probability", "gaussian"):
        yield row(f"{axioms}, random problems on 5 to 8 variables", random_problems, axioms)
    for axioms in ("pearl", "dag"):
        yield row(f"Repair under {axioms}, 240 statements, 24 wrong", repairs, axioms)
