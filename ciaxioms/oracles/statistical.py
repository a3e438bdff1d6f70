"""Oracles that answer from a table, by a statistical test."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Hashable
from numbers import Real
from typing import Any

import pandas as pd

from ciaxioms.data.tables.encoding import Categories
from ciaxioms.errors import InputError
from ciaxioms.oracles.contingency import Counter
from ciaxioms.oracles.contingency_kernel import (
    LIKELIHOOD_RATIO,
    PEARSON,
    SCALED_PEARSON,
    log_rising,
)
from ciaxioms.oracles.protocol import Outcome
from ciaxioms.oracles.tails import chi_squared_log_tail
from ciaxioms.statements import Triplet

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

    def __init__(self, name: str, variables: list[Hashable], rows: int, alpha: float) -> None:
        self.name, self.variables, self.rows, self.alpha = name, variables, rows, alpha
        self._log_alpha = math.log(alpha)
        self.unreliable = 0 if name in COUNTING_TESTS else None

    def test(self, triplet: Triplet) -> Outcome:
        _, _, log_p, unreliable = self.measure(triplet)
        if unreliable and self.unreliable is not None:
            self.unreliable += 1
        return Outcome(log_p > self._log_alpha, log_p)

    @abstractmethod
    def measure(self, triplet: Triplet) -> Measurement: ...

    @abstractmethod
    def gain(self, triplet: Triplet) -> float: ...


class CountingOracle(TableOracle):
    def __init__(self, table: Categories, name: str = "chi2", alpha: float = 0.05) -> None:
        super().__init__(name, table.variables, table.codes.shape[1], alpha)
        self._counter, self._kind = Counter(table), COUNTING_TESTS[name]

    def measure(self, triplet: Triplet) -> Measurement:
        statistic, freedom, unreliable = self._counter.statistic(triplet, self._kind)
        if self.name == "pearson":
            levels = self._counter.levels
            freedom = (levels[triplet.x] - 1) * (levels[triplet.y] - 1)
            freedom *= math.prod([levels[variable] for variable in triplet.given])
        return statistic, freedom, chi_squared_log_tail(statistic, freedom), unreliable

    def gain(self, triplet: Triplet) -> float:
        """The change in BDeu, whose prior of one row is spread evenly over a table's cells."""
        levels = self._counter.levels
        strata = math.fsum(math.log(levels[variable]) for variable in triplet.given)
        x, y = math.log(levels[triplet.x]), math.log(levels[triplet.y])
        log_cells = strata, strata + x, strata + y, strata + x + y
        given, with_x, with_y, both = (
            log_rising(counts.ravel(), -cells)
            for counts, cells in zip(self._counter.tallies(triplet), log_cells, strict=True)
        )
        return (both - with_y) - (with_x - given)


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
        self._frame, self._function, self._scorer = frame, function, scorer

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
        return self._scorer().gain(triplet)
