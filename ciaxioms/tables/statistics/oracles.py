"""Oracles that answer from a table, by a statistical test."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Hashable
from functools import cached_property
from hashlib import blake2b
from numbers import Real
from typing import Any

import pandas as pd

from ciaxioms.oracles.oracle import Outcome
from ciaxioms.statements import Triplet
from ciaxioms.support.errors import InputError
from ciaxioms.tables.arrays import Categories
from ciaxioms.tables.statistics.contingency import Counter
from ciaxioms.tables.statistics.contingency_kernel import (
    LIKELIHOOD_RATIO,
    PEARSON,
    SCALED_PEARSON,
    log_rising,
)
from ciaxioms.tables.statistics.pooled import pooled_log_p
from ciaxioms.tables.statistics.tails import chi_squared_log_tail

#: The statistic, the degrees of freedom, log p, and whether Cochran's rule is broken.
Measurement = tuple[float | None, int | None, float, bool]
#: A user's test: from the table, two columns and a list of columns to a p-value.
OwnTest = Callable[[pd.DataFrame, Any, Any, list[Any]], Any]

COUNTING_TESTS = {
    "chi2": SCALED_PEARSON,
    "pearson": PEARSON,
    "pearson-adjusted": PEARSON,
    "g2": LIKELIHOOD_RATIO,
}


class TableOracle(ABC):
    """Finds dependence when p ≤ alpha, and counts the tests that break Cochran's rule."""

    score_is_exact = True

    def __init__(self, name: str, variables: list[Hashable], rows: int, alpha: float) -> None:
        self.name, self.variables, self.rows, self.alpha = name, variables, rows, alpha
        self._log_alpha = math.log(alpha)
        self.unreliable = 0 if name in COUNTING_TESTS else None
        self.notes: list[str] = []
        #: For a variable, the mask of those that each determine it.
        self.determined_by: dict[int, int] = {}

    def test(self, triplet: Triplet) -> Outcome:
        if self.determined_by:
            # Given what determines it, a variable is independent of everything: no evidence at all.
            fixing = self.determined_by.get(triplet.x, 0) | self.determined_by.get(triplet.y, 0)
            triplet = triplet._replace(mask=triplet.mask & ~fixing)
        _, _, log_p, unreliable = self.measure(triplet)
        if unreliable and self.unreliable is not None:
            self.unreliable += 1
        return Outcome(log_p > self._log_alpha, log_p)

    @abstractmethod
    def measure(self, triplet: Triplet) -> Measurement: ...

    @abstractmethod
    def gain(self, triplet: Triplet) -> float: ...

    def sharpest_log_p(self, triplet: Triplet) -> float:
        return self.measure(triplet)[2]

    def copies(self) -> dict[int, int]:
        return {}


class CountingOracle(TableOracle):
    def __init__(self, table: Categories, name: str = "chi2", alpha: float = 0.05) -> None:
        super().__init__(name, table.variables, table.codes.shape[1], alpha)
        self._table, self._counter, self._kind = table, Counter(table), COUNTING_TESTS[name]

    def measure(self, triplet: Triplet) -> Measurement:
        statistic, freedom, unreliable = self._counter.statistic(triplet, self._kind)
        if self.name == "pearson":
            levels = self._counter.levels
            freedom = (levels[triplet.x] - 1) * (levels[triplet.y] - 1)
            freedom *= math.prod([levels[variable] for variable in triplet.given])
        return statistic, freedom, chi_squared_log_tail(statistic, freedom), unreliable

    def gain(self, triplet: Triplet) -> float:
        """The change in the Bayesian score, with Jeffreys' prior of half a row in each cell."""
        given, with_x, with_y, both = (each.ravel() for each in self._counter.tallies(triplet))
        cell, stratum = math.log(0.5), math.log(self._counter.levels[triplet.x] / 2)
        after = log_rising(both, cell) - log_rising(with_y, stratum)
        return after - (log_rising(with_x, cell) - log_rising(given, stratum))

    def sharpest_log_p(self, triplet: Triplet) -> float:
        """The better of two tests, doubled for having had the choice."""
        statistic, freedom, _ = self._counter.statistic(triplet, SCALED_PEARSON)
        by_stratum = chi_squared_log_tail(statistic, freedom)
        if not triplet.mask:
            return by_stratum
        x, y = self._table.codes[[triplet.x, triplet.y]]
        pooled = pooled_log_p(x, y, self._counter.strata(triplet.mask))
        return min(0.0, min(by_stratum, pooled) + math.log(2))

    def copies(self) -> dict[int, int]:
        first: dict[bytes, int] = {}
        patterns = (
            blake2b(pd.factorize(codes)[0].tobytes()).digest() for codes in self._table.codes
        )
        originals = [first.setdefault(pattern, v) for v, pattern in enumerate(patterns)]
        levels = self._counter.levels
        return {v: each for v, each in enumerate(originals) if each != v and levels[v] > 1}


class OwnTestOracle(TableOracle):
    """Runs a user's test. Scores come from ``scorer``, which is made only if it is needed."""

    def __init__(
        self,
        frame: pd.DataFrame,
        function: OwnTest,
        alpha: float,
        scorer: Callable[[], TableOracle],
    ) -> None:
        name = getattr(function, "__name__", "custom")
        super().__init__(name, list(frame.columns), len(frame), alpha)
        self._frame, self._function, self._new_scorer = frame, function, scorer

    def measure(self, triplet: Triplet) -> Measurement:
        x, y, *given = (self.variables[each] for each in (triplet.x, triplet.y, *triplet.given))
        answer = self._function(self._frame, x, y, given)
        p_value = getattr(answer, "pvalue", getattr(answer, "p_value", answer))
        if (
            isinstance(p_value, bool)
            or not isinstance(p_value, Real)
            or not 0 <= float(p_value) <= 1
        ):
            raise InputError(
                f"{self.name} must return a p-value from 0 to 1, but for {x!r} and {y!r} "
                f"given {given} it returned {answer!r}"
            )
        return None, None, math.log(max(float(p_value), math.ulp(0))), False

    def gain(self, triplet: Triplet) -> float:
        return self._scorer.gain(triplet)

    def sharpest_log_p(self, triplet: Triplet) -> float:
        return self._scorer.sharpest_log_p(triplet)

    def copies(self) -> dict[int, int]:
        return self._scorer.copies()

    @cached_property
    def _scorer(self) -> TableOracle:
        return self._new_scorer()
