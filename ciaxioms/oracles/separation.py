"""Oracles from a graph: two variables are independent when every path between them is blocked."""

from collections.abc import Hashable
from typing import TYPE_CHECKING, Any

from ciaxioms.errors import InputError
from ciaxioms.oracles.protocol import DEPENDENT, INDEPENDENT, Outcome, require_learnable
from ciaxioms.statements import Triplet, mask_of
from ciaxioms.statements.d_separation import children_of, connected_to

if TYPE_CHECKING:
    import networkx as nx


class SeparationOracle:
    """Answers from a known undirected graph.

    >>> import networkx as nx
    >>> SeparationOracle(nx.path_graph(3)).test(Triplet.of(0, 2, given=[1])).independent
    True
    """

    def __init__(self, graph: "nx.Graph[Any]") -> None:
        if graph.is_directed():
            raise InputError(
                "the graph is directed, and a Markov network is undirected; "
                "learn it with the algorithm pc, or pass networkx.moral_graph(graph)"
            )
        require_learnable(len(graph))
        self.variables: list[Hashable] = list(graph)
        index = {variable: number for number, variable in enumerate(self.variables)}
        self.neighbours = [mask_of(index[other] for other in graph[each]) for each in graph]
        self._source, self._blocked = -1, 0
        self._reached = self._frontier = 0

    def test(self, triplet: Triplet) -> Outcome:
        x, y, blocked = triplet
        # Learners ask about one x and one set many times, so the search resumes where it stopped.
        if x != self._source or blocked != self._blocked:
            self._source, self._blocked = x, blocked
            self._reached = self._frontier = 1 << x
        reached, frontier, neighbours = self._reached, self._frontier, self.neighbours
        goal = neighbours[y]
        while frontier and not reached & goal:
            variable = frontier.bit_length() - 1
            fresh = neighbours[variable] & ~(reached | blocked)
            reached |= fresh
            frontier ^= fresh | 1 << variable
        self._reached, self._frontier = reached, frontier
        return DEPENDENT if reached & goal else INDEPENDENT


class DSeparationOracle:
    """Answers from a known directed acyclic graph.

    >>> import networkx as nx
    >>> collider = DSeparationOracle(nx.DiGraph([(0, 1), (2, 1)]))
    >>> [collider.test(Triplet.of(0, 2, given)).independent for given in ([], [1])]
    [True, False]
    """

    def __init__(self, graph: "nx.Graph[Any]") -> None:
        from ciaxioms.data.graphs.sources import require_acyclic

        require_learnable(len(graph))
        if graph.is_directed():
            require_acyclic(graph)
        elif graph.number_of_edges():
            raise InputError(
                "the graph is undirected, and PC learns a directed one; write its edges as a -> b, "
                "or learn it with the algorithm gsimn"
            )
        self.variables: list[Hashable] = list(graph)
        index = {variable: number for number, variable in enumerate(self.variables)}
        self._children = [mask_of(index[child] for child in graph[each]) for each in graph]
        self.parents = children_of(self._children)  # reversing twice gives the graph back

    def test(self, triplet: Triplet) -> Outcome:
        x, y, given = triplet
        joined = connected_to(self.parents, self._children, 1 << x, given) >> y & 1
        return DEPENDENT if joined else INDEPENDENT


GraphOracle = SeparationOracle | DSeparationOracle


def graph_oracle(graph: "nx.Graph[Any]") -> GraphOracle:
    return DSeparationOracle(graph) if graph.is_directed() else SeparationOracle(graph)
