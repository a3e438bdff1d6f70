"""Complete inference under the standard axioms: forward chaining, and cases where it stops.

If every axiom has one conclusion, what chaining leaves unanswered may all be dependent, and no case
is needed. Weak Transitivity has two conclusions, so the search must choose between them.
"""

from collections.abc import Iterator, Sequence
from copy import copy

from ciaxioms.axioms.system import AxiomSystem
from ciaxioms.closures.saturation import SaturationClosure
from ciaxioms.engines.engine import Contradiction, Inference
from ciaxioms.engines.forward import inference_from
from ciaxioms.statements import Fact, Triplet
from ciaxioms.support.deadline import check_deadline
from ciaxioms.support.errors import OutOfBudget

_CASES_PER_TURN = 200


class BranchingEngine:
    """A query that takes more cases than the ``budget`` allows is counted in ``undecided``.

    >>> from ciaxioms.axioms.loading import load_axioms
    >>> engine = BranchingEngine("ABC", load_axioms("graphoid"), budget=1)
    >>> engine.tell(Triplet.of(0, 1), True), engine.tell(Triplet.of(0, 2, given=[1]), True)
    (None, None)
    >>> engine.ask(Triplet.of(0, 2)).independent
    True
    """

    def __init__(self, names: Sequence[str], system: AxiomSystem, budget: int) -> None:
        self._names, self._is_horn = names, system.is_horn
        self._cases = _CASES_PER_TURN << budget
        self._closure = SaturationClosure(len(names), system, keep_premises=False)
        #: The choices that led to the last model. The next one mostly needs the same.
        self._choices: list[Fact] = []
        self._in_doubt = False
        self.undecided = 0

    def tell(self, triplet: Triplet, independent: bool) -> None:
        fact = Fact(triplet, independent)
        try:
            if not self.allows([fact]):
                raise Contradiction.with_earlier(fact, self._names)
        except OutOfBudget:
            self._in_doubt = True  # it is set aside, so a later model need not fit every result
            return
        self._closure.add([fact])

    def ask(self, triplet: Triplet) -> Inference | None:
        if inference := inference_from(self._closure, triplet):
            return inference
        settled = not self._in_doubt
        for independent in (False, True):
            try:
                if not self.allows([Fact(triplet, not independent)]):
                    self._closure.add([Fact(triplet, independent)])
                    return Inference(independent, "cases")
            except OutOfBudget:
                settled = False
        self.undecided += not settled
        return None

    def allows(self, facts: Sequence[Fact]) -> bool:
        """Whether the results have a model in which these facts hold too."""
        start = _with(self._closure, facts)
        if start is None or self._is_horn:
            return start is not None
        cases = iter(range(self._cases))
        usual = _with(start, self._choices)
        if usual and usual.open_choice() is None:
            return True
        choices = self._split(start, cases)
        self._choices = self._choices if choices is None else choices
        return choices is not None

    def _split(self, start: SaturationClosure, cases: Iterator[int]) -> list[Fact] | None:
        """The choices that make a model, or None if every case ends in a clash."""
        stack: list[tuple[SaturationClosure, list[Fact], Fact | None]] = [(start, [], None)]
        usual = set(self._choices)
        while stack:
            if next(cases, None) is None:
                raise OutOfBudget("the search ran out of its budget")
            before, choices, choice = stack.pop()
            if (closure := _with(before, [choice]) if choice else before) is None:
                continue
            choices = [*choices, choice] if choice else choices
            if (needed := closure.open_choice()) is None:
                return choices
            first = Fact(needed, Fact(needed, False) not in usual)
            stack += [(closure, choices, first.negated()), (closure, choices, first)]
        return None


def _with(closure: SaturationClosure, facts: Sequence[Fact]) -> SaturationClosure | None:
    check_deadline()
    extended = copy(closure)
    return extended if extended.add(facts) is None else None
