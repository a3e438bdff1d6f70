"""The shape that all experiments share: a grid of cells, and a row for each run in a cell."""

import random
from collections.abc import Callable, Iterable, Iterator
from functools import cache
from itertools import product
from typing import TYPE_CHECKING, Any, NamedTuple

import networkx as nx

from ciaxioms.learning.algorithms import Algorithm
from ciaxioms.learning.learn import run_learner
from ciaxioms.learning.orderings import as_ordering
from ciaxioms.learning.result import LearnResult
from ciaxioms.oracles.protocol import Oracle
from ciaxioms.oracles.separation import SeparationOracle
from ciaxioms.statements import Triplet
from ciaxioms.studies.spec import Spec

if TYPE_CHECKING:
    from ciaxioms.data.tables.encoding import Categories

Row = dict[str, Any]


class Task(NamedTuple):
    """One algorithm on one network."""

    cell: Row
    run: int
    algorithm: str

    @property
    def row(self) -> Row:
        return {**self.cell, "run": self.run, "algorithm": self.algorithm}


class Experiment(NamedTuple):
    #: The columns that say which cell a row is in.
    axes: tuple[str, ...]
    #: The columns that it measures, besides `COSTS`.
    measures: tuple[str, ...]
    tasks: Callable[[Spec], Iterator[Task]]
    measure: Callable[[Spec, Task], Row]

    @property
    def key(self) -> tuple[str, ...]:
        return (*self.axes, "run", "algorithm")

    @property
    def columns(self) -> tuple[str, ...]:
        return (*self.key, *COSTS, *self.measures, "error")


COSTS = ("tests", "weighted_tests", "inferred", "undecided", "seconds")
TEXT_COLUMNS = (
    "topology",
    "network",
    "dataset",
    "ordering",
    "algorithm",
    "edges",
    "gaps",
    "error",
)


def costs(result: LearnResult) -> Row:
    return {
        "tests": result.tests,
        "weighted_tests": result.weighted_tests,
        "inferred": sum(result.inferred.values()),
        "undecided": result.undecided,
        "seconds": round(result.seconds, 4),
    }


def seed_for(spec: Spec, *place: object) -> str:
    """A seed that depends on a run's own place in the grid, and on no other cell."""
    return "/".join(map(str, (spec.seed, *place)))


def number_for(spec: Spec, *place: object) -> int:
    """The same as a number, for numpy."""
    return random.Random(seed_for(spec, *place)).getrandbits(63)


def run_task(spec: Spec, task: Task, oracle: Oracle) -> LearnResult:
    algorithm = spec.algorithm(task.algorithm)
    if algorithm.keeps_closure:
        _warm_up(algorithm)
    name: str = task.cell["ordering"]
    place = (value for axis, value in task.cell.items() if axis != "ordering")
    ordering = as_ordering(
        spec.own_parts.get(name, name), seed_for(spec, *place, task.run, "order")
    )
    return run_learner(oracle, algorithm, ordering)


def learn_in(spec: Spec, task: Task, table: "Categories") -> LearnResult:
    from ciaxioms.oracles.statistical import CountingOracle

    oracle = CountingOracle(table, spec.test, spec.alpha)
    for count in (0, len(table.variables) - 2):  # loads the compiled code before the clock starts
        oracle.measure(Triplet.of(0, 1, range(2, 2 + min(count, 20))))
    return run_task(spec, task, oracle)


@cache
def _warm_up(algorithm: Algorithm) -> None:
    """Keep loading and compiling out of the first run's seconds."""
    run_learner(SeparationOracle(nx.path_graph(3)), algorithm)


def tasks_in(spec: Spec, cell: Row, runs: Iterable[int] | None = None) -> Iterator[Task]:
    """Every run of a cell. An algorithm that cannot take its size is refused now."""
    size = cell["size"]
    labels = [label for label in spec.algorithms if size <= spec.largest_size.get(label, size)]
    for label in labels:
        spec.algorithm(label).require_size(size)
    numbers = range(spec.runs_at(size)) if runs is None else runs
    for run, ordering, label in product(numbers, spec.orderings, labels):
        yield Task({**cell, "ordering": ordering}, run, label)
