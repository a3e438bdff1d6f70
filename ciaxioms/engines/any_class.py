"""Complete inference in any class of models, and the quickest engine for each class."""

from collections.abc import Sequence
from typing import Any

from ciaxioms.closures.back_ends import MOST_VARIABLES, require_size
from ciaxioms.engines.complete import CompleteEngine
from ciaxioms.engines.directed_complete import DirectedCompleteEngine
from ciaxioms.engines.engine import Contradiction, Engine, Inference
from ciaxioms.engines.forward import ForwardEngine
from ciaxioms.engines.lemma import PlusEngine
from ciaxioms.engines.walks import WalkEngine
from ciaxioms.semantics.classes.axiom_lists import ClauseModels
from ciaxioms.semantics.classes.hidden import HiddenGraphs
from ciaxioms.semantics.classes.pearl import UndirectedGraphs
from ciaxioms.semantics.model_class import Model, ModelClass
from ciaxioms.statements import Fact, SetFact, Triplet
from ciaxioms.support.errors import InputError, LimitError, Undecided, require_choice
from ciaxioms.support.messages import option

ENGINES = ("complete", "quick", *MOST_VARIABLES)
_MODELS_KEPT = 10


class ModelEngine:
    """Keeps some models that fit, and asks the class for one with each answer that they lack.

    It is the slowest engine, but a question to it may be about sets of variables.
    """

    def __init__(self, names: Sequence[str], models: ModelClass) -> None:
        self._names, self._class = names, models
        self._search = models.search(names, smallest=False)
        self._told: list[SetFact] = []
        #: Results that no model was found for. Nothing is inferred from them.
        self._set_aside: list[SetFact] = []
        self._models: list[Model] = []
        self._unsettled: set[SetFact] = set()
        self.undecided = 0

    def __getstate__(self) -> dict[str, Any]:
        return vars(self) | {"_search": None}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state)
        self._search = self._class.search(self._names, smallest=False)

    def tell(self, question: Triplet | SetFact, independent: bool) -> None:
        fact = _answered(question, independent)
        if (possible := self._possible(fact)) is None:
            self._set_aside.append(fact)
        elif not possible:
            raise Contradiction(f"{fact.named(self._names)} contradicts the earlier results")
        else:
            self._told.append(fact)
            self._models = self._fitting([fact])[-_MODELS_KEPT:]
            self._unsettled.clear()

    def ask(self, question: Triplet | SetFact) -> Inference | None:
        sides = [_answered(question, independent) for independent in (True, False)]
        for side in sides:
            if self._possible(side) is False:
                return Inference(not side.independent, "search")
        self.undecided += not all(self._fitting([side, *self._set_aside]) for side in sides)
        return None

    def _fitting(self, facts: Sequence[SetFact]) -> list[Model]:
        statements = [fact.named(self._names) for fact in facts]
        return [model for model in self._models if all(map(model.holds, statements))]

    def _possible(self, fact: SetFact) -> bool | None:
        if self._fitting([fact]):
            return True
        if fact in self._unsettled:
            return None
        try:
            found = self._search([*self._told, fact])
        except Undecided:
            self._unsettled.add(fact)
            return None
        if found is not None:
            self._models.append(found())
        return found is not None


def _answered(question: Triplet | SetFact, independent: bool) -> SetFact:
    if isinstance(question, SetFact):
        return question._replace(independent=independent)
    return SetFact.from_fact(Fact(question, independent))


def engine_for(models: ModelClass, names: Sequence[str], engine: str, budget: int) -> Engine:
    """``complete`` infers all that follows. The others infer less, and never need a search."""
    require_choice("engine", engine, ENGINES)
    if engine == "complete":
        return _complete(models, names, budget)
    if engine == "quick":
        if not has_quick_rules(models):
            raise InputError(f"only pearl, dag and hidden have quick rules, not {models.name}")
        if isinstance(models, HiddenGraphs):
            return WalkEngine(names, models.allows_hidden, any_order=True)
        return PlusEngine(names)
    models.require_forward_chaining()
    require_size(len(names), engine, False, "pearl takes more with the complete engine")
    return ForwardEngine(names, models.system, engine)


def has_quick_rules(models: ModelClass) -> bool:
    return isinstance(models, HiddenGraphs | UndirectedGraphs)


def suits_branching(models: ModelClass, size: int) -> bool:
    system = models.system
    is_a_list = isinstance(models, ClauseModels) and not models.real
    fits = size <= MOST_VARIABLES["saturation"]
    return is_a_list and system.is_standard and not system.switched_off and fits


def _complete(models: ModelClass, names: Sequence[str], budget: int) -> Engine:
    if suits_branching(models, len(names)):
        from ciaxioms.engines.branching import BranchingEngine

        return BranchingEngine(names, models.system, budget)
    try:
        general = ModelEngine(names, models)  # which refuses what is past the class's limit
    except LimitError as error:
        if not has_quick_rules(models):
            raise
        raise LimitError(f"{error}; {option('engine', 'quick')} finds less, at any size") from None
    if isinstance(models, HiddenGraphs):
        return DirectedCompleteEngine(names, budget, models.allows_hidden)
    if isinstance(models, UndirectedGraphs):
        return CompleteEngine(names, budget, PlusEngine(names))
    return general
