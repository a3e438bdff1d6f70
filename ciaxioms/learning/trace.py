"""The record of what a learner asked, and how each query was answered."""

from array import array
from collections.abc import Iterable, Iterator, Sequence
from math import isnan, nan
from typing import Any, Literal, NamedTuple, overload

from ciaxioms.engines.engine import LazyPremises
from ciaxioms.statements import Fact, Statement, Triplet
from ciaxioms.support.deadline import check_deadline, report_progress
from ciaxioms.support.messages import logger

MOST_SEARCHES = 100

#: ``marginal``, then ``grow`` and ``shrink``, or ``search``; for PC, ``level 0`` and so on.
Phase = str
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
    premises: Sequence[Fact] = ()

    @property
    def reaches_engine(self) -> bool:
        """Whether the engine knows the answer afterwards, by being told or by inferring it."""
        return self.phase != "marginal" and self.source != "propagated"

    @property
    def fact(self) -> Fact:
        return Fact(self.triplet, self.independent)


class Queries(Sequence[Query]):
    """A list that keeps its queries in arrays, in a tenth of the memory.

    Each query is a run of facts: its own, then its premises.
    """

    def __init__(self, queries: Iterable[Query]) -> None:
        self._facts, self._ends = array("H"), array("I", [0])  # three numbers for each fact
        self._masks: list[int] = []
        self._kinds, self._log_p = array("I"), array("d")
        self._unlisted: dict[int, Sequence[Fact]] = {}
        kinds: dict[tuple[Phase, Source, str | None], int] = {}
        for (x, y, mask), independent, phase, source, log_p, rule, premises in queries:
            self._facts.extend((x, y, bool(independent)))
            self._masks.append(mask)
            if isinstance(premises, tuple | list):
                for (x, y, mask), independent in premises:
                    self._facts.extend((x, y, bool(independent)))
                    self._masks.append(mask)
            else:
                self._unlisted[len(self._kinds)] = premises
            self._ends.append(len(self._masks))
            self._kinds.append(kinds.setdefault((phase, source, rule), len(kinds)))
            self._log_p.append(nan if log_p is None else log_p)
        self._meanings = list(kinds)

    def __len__(self) -> int:
        return len(self._kinds)

    def __getitem__(self, index: Any) -> Any:
        places = range(len(self))[index]
        return list(map(self._query, places)) if isinstance(places, range) else self._query(places)

    def __iter__(self) -> Iterator[Query]:
        return map(self._query, range(len(self)))

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Sequence) and list(self) == list(other)

    def __add__(self, other: Iterable[Query]) -> list[Query]:
        return [*self, *other]

    def __repr__(self) -> str:
        return repr(list(self))

    def summaries(self) -> Iterator[tuple[int, Source, str | None]]:
        """The conditioning set, source and rule of each, which is quicker than the whole query."""
        for start, kind in zip(self._ends, self._kinds, strict=False):
            _, source, rule = self._meanings[kind]
            yield self._masks[start], source, rule

    def _fact(self, place: int) -> Fact:
        x, y, independent = self._facts[3 * place : 3 * place + 3]
        return Fact(Triplet(x, y, self._masks[place]), bool(independent))

    def _query(self, place: int) -> Query:
        fact, *listed = map(self._fact, range(self._ends[place], self._ends[place + 1]))
        phase, source, rule = self._meanings[self._kinds[place]]
        log_p = None if isnan(self._log_p[place]) else self._log_p[place]
        return Query(*fact, phase, source, log_p, rule, self._unlisted.get(place, tuple(listed)))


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

    def __init__(self, queries: Queries, names: Sequence[str]) -> None:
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

    def abridged(self) -> Iterator[TraceStep]:
        """Every step. Of the premises that take a search to find, only the first are listed."""
        searches = 0
        for number, query in enumerate(self.queries, start=1):
            check_deadline()
            report_progress(f"listing query {number:,} of {len(self):,}")
            if is_slow := isinstance(query.premises, LazyPremises):
                searches += 1
                if searches == MOST_SEARCHES + 1:
                    logger.warning(
                        "past query %d, premises that take a search are left out", number
                    )
            left_out = is_slow and searches > MOST_SEARCHES
            yield self.named(query._replace(premises=()) if left_out else query)

    def named(self, query: Query) -> TraceStep:
        statement, *premises = (
            Statement.from_fact(fact, self._names) for fact in (query.fact, *query.premises)
        )
        return TraceStep(
            statement, query.phase, query.source, query.log_p, query.rule, tuple(premises)
        )
