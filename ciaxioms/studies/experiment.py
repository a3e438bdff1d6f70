"""The shape that all experiments share: a grid of cells, and a row for each run in a cell."""

import random
from collections.abc import Callable, Iterator, Sequence
from functools import cache
from itertools import product
from typing import TYPE_CHECKING, Any, NamedTuple

from ciaxioms.graphs.graph import Graph
from ciaxioms.learning.algorithms import Algorithm
from ciaxioms.learning.learn import run_learner
from ciaxioms.learning.learn_result import LearnResult
from ciaxioms.learning.orderings import Ordering, as_ordering
from ciaxioms.oracles.graph_oracle import GraphOracle
from ciaxioms.oracles.oracle import Oracle
from ciaxioms.statements import Triplet
from ciaxioms.studies.spec import Spec
from ciaxioms.support.errors import LimitError

if TYPE_CHECKING:
    from ciaxioms.tables.arrays import Categories

MOST_RUNS = 1_000_000

Row = dict[str, Any]


class Task(NamedTuple):
    """One algorithm on one network."""

    cell: Row
    run: int
    algorithm: str

    @property
    def row(self) -> Row:
        return {**self.cell, "run": self.run, "algorithm": self.algorithm}


#: A cell's columns, with the numbers of its runs if they are not simply counted from 0.
Cell = tuple[Row, Sequence[int] | None]


class Experiment(NamedTuple):
    #: The columns that say which cell a row is in.
    axes: tuple[str, ...]
    #: The columns that it measures, besides `COSTS`.
    measures: tuple[str, ...]
    cells: Callable[[Spec], Iterator[Cell]]
    measure: Callable[[Spec, Task], Row]

    @property
    def key(self) -> tuple[str, ...]:
        return (*self.axes, "run", "algorithm")

    def tasks(self, spec: Spec) -> Iterator[Task]:
        """Every run. A study or a size that is too large is refused before the first."""
        planned, total = [], 0
        for cell, numbers in self.cells(spec):
            size = cell["size"]
            labels = [each for each in spec.algorithms if size <= spec.largest_size.get(each, size)]
            runs = spec.runs_at(size) if numbers is None else len(numbers)
            total += runs * len(spec.orderings) * len(labels)
            if total > MOST_RUNS:
                raise LimitError(f"a study can hold at most {MOST_RUNS:,} runs")
            for label in labels if spec.kind not in ("counted", "audit") else ():
                spec.algorithm(label).require_size(size)
            planned.append((cell, numbers or range(runs if labels else 0), labels))
        for cell, numbers, labels in planned:
            for run, ordering, label in product(numbers, spec.orderings, labels):
                yield Task({**cell, "ordering": ordering}, run, label)

    @property
    def columns(self) -> tuple[str, ...]:
        return (*self.key, *COSTS, *self.measures, "error")


COSTS = ("tests", "weighted_tests", "inferred", "recalled", "undecided", "seconds")
TEXT_COLUMNS = (
    "topology",
    "network",
    "dataset",
    "ordering",
    "axioms",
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
        "recalled": result.recalled,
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
    return run_learner(oracle, algorithm, ordering_of(spec, task))


def ordering_of(spec: Spec, task: Task) -> Ordering:
    name: str = task.cell["ordering"]
    place = (value for axis, value in task.cell.items() if axis != "ordering")
    return as_ordering(spec.own_parts.get(name, name), seed_for(spec, *place, task.run, "order"))


def learn_in(spec: Spec, task: Task, table: "Categories") -> LearnResult:
    from ciaxioms.tables.statistics.oracles import CountingOracle

    oracle = CountingOracle(table, spec.test, task.cell.get("alpha", spec.alpha))
    for count in (0, len(table.variables) - 2):  # loads the compiled code before the clock starts
        oracle.measure(Triplet.of(0, 1, range(2, 2 + min(count, 20))))
    return run_task(spec, task, oracle)


@cache
def _warm_up(algorithm: Algorithm) -> None:
    """Keep loading and compiling out of the first run's seconds."""
    run_learner(GraphOracle(Graph(range(3), directed=algorithm.is_directed)), algorithm)
