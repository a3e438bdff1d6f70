"""The record of what a learner asked, and how each query was answered."""

from collections.abc import Sequence
from typing import Any, Literal, NamedTuple, overload

from ciaxioms.statements import Fact, Statement, Triplet

Phase = Literal["marginal", "grow", "shrink"]
Source = Literal["tested", "recalled", "propagated", "inferred"]


class Query(NamedTuple):
    """One query of a run.

    It was ``tested`` by the oracle, ``recalled`` because it had been answered before,
    ``propagated`` from a finished blanket, or ``inferred`` by ``rule`` from ``premises``.
    """

    triplet: Triplet
    independent: bool
    phase: Phase
    source: Source
    log_p: float | None = None
    rule: str | None = None
    premises: tuple[Fact, ...] = ()

    @property
    def reaches_engine(self) -> bool:
        """Whether the engine knows the answer afterwards, by being told or by inferring it."""
        return self.phase != "marginal" and self.source != "propagated"

    @property
    def fact(self) -> Fact:
        return Fact(self.triplet, self.independent)


class TraceStep(NamedTuple):
    """A query with the variables' names in place of their numbers."""

    statement: Statement
    phase: Phase
    source: Source
    log_p: float | None
    rule: str | None
    premises: tuple[Statement, ...]

    @property
    def how(self) -> str:
        return f"inferred by {self.rule}" if self.rule else self.source

    def to_dict(self) -> dict[str, Any]:
        as_text = {"statement": str(self.statement), "premises": list(map(str, self.premises))}
        return self._asdict() | as_text

    def __str__(self) -> str:
        premises = f" from {'; '.join(map(str, self.premises))}" if self.premises else ""
        return f"{self.phase:<8}  {self.statement}  ({self.how}{premises})"


class Trace(Sequence[TraceStep]):
    """Every query of a run, in order. Steps are named on demand, as there can be millions."""

    def __init__(self, queries: list[Query], names: Sequence[str]) -> None:
        self.queries, self._names = queries, names

    def __len__(self) -> int:
        return len(self.queries)

    @overload
    def __getitem__(self, index: int) -> TraceStep: ...
    @overload
    def __getitem__(self, index: slice) -> list[TraceStep]: ...
    def __getitem__(self, index: int | slice) -> TraceStep | list[TraceStep]:
        if isinstance(index, slice):
            return [self.named(query) for query in self.queries[index]]
        return self.named(self.queries[index])

    def __repr__(self) -> str:
        return f"<Trace of {len(self)} queries>"

    def named(self, query: Query) -> TraceStep:
        statement, *premises = (
            Statement.from_fact(fact, self._names) for fact in (query.fact, *query.premises)
        )
        return TraceStep(
            statement, query.phase, query.source, query.log_p, query.rule, tuple(premises)
        )
