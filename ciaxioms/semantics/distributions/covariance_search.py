"""Construct a covariance matrix in which some facts hold."""

import random
from collections.abc import Sequence
from contextlib import suppress
from fractions import Fraction
from itertools import combinations, product

from ciaxioms.semantics.directed.dag_search import DagSearch, as_dag
from ciaxioms.semantics.distributions.covariances import (
    Matrix,
    conditioned,
    identity,
    independent_in,
    inverse,
    is_positive_definite,
    linear_models,
)
from ciaxioms.statements import SetFact, Triplet, members
from ciaxioms.support.deadline import check_deadline
from ciaxioms.support.errors import OutOfBudget

_CONFLICTS, _ATTEMPTS = 20_000, 300


def fits(matrix: Matrix, facts: Sequence[SetFact]) -> bool:
    return all(independent_in(matrix, fact) == fact.independent for fact in facts)


def from_a_graph(facts: Sequence[SetFact], size: int, hidden: bool) -> Matrix | None:
    solver = DagSearch(size, hidden, selection=hidden)
    with suppress(OutOfBudget):
        if (links := solver.fit(facts, _CONFLICTS)) is not None:
            parents, selected = as_dag(solver.shrunk(facts, links), size)
            return next((m for m in linear_models(parents, size, selected) if fits(m, facts)), None)
    return None


def by_cancelling(facts: Sequence[SetFact], size: int) -> Matrix | None:
    """Solve for the entries that make paths cancel, which no graph can ask for.

    The inverse matrix has each statement with the opposite conditioning set, so it is tried too.
    """
    everything = (1 << size) - 1
    opposite = [fact._replace(given=everything & ~fact.variables) for fact in facts]
    generator = random.Random(0)
    for attempt in range(_ATTEMPTS):
        check_deadline()
        wanted = opposite if attempt % 2 else facts
        matrix = _solved(wanted, size, generator)
        if matrix and is_positive_definite(matrix) and fits(matrix, wanted):
            return inverse(matrix) if attempt % 2 else matrix
    return None


def _solved(facts: Sequence[SetFact], size: int, generator: random.Random) -> Matrix | None:
    """Draw some entries, then set each other one to the value that an independence dictates."""
    equations: dict[tuple[int, int], list[Triplet]] = {}
    for fact in (fact for fact in facts if fact.independent):
        for x, y in product(members(fact.left), members(fact.right)):
            equations.setdefault((min(x, y), max(x, y)), []).append(Triplet(x, y, fact.given))
    matrix, density = [[size * each for each in row] for row in identity(size)], generator.random()
    for x, y in combinations(range(size), 2):
        if (x, y) not in equations and generator.random() < 0.3 + density:
            matrix[x][y] = matrix[y][x] = Fraction(generator.choice((-2, -1, 1, 2)))
    waiting = generator.sample(sorted(equations), len(equations))
    while waiting:
        # An equation is ready once the other entries that it uses are known.
        pair = min(waiting, key=lambda each: _unknowns(equations[each], waiting))
        x, y, given = min(equations[pair], key=lambda each: _unknowns([each], waiting))
        try:
            matrix[x][y] = matrix[y][x] = -conditioned(matrix, [x, y], list(members(given)))[0][1]
        except ZeroDivisionError:
            return None
        waiting.remove(pair)
    return matrix


def _unknowns(equations: list[Triplet], waiting: list[tuple[int, int]]) -> int:
    used = (given | 1 << x | 1 << y for x, y, given in equations)
    return min(sum(mask >> u & mask >> v & 1 for u, v in waiting) for mask in used)
