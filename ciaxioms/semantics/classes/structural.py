"""The models of implication by structural imsets: supermodular set functions."""

from collections.abc import Callable, Collection, Sequence
from dataclasses import replace
from functools import reduce
from operator import and_

from ciaxioms.axioms.loading import load_axioms
from ciaxioms.axioms.system import AxiomSystem
from ciaxioms.semantics.classes.axiom_lists import ClauseModels
from ciaxioms.semantics.listed_model import ListedModel
from ciaxioms.semantics.model_class import Model, ModelClass, Search
from ciaxioms.semantics.structures import (
    places,
    renamings,
    up_to_symmetry,
    with_renamings,
)
from ciaxioms.statements import SetFact
from ciaxioms.statements.bitmaps import bitmaps_of
from ciaxioms.support.errors import InputError

MOST_VARIABLES = 10


class SupermodularFunctions(ModelClass):
    """`imsets` is imported only when it is used, as it needs scipy."""

    name = axioms = "structural"
    summary = "imsets, for every distribution"
    within, place, real, illustrated_by = ("semigraphoid",), 20, False, "probability"
    basic_axioms, axiomatised_up_to = "semigraphoid", 4
    other_rules = ("structural",)

    def __init__(self) -> None:
        """Imsets prove all that the file's other rules do, on any number of variables."""
        super().__init__(replace(load_axioms(self.basic_axioms), name=self.name))

    @property
    def basic_system(self) -> AxiomSystem:
        return self.system

    @property
    def description(self) -> str:
        return "has implications that hold in every distribution"

    def search(self, names: Sequence[str], smallest: bool = True) -> Search:
        self._require_at_most(MOST_VARIABLES, len(names))
        from ciaxioms.semantics import imsets

        def search(facts: Sequence[SetFact]) -> Callable[[], Model] | None:
            if imsets.by_few_imsets(facts):
                return None
            if (function := imsets.supermodular_model(facts, len(names))) is None:
                if not imsets.by_imsets(facts):
                    raise imsets.unconfirmed()
                return None
            true = [
                s.elementary
                for s in imsets.elementary(len(names))
                if not imsets.excess(function, s)
            ]
            return lambda: ListedModel(names, bitmaps_of(filter(None, true)), function)

        return search

    def structures(self, size: int) -> Collection[int]:
        semigraphoids = ClauseModels(self.system).structures(size)
        return semigraphoids if size < 3 else _structural_among(semigraphoids, size)

    def require_forward_chaining(self) -> None:
        raise InputError("structural implication is a linear program: use the complete engine")


def _structural_among(semigraphoids: list[int], size: int) -> set[int]:
    """Most need no linear program, as an intersection of structural models is one."""
    from ciaxioms.semantics.imsets import beyond_a_list, elementary

    everything = (1 << len(places(size))) - 1
    solved: set[int] = set()
    structural = []
    for true in sorted(up_to_symmetry(semigraphoids, size), key=int.bit_count, reverse=True):
        if true != reduce(and_, (each for each in solved if each & true == true), everything):
            listed = enumerate(elementary(size))
            if beyond_a_list([each if true >> k & 1 else each.negated() for k, each in listed]):
                continue
            solved.update(renamings(true, size))
        structural.append(true)
    return with_renamings(structural, size)
