"""Pair an oracle with an engine, and run Algorithm 3."""

import time
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import islice
from typing import Any

from ciaxioms.engines.protocol import Explaining
from ciaxioms.errors import InputError
from ciaxioms.files import logger
from ciaxioms.garbage import rare_garbage_collection
from ciaxioms.learning.algorithms import Algorithm, EngineFactory
from ciaxioms.learning.grow_shrink import GrowShrink
from ciaxioms.learning.orderings import PAPER, Ordering, OrderingLike, as_ordering
from ciaxioms.learning.result import LearnResult
from ciaxioms.learning.trace import Query, Trace
from ciaxioms.oracles.protocol import Oracle, Scored, require_learnable
from ciaxioms.oracles.separation import SeparationOracle
from ciaxioms.statements import Fact, Statement

MOST_MARGINAL_CLASHES = 20


def learn(
    source: Any,
    algorithm: str | EngineFactory = "gsimn",
    *,
    test: Any = None,
    alpha: float | None = None,
    refine: bool = False,
    engine: str = "asp",
    without: str | Iterable[str] = (),
    cross_check: bool = False,
    ordering: OrderingLike = "paper",
    seed: int = 0,
    **table_options: Any,
) -> LearnResult:
    """Learn a Markov network from a table, a networkx graph or your own oracle.

    A table is a DataFrame, an array or a file's path, and takes the options of `read_table`.
    Its ``test`` is a name or your own function, ``alpha`` is 0.05 unless given, and ``refine``
    follows the tests with a search on a score.

    ``algorithm`` is a name, or a function that makes your own engine from the variables'
    names. ``engine`` and ``cross_check`` say how a closure is computed, and ``without``
    switches rules off by name. ``seed`` is for a random ``ordering``.

    >>> import networkx as nx
    >>> result = learn(nx.cycle_graph(4))
    >>> result.edges, result.tests
    ([(0, 1), (0, 3), (1, 2), (2, 3)], 13)
    """
    chosen = Algorithm.of(algorithm, without, engine, cross_check)
    orders = as_ordering(ordering, seed)
    if cross_check and not chosen.keeps_closure:
        logger.warning("%s keeps no closure, so there is nothing to cross-check", chosen.name)
    oracle = as_oracle(source, test=test, alpha=alpha, **table_options)
    if refine and not isinstance(oracle, Scored):
        raise InputError("refining scores a graph on data, so it needs a table")
    return run_learner(oracle, chosen, orders, refine)


def as_oracle(source: Any, **options: Any) -> Oracle:
    import networkx as nx

    options = {name: value for name, value in options.items() if value is not None}
    # A DataFrame with columns called "variables" and "test" would pass for an oracle.
    is_oracle = isinstance(source, Oracle) and callable(source.test)
    if not is_oracle and not isinstance(source, nx.Graph):
        from ciaxioms.oracles.tables import table_oracle

        return table_oracle(source, **options)
    if options:
        raise InputError(
            f"the option {min(options)!r} is for a table, not for a graph or an oracle"
        )
    return SeparationOracle(source) if isinstance(source, nx.Graph) else source


def names_of(oracle: Oracle) -> list[str]:
    require_learnable(len(oracle.variables))
    names = [str(variable) for variable in oracle.variables]
    if repeated := [name for name, count in Counter(names).items() if count > 1]:
        raise InputError(f"two variables are both called {repeated[0]!r}")
    return names


def run_learner(
    oracle: Oracle, algorithm: Algorithm, ordering: Ordering = PAPER, refine: bool = False
) -> LearnResult:
    variables, names = list(oracle.variables), names_of(oracle)
    scored = oracle if isinstance(oracle, Scored) else None
    unreliable_before = scored.unreliable if scored else None
    start = time.perf_counter()
    engine = algorithm.new_engine(names)
    run = GrowShrink(oracle, engine, algorithm.propagates, ordering)
    with rare_garbage_collection():
        queries = list(run)
    seconds, undecided = time.perf_counter() - start, getattr(engine, "undecided", 0)

    clashes = run.clashes
    if isinstance(engine, Explaining) and not isinstance(oracle, SeparationOracle):
        clashes += islice(_marginal_clashes(engine, queries), MOST_MARGINAL_CLASHES)
    pairs = {(min(x, y), max(x, y)) for x, blanket in run.blankets.items() for y in blanket}
    refined = None
    if scored and refine:
        from ciaxioms.learning.refining import changes_by_refining

        changes = changes_by_refining(len(names), sorted(pairs), scored.gain)
        pairs ^= changes.keys()
        refined = {(variables[x], variables[y]): gain for (x, y), gain in changes.items()}
    unreliable = None
    if scored and scored.unreliable is not None:
        unreliable = scored.unreliable - (unreliable_before or 0)
    return LearnResult(
        algorithm=str(algorithm),
        variables=variables,
        edges=[(variables[x], variables[y]) for x, y in sorted(pairs)],
        trace=Trace(queries, names),
        seconds=seconds,
        clashes=[tuple(Statement.from_fact(fact, names) for fact in facts) for facts in clashes],
        undecided=undecided,
        test=scored.name if scored else None,
        rows=scored.rows if scored else None,
        unreliable_tests=unreliable,
        refined=refined,
    )


def _marginal_clashes(engine: Explaining, queries: list[Query]) -> Iterator[tuple[Fact, ...]]:
    """Pairs that tested as independent, and were skipped, although the other results join them.

    An engine is never told these results, so this is the only way that they come to light.
    """
    for query in queries:
        if query.phase == "marginal" and query.independent:
            inference = engine.ask(query.triplet)
            if inference and not inference.independent:
                yield *engine.premises_of(query.fact.negated()), query.fact
