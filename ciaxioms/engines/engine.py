"""What a learner needs from an engine."""

from collections.abc import Callable, Iterable, Sequence
from functools import cached_property
from typing import Any, Protocol, runtime_checkable

from ciaxioms.closures.closure import Inference as Inference
from ciaxioms.statements import Fact, Statement, Triplet
from ciaxioms.support.errors import CiaxiomsError


class LazyPremises(Sequence[Fact]):
    """Premises that take longer to find than their conclusion did, and are seldom wanted."""

    def __init__(self, find: Callable[[], Iterable[Fact]]) -> None:
        self._find = find

    @cached_property
    def _found(self) -> tuple[Fact, ...]:
        return tuple(self._find())

    def __getitem__(self, index: Any) -> Any:
        return self._found[index]

    def __len__(self) -> int:
        return len(self._found)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Sequence) and self._found == tuple(other)

    def __hash__(self) -> int:
        return hash(self._found)

    def __reduce__(self) -> tuple[Any, ...]:
        return tuple, (self._found,)

    def __repr__(self) -> str:
        return repr(self._found)


class Engine(Protocol):
    """An engine is told the results of tests, and asked whether others follow from them."""

    def tell(self, triplet: Triplet, independent: bool, /) -> None:
        """Record a result. An engine that raises `Contradiction` stays as it was."""

    def ask(self, triplet: Triplet, /) -> Inference | None:
        """The answer with its reason, or None when it is unknown."""


@runtime_checkable
class Explaining(Protocol):
    """An engine whose knowledge is closed under the axioms, and that can say what it used."""

    def ask(self, triplet: Triplet, /) -> Inference | None: ...

    def premises_of(self, fact: Fact, /) -> list[Fact]:
        """A minimal set of the told facts that gives a fact which it has inferred."""


class Contradiction(CiaxiomsError):
    """Some facts cannot all be true under the axioms."""

    def __init__(self, message: str, facts: tuple[Fact, ...] = ()) -> None:
        super().__init__(message)
        #: The facts that clash, where an engine raised this.
        self.facts = facts

    @classmethod
    def among(cls, facts: Sequence[Fact], names: Sequence[str]) -> "Contradiction":
        listed = "; ".join(str(Statement.from_fact(fact, names)) for fact in facts)
        return cls(f"these facts contradict each other: {listed}", tuple(facts))

    @classmethod
    def with_earlier(cls, fact: Fact, names: Sequence[str]) -> "Contradiction":
        return cls(f"{Statement.from_fact(fact, names)} contradicts the earlier results", (fact,))
