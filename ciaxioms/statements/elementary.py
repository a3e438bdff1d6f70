"""Elementary statements, about two single variables, in the form that engines use.

Variables are numbered from 0. A set of variables is an integer whose bit ``v`` is set when
``v`` is a member, so sets have no size limit and a subset test is one operation.
"""

from collections.abc import Iterable, Iterator
from itertools import combinations
from operator import index
from typing import NamedTuple


def mask_of(variables: Iterable[int]) -> int:
    """The bit mask of a set of variables.

    >>> bin(mask_of([0, 3]))
    '0b1001'
    """
    mask = 0
    for variable in variables:
        mask |= 1 << variable
    return mask


def members(mask: int) -> Iterator[int]:
    """The variables in a bit mask, in increasing order."""
    while mask:
        lowest = mask & -mask
        yield lowest.bit_length() - 1
        mask ^= lowest


def subsets(mask: int) -> Iterator[int]:
    """Every subset of a bit mask, from the empty set up."""
    subset = 0
    while True:
        yield subset
        if subset == mask:
            return
        subset = (subset - mask) & mask


class Triplet(NamedTuple):
    """The question whether ``x`` and ``y`` are independent given the set ``mask``.

    >>> Triplet.of(2, 0, given=[1, 3]).given
    (1, 3)
    """

    x: int
    y: int
    mask: int = 0

    @classmethod
    def of(cls, x: int, y: int, given: Iterable[int] = ()) -> "Triplet":
        return cls(index(x), index(y), mask_of(map(index, given)))  # numpy's integers overflow

    @property
    def given(self) -> tuple[int, ...]:
        return tuple(members(self.mask))

    @property
    def variables(self) -> int:
        return 1 << self.x | 1 << self.y | self.mask

    @property
    def weight(self) -> int:
        """The paper's cost of a test: how many variables it involves."""
        return 2 + self.mask.bit_count()

    def ordered(self) -> "Triplet":
        """The same question with the lower variable first, since independence is symmetric."""
        return self if self.x < self.y else Triplet(self.y, self.x, self.mask)


class Fact(NamedTuple):
    """A triplet with its answer."""

    triplet: Triplet
    independent: bool

    def negated(self) -> "Fact":
        return Fact(self.triplet, not self.independent)

    def ordered(self) -> "Fact":
        return Fact(self.triplet.ordered(), self.independent)


def all_triplets(size: int) -> Iterator[Triplet]:
    """Every ordered triplet on ``size`` variables.

    >>> len(list(all_triplets(4)))
    24
    """
    everything = (1 << size) - 1
    for x, y in combinations(range(size), 2):
        for mask in subsets(everything ^ mask_of((x, y))):
            yield Triplet(x, y, mask)
