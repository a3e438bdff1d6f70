"""The two ways to compute a closure, and their limits."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Protocol

from ciaxioms.engines.axioms import AxiomSystem
from ciaxioms.engines.protocol import Inference
from ciaxioms.errors import LimitError, require_choice
from ciaxioms.statements import Fact, Triplet
from ciaxioms.statements.bitmaps import Bitmaps

#: The most variables for each engine. One more variable costs 2.5 times the time and memory.
MOST_VARIABLES = {"asp": 14, "saturation": 24}


class Closure(Protocol):
    """A growing set of statements. After a clash it can be read, but not added to."""

    def add(self, facts: Iterable[Fact]) -> Triplet | None:
        """Close under more facts. Stop at a triplet that gets both answers, and return it."""

    def holds(self, fact: Fact) -> bool: ...

    def reasons(self, fact: Fact) -> list[Inference]:
        """Ways to get a known fact from ones known before it; none if it was told."""


class ListedClosure(Closure, Protocol):
    """A closure that stores each of its statements."""

    def facts(self) -> Iterator[Fact]: ...

    def bitmaps(self) -> Bitmaps: ...


def require_size(size: int, engine: str, cross_check: bool, beyond: str) -> None:
    """Refuse a closure that is too large. ``beyond`` names what works at any size."""
    require_choice("engine", engine, MOST_VARIABLES)
    slowest = "asp" if cross_check else engine
    if size <= MOST_VARIABLES[slowest]:
        return
    advice = beyond
    if size <= MOST_VARIABLES["saturation"]:
        advice = f"the saturation engine (--engine saturation) takes {MOST_VARIABLES['saturation']}"
        advice += ", without the cross-check" if cross_check else ""
    raise LimitError(
        f"{size} variables is past the {slowest} engine's limit of {MOST_VARIABLES[slowest]}; "
        f"{advice}"
    )


def new_closure(
    names: Sequence[str],
    system: AxiomSystem,
    engine: str,
    cross_check: bool = False,
    keep_premises: bool = True,
) -> ListedClosure:
    """An empty closure. The imports wait until now because numba takes a while to load."""
    if cross_check:
        from ciaxioms.engines.cross_check import CrossCheckedClosure

        return CrossCheckedClosure(names, system, engine)
    if engine == "saturation":
        from ciaxioms.engines.saturation import SaturationClosure

        return SaturationClosure(len(names), system, keep_premises)
    from ciaxioms.engines.asp import AspClosure

    return AspClosure(len(names), system)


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
