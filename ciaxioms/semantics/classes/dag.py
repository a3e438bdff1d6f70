"""Directed acyclic graphs as a class of models."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from itertools import product
from typing import Any

from ciaxioms.graphs.graph import Graph, Masks, Pair
from ciaxioms.graphs.separation import separated
from ciaxioms.semantics.clause_search import ClauseSearch
from ciaxioms.semantics.directed import MOST_VARIABLES
from ciaxioms.semantics.directed.dag_search import DagSearch, Link
from ciaxioms.semantics.distributions.covariances import GaussianModel, linear_models
from ciaxioms.semantics.drawn_model import DrawnModel
from ciaxioms.semantics.model_class import Model, ModelClass, Search
from ciaxioms.semantics.relaxation import Relaxation
from ciaxioms.semantics.structures import structure_where, with_renamings
from ciaxioms.statements import SetFact, Statement
from ciaxioms.support.deadline import report_progress
from ciaxioms.support.errors import CrossCheckError, counted

_RULES_SEARCHED_UP_TO = 8


class DirectedGraphs(ModelClass):
    name, summary = "dag", "directed acyclic graphs"
    within, place = ("gaussian", "probability"), 80
    axioms, basic_axioms, axiomatised_up_to = "d-separation", "gaussoid", 3
    most_counted = 5

    @property
    def description(self) -> str:
        return "describes d-separation in directed acyclic graphs"

    def search(self, names: Sequence[str], smallest: bool = True) -> Search:
        self._require_at_most(MOST_VARIABLES, len(names))
        solver = DagSearch(len(names))

        def search(facts: Sequence[SetFact]) -> Callable[[], Model] | None:
            report_progress("searching among directed graphs")
            if (links := solver.fit(facts)) is None:
                return None
            return lambda: _shown(names, solver.shrunk(facts, links) if smallest else links)

        return search

    def relaxation(self, names: Sequence[str], facts: Sequence[SetFact]) -> Relaxation:
        return DagSearch(len(names), optimising=True).relaxation(facts, partial(_shown, names))

    def rule_refuter(self, size: int) -> Callable[[Sequence[SetFact]], bool] | None:
        if size > _RULES_SEARCHED_UP_TO:
            return None
        solver = ClauseSearch(size, self.system if size <= 5 else self.basic_system)
        return lambda facts: solver.model(facts) is None

    def structures(self, size: int) -> set[int]:
        return with_renamings(_structures_in_order(size), size)

    def worth_chaining(self, size: int) -> bool:
        """Past this the search is quicker, and its few needed facts make a derivation cheap."""
        return size <= _RULES_SEARCHED_UP_TO

    def search_note(self, size: int) -> str:
        return (
            f"The graphs searched have just these {counted(size, 'variable')}. To allow a hidden "
            'one, add a name to a "variables:" line.'
        )


def _shown(names: Sequence[str], links: list[Link]) -> Model:
    return DagModel(Graph(names, arrows=[(names[u], names[v]) for _, u, v in links], directed=True))


def _structures_in_order(size: int) -> Iterator[int]:
    """Those of the graphs whose arrows all point to a later variable."""
    for chosen in product(*(range(1 << variable) for variable in range(size))):
        yield structure_where(partial(separated, Masks.of_parents(list(chosen))), size)


class DagModel(DrawnModel):
    """A directed acyclic graph. ``arrows`` are pairs, the parent first."""

    noun = "a directed acyclic graph"

    @property
    def arrows(self) -> list[Pair]:
        return self.drawn.arrows

    def to_dict(self) -> dict[str, Any]:
        return {"variables": self.variables, "arrows": list(map(list, self.arrows))}

    def as_gaussian(self, statements: Iterable[Statement]) -> Any:
        wanted, names = list(statements), self.variables
        parents = list(self.drawn.masks.parents)
        for matrix in linear_models(parents, len(names)):
            if all(map((gaussian := GaussianModel(names, matrix)).holds, wanted)):
                return gaussian.as_gaussian(wanted)
        raise CrossCheckError("no linear model of the graph makes the statements true")
