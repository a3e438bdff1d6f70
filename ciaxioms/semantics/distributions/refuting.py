"""Show that no distribution fits, by axioms, rules on four variables and imsets together.

clingo proposes a model of the basic axioms. If four of its variables break a rule given some set,
or imsets imply a statement that it denies, that instance becomes a clause and clingo tries again.
"""

from collections.abc import Iterator, Sequence
from functools import cache
from itertools import combinations

from ciaxioms.axioms.instances import instances
from ciaxioms.axioms.system import AxiomSystem
from ciaxioms.semantics.clause_search import ClauseSearch
from ciaxioms.semantics.structures import places, renamed, structure_of, triplets_in
from ciaxioms.statements import SetFact, Triplet, mask_of
from ciaxioms.statements.elementary import subsets
from ciaxioms.support.deadline import check_deadline, report_progress

_MOST_ROUNDS = 200

#: The statements that hold, and those that fail, in a model that must be ruled out.
Violation = tuple[list[Triplet], list[Triplet]]


class Refuter:
    def __init__(self, size: int, basic: AxiomSystem, system: AxiomSystem) -> None:
        self._size, self._system = size, system
        self._solver = ClauseSearch(size, basic)

    def refutes(self, facts: Sequence[SetFact]) -> bool:
        report_progress("trying the axioms, the rules on four variables, and imsets")
        for _ in range(_MOST_ROUNDS):
            if (true := self._solver.model(facts)) is None:
                return True
            if not (violations := list(self._broken_rules(true)) or self._broken_imsets(true)):
                return False
            for violation in violations:
                self._solver.forbid(*violation)
        return False

    def _broken_rules(self, true: set[Triplet]) -> Iterator[Violation]:
        for four in combinations(range(self._size), 4):
            check_deadline()
            moved = [renamed(triplet, four).ordered() for triplet in places(4)]
            for context in subsets((1 << self._size) - 1 & ~mask_of(four)):
                given_more = [Triplet(x, y, mask | context) for x, y, mask in moved]
                minor = mask_of(place for place, each in enumerate(given_more) if each in true)
                if broken := _first_broken(self._system, minor):
                    held, failed = (
                        [given_more[places(4)[each]] for each in triplets_in(part, 4)]
                        for part in broken
                    )
                    yield held, failed

    def _broken_imsets(self, true: set[Triplet]) -> list[Violation]:
        from ciaxioms.semantics.imsets import Imsets

        found = Imsets(self._size).new_consequence(true) if true else None
        return [(found[1], [found[0]])] if found else []


@cache
def _first_broken(system: AxiomSystem, structure: int) -> tuple[int, int] | None:
    broken = (each for each in _on_four(system) if structure & (each[0] | each[1]) == each[0])
    return next(broken, None)


@cache
def _on_four(system: AxiomSystem) -> list[tuple[int, int]]:
    """The premises and the conclusions of each instance of a rule on four variables."""
    return [
        (
            structure_of((fact.triplet for fact in clause if not fact.independent), 4),
            structure_of((fact.triplet for fact in clause if fact.independent), 4),
        )
        for clause in instances(4, system)
    ]
