"""Statements about sets of variables, in the numbered form that engines use."""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from ciaxioms.statements.elementary import Fact, Triplet, mask_of, members, subsets
from ciaxioms.statements.named import Statement


class SetFact(NamedTuple):
    """Three disjoint bit masks with an answer. Build it with `of`, which orders the sides."""

    left: int
    right: int
    given: int
    independent: bool

    @classmethod
    def of(cls, left: int, right: int, given: int, independent: bool) -> "SetFact":
        if left & -left > right & -right:
            left, right = right, left
        return cls(left, right, given, independent)

    @classmethod
    def from_fact(cls, fact: Fact) -> "SetFact":
        (x, y, given), independent = fact
        return cls.of(1 << x, 1 << y, given, independent)

    @classmethod
    def from_statement(cls, statement: Statement, numbers: Mapping[str, int]) -> "SetFact":
        parts = statement.left, statement.right, statement.given
        left, right, given = (mask_of(numbers[name] for name in part) for part in parts)
        return cls.of(left, right, given, statement.independent)

    def named(self, names: Sequence[str]) -> Statement:
        left, right, given = ([names[each] for each in members(part)] for part in self[:3])
        return Statement(left, right, given, self.independent)

    @property
    def variables(self) -> int:
        return self.left | self.right | self.given

    @property
    def elementary(self) -> Fact | None:
        """The same fact as a triplet, if each side is one variable."""
        if (self.left | self.right).bit_count() > 2:
            return None
        x, y = members(self.left | self.right)
        return Fact(Triplet(x, y, self.given), self.independent)

    def negated(self) -> "SetFact":
        return self._replace(independent=not self.independent)

    def parts(self) -> Iterator[Triplet]:
        """The elementary statements that together mean this independence (Matúš, 1992)."""
        for x in members(self.left):
            for y in members(self.right):
                for extra in subsets((self.left | self.right) ^ (1 << x | 1 << y)):
                    yield Triplet(x, y, self.given | extra).ordered()

    def part_count(self) -> int:
        left, right = self.left.bit_count(), self.right.bit_count()
        return left * right << left + right - 2

    def contains(self, other: "SetFact") -> bool:
        """Whether Decomposition and Weak Union turn this independence into the other."""
        if self.given & ~other.given or other.given & ~self.variables:
            return False
        return any(
            not (first & ~self.left or second & ~self.right)
            for first, second in ((other.left, other.right), (other.right, other.left))
        )
