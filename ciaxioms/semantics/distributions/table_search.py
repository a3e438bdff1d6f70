"""Construct a table in which some independences hold and a dependence does too."""

import random
from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import product

from ciaxioms.graphs.adjacency import Adjacency, parents_first
from ciaxioms.semantics.directed.dag_search import DagSearch, as_dag
from ciaxioms.semantics.distributions.joint_tables import Table, independent_in, tidied
from ciaxioms.semantics.distributions.sample_spaces import equally_likely, lifted_witnesses, linear
from ciaxioms.statements import SetFact, members
from ciaxioms.support.deadline import check_deadline
from ciaxioms.support.errors import OutOfBudget

_QUICK_STEPS, _STEPS, _CONFLICTS = 1_500, 40_000, 20_000
_MOST_NODES = 14


def table_for(facts: Sequence[SetFact], size: int, thorough: bool) -> Table | None:
    """The last fact is the dependence. Smaller constructions come first."""
    tables = _rarer(facts, size) if thorough else _usual(facts, size)
    return next(filter(None, tables), None)


def smallest_table(facts: Sequence[SetFact], size: int, most_rows: int) -> Table | None:
    """One table for all the facts, on as few equally likely outcomes as a short search finds."""
    spaces = (equally_likely(rows) for rows in range(2, min(most_rows, 6) + 1))
    return next(filter(None, (each.table(facts, size, 4 * _QUICK_STEPS) for each in spaces)), None)


def _usual(facts: Sequence[SetFact], size: int) -> Iterator[Table | None]:
    yield _copies(facts, size)
    yield _parity(facts, size)
    for space in (linear(2, 2), linear(3, 2), linear(2, 3)):
        yield space.table(facts, size, _QUICK_STEPS)
    yield _from_a_graph(facts, size, hidden=False)


def _rarer(facts: Sequence[SetFact], size: int) -> Iterator[Table | None]:
    from ciaxioms.semantics.distributions.linear_codes import linear_code  # it needs scipy

    yield linear_code(facts, size)
    yield _from_a_graph(facts, size, hidden=True)
    spaces = [*lifted_witnesses(), linear(2, 3), linear(2, 3, True), linear(2, 4), linear(3, 3)]
    for space in (*spaces, *map(equally_likely, (4, 5, 6))):
        yield space.table(facts, size, _STEPS)


def _copies(facts: Sequence[SetFact], size: int) -> Table | None:
    """Some variables are one coin. Two of them are dependent, unless a third is given."""
    for coin in sorted(range(1 << size), key=int.bit_count):
        joins = (
            bool(coin & each.left and coin & each.right and not coin & each.given) for each in facts
        )
        if all(joined != fact.independent for joined, fact in zip(joins, facts, strict=True)):
            return {(0,) * size: 1, tuple(coin >> v & 1 for v in range(size)): 1}
    return None


def _parity(facts: Sequence[SetFact], size: int) -> Table | None:
    """Some coins have an even sum. That shows only in a statement that mentions them all."""
    for coins in sorted(range(1 << size), key=int.bit_count):
        joins = (
            bool(coins & each.left and coins & each.right and not coins & ~each.variables)
            for each in facts
        )
        if all(joined != fact.independent for joined, fact in zip(joins, facts, strict=True)):
            rows = product(*(range(1 + (coins >> v & 1)) for v in range(size)))
            return {row: 1 for row in rows if sum(row) % 2 == 0}
    return None


def _from_a_graph(facts: Sequence[SetFact], size: int, hidden: bool) -> Table | None:
    solver = DagSearch(size, hidden, selection=hidden)
    with suppress(OutOfBudget):
        if links := solver.fit(facts, _CONFLICTS):
            parents, selected = as_dag(solver.shrunk(facts, links), size)
            tables = _networks(parents, size, selected) if len(parents) <= _MOST_NODES else ()
            return next((each for each in tables if not independent_in(each, facts[-1])), None)
    return None


def _networks(parents: Adjacency, shown: int, selected: int) -> Iterator[Table]:
    """Binary Bayesian networks, which all have the graph's independences.

    At first a variable is a function of its parents, which leaves few rows. Later it is noisy.
    """
    generator = random.Random(0)
    joined = {v for v, mask in enumerate(parents) if mask}.union(*map(members, parents))
    for attempt in range(24):
        check_deadline()
        rows = {0: 1}  # the set of variables that are 1, and its weight
        for variable in filter(joined.__contains__, parents_first(parents)):
            mask, bit = parents[variable], 1 << variable
            total = (1 if mask else 2) if attempt < 12 else 3 + attempt // 20
            weights = range(2) if total == 1 else range(1, total)
            ones = {
                values: generator.choice(weights) for values in sorted({row & mask for row in rows})
            }
            split = [(row, weight * (total - ones[row & mask])) for row, weight in rows.items()]
            split += [(row | bit, weight * ones[row & mask]) for row, weight in rows.items()]
            rows = {row: weight for row, weight in split if weight and not bit & selected & ~row}
        if rows:
            yield tidied(
                ([row >> v & 1 for v in range(shown)], weight) for row, weight in rows.items()
            )
