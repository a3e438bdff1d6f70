"""Exact learning: the oracle is vertex separation in a known network (Section 5.1.1)."""

import random
from collections.abc import Iterator
from functools import cache

import networkx as nx

from ciaxioms.data.networks import FIXED_DEGREE, random_network, renumbered
from ciaxioms.errors import CiaxiomsError
from ciaxioms.learning.algorithms import Algorithm
from ciaxioms.learning.learn import run_learner
from ciaxioms.learning.orderings import as_ordering
from ciaxioms.oracles.separation import SeparationOracle
from ciaxioms.studies.experiment import Experiment, Row, Task, costs, seed_for, tasks_in
from ciaxioms.studies.settings import amount
from ciaxioms.studies.spec import Spec

NETWORK_AXES = ("topology", "size", "degree")


def network_cells(spec: Spec) -> Iterator[Row]:
    for topology in spec.topologies:
        for size in spec.sizes:
            degrees = spec.degrees
            if topology in FIXED_DEGREE:
                degrees = (_average_degree(random_network(size, topology=topology)),)
            for degree in degrees:
                yield {"topology": topology, "size": size, "degree": degree}
    for name in spec.graphs:
        graph = spec.own_parts[name]
        yield {"topology": name, "size": len(graph), "degree": _average_degree(graph)}


def network_seed(spec: Spec, task: Task) -> str:
    return seed_for(spec, *(task.cell[axis] for axis in NETWORK_AXES), task.run)


def network_of(spec: Spec, task: Task) -> "nx.Graph[int]":
    """The same network for every algorithm and ordering of a run."""
    topology, size, degree = (task.cell[axis] for axis in NETWORK_AXES)
    if topology not in spec.graphs:
        return random_network(size, degree, network_seed(spec, task), topology)
    # Runs on a user's graph differ in the order of its variables, and the first keeps theirs.
    generator = random.Random(network_seed(spec, task)) if task.run else None
    return renumbered(spec.own_parts[topology], generator)


def edge_list(graph: "nx.Graph[int]") -> str:
    return " ".join(f"{x}-{y}" for x, y in graph.edges)


def _average_degree(graph: "nx.Graph[int]") -> float:
    return amount(round(2 * graph.number_of_edges() / len(graph), 2))


def _tasks(spec: Spec) -> Iterator[Task]:
    for cell in network_cells(spec):
        for ordering in spec.orderings:
            yield from tasks_in(spec, {**cell, "ordering": ordering})


def _measure(spec: Spec, task: Task) -> Row:
    network, algorithm = network_of(spec, task), spec.algorithm(task.algorithm)
    label: str = task.cell["ordering"]
    ordering = as_ordering(spec.own_parts.get(label, label), f"{network_seed(spec, task)}/order")
    if algorithm.keeps_closure:
        _warm_up(algorithm)
    result = run_learner(SeparationOracle(network), algorithm, ordering)
    if set(result.edges) != set(network.edges):
        raise CiaxiomsError("the learned graph is not the true one, so the engine is unsound")
    return {**costs(result), "edges": edge_list(network)}


@cache
def _warm_up(algorithm: Algorithm) -> None:
    """Keep loading and compiling out of the first run's seconds."""
    run_learner(SeparationOracle(nx.path_graph(3)), algorithm)


EXACT = Experiment((*NETWORK_AXES, "ordering"), ("edges",), _tasks, _measure)
