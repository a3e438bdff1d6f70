"""Random networks on the variables 0 to n-1."""

import random
from bisect import bisect_right
from collections.abc import Callable, Iterable
from fractions import Fraction
from itertools import accumulate
from math import ceil, sqrt
from typing import Any

import networkx as nx

from ciaxioms.support.errors import InputError, LimitError, require_choice

MOST_VARIABLES = 5_000

Edges = Iterable[tuple[int, int]]


def _uniform(size: int, degree: float, generator: random.Random) -> Edges:
    """The paper's networks: the first ⌊τn/2⌋ pairs of a random permutation (Section 5.1)."""
    # Pairs are drawn by their place in lexicographic order, as a list of them all would be large.
    starts = list(accumulate(range(size - 1, 0, -1), initial=0))
    count = min(int(Fraction(str(degree)) * size / 2), starts[-1])
    for place in generator.sample(range(starts[-1]), count):
        x = bisect_right(starts, place) - 1
        yield x, x + 1 + place - starts[x]


def _grid(size: int, degree: float, generator: random.Random) -> Edges:
    """A lattice filled row by row, as near to square as the size allows."""
    width = ceil(sqrt(size))
    across = [(cell, cell + 1) for cell in range(size - 1) if (cell + 1) % width]
    return across + [(cell, cell + width) for cell in range(size - width)]


def _tree(size: int, degree: float, generator: random.Random) -> Edges:
    if size < 2:
        return []
    tree = nx.from_prufer_sequence([generator.randrange(size) for _ in range(size - 2)])
    return list(tree.edges)


def _scale_free(size: int, degree: float, generator: random.Random) -> Edges:
    """Barabási-Albert: each new variable links to degree/2 earlier ones."""
    links = min(max(1, int(degree // 2)), size - 1)
    return list(nx.barabasi_albert_graph(size, links, generator).edges) if links else []


def _small_world(size: int, degree: float, generator: random.Random) -> Edges:
    """Watts-Strogatz: a ring with a tenth of its edges rewired."""
    return list(nx.watts_strogatz_graph(size, min(max(2, int(degree)), size), 0.1, generator).edges)


TOPOLOGIES: dict[str, Callable[[int, float, random.Random], Edges]] = {
    "random": _uniform,
    "grid": _grid,
    "tree": _tree,
    "scale-free": _scale_free,
    "small-world": _small_world,
}
#: In these the size alone sets the number of edges.
FIXED_DEGREE = ("grid", "tree")


def require_network_size(size: int) -> None:
    if size > MOST_VARIABLES:
        raise LimitError(f"a network has at most {MOST_VARIABLES:,} variables, not {size:,}")


def random_network(
    size: int,
    degree: float = 2,
    seed: int | str = 0,
    topology: str = "random",
    *,
    directed: bool = False,
) -> "nx.Graph[int]":
    """A random networkx graph on the variables 0 to ``size - 1``.

    Args:
        size: The number of variables.
        degree: How many neighbours they have on average.
        seed: The same seed gives the same graph.
        topology: ``random``, ``grid``, ``tree``, ``scale-free`` or ``small-world``.
        directed: Make each edge an arrow, so that there is no cycle.

    >>> random_network(10, degree=4).number_of_edges()
    20
    """
    require_choice("topology", topology, TOPOLOGIES)
    if size < 1 or not 0 <= degree < float("inf"):
        raise InputError("a network needs a size of at least 1 and a degree of at least 0")
    require_network_size(size)
    generator = random.Random(seed)
    graph: nx.Graph[int] = nx.empty_graph(size)
    graph.add_edges_from(TOPOLOGIES[topology](size, degree, generator))
    # Learners break ties by position, which must not give the construction away.
    graph = renumbered(graph, generator)
    return pointed(graph, generator) if directed else graph


def pointed(graph: "nx.Graph[int]", generator: random.Random) -> "nx.DiGraph[int]":
    """Put the variables in a random order, and make each edge point to the later one."""
    place = generator.sample(range(len(graph)), len(graph))
    dag: nx.DiGraph[int] = nx.empty_graph(len(graph), nx.DiGraph)
    dag.add_edges_from((x, y) if place[x] < place[y] else (y, x) for x, y in graph.edges)
    return dag


def renumbered(graph: "nx.Graph[Any]", generator: random.Random | None = None) -> "nx.Graph[int]":
    """The same graph on 0 to n-1, in its own order or in a random one."""
    numbers = list(range(len(graph)))
    if generator is not None:
        generator.shuffle(numbers)
    number = dict(zip(graph, numbers, strict=True))
    kind: Any = nx.DiGraph if graph.is_directed() else nx.Graph
    result: nx.Graph[int] = nx.empty_graph(len(graph), kind)
    pairs = ((number[x], number[y]) for x, y in graph.edges())
    result.add_edges_from(sorted(pairs if graph.is_directed() else map(_lower_first, pairs)))
    return result


def _lower_first(pair: tuple[int, int]) -> tuple[int, int]:
    return min(pair), max(pair)
