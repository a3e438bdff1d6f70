"""The inference of GSIMN-FCH and ``pc-fch``: all that forward chaining derives (Algorithm 6)."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from ciaxioms.axioms.system import AxiomSystem
from ciaxioms.closures.back_ends import new_closure
from ciaxioms.closures.closure import Closure, ListedClosure, support
from ciaxioms.engines.engine import Contradiction, Inference
from ciaxioms.semantics.classes.pearl import UndirectedGraphs
from ciaxioms.semantics.undirected.clashes import clashing_with
from ciaxioms.statements import Fact, Triplet
from ciaxioms.support.minimal import minimal_subset

#: Up to this many variables, the memory for every statement's premises is negligible.
PREMISES_UP_TO = 16


class ForwardEngine:
    """Closes each result under some axioms as soon as it is told.

    >>> from ciaxioms.axioms.loading import load_axioms
    >>> engine = ForwardEngine("ABC", load_axioms("pearl"))
    >>> engine.tell(Triplet.of(0, 1), True)
    >>> engine.ask(Triplet.of(1, 0, given=[2])).rule
    'i-strong-union'
    """

    def __init__(
        self,
        names: Sequence[str],
        system: AxiomSystem,
        engine: str = "asp",
        cross_check: bool = False,
        told: Sequence[Fact] = (),
    ) -> None:
        self._names, self._system = names, system
        self._engine, self._cross_check = engine, cross_check
        self._keep_premises = len(names) <= PREMISES_UP_TO
        self._told = list(told)
        self.closure = self._closure_of(self._told)

    def __getstate__(self) -> dict[str, Any]:
        """clingo cannot be copied, so a copy closes the results again."""
        return vars(self) | {"closure": None}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state)
        self.closure = self._closure_of(self._told)

    def tell(self, triplet: Triplet, independent: bool) -> None:
        fact = Fact(triplet, independent).ordered()
        clash = self.closure.add([fact])
        if clash is None:
            self._told.append(fact)
            return
        suspects = self._suspects([Fact(clash, True), Fact(clash, False)])
        # Neither closure can take a statement back, so start again without the new fact.
        self.closure = self._closure_of(self._told)
        raise Contradiction.among([*self._clashing_with(fact, suspects), fact], self._names)

    def ask(self, triplet: Triplet) -> Inference | None:
        return inference_from(self.closure, triplet)

    def premises_of(self, fact: Fact) -> list[Fact]:
        return self._clashing_with(fact.negated(), self._suspects([fact]))

    def _clashing_with(self, fact: Fact, suspects: list[Fact]) -> list[Fact]:
        if UndirectedGraphs.are_the_models_of(replace(self._system, switched_off=frozenset())):
            return clashing_with(fact, suspects, len(self._names))
        return minimal_subset(suspects, lambda kept: bool(self._closure_of([]).add([*kept, fact])))

    def _suspects(self, derived: list[Fact]) -> list[Fact]:
        used = support(self.closure, derived) if self._keep_premises else set(self._told)
        return [told for told in dict.fromkeys(self._told) if told in used]

    def _closure_of(self, facts: list[Fact]) -> ListedClosure:
        closure = new_closure(
            self._names, self._system, self._engine, self._cross_check, self._keep_premises
        )
        closure.add(facts)
        return closure


def inference_from(closure: Closure, triplet: Triplet) -> Inference | None:
    for independent in (False, True):
        if closure.holds(fact := Fact(triplet, independent)):
            reasons = closure.reasons(fact)
            return reasons[0] if reasons else Inference(independent, "known", (fact,))
    return None
