"""A tree of cases about a graph's edges, if there is one that is short enough to read."""

from collections.abc import Collection, Sequence
from contextlib import suppress
from functools import cache
from typing import NamedTuple

from ciaxioms.graphs.adjacency import join, reachable
from ciaxioms.graphs.graph import Masks
from ciaxioms.graphs.separation import separated
from ciaxioms.proofs.certificates.connection import Atom, Graphs
from ciaxioms.proofs.certificates.edge_cases import APART, SYMBOLS, possible_links
from ciaxioms.proofs.step import MOST_LINES
from ciaxioms.reasoning.problem import Problem
from ciaxioms.reasoning.strategies.arguments import Argument
from ciaxioms.reasoning.strategies.with_graph_clauses import about_graphs
from ciaxioms.statements import SetFact, Statement, quote
from ciaxioms.support.deadline import check_deadline
from ciaxioms.support.errors import OutOfBudget
from ciaxioms.support.minimal import minimal_subset

_MOST_VARIABLES, _MOST_CASES = 6, 24
Links = frozenset[Atom]


class Closed(NamedTuple):
    """Lines that refute a case, with the links that they need to be present or absent."""

    lines: list[str]
    present: Links = frozenset()
    absent: Links = frozenset()


def by_edges(problem: Problem, goal: Statement | None) -> Argument | None:
    return about_graphs(problem, goal, "edges", _lines)


def _lines(graphs: Graphs, statements: Sequence[Statement]) -> list[str] | None:
    if len(graphs.names) <= _MOST_VARIABLES:
        with suppress(OutOfBudget):
            tree = _Tree(graphs, statements)
            lines = [APART, *tree.close(frozenset(), tree.possible).lines]
            return lines if len(lines) < MOST_LINES else None
    return None


class _Tree:
    def __init__(self, graphs: Graphs, statements: Sequence[Statement]) -> None:
        self._names, self.possible = graphs.names, frozenset(possible_links(graphs, statements))
        numbers = {name: number for number, name in enumerate(graphs.names)}
        self._facts = {SetFact.from_statement(each, numbers): each for each in statements}
        self._cases, self._masks = iter(range(_MOST_CASES)), cache(self._as_masks)

    def close(self, present: Links, possible: Links) -> Closed:
        check_deadline()
        if next(self._cases, None) is None:
            raise OutOfBudget
        failed: dict[Atom, Closed | None] = {
            link: None for link in sorted(possible - present) if self._fault(present | {link})
        }
        while not (missing := self._lacking(possible.difference(failed))):
            link = self._most_telling(present, possible.difference(failed))
            failed[link] = case = self.close(present | {link}, possible.difference(failed))
            if link not in case.present:  # it fails with or without the link
                del failed[link]
                return self._after(failed, case, present)
        # The cases that are already closed cost nothing more, so they are the first to be used.
        absent = [*sorted(self.possible - possible), *failed]
        needed = minimal_subset(
            absent, lambda some: not self._joins(self.possible - {*some}, missing)
        )
        end = f"The edges that are left cannot give {self._facts[missing]}."
        return self._after(failed, Closed([end], absent=frozenset(needed)), present)

    def _after(self, failed: dict[Atom, Closed | None], end: Closed, present: Links) -> Closed:
        """Put before the ``end`` those of the failed cases that it needs."""
        lines, used, absent = end
        for link in reversed(failed):
            if link in absent:
                case = failed[link] or self._at_once(present, link)
                heading = f"If {self._written([link])}:"
                inner = [heading, *(f"  {line}" for line in case.lines)]
                lines = [*(inner if case.lines[1:] else [f"{heading} {case.lines[0]}"]), *lines]
                used, absent = used | case.present - {link}, absent - {link} | case.absent
        if len(lines) > MOST_LINES:
            raise OutOfBudget
        return Closed(lines, used, absent)

    def _at_once(self, present: Links, link: Atom) -> Closed:
        few = minimal_subset(
            [link, *sorted(present)], lambda some: bool(self._fault(frozenset(some)))
        )
        return Closed([f"{self._written(few)} {self._fault(frozenset(few))}."], frozenset(few))

    def _fault(self, links: Links) -> str | None:
        parents = self._masks(links).parents
        if any(reachable(parents, mask, -1) >> v & 1 for v, mask in enumerate(parents)):
            return "make a cycle"
        opened = (
            said for f, said in self._facts.items() if f.independent and self._joins(links, f)
        )
        return next((f"open a path against {said}" for said in opened), None)

    def _lacking(self, links: Links) -> SetFact | None:
        return next(
            (f for f in self._facts if not f.independent and not self._joins(links, f)), None
        )

    def _most_telling(self, present: Links, possible: Links) -> Atom:
        """Take the smallest set of links that some dependence needs one of; and of those, the link
        that rules out the most others."""
        free = sorted(possible - present)
        cuts: list[list[Atom]] = [
            minimal_subset(order, lambda some: not self._joins(possible - {*some}, fact))  # noqa: B023
            for fact in self._facts
            if not fact.independent and not self._joins(present, fact)
            for side in fact[:2]
            for order in [sorted(free, key=lambda link: not (1 << link[1] | 1 << link[2]) & side)]
        ]
        if not cuts:  # the links so far are a model
            raise OutOfBudget
        smallest = min(cuts, key=len)
        return max(
            smallest,
            key=lambda link: sum(bool(self._fault(present | {link, other})) for other in free),
        )

    def _joins(self, links: Links, fact: SetFact) -> bool:
        return not separated(self._masks(links), fact)

    def _as_masks(self, links: Links) -> Masks:
        neighbours, parents, children, spouses = ([0] * len(self._names) for _ in range(4))
        for kind, u, v in links:
            if kind == "arrow":
                parents[v], children[u] = parents[v] | 1 << u, children[u] | 1 << v
            else:
                join(spouses if kind == "cause" else neighbours, u, v)
        return Masks(neighbours, parents, children, spouses)

    def _written(self, links: Collection[Atom]) -> str:
        names = list(map(quote, self._names))
        return ", ".join(f"{names[u]} {SYMBOLS[kind]} {names[v]}" for kind, u, v in sorted(links))
