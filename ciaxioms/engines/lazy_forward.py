"""GSIMN-FCH's inference, with no more closing than its queries need.

If two graphs fit every result and disagree about a query, no closure under Pearl's axioms can
answer it. For any other query, the results that have waited are closed together, on just the
variables that they link to it, and only until the answer appears. Every inference is still the
closure's own, and the answers are those of closing after every result.
"""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from typing import Any

from ciaxioms.axioms.system import AxiomSystem
from ciaxioms.closures.back_ends import new_closure
from ciaxioms.closures.closure import ListedClosure
from ciaxioms.engines.complete import CompleteEngine
from ciaxioms.engines.engine import Contradiction, Inference
from ciaxioms.engines.forward import PREMISES_UP_TO, ForwardEngine, inference_from
from ciaxioms.semantics.undirected.clashes import clashing_with
from ciaxioms.statements import Fact, Triplet, members

_BUDGET = 3


class LazyForwardEngine:
    def __init__(self, names: Sequence[str], system: AxiomSystem, engine: str = "asp") -> None:
        self._names, self._system, self._engine = names, system, engine
        self._graphs = CompleteEngine(names, _BUDGET)
        self._told: list[Fact] = []
        #: Two variables are in one group when a chain of results links them.
        self._groups = [1 << variable for variable in range(len(names))]
        self._part: _Part | None = None
        #: Takes over once no graph is found for the results, as happens on data.
        self._eager: ForwardEngine | None = None

    def __getstate__(self) -> dict[str, Any]:
        return vars(self) | {"_part": None}  # it is made again when it is needed

    @property
    def closure(self) -> ListedClosure:
        """The whole closure. Once it has been asked for, it is kept up to date."""
        return self._give_up_waiting().closure

    def tell(self, triplet: Triplet, independent: bool) -> None:
        if self._eager is None:
            with suppress(Contradiction):
                self._graphs.tell(triplet, independent)
                if self._graphs.has_a_graph:
                    self._told.append(Fact(triplet, independent).ordered())
                    for variable in members(group := self._group_of(triplet)):
                        self._groups[variable] = group
                    return
        self._give_up_waiting().tell(triplet, independent)

    def ask(self, triplet: Triplet) -> Inference | None:
        if self._eager:
            return self._eager.ask(triplet)
        if self._graphs.leaves_open(triplet):
            return None
        group = self._group_of(triplet)
        if self._part is None or group & ~self._part.variables:
            self._part = None  # so that two closures are never in memory at once
            self._part = _Part(
                group, self._system, self._engine, len(self._names) <= PREMISES_UP_TO
            )
        return self._part.ask(triplet, self._told)

    def premises_of(self, fact: Fact) -> list[Fact]:
        if self._eager:
            return self._eager.premises_of(fact)
        return clashing_with(fact.negated(), self._told, len(self._names))

    def _give_up_waiting(self) -> ForwardEngine:
        if self._eager is None:
            self._part = None
            self._eager = ForwardEngine(self._names, self._system, self._engine, told=self._told)
        return self._eager

    def _group_of(self, triplet: Triplet) -> int:
        group = 0
        for variable in members(triplet.variables):
            group |= self._groups[variable]
        return group


class _Part:
    """A closure on some of the variables, which it numbers from 0."""

    def __init__(self, variables: int, system: AxiomSystem, engine: str, premises: bool) -> None:
        self.variables, self._added = variables, 0
        self._outer = dict(enumerate(members(variables)))
        self._inner = {outer: inner for inner, outer in self._outer.items()}
        names = list(map(str, self._outer))
        self._closure = new_closure(names, system, engine, keep_premises=premises)

    def ask(self, triplet: Triplet, told: list[Fact]) -> Inference | None:
        asked = _renumbered(triplet, self._inner)
        if (inference := inference_from(self._closure, asked)) is None:
            waiting, self._added = told[self._added :], len(told)
            inside = (each for each in waiting if not each.triplet.variables & ~self.variables)
            facts = [Fact(_renumbered(each, self._inner), answer) for each, answer in inside]
            self._closure.add(facts, until=asked)
            inference = inference_from(self._closure, asked)
        if inference is None:
            return None
        premises = (
            Fact(_renumbered(each, self._outer), answer) for each, answer in inference.premises
        )
        return inference._replace(premises=tuple(premises))


def _renumbered(triplet: Triplet, numbers: Mapping[int, int]) -> Triplet:
    return Triplet.of(
        numbers[triplet.x], numbers[triplet.y], map(numbers.__getitem__, triplet.given)
    )
