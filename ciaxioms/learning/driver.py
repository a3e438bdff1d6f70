"""What every learner shares: an oracle to test with, and an engine to ask first."""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from math import isnan

from ciaxioms.engines.engine import Contradiction, Engine, Inference
from ciaxioms.learning.trace import Phase, Query
from ciaxioms.oracles.oracle import DEPENDENT, INDEPENDENT, Oracle, Outcome
from ciaxioms.statements import Fact, Triplet
from ciaxioms.support.errors import InputError

Pair = tuple[int, int]


class Driver(ABC):
    """One run. Iterate over it for its queries; between them its state can be inspected."""

    def __init__(self, oracle: Oracle, engine: Engine | None) -> None:
        self._oracle, self.engine = oracle, engine
        self._size = len(oracle.variables)
        #: For each result that the engine refused, the facts that clash.
        self.clashes: list[tuple[Fact, ...]] = []
        #: The query that settled each pair, where that may be a query about another pair.
        self.settled_by: dict[Pair, Query] = {}

    @abstractmethod
    def __iter__(self) -> Iterator[Query]: ...

    @abstractmethod
    def edges(self) -> set[Pair]:
        """The pairs that are joined, the lower variable first."""

    def arrows(self) -> list[Pair] | None:
        """The edges whose direction is known, if the learner looks for directions."""
        return None

    def _ask(self, triplet: Triplet) -> Inference | None:
        inference = None if self.engine is None else self.engine.ask(triplet)
        if inference is not None and not isinstance(inference, Inference):
            raise InputError(f"an engine must answer with an Inference or None, not {inference!r}")
        return inference

    def _tell(self, query: Query) -> None:
        """A result that clashes still counts for the learner, but the engine leaves it out."""
        if self.engine is not None:
            try:
                self.engine.tell(query.triplet, query.independent)
            except Contradiction as contradiction:
                self.clashes.append(contradiction.facts or (query.fact,))

    def _tested(self, triplet: Triplet, phase: Phase) -> Query:
        independent, log_p = self._test(triplet)
        return Query(triplet, independent, phase, "tested", log_p)

    def _test(self, triplet: Triplet) -> Outcome:
        answer = self._oracle.test(triplet)
        if isinstance(answer, Outcome) and not isnan(answer.log_p):
            return answer
        if answer not in (True, False):
            raise InputError(f"an oracle must answer True, False or an Outcome, not {answer!r}")
        return INDEPENDENT if answer else DEPENDENT
