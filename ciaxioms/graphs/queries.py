"""Whether a statement holds in a graph, with the open path if it does not."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

import networkx as nx

from ciaxioms.graphs.graph import Graph
from ciaxioms.graphs.graph_sources import named_graph
from ciaxioms.graphs.separation import open_path
from ciaxioms.statements import Statement, quote
from ciaxioms.statements.parsing import as_statement


@dataclass(frozen=True)
class GraphTest:
    """``path`` is a shortest open path between the query's sides, or None if they are separated."""

    query: Statement
    #: Its variables, with the symbol of each link between them.
    _route: list[str] | None
    drawn: Graph = field(repr=False)

    @property
    def path(self) -> list[str] | None:
        return self._route and self._route[::2]

    @property
    def graph(self) -> "nx.Graph[str]":
        return self.drawn.to_networkx()

    @property
    def independent(self) -> bool:
        return self.path is None

    @property
    def holds(self) -> bool:
        """Whether the query is true as it was asked, with any "not"."""
        return self.independent == self.query.independent

    @property
    def statement(self) -> Statement:
        """What is true in the graph: the query, or its denial."""
        return self.query if self.holds else self.query.negated()

    def to_dict(self) -> dict[str, Any]:
        return {
            "format": 1,
            "query": str(self.query),
            "holds": self.holds,
            "statement": str(self.statement),
            "independent": self.independent,
            "test": self._criterion,
        } | ({"path": self.path} if self.path else {})

    def explanation(self) -> list[str]:
        if self._route is None:
            return [f"By {self._criterion}, no path between the two sides is open."]
        shown = " ".join(each if k % 2 else quote(each) for k, each in enumerate(self._route))
        return [f"By {self._criterion}, this path is open: {shown}", *self._colliders(self._route)]

    def __bool__(self) -> bool:
        return self.holds

    def __str__(self) -> str:
        return "\n".join([f"{str(self.holds).lower()}: {self.query}", *self.explanation()])

    @property
    def _criterion(self) -> str:
        return "d-separation" if self.drawn.directed else "separation"

    def _colliders(self, route: list[str]) -> Iterator[str]:
        for before, middle, after in zip(route[1::2], route[2::2], route[3::2], strict=False):
            if before.endswith(">") and after.startswith("<"):
                below = nx.bfs_tree(self.graph, middle)
                given = next(filter(self.query.given.__contains__, below))
                why = "it" if given == middle else f"its descendant {quote(given)}"
                yield f"The arrows meet at {quote(middle)}, which is open because {why} is given."


def graph_test(source: Any, query: Any) -> GraphTest:
    graph = named_graph(source)
    statement = as_statement(query, "query", graph.variables)
    return GraphTest(statement, open_path(graph, statement), graph)
