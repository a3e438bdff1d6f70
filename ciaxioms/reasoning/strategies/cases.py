"""Reach a contradiction by cases, where forward chaining stops short of it."""

from collections.abc import Iterable

from ciaxioms.axioms.system import AxiomSystem
from ciaxioms.closures.unit_propagation import UnitPropagation
from ciaxioms.reasoning.strategies.arguments import Argument
from ciaxioms.reasoning.strategies.chaining import Chaining
from ciaxioms.statements import Fact, SetFact, all_triplets
from ciaxioms.support.deadline import check_deadline
from ciaxioms.support.errors import OutOfBudget

#: Trying every split gives the shortest proofs, but is slow past this.
MOST_VARIABLES, _MOST_SPLITS = 4, 12


def refute_by_cases(
    size: int, system: AxiomSystem, premises: Iterable[Argument]
) -> Argument | None:
    """An argument that the premises clash, or None if it would be too long to read."""
    if size > MOST_VARIABLES:
        return None
    try:
        start = Chaining(UnitPropagation(size, system), system).assume(premises)
        return _Splitter(size).refute(start)
    except OutOfBudget:
        return None


class _Splitter:
    def __init__(self, size: int) -> None:
        self._candidates = [Fact(triplet, True) for triplet in all_triplets(size)]
        self._splits = 0

    def refute(self, chaining: Chaining) -> Argument:
        if chaining.clash:
            return chaining.argue(None)
        holds = chaining.closure.holds
        undecided = [
            each for each in self._candidates if not (holds(each) or holds(each.negated()))
        ]
        self._splits += 1
        if self._splits > _MOST_SPLITS or not undecided:
            raise OutOfBudget
        premises: list[Argument] = []
        for supposition, branch in min(
            (_split(chaining, each) for each in undecided), key=_promise
        ):
            end = self.refute(branch)
            if supposition not in end.supposing:
                return end
            premises += supposition, end
        return Argument(None, "cases", tuple(premises))


def _split(chaining: Chaining, fact: Fact) -> list[tuple[Argument, Chaining]]:
    check_deadline()
    suppositions = [Argument(SetFact.from_fact(each), "suppose") for each in (fact, fact.negated())]
    return [(supposition, chaining.branch(supposition)) for supposition in suppositions]


def _promise(split: list[tuple[Argument, Chaining]]) -> tuple[int, int]:
    """Lowest for the split that closes most branches: then the shortest, or the most telling."""
    closures = [branch.closure for _, branch in split if not branch.clash]
    if not closures:
        return 0, sum(branch.argue(None).length() for _, branch in split)
    learned = min(len(each.known) for each in closures if isinstance(each, UnitPropagation))
    return len(closures), -learned
