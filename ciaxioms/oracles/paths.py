"""Whether a statement holds in a graph, with the open path if it does not.

In an undirected graph, a path is open when none of its variables is given. In a directed graph,
a collider is the exception: in a -> c <- b, the path is open only if c or a descendant is given.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Any

import networkx as nx

from ciaxioms.data.graphs.sources import named_graph
from ciaxioms.errors import CrossCheckError
from ciaxioms.statements import Statement, quote
from ciaxioms.statements.d_separation import link_symbol
from ciaxioms.statements.parsing import as_statement

#: A variable, and whether the path came to it along an arrow that points at it.
_Arrival = tuple[str, bool]


@dataclass(frozen=True)
class GraphTest:
    """``path`` is a shortest open path between the query's sides, or None if they are separated."""

    query: Statement
    path: list[str] | None
    graph: "nx.Graph[str]" = field(repr=False)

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
        if self.path is None:
            return [f"By {self._criterion}, no path between the two sides is open."]
        steps = (f" {link_symbol(self.graph, x, y)} {quote(y)}" for x, y in pairwise(self.path))
        shown = quote(self.path[0]) + "".join(steps)
        return [f"By {self._criterion}, this path is open: {shown}", *self._colliders(self.path)]

    def __bool__(self) -> bool:
        return self.holds

    def __str__(self) -> str:
        return "\n".join([f"{str(self.holds).lower()}: {self.query}", *self.explanation()])

    @property
    def _criterion(self) -> str:
        return "d-separation" if self.graph.is_directed() else "separation"

    def _colliders(self, path: list[str]) -> Iterator[str]:
        for before, middle, after in zip(path, path[1:], path[2:], strict=False):
            if (
                link_symbol(self.graph, before, middle)
                == link_symbol(self.graph, after, middle)
                == "->"
            ):
                given = next(filter(self.query.given.__contains__, nx.bfs_tree(self.graph, middle)))
                why = "it" if given == middle else f"its descendant {quote(given)}"
                yield f"The arrows meet at {quote(middle)}, which is open because {why} is given."


def graph_test(source: Any, query: Any) -> GraphTest:
    graph = named_graph(source)
    statement = as_statement(query, "query", list(graph))
    path = _open_path(graph, statement)
    if isinstance(graph, nx.DiGraph):
        sets = set(statement.left), set(statement.right), set(statement.given)
        if nx.is_d_separator(graph, *sets) != (path is None):
            raise CrossCheckError(f"networkx disagrees with us about {statement}")
    return GraphTest(statement, path, graph)


def _open_path(graph: "nx.Graph[str]", statement: Statement) -> list[str] | None:
    """Breadth first, since a shortest open walk never repeats a variable."""
    given, goals = set(statement.given), set(statement.right)
    opened = given.union(*(nx.ancestors(graph, each) for each in given if graph.is_directed()))
    came_from: dict[_Arrival, _Arrival | None] = {(name, False): None for name in statement.left}
    waiting = list(came_from)
    for arrival in waiting:
        name, by_head = arrival
        if name in goals:
            path = [arrival]
            while earlier := came_from[path[-1]]:
                path.append(earlier)
            return [name for name, _ in reversed(path)]
        onward = [(other, graph.is_directed()) for other in graph[name] if name not in given]
        if isinstance(graph, nx.DiGraph) and (name in opened if by_head else name not in given):
            onward += [(parent, False) for parent in graph.pred[name]]
        fresh = [each for each in onward if each not in came_from]
        came_from.update(dict.fromkeys(fresh, arrival))
        waiting += fresh
    return None
