"""A graph while it is being read."""

from collections.abc import Iterable
from typing import NoReturn

import networkx as nx

from ciaxioms.statements.named import require_short
from ciaxioms.support.deadline import check_deadline
from ciaxioms.support.errors import InputError, LimitError
from ciaxioms.support.messages import logger

MOST_VARIABLES, MOST_EDGES = 1_000_000, 5_000_000


class Sketch:
    """Variables in order of first appearance. ``line`` is where the reader is, for messages."""

    def __init__(self, source: str) -> None:
        self.source = source
        self.line: int | None = None
        self.variables: dict[str, None] = {}
        #: Whether a graph with no edge is directed.
        self.directed = False
        #: Whether it is an equivalence class, whose undirected edges become arrows both ways.
        self.is_class = False
        self._edges: list[tuple[str, str]] = []
        self._arrows: list[tuple[str, str]] = []

    def add(self, names: Iterable[str]) -> None:
        check_deadline()
        try:
            self.variables.update(dict.fromkeys(map(require_short, names)))
        except InputError as error:
            self.fail(str(error))
        if len(self.variables) > MOST_VARIABLES:
            raise LimitError(f"{self.source}: a graph has at most {MOST_VARIABLES:,} variables")

    def join(self, first: str, second: str, directed: bool = False) -> None:
        if first == second:
            self.fail(f"{first!r} is listed as its own neighbour")
        self.add((first, second))
        (self._arrows if directed else self._edges).append((first, second))
        if len(self._edges) + len(self._arrows) > MOST_EDGES:
            raise LimitError(f"{self.source}: a graph has at most {MOST_EDGES:,} edges")

    def rename(self, labels: dict[str, str]) -> None:
        """Call variables by their labels, if that leaves them all different."""
        new = {name: labels.get(name) or name for name in self.variables}
        if len(set(new.values())) < len(new):
            self.tell("some labels are the same, so the variables are named by their identifiers")
            return
        self.variables = {}
        self.add(new.values())
        self._edges = [(new[x], new[y]) for x, y in self._edges]
        self._arrows = [(new[x], new[y]) for x, y in self._arrows]

    def tell(self, decision: str) -> None:
        logger.warning("%s: %s", self.source, decision)

    def fail(self, cause: str) -> NoReturn:
        raise InputError(f"{self.source}{f':{self.line}' if self.line else ''}: {cause}") from None

    def finished(self) -> "nx.Graph[str]":
        self.line = None
        if not self.variables:
            self.fail("the graph has no variables")
        if self.is_class:
            self._arrows += [*self._edges, *((y, x) for x, y in self._edges)]
            self._edges, self.directed = [], True
        if self._edges and self._arrows:
            (a, b), (x, y) = self._arrows[0], self._edges[0]
            self.fail(f"it has arrows, as {a} -> {b}, and undirected edges, as {x} -- {y}")
        directed = self._arrows or (self.directed and not self._edges)
        graph: nx.Graph[str] = nx.empty_graph(self.variables, nx.DiGraph if directed else nx.Graph)
        graph.add_edges_from(self._edges + self._arrows)
        return graph
