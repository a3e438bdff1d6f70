"""Find a table in which each variable is some sums of fair dice, modulo their number of sides.

A sum is a vector, and the entropy of some variables is the rank of their vectors. A linear program
proposes ranks that fit the facts. Vectors are then chosen one at a time to have those ranks.
"""

import random
from collections.abc import Iterator, Sequence
from itertools import product
from math import gcd
from typing import Any

import numpy as np

from ciaxioms.semantics.distributions.joint_tables import Table, tidied
from ciaxioms.semantics.imsets import supermodular_model
from ciaxioms.statements import SetFact, members
from ciaxioms.support.deadline import check_deadline

_PRIMES, _MOST_ROWS, _MOST_VARIABLES = (2, 3, 5, 7), 3_200, 9
_PROPOSALS, _TRIES = 8, 12


def linear_code(facts: Sequence[SetFact], size: int) -> Table | None:
    generator = random.Random(0)
    for ranks in _proposals(facts, size, generator) if size <= _MOST_VARIABLES else ():
        for prime in (each for each in _PRIMES if each ** ranks[-1] <= _MOST_ROWS):
            for _ in range(_TRIES):
                if (vectors := _vectors(ranks, size, prime, generator)) is not None:
                    dice = np.array(list(product(range(prime), repeat=ranks[-1])))
                    values = [
                        dice @ own.T % prime @ prime ** np.arange(len(own)) for own in vectors
                    ]
                    return tidied((row, 1) for row in np.transpose(values).tolist())
    return None


def _proposals(
    facts: Sequence[SetFact], size: int, generator: random.Random
) -> Iterator[list[int]]:
    """The rank of each set, with no variable keeping a die to itself."""
    everything, seen = (1 << size) - 1, []
    for attempt in range(_PROPOSALS if size <= 7 else 2):
        cost = [generator.random() ** attempt for _ in range(everything + 1)]
        if (function := supermodular_model(facts, size, cost)) is None:
            return
        alone = [function[everything] - function[everything ^ 1 << v] for v in range(size)]
        ranks = [sum(alone[v] for v in members(s)) - value for s, value in enumerate(function)]
        common = gcd(*ranks)
        if (ranks := [rank // common for rank in ranks]) not in seen:
            seen.append(ranks)
            yield ranks


def _vectors(ranks: list[int], size: int, prime: int, generator: random.Random) -> list[Any] | None:
    shape = (prime,) * ranks[-1]
    origin = np.zeros(shape, bool)
    origin.flat[0] = True
    #: For each set of the variables so far: which vectors it spans, and its rank.
    spans: dict[int, tuple[Any, int]] = {0: (origin, 0)}
    vectors: list[list[Any]] = [[] for _ in range(size)]
    for variable in generator.sample(range(size), size):
        growing = {subset | 1 << variable: span for subset, span in spans.items()}
        for left in range(ranks[1 << variable], 0, -1):
            check_deadline()
            allowed, merit = ~origin, np.zeros(shape, int)
            for subset, (span, rank) in growing.items():
                if (missing := ranks[subset] - rank) in (0, left):
                    allowed &= ~span if missing else span
                else:  # one of the vectors that are left must lie in it, and later is harder
                    merit += span
            if not allowed.any():
                return None
            best = np.argwhere(allowed & (merit == merit[allowed].max()))
            vectors[variable].append(vector := best[generator.randrange(len(best))])
            growing = {subset: _with(*span, vector, prime) for subset, span in growing.items()}
        spans |= growing
    return [np.array(own, int).reshape(-1, len(shape)) for own in vectors]


def _with(span: Any, rank: int, vector: Any, prime: int) -> tuple[Any, int]:
    if span[tuple(vector)]:
        return span, rank
    points = np.argwhere(span) + np.arange(prime)[:, None, None] * vector
    larger = np.zeros_like(span)
    larger[tuple(points.reshape(-1, span.ndim).T % prime)] = True
    return larger, rank + 1
