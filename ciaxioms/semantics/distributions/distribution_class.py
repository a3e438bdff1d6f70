"""What the two classes of distributions share: exact on four variables, and sound beyond."""

from abc import abstractmethod
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from functools import partial, reduce
from operator import or_

from ciaxioms.semantics.model_class import Model, ModelClass, Search
from ciaxioms.semantics.refutations.true_clause import Refutation, facts_used
from ciaxioms.statements import SetFact, mask_of, members
from ciaxioms.support.errors import LimitError, OutOfBudget, Undecided
from ciaxioms.support.minimal import minimal_subset

EXACT_UP_TO, MOST_MENTIONED, MOST_VARIABLES = 4, 10, 100

#: Makes a model on the named variables, given the places among them of those that the facts use.
Found = Callable[[Sequence[str], Sequence[int], bool], Model]
Method = Callable[[Sequence[SetFact]], Refutation]
_MINIMAL_UP_TO = 5


class Distributions(ModelClass):
    """A variable that no fact mentions can be independent of the rest, so it is left out."""

    axiomatised_up_to = EXACT_UP_TO
    #: The ways to prove and the models that are tried, in words.
    methods: str
    constructions: str

    @abstractmethod
    def exact(self, facts: Sequence[SetFact], size: int) -> Found | None:
        """On at most four variables: a model, or None if there is none."""

    @abstractmethod
    def construct(self, facts: Sequence[SetFact], size: int, thorough: bool) -> Found | None:
        """On more variables: a model, or None if this fails to find one."""

    @abstractmethod
    def refutations(self, size: int) -> list[Method]:
        """The ways to show that facts have no model, besides those of every distribution."""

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
            return self._refutes(renumbered, len(used), slice(-1))

        return refutes

    def worth_chaining(self, size: int) -> bool:
        return size <= MOST_MENTIONED

    def needed(
        self,
        search: Search,
        names: Sequence[str],
        facts: Sequence[SetFact],
        supposed: Sequence[SetFact],
    ) -> Iterator[list[SetFact]]:
        if len(self._narrowed([*facts, *supposed])[0]) <= EXACT_UP_TO:
            return super().needed(search, names, facts, supposed)
        return iter([self._used_by_a_method(facts, supposed)])

    def _used_by_a_method(
        self, facts: Sequence[SetFact], supposed: Sequence[SetFact]
    ) -> list[SetFact]:
        """A failed try is slow, so past a few variables only the method that worked is tried."""
        everything = list(dict.fromkeys([*facts, *supposed]))
        used, renumbered = self._narrowed(everything)
        new, methods = dict(zip(everything, renumbered, strict=True)), self._methods(len(used))
        for place, method in enumerate(methods):
            if (clauses := _tried(method, renumbered)) is None:
                continue
            cited = set(facts_used(renumbered, clauses))
            pool = [f for f in facts if new[f] in cited or f.negated() in new]
            rules = {clause.rule for clause in clauses}
            if "information" in rules or ("minors" in rules and len(used) > EXACT_UP_TO + 1):
                return pool
            able = methods[: max(place + 1, 3)] if len(used) <= _MINIMAL_UP_TO else [method]
            return minimal_subset(pool, partial(_suffice, able, new, supposed))
        return list(facts)

    def _methods(self, size: int) -> list[Method]:
        """The quickest first. The last is slow enough to wait until no model was found."""
        from ciaxioms.semantics.imsets import by_few_imsets
        from ciaxioms.semantics.refutations.copying import by_copying

        quick_copy = partial(by_copying, thorough=False)
        return [by_few_imsets, *self.refutations(size), quick_copy, by_copying]

    def _settle(self, facts: list[SetFact], size: int) -> Found | None:
        if size <= EXACT_UP_TO:
            return self.exact(facts, size)
        if self._refutes(facts, size, slice(1)):
            return None
        for thorough, methods in ((False, slice(1, -1)), (True, slice(-1, None))):
            if found := self.construct(facts, size, thorough):
                return found
            if self._refutes(facts, size, methods):
                return None
        raise Undecided(
            f"No proof was found by {self.methods}, and no model among {self.constructions}. Past "
            "four variables, no method is known to settle every question."
        )

    def _refutes(self, facts: list[SetFact], size: int, some: slice) -> bool:
        return _is_mixed(facts) and any(
            _tried(method, facts) is not None for method in self._methods(size)[some]
        )

    def _narrowed(self, facts: Sequence[SetFact]) -> tuple[list[int], list[SetFact]]:
        used, renumbered = narrowed(facts)
        if len(used) > MOST_MENTIONED:
            raise LimitError(
                f"the statements mention {len(used)} variables, past the limit of {MOST_MENTIONED} "
                f"under {self.name}; what {self.basic_system.name} proves holds here too"
            )
        return used, renumbered


def _is_mixed(facts: Sequence[SetFact]) -> bool:
    """Facts that are all independences, or all dependences, always have a model."""
    return len({fact.independent for fact in facts}) == 2


def _tried(method: Method, facts: Sequence[SetFact]) -> Refutation:
    with suppress(OutOfBudget):
        return method(facts) if _is_mixed(facts) else None
    return None


def _suffice(
    methods: list[Method],
    new: dict[SetFact, SetFact],
    supposed: Sequence[SetFact],
    facts: list[SetFact],
) -> bool:
    renumbered = [new[fact] for fact in (*facts, *supposed)]
    return any(_tried(method, renumbered) is not None for method in methods)


def narrowed(facts: Sequence[SetFact]) -> tuple[list[int], list[SetFact]]:
    """The variables that the facts mention, and the facts with those numbered from 0."""
    used = list(members(reduce(or_, (fact.variables for fact in facts), 0)))
    new = {old: number for number, old in enumerate(used)}
    renumbered = []
    for fact in dict.fromkeys(facts):
        left, right, given = (mask_of(new[v] for v in members(part)) for part in fact[:3])
        renumbered.append(SetFact(left, right, given, fact.independent))
    return used, renumbered
