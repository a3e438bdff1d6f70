"""What a learner returns."""

import html
import json
from collections import Counter
from collections.abc import Hashable, Iterator
from dataclasses import dataclass
from functools import cached_property
from math import isfinite
from typing import TYPE_CHECKING, Any, NamedTuple

from ciaxioms.errors import counted
from ciaxioms.files import PathLike
from ciaxioms.learning.trace import Query, Trace, TraceStep
from ciaxioms.saving import write_atomically
from ciaxioms.statements import Statement, quote

if TYPE_CHECKING:
    import networkx as nx

_CLASHES_SHOWN = 5

Pair = tuple[Hashable, Hashable]


class Decision(NamedTuple):
    """Why two variables are joined, or are not.

    ``step`` is the query that settled it. If refining overruled that query, ``gain`` is what the
    edge adds to the score.
    """

    edge: bool
    step: TraceStep
    gain: float | None = None

    @property
    def how(self) -> str:
        return self.step.how if self.gain is None else "refined"

    def __str__(self) -> str:
        step, verdict = self.step, "edge   " if self.edge else "no edge"
        evidence = "" if step.log_p is None else f", log p {step.log_p:.4g}"
        overruled = "" if self.gain is None else f"; overruled by the score, {self.gain:+.4g}"
        return f"{verdict}  {step.statement}  ({step.how}{evidence}{overruled})"

    def to_dict(self) -> dict[str, Any]:
        gain = self.gain if self.gain is not None and isfinite(self.gain) else None
        return {"edge": self.edge, "decided_by": self.how, "gain": gain, **self.step.to_dict()}


@dataclass(frozen=True, repr=False, eq=False)
class LearnResult:
    """A learned Markov network, with what it cost and how each query was answered."""

    algorithm: str
    variables: list[Hashable]
    edges: list[Pair]
    trace: Trace
    #: The time of Algorithm 3, without reading a table or refining.
    seconds: float
    #: Minimal sets of results that contradict the axioms. The engine left out the last of each.
    clashes: list[tuple[Statement, ...]]
    #: Queries that the engine gave up on, and that were tested although they might follow.
    undecided: int = 0
    #: For a table: the test's name, the rows used, and the tests that broke Cochran's rule.
    test: str | None = None
    rows: int | None = None
    unreliable_tests: int | None = None
    #: After refining: the pairs that it changed, with what each edge adds to the score.
    refined: dict[Pair, float] | None = None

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
    def recalled(self) -> int:
        """How many queries repeated an earlier one. They are neither tests nor inferences."""
        return sum(query.source == "recalled" for query in self.trace.queries)

    @cached_property
    def inferred(self) -> dict[str, int]:
        """How many tests each rule saved."""
        counts = Counter(query.rule for query in self.trace.queries if query.rule)
        return dict(counts.most_common())

    @cached_property
    def decisions(self) -> dict[Pair, Decision]:
        """For each pair, in the order of ``variables``: the test or inference that decided it."""
        return {pair: self._decision(pair) for pair in self._deciding_queries}

    def save(self, path: PathLike) -> None:
        """Write the network as .adj, .graphml, .dot, .csv, .json, .svg or .png."""
        from ciaxioms.rendering.graphs import extension_of, write_graph

        if extension_of(path, ".json") == ".json":
            write_atomically(path, json.dumps(self.to_dict(decisions=True), allow_nan=False) + "\n")
            return
        graph = self.graph.copy()
        for pair in self.edges:
            decision = self._decision(pair)
            details: dict[str, Any] = {"decided_by": decision.how}
            if decision.gain is None:
                details |= {"statement": str(decision.step.statement), "log_p": decision.step.log_p}
            graph.edges[pair].update(
                {key: each for key, each in details.items() if each is not None}
            )
        write_graph(graph, path)

    def to_dict(self, decisions: bool = False) -> dict[str, Any]:
        """Plain data, ready for JSON."""
        content = {
            "format": 1,
            "algorithm": self.algorithm,
            "variables": [str(variable) for variable in self.variables],
            "edges": [[str(x), str(y)] for x, y in self.edges],
            "tests": self.tests,
            "weighted_tests": self.weighted_tests,
            "propagated": self.propagated,
            "recalled": self.recalled,
            "inferred": self.inferred,
            "clashes": [[str(statement) for statement in clash] for clash in self.clashes],
            "undecided": self.undecided,
            "test": self.test,
            "rows": self.rows,
            "unreliable_tests": self.unreliable_tests,
            "refined": None
            if self.refined is None
            else [list(map(str, pair)) for pair in self.refined],
        }
        if decisions:
            content["decisions"] = [
                {"pair": [str(x), str(y)], **decision.to_dict()}
                for (x, y), decision in self.decisions.items()
            ]
        return content

    @cached_property
    def _deciding_queries(self) -> dict[Pair, Query]:
        """The last query about each pair that agrees with the learner's verdict on it."""
        learned = set(self.edges) ^ set(self.refined or ())
        deciding = {}
        for query in self.trace.queries:
            x, y = sorted(query.triplet[:2])
            pair = self.variables[x], self.variables[y]
            agrees = query.source != "propagated" and query.independent != (pair in learned)
            if agrees or pair not in deciding:
                deciding[pair] = query
        return deciding

    def _decision(self, pair: Pair) -> Decision:
        step = self.trace.named(self._deciding_queries[pair])
        return Decision(self.graph.has_edge(*pair), step, (self.refined or {}).get(pair))

    def _remarks(self) -> Iterator[str]:
        if self.unreliable_tests is not None:
            yield f"  unreliable  {self.unreliable_tests:,} (tests that broke Cochran's rule)"
        if self.undecided:
            yield f"  undecided   {self.undecided:,} (tested, although they might follow)"
        if self.refined is not None:
            added = sum(self.graph.has_edge(*pair) for pair in self.refined)
            removed = len(self.refined) - added
            yield f"  refined     {counted(added, 'edge')} added, {removed:,} removed"
        for clash in self.clashes[:_CLASHES_SHOWN]:
            *earlier, result = map(str, clash)
            yield f"  clash       {result}, against: {'; '.join(earlier)}"
        if more := self.clashes[_CLASHES_SHOWN:]:
            yield f"              and {len(more)} more, which the JSON output lists"

    def __str__(self) -> str:
        by_rule = ", ".join(f"{rule} {count:,}" for rule, count in self.inferred.items())
        names = {variable: quote(str(variable)) for variable in self.variables}
        width = min(max(map(len, names.values()), default=0), 30)
        lines = [
            f"{self.algorithm}: {counted(len(names), 'variable')}, "
            + counted(len(self.edges), "edge")
            + (f", by {self.test} on {self.rows:,} rows" if self.test else ""),
            f"  tested      {self.tests:,} (weighted {self.weighted_tests:,})",
            f"  propagated  {self.propagated:,}",
            f"  recalled    {self.recalled:,}",
            f"  inferred    {sum(self.inferred.values()):,}" + (f" ({by_rule})" if by_rule else ""),
            *self._remarks(),
            "",
        ]
        for variable, name in names.items():
            neighbours = ", ".join(names[other] for other in self.graph[variable])
            lines.append(f"{name:<{width}}  {'-- ' + neighbours if neighbours else '(no edges)'}")
        return "\n".join(lines)

    def __repr__(self) -> str:
        return f"<LearnResult {self.algorithm}: {len(self.edges)} edges, {self.tests} tests>"

    def _repr_html_(self) -> str:
        from ciaxioms.rendering.drawing import draw_graph
        from ciaxioms.rendering.figures import figure_html

        counts = str(self).partition("\n\n")[0]
        return (
            f"<pre>{html.escape(counts)}</pre>{figure_html(draw_graph(self.graph), 'The network')}"
        )
