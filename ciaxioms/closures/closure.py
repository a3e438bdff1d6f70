"""What every closure offers."""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple, Protocol

from ciaxioms.statements import Fact, Triplet
from ciaxioms.statements.bitmaps import Bitmaps


class Inference(NamedTuple):
    """An answer that needed no test: the rule of its last step, and what that rule used."""

    independent: bool
    rule: str
    premises: Sequence[Fact] = ()


class Closure(Protocol):
    """A growing set of statements. After a clash it can be read, but not added to."""

    def add(self, facts: Iterable[Fact]) -> Triplet | None:
        """Close under more facts. Stop at a triplet that gets both answers, and return it."""

    def holds(self, fact: Fact) -> bool: ...

    def reasons(self, fact: Fact) -> list[Inference]:
        """Ways to get a known fact from ones known before it; none if it was told."""


class ListedClosure(Closure, Protocol):
    """A closure that stores each of its statements."""

    def add(self, facts: Iterable[Fact], until: Triplet | None = None) -> Triplet | None:
        """It may stop as soon as ``until`` has an answer. The next call then goes on from there."""

    def facts(self) -> Iterator[Fact]: ...

    def bitmaps(self) -> Bitmaps: ...


def support(closure: Closure, goals: Iterable[Fact]) -> set[Fact]:
    """The told facts from which the closure derived the goals."""
    told, seen, waiting = set(), set(), [goal.ordered() for goal in goals]
    while waiting:
        if (fact := waiting.pop()) not in seen:
            seen.add(fact)
            if reasons := closure.reasons(fact):
                waiting += reasons[0].premises
            else:
                told.add(fact)
    return told


def answers(closure: Closure, triplet: Triplet | None) -> bool:
    return triplet is not None and any(closure.holds(Fact(triplet, each)) for each in (True, False))
