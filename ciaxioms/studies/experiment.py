"""The shape that all experiments share: a grid of cells, and a row for each run in a cell."""

from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

from ciaxioms.learning.result import LearnResult
from ciaxioms.studies.spec import Spec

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


COSTS = ("tests", "weighted_tests", "inferred", "seconds")


def costs(result: LearnResult) -> Row:
    return {
        "tests": result.tests,
        "weighted_tests": result.weighted_tests,
        "inferred": sum(result.inferred.values()),
        "seconds": round(result.seconds, 4),
    }


def seed_for(spec: Spec, *place: object) -> str:
    """A seed that depends on a run's own place in the grid, and on no other cell."""
    return "/".join(map(str, (spec.seed, *place)))


def tasks_in(spec: Spec, cell: Row) -> Iterator[Task]:
    """Every run of a cell. An algorithm that cannot take its size is refused now."""
    size = cell["size"]
    labels = [label for label in spec.algorithms if size <= spec.largest_size.get(label, size)]
    for label in labels:
        spec.algorithm(label).require_size(size)
    for run in range(spec.runs_at(size)):
        for label in labels:
            yield Task(cell, run, label)
