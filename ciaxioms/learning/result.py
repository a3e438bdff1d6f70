"""What a learner returns."""

from collections import Counter
from collections.abc import Hashable
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any

from ciaxioms.learning.trace import Trace
from ciaxioms.statements import Statement, quote

if TYPE_CHECKING:
    import networkx as nx


@dataclass(frozen=True, repr=False, eq=False)
class LearnResult:
    """A learned Markov network, with what it cost and how each query was answered."""

    algorithm: str
    variables: list[Hashable]
    edges: list[tuple[Hashable, Hashable]]
    trace: Trace
    seconds: float
    #: For each result that the engine refused: a minimal set of results that clash, it last.
    clashes: list[tuple[Statement, ...]]

    @cached_property
    def graph(self) -> "nx.Graph[Any]":
        import networkx as nx

        graph: nx.Graph[Any] = nx.empty_graph(self.variables)
        graph.add_edges_from(self.edges)
        return graph

    @cached_property
    def tests(self) -> int:
        """How many queries the oracle answered, the marginal ones included."""
        return sum(query.source == "tested" for query in self.trace.queries)

    @cached_property
    def weighted_tests(self) -> int:
        """The tests, each counted as 2 plus the size of its conditioning set."""
        return sum(query.triplet.weight for query in self.trace.queries if query.source == "tested")

    @cached_property
    def propagated(self) -> int:
        return sum(query.source == "propagated" for query in self.trace.queries)

    @cached_property
    def inferred(self) -> dict[str, int]:
        """How many queries each rule answered."""
        counts = Counter(query.rule for query in self.trace.queries if query.rule)
        return dict(counts.most_common())

    def to_dict(self) -> dict[str, Any]:
        """Plain data, ready for JSON."""
        return {
            "format": 1,
            "algorithm": self.algorithm,
            "variables": [str(variable) for variable in self.variables],
            "edges": [[str(x), str(y)] for x, y in self.edges],
            "tests": self.tests,
            "weighted_tests": self.weighted_tests,
            "propagated": self.propagated,
            "inferred": self.inferred,
            "clashes": [[str(statement) for statement in clash] for clash in self.clashes],
        }

    def __str__(self) -> str:
        by_rule = ", ".join(f"{rule} {count:,}" for rule, count in self.inferred.items())
        names = {variable: quote(str(variable)) for variable in self.variables}
        width = min(max(map(len, names.values()), default=0), 30)
        lines = [
            f"{self.algorithm}: {len(names):,} variables, {len(self.edges):,} edges",
            f"  tested      {self.tests:,} (weighted {self.weighted_tests:,})",
            f"  propagated  {self.propagated:,}",
            f"  inferred    {sum(self.inferred.values()):,}" + (f" ({by_rule})" if by_rule else ""),
            "",
        ]
        for variable, name in names.items():
            neighbours = ", ".join(names[other] for other in self.graph[variable])
            lines.append(f"{name:<{width}}  {'-- ' + neighbours if neighbours else '(no edges)'}")
        return "\n".join(lines)

    def __repr__(self) -> str:
        return f"<LearnResult {self.algorithm}: {len(self.edges)} edges, {self.tests} tests>"
