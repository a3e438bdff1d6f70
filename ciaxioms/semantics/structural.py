"""The models of implication by structural imsets: supermodular set functions."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from ciaxioms.axioms.loading import load_axioms
from ciaxioms.errors import InputError
from ciaxioms.semantics.clause_search import ClauseSearch
from ciaxioms.semantics.listed_model import ListedModel
from ciaxioms.semantics.protocol import Certificate, Model, ModelClass, Search
from ciaxioms.statements import Fact, SetFact, Triplet, all_triplets
from ciaxioms.statements.bitmaps import bitmaps_of

MOST_VARIABLES = 10


class SupermodularFunctions(ModelClass):
    """`imsets` is imported only when it is used, as it needs scipy."""

    other_rules = ("structural",)

    def __init__(self) -> None:
        super().__init__(replace(load_axioms("semigraphoid"), name="structural"))

    @property
    def description(self) -> str:
        return "has implications that hold in every distribution"

    def search(self, names: Sequence[str]) -> Search:
        self._require_at_most(MOST_VARIABLES, len(names))
        from ciaxioms.semantics.imsets import Imsets, excess

        solver = Imsets(len(names))

        def search(facts: Sequence[SetFact]) -> Callable[[], Model] | None:
            if (function := solver.model(facts)) is None:
                solver.refutation(facts)
                return None
            true = (each.elementary for each in solver.elementary if not excess(function, each))
            return lambda: ListedModel(names, bitmaps_of(filter(None, true)), function)

        return search

    def count(self, size: int) -> int:
        semigraphoids: list[set[Triplet]] = []
        count = ClauseSearch(size, self.system).count(semigraphoids.append)
        return count if size < 3 else _count_structural(size, semigraphoids)

    @property
    def closure_engine(self) -> str:
        return "complete"

    def require_forward_chaining(self) -> None:
        raise InputError("structural implication is a linear program: use the complete engine")

    def certificate(self, size: int, facts: Sequence[SetFact]) -> Certificate:
        from ciaxioms.semantics.imsets import Imsets

        return Certificate(*Imsets(size).refutation(facts))


def _count_structural(size: int, semigraphoids: list[set[Triplet]]) -> int:
    """Most need no linear program: an intersection of models is one, and a broken rule is not."""
    from ciaxioms.semantics.imsets import Imsets

    solver, everything = Imsets(size), set(all_triplets(size))
    models: list[set[Triplet]] = []
    rules: list[tuple[set[Triplet], set[Triplet]]] = []
    count = 0
    for true in sorted(semigraphoids, key=len, reverse=True):
        if any(premises <= true and not implied <= true for premises, implied in rules):
            continue
        if true != everything.intersection(*(model for model in models if true <= model)):
            facts = [SetFact.from_fact(Fact(each, each in true)) for each in sorted(everything)]
            if solver.model(facts) is None:
                denied, weights = solver.refutation(facts)
                used = {part for weight, fact in weights if weight > 0 for part in fact.parts()}
                rules.append((used, set(denied.parts())))
                continue
            models.append(true)
        count += 1
    return count
