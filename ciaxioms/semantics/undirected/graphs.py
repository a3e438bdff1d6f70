"""Undirected graphs as a class of models."""

from collections.abc import Callable, Iterable, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any

from ciaxioms.axioms.system import AxiomSystem
from ciaxioms.closures.strongest_statements import StrongestStatements
from ciaxioms.escaping import latex_name
from ciaxioms.oracles.separation import SeparationOracle
from ciaxioms.semantics.clauses import ClauseModels
from ciaxioms.semantics.drawn_model import DrawnModel
from ciaxioms.semantics.protocol import Model, Search
from ciaxioms.semantics.relaxation import Relaxation, unconstrained
from ciaxioms.semantics.structures import places, structure_of, with_renamings
from ciaxioms.semantics.undirected.clingo_search import grounded_paths
from ciaxioms.semantics.undirected.covariance import covariance
from ciaxioms.semantics.undirected.fitting import Fit
from ciaxioms.semantics.undirected.paths import Graph, edges
from ciaxioms.statements import SetFact, Statement, quote

if TYPE_CHECKING:
    import networkx as nx

MOST_VARIABLES = 1_000
_MOST_GROUND_RULES = 2_000_000


class UndirectedGraphs(ClauseModels):
    """The models of Pearl's axioms (Pearl and Paz, 1985), found without grounding the axioms."""

    most_counted = 6
    short_proof_closure = StrongestStatements

    @staticmethod
    def are_the_models_of(system: AxiomSystem) -> bool:
        """Every other standard axiom is true of graphs, so it may be switched on too."""
        return system.is_standard and system.includes(
            "strong-union", "intersection", "transitivity"
        )

    @property
    def description(self) -> str:
        return "describes separation in undirected graphs"

    def search(self, names: Sequence[str], smallest: bool = True) -> Search:
        self._require_whole_axioms()
        self._require_at_most(MOST_VARIABLES, len(names))
        empty = Fit.empty(len(names))
        latest: Graph | None = None

        def shown(fit: Fit) -> Model:
            return GraphModel(names, [(names[u], names[v]) for u, v in sorted(edges(fit.graph))])

        def search(facts: Sequence[SetFact]) -> Callable[[], Model] | None:
            nonlocal latest
            if (fit := empty.extended(facts, hint=latest)) is None:
                return None
            latest = fit.graph
            return lambda: shown(fit.pruned() if smallest else fit)

        return search

    def relaxation(self, names: Sequence[str], facts: Sequence[SetFact]) -> Relaxation:
        if len(names) ** 2 * len(facts) > _MOST_GROUND_RULES:
            return unconstrained(len(facts))
        control, joined = grounded_paths(len(names), facts)
        holds = [
            -each if fact.independent else each for fact, each in zip(facts, joined, strict=True)
        ]

        def read(model: Any) -> Model:
            pairs = sorted(
                [end.number for end in each.arguments] for each in model.symbols(shown=True)
            )
            return GraphModel(names, [(names[u], names[v]) for u, v in pairs])

        return Relaxation(control, holds, read)

    def structures(self, size: int) -> list[int]:
        """One graph of each shape is enough, as the others are its renamings."""
        import networkx as nx

        oracles = (SeparationOracle(graph) for graph in nx.graph_atlas_g() if len(graph) == size)
        true = ([each for each in places(size) if one.test(each).independent] for one in oracles)
        return list(with_renamings((structure_of(each, size) for each in true), size))


class GraphModel(DrawnModel):
    """An undirected graph, in which independence is separation."""

    def __init__(self, variables: Sequence[str], edges: Sequence[tuple[str, str]]) -> None:
        super().__init__(variables)
        self.edges = list(edges)
        self._neighbours: dict[str, set[str]] = {variable: set() for variable in variables}
        for x, y in edges:
            self._neighbours[x].add(y)
            self._neighbours[y].add(x)

    @cached_property
    def graph(self) -> "nx.Graph[str]":
        import networkx as nx

        graph: nx.Graph[str] = nx.empty_graph(self.variables)
        graph.add_edges_from(self.edges)
        return graph

    def _independent(self, statement: Statement) -> bool:
        # Written apart from the search, whose graphs it checks.
        seen, waiting = {*statement.left, *statement.given}, list(statement.left)
        while waiting:
            waiting += (fresh := self._neighbours[waiting.pop()] - seen)
            seen |= fresh
        return seen.isdisjoint(statement.right)

    def to_dict(self) -> dict[str, Any]:
        return {"variables": self.variables, "edges": [list(edge) for edge in self.edges]}

    def to_latex(self) -> str:
        edges = (rf"{latex_name(x)} \text{{--}} {latex_name(y)}" for x, y in self.edges)
        return r"\text{the graph } \{" + r",\; ".join(edges) + r"\}"

    def as_gaussian(self, statements: Iterable[Statement]) -> Any:
        return covariance(self.variables, self.edges, statements)

    def __str__(self) -> str:
        listed = ", ".join(f"{quote(x)} -- {quote(y)}" for x, y in self.edges)
        return f"the graph {listed}" if listed else "the graph with no edges"
