"""Pair an oracle with an engine, and run Algorithm 3."""

import gc
import time
from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import Any

from ciaxioms.errors import InputError
from ciaxioms.files import logger
from ciaxioms.learning.algorithms import Algorithm, EngineFactory
from ciaxioms.learning.grow_shrink import GrowShrink
from ciaxioms.learning.orderings import PAPER, Ordering, OrderingLike, as_ordering
from ciaxioms.learning.result import LearnResult
from ciaxioms.learning.trace import Trace
from ciaxioms.oracles.protocol import Oracle
from ciaxioms.oracles.separation import SeparationOracle
from ciaxioms.statements import Statement


def learn(
    source: Any,
    algorithm: str | EngineFactory = "gsimn",
    *,
    engine: str = "asp",
    without: str | Iterable[str] = (),
    cross_check: bool = False,
    ordering: OrderingLike = "paper",
    seed: int = 0,
) -> LearnResult:
    """Learn a Markov network from a networkx graph or from your own oracle.

    ``algorithm`` is a name, or a function that makes your own engine from the variables'
    names. ``engine`` and ``cross_check`` say how a closure is computed, and ``without``
    switches rules off by name. ``seed`` is for a random ``ordering``.

    >>> import networkx as nx
    >>> result = learn(nx.cycle_graph(4))
    >>> result.edges, result.tests
    ([(0, 1), (0, 3), (1, 2), (2, 3)], 13)
    """
    chosen = Algorithm.of(algorithm, without, engine, cross_check)
    if cross_check and not chosen.keeps_closure:
        logger.warning("%s keeps no closure, so there is nothing to cross-check", chosen.name)
    return run_learner(as_oracle(source), chosen, as_ordering(ordering, seed))


def as_oracle(source: Any) -> Oracle:
    import networkx as nx

    if isinstance(source, nx.Graph):
        return SeparationOracle(source)
    if isinstance(source, Oracle):
        return source
    raise InputError(f"cannot learn from a {type(source).__name__}; pass a graph or an oracle")


def names_of(oracle: Oracle) -> list[str]:
    names = [str(variable) for variable in oracle.variables]
    if repeated := [name for name, count in Counter(names).items() if count > 1]:
        raise InputError(f"two variables are both called {repeated[0]!r}")
    return names


def run_learner(oracle: Oracle, algorithm: Algorithm, ordering: Ordering = PAPER) -> LearnResult:
    variables, names = list(oracle.variables), names_of(oracle)
    start = time.perf_counter()
    run = GrowShrink(oracle, algorithm.new_engine(names), algorithm.propagates, ordering)
    with _rare_garbage_collection():
        queries = list(run)
    pairs = {(min(x, y), max(x, y)) for x, blanket in run.blankets.items() for y in blanket}
    return LearnResult(
        algorithm=str(algorithm),
        variables=variables,
        edges=[(variables[x], variables[y]) for x, y in sorted(pairs)],
        trace=Trace(queries, names),
        seconds=time.perf_counter() - start,
        clashes=[
            tuple(Statement.from_fact(fact, names) for fact in facts) for facts in run.clashes
        ],
    )


@contextmanager
def _rare_garbage_collection() -> Iterator[None]:
    """The collector would spend a quarter of a large run re-reading the growing trace."""
    thresholds = gc.get_threshold()
    gc.set_threshold(max(thresholds[0], 500_000) if thresholds[0] else 0)
    try:
        yield
    finally:
        gc.set_threshold(*thresholds)
