"""Models: ways for the facts to be true, which show that something does not follow."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from functools import cached_property
from itertools import islice
from typing import TYPE_CHECKING, Any

from ciaxioms.statements import SetFact, Statement, members, quote
from ciaxioms.statements.bitmaps import Bitmaps, facts_in, implies
from ciaxioms.statements.parsing import as_statement

if TYPE_CHECKING:
    import networkx as nx

_SHOWN = 20


class Model(ABC):
    """Gives every statement about its variables an answer."""

    def __init__(self, variables: Sequence[str]) -> None:
        self.variables = list(variables)

    def holds(self, statement: Statement | str) -> bool:
        statement = as_statement(statement, "statement", self.variables)
        return self._independent(statement) == statement.independent

    @abstractmethod
    def _independent(self, statement: Statement) -> bool: ...

    @abstractmethod
    def to_dict(self) -> dict[str, Any]: ...

    def __repr__(self) -> str:
        return f"<Model: {self}>"


class GraphModel(Model):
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

    def _repr_svg_(self) -> str:
        from ciaxioms.rendering.graphs import picture

        return picture(self.graph, "svg").decode()

    def __str__(self) -> str:
        listed = ", ".join(f"{quote(x)} -- {quote(y)}" for x, y in self.edges)
        return f"the graph {listed}" if listed else "the graph with no edges"


class ListedModel(Model):
    """The elementary independences that are true. All others are false.

    Under structural implication, ``function`` is the supermodular function that has them.
    """

    def __init__(
        self, variables: Sequence[str], bitmaps: Bitmaps, function: Sequence[int] | None = None
    ) -> None:
        super().__init__(variables)
        self._bitmaps = {key: bitmap for key, bitmap in bitmaps.items() if key[2]}
        self.function = function and {
            tuple(variables[each] for each in members(subset)): value
            for subset, value in enumerate(function)
        }

    @cached_property
    def independent(self) -> list[Statement]:
        return self.listed(None)

    @property
    def count(self) -> int:
        return sum(bitmap.bit_count() for bitmap in self._bitmaps.values())

    def listed(self, most: int | None) -> list[Statement]:
        facts = islice(facts_in(self._bitmaps), most)
        return [Statement.from_fact(fact, self.variables) for fact in facts]

    def _independent(self, statement: Statement) -> bool:
        numbers = {name: number for number, name in enumerate(self.variables)}
        fact = SetFact.from_statement(statement, numbers)
        return implies(self._bitmaps, fact._replace(independent=True))

    def to_dict(self) -> dict[str, Any]:
        content: dict[str, Any] = {
            "variables": self.variables,
            "independent": list(map(str, self.independent)),
        }
        if isinstance(self.function, dict):
            content["function"] = [[list(subset), value] for subset, value in self.function.items()]
        return content

    def __str__(self) -> str:
        if not (count := self.count):
            return "the model with no independence"
        shown = map(str, self.listed(_SHOWN))
        more = [f"and {count - _SHOWN:,} more"] if count > _SHOWN else []
        return "\n    ".join(["the model whose only elementary independences are", *shown, *more])
