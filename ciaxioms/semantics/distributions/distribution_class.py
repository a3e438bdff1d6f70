"""What the two classes of distributions share: exact on four variables, and sound beyond."""

from abc import abstractmethod
from collections.abc import Callable, Sequence
from functools import reduce
from operator import or_

from ciaxioms.semantics.distributions.refuting import Refuter
from ciaxioms.semantics.model_class import Certificate, Model, ModelClass, Search
from ciaxioms.statements import SetFact, mask_of, members
from ciaxioms.support.errors import LimitError, Undecided

EXACT_UP_TO, MOST_MENTIONED, MOST_VARIABLES = 4, 10, 100

#: Makes a model on the named variables, given the places among them of those that the facts use.
Found = Callable[[Sequence[str], Sequence[int], bool], Model]


class Distributions(ModelClass):
    """A variable that no fact mentions can be independent of the rest, so it is left out."""

    other_rules = ("structural",)
    axiomatised_up_to = EXACT_UP_TO
    #: The models that `construct` tries, in words.
    constructions: str

    @abstractmethod
    def exact(self, facts: Sequence[SetFact], size: int) -> Found | None:
        """On at most four variables: a model, or None if there is none."""

    @abstractmethod
    def construct(self, facts: Sequence[SetFact], size: int, thorough: bool) -> Found | None:
        """On more variables: a model, or None if this fails to find one."""

    def search(self, names: Sequence[str], smallest: bool = True) -> Search:
        self._require_at_most(MOST_VARIABLES, len(names))

        def search(facts: Sequence[SetFact]) -> Callable[[], Model] | None:
            used, renumbered = self._narrowed(facts)
            found = self._settle(renumbered, len(used))
            return found and (lambda: found(names, used, smallest))

        return search

    def refuter(self, search: Search) -> Callable[[Sequence[SetFact]], bool]:
        def refutes(facts: Sequence[SetFact]) -> bool:
            used, renumbered = self._narrowed(facts)
            if len(used) <= EXACT_UP_TO:
                return self.exact(renumbered, len(used)) is None
            return self._refutes(renumbered, len(used))

        return refutes

    def worth_chaining(self, size: int) -> bool:
        return size <= MOST_MENTIONED

    def certificate(self, size: int, facts: Sequence[SetFact]) -> Certificate | None:
        if size <= EXACT_UP_TO:  # the rules are complete there, and read better
            return None
        from ciaxioms.semantics.imsets import Imsets

        solver = Imsets(size)
        return Certificate(*solver.refutation(facts)) if solver.model(facts) is None else None

    def _settle(self, facts: list[SetFact], size: int) -> Found | None:
        if size <= EXACT_UP_TO:
            return self.exact(facts, size)
        if found := self.construct(facts, size, thorough=False):
            return found
        if self._refutes(facts, size):
            return None
        if found := self.construct(facts, size, thorough=True):
            return found
        raise Undecided(
            "No proof was found by the axioms, the rules on four variables or imsets, and no "
            f"model among {self.constructions}. Past four variables, no method is known to settle "
            "every question."
        )

    def _refutes(self, facts: list[SetFact], size: int) -> bool:
        if all(fact.independent for fact in facts):
            return False
        return Refuter(size, self.basic_system, self.system).refutes(facts)

    def _narrowed(self, facts: Sequence[SetFact]) -> tuple[list[int], list[SetFact]]:
        used, renumbered = narrowed(facts)
        if len(used) > MOST_MENTIONED:
            raise LimitError(
                f"the statements mention {len(used)} variables, past the limit of {MOST_MENTIONED} "
                f"under {self.name}; what {self.basic_system.name} proves holds here too"
            )
        return used, renumbered


def narrowed(facts: Sequence[SetFact]) -> tuple[list[int], list[SetFact]]:
    """The variables that the facts mention, and the facts with those numbered from 0."""
    used = list(members(reduce(or_, (fact.variables for fact in facts), 0)))
    new = {old: number for number, old in enumerate(used)}
    renumbered = []
    for fact in dict.fromkeys(facts):
        left, right, given = (mask_of(new[v] for v in members(part)) for part in fact[:3])
        renumbered.append(SetFact(left, right, given, fact.independent))
    return used, renumbered
