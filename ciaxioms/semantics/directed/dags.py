"""Directed acyclic graphs as a class of models."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from functools import cached_property, partial
from itertools import combinations, product
from typing import TYPE_CHECKING, Any

from ciaxioms.axioms.loading import shipped_system
from ciaxioms.axioms.system import AxiomSystem
from ciaxioms.deadline import report_progress
from ciaxioms.errors import CrossCheckError, counted
from ciaxioms.escaping import latex_name
from ciaxioms.semantics.clause_search import ClauseSearch
from ciaxioms.semantics.directed.clingo_search import DagSearch, Link
from ciaxioms.semantics.distributions.covariances import GaussianModel, linear_models
from ciaxioms.semantics.drawn_model import DrawnModel
from ciaxioms.semantics.protocol import Model, ModelClass, Search
from ciaxioms.semantics.relaxation import Relaxation
from ciaxioms.semantics.structures import structure_where, with_renamings
from ciaxioms.semantics.undirected.graphs import GraphModel
from ciaxioms.statements import SetFact, Statement, mask_of, quote
from ciaxioms.statements.d_separation import Dag, children_of, connected_to

if TYPE_CHECKING:
    import networkx as nx

MOST_VARIABLES = 50
_RULES_SEARCHED_UP_TO = 8


class DirectedGraphs(ModelClass):
    most_counted = 5
    closure_engine = "complete"

    def __init__(self) -> None:
        super().__init__(replace(shipped_system("d-separation"), name="dag"))

    @property
    def description(self) -> str:
        return "describes d-separation in directed acyclic graphs"

    @property
    def basic_system(self) -> AxiomSystem:
        return shipped_system("gaussoid")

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
    return DagModel(names, [(names[u], names[v]) for _, u, v in links])


def _structures_in_order(size: int) -> Iterator[int]:
    """Those of the graphs whose arrows all point to a later variable."""
    for chosen in product(*(range(1 << variable) for variable in range(size))):
        yield structure_where(partial(_separated, list(chosen), children_of(list(chosen))), size)


def _separated(parents: Dag, children: Dag, fact: SetFact) -> bool:
    return not connected_to(parents, children, fact.left, fact.given) & fact.right


class DagModel(DrawnModel):
    """A directed acyclic graph. ``arrows`` are pairs, the parent first."""

    def __init__(self, variables: Sequence[str], arrows: Sequence[tuple[str, str]]) -> None:
        super().__init__(variables)
        self.arrows = list(arrows)
        self._parents: dict[str, list[str]] = {variable: [] for variable in variables}
        for parent, child in arrows:
            self._parents[child].append(parent)

    @cached_property
    def graph(self) -> "nx.DiGraph[str]":
        import networkx as nx

        graph: nx.DiGraph[str] = nx.empty_graph(self.variables, nx.DiGraph)
        graph.add_edges_from(self.arrows)
        return graph

    def _independent(self, statement: Statement) -> bool:
        """Separation in the moral graph of the ancestors, which shares nothing with the search."""
        ancestors = list(statement.variables)
        for variable in ancestors:
            ancestors += [each for each in self._parents[variable] if each not in ancestors]
        families = ([variable, *self._parents[variable]] for variable in ancestors)
        moral = [pair for family in families for pair in combinations(family, 2)]
        return GraphModel(ancestors, moral)._independent(statement)

    def to_dict(self) -> dict[str, Any]:
        return {"variables": self.variables, "arrows": [list(arrow) for arrow in self.arrows]}

    def to_latex(self) -> str:
        arrows = (rf"{latex_name(x)} \to {latex_name(y)}" for x, y in self.arrows)
        return r"\text{the graph } \{" + r",\; ".join(arrows) + r"\}"

    def as_gaussian(self, statements: Iterable[Statement]) -> Any:
        wanted, names = list(statements), self.variables
        parents = [mask_of(map(names.index, self._parents[name])) for name in names]
        for matrix in linear_models(parents, len(names)):
            if all(map((gaussian := GaussianModel(names, matrix)).holds, wanted)):
                return gaussian.as_gaussian(wanted)
        raise CrossCheckError("no linear model of the graph makes the statements true")

    def __str__(self) -> str:
        listed = ", ".join(f"{quote(x)} -> {quote(y)}" for x, y in self.arrows)
        return f"the graph {listed}" if listed else "the graph with no arrows"
