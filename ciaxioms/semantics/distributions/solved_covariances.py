"""Find a covariance matrix by solving the facts' equations exactly, and drawing what is left."""

import random
from collections.abc import Sequence
from contextlib import suppress
from fractions import Fraction
from math import lcm

from flint import fmpq

from ciaxioms.semantics.distributions.covariance_search import fits
from ciaxioms.semantics.distributions.covariances import (
    Matrix,
    identity,
    inverse,
    is_positive_definite,
)
from ciaxioms.semantics.refutations.elimination import (
    WORK_FOR_A_MODEL,
    Elimination,
    Solved,
    simpler_first,
)
from ciaxioms.statements import SetFact
from ciaxioms.support.deadline import check_deadline
from ciaxioms.support.errors import OutOfBudget

_DRAWS, _MISFITS, _WORK_FOR_A_FACT = 600, 12, 300


def by_solving(facts: Sequence[SetFact], size: int) -> Matrix | None:
    everything, found = (1 << size) - 1, list[Matrix]()
    # A few facts leave large polynomials, on which more work is slow and seldom helps.
    budget = min(WORK_FOR_A_MODEL, _WORK_FOR_A_FACT * len(facts))
    for inverted in simpler_first(facts, everything):
        # With variances of 1, the entries might have to be irrational.
        work = Elimination(everything, inverted, budget, has_unit_diagonal=False)

        def go_on(solved: Solved, work: Elimination = work) -> bool:
            found.extend(filter(None, [_drawn(work, solved, facts, size)]))
            return not found

        with suppress(OutOfBudget):
            work.run(facts, go_on)
        if found:
            return found[0]
    return None


def _drawn(work: Elimination, solved: Solved, facts: Sequence[SetFact], size: int) -> Matrix | None:
    if any(equation.degrees()[unknown] > 1 for unknown, equation in solved):
        return None
    generator, misfits = random.Random(0), 0
    for draw in range(_DRAWS):
        check_deadline()
        # Small numbers are easier to check, and larger ones less likely to cancel by chance.
        most, variance = 2 + misfits + draw // 100, generator.choice((1, 2, 4, 8))
        values = [
            fmpq(generator.randint(most, variance * most + 2))
            if i == j
            else fmpq(generator.choice((-1, 1)) * generator.randint(1, most))
            for i, j in work.entries
        ]
        with suppress(ZeroDivisionError):
            for unknown, equation in reversed(solved):
                values[unknown] -= equation(*values) / equation.derivative(unknown)(*values)
            matrix = identity(size)
            for (i, j), value in zip(work.entries, values, strict=True):
                matrix[i][j] = matrix[j][i] = Fraction(int(value.p), int(value.q))
            if is_positive_definite(matrix):
                matrix = inverse(matrix) if work.inverted else matrix
                if fits(matrix, facts):
                    scale = lcm(*(entry.denominator for row in matrix for entry in row))
                    return [[entry * scale for entry in row] for row in matrix]
                if (misfits := misfits + 1) == _MISFITS:
                    break
    return None
