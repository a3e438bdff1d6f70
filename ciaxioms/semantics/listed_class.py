"""A class of models that is small enough to go through, on a few variables."""

from abc import abstractmethod
from collections.abc import Callable, Iterable, Sequence
from functools import partial

from ciaxioms.semantics.model_class import Model, ModelClass, Search
from ciaxioms.semantics.structures import structure_where
from ciaxioms.statements import SetFact
from ciaxioms.support.deadline import check_deadline


class ListedClass(ModelClass):
    """It needs only a ``name``, a ``summary``, what it is ``within``, and its `models`."""

    most_variables = 6

    @abstractmethod
    def models(self, names: Sequence[str]) -> Iterable[Model]:
        """All those on these variables, the smallest first."""

    def search(self, names: Sequence[str], smallest: bool = True) -> Search:
        self._require_at_most(self.most_variables, len(names))

        def search(facts: Sequence[SetFact]) -> Callable[[], Model] | None:
            fitting = (each for each in self.models(names) if all(map(partial(_in, each), facts)))
            found = next(fitting, None)
            return None if found is None else lambda: found

        return search

    def structures(self, size: int) -> set[int]:
        names = list(map(str, range(size)))
        return {structure_where(partial(_in, model), size) for model in self.models(names)}


def _in(model: Model, fact: SetFact) -> bool:
    check_deadline()
    return model.holds(fact.named(model.variables))
