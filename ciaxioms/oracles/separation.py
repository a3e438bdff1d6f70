"""Vertex separation: two variables are independent when every path between them is blocked."""

from collections.abc import Hashable
from typing import TYPE_CHECKING, Any

from ciaxioms.errors import InputError
from ciaxioms.oracles.protocol import DEPENDENT, INDEPENDENT, Outcome, require_learnable
from ciaxioms.statements import Triplet, mask_of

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
                "for a Bayesian network, pass networkx.moral_graph(graph)"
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
