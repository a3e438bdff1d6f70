"""Run both forward-chaining engines, and compare their whole closures after every change."""

from collections.abc import Iterable, Iterator, Sequence

from ciaxioms.axioms.system import AxiomSystem
from ciaxioms.closures.asp import AspClosure
from ciaxioms.closures.closure import Inference
from ciaxioms.closures.saturation import SaturationClosure
from ciaxioms.statements import Fact, Statement, Triplet
from ciaxioms.statements.bitmaps import Bitmaps
from ciaxioms.support.errors import CrossCheckError


class CrossCheckedClosure:
    """Answers as the ``leader`` engine does, for as long as the other agrees."""

    def __init__(self, names: Sequence[str], system: AxiomSystem, leader: str) -> None:
        self._names = names
        self._asp = AspClosure(len(names), system)
        self._saturation = SaturationClosure(len(names), system)
        self._leader = self._asp if leader == "asp" else self._saturation
        self._compared_rounds = self._compared_facts = 0

    def add(self, facts: Iterable[Fact], until: Triplet | None = None) -> Triplet | None:
        """It never stops early, since only whole closures can be compared."""
        told = list(facts)
        in_asp, in_saturation = self._asp.add(told), self._saturation.add(told)
        if in_asp and in_saturation:
            return in_asp if self._leader is self._asp else in_saturation
        if clash := in_asp or in_saturation:
            statement = Statement.from_fact(Fact(clash, True), self._names)
            raise CrossCheckError(
                f"cross-check failed: only the {'asp' if in_asp else 'saturation'} engine "
                f"derives both {statement} and its denial"
            )
        self._compare()
        return None

    def holds(self, fact: Fact) -> bool:
        return self._leader.holds(fact)

    def reasons(self, fact: Fact) -> list[Inference]:
        return self._leader.reasons(fact)

    def facts(self) -> Iterator[Fact]:
        return self._leader.facts()

    def bitmaps(self) -> Bitmaps:
        return self._leader.bitmaps()

    def _compare(self) -> None:
        # Closures only grow, so they are equal if one has the other's news and no more members.
        news = list(self._asp.facts(since_round=self._compared_rounds))
        self._compared_rounds = self._asp.rounds
        self._compared_facts += len(news)
        same_size = self._compared_facts == self._saturation.count()
        if same_size and all(map(self._saturation.holds, news)):
            return
        first = min(set(self._asp.facts()) ^ set(self._saturation.facts()))
        raise CrossCheckError(
            f"cross-check failed: only the {'asp' if self._asp.holds(first) else 'saturation'} "
            f"engine derives {Statement.from_fact(first, self._names)}"
        )
