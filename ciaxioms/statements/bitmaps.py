"""A set of elementary statements as one long integer for each pair and answer."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator

from ciaxioms.statements.elementary import Fact, Triplet, members
from ciaxioms.statements.sets import SetFact
from ciaxioms.support.errors import LimitError

MOST_LISTED = 5_000_000

#: For (x, y, independent) with x < y, an integer whose bit K is set if that holds given K.
Bitmaps = dict[tuple[int, int, bool], int]


def bitmaps_of(facts: Iterable[Fact]) -> Bitmaps:
    bitmaps: Bitmaps = defaultdict(int)
    for (x, y, given), independent in facts:
        bitmaps[x, y, independent] |= 1 << given
    return dict(bitmaps)


def facts_in(bitmaps: Bitmaps) -> Iterator[Fact]:
    for (x, y, independent), bitmap in sorted(bitmaps.items()):
        # Reading the digits takes linear time, where peeling bits off would take quadratic.
        for digit in re.finditer("1", f"{bitmap:b}"[::-1]):
            yield Fact(Triplet(x, y, digit.start()), independent)


def interval(least: int, optional: int) -> int:
    """The bitmap of the sets that hold ``least`` and any of ``optional``.

    >>> list(members(interval(0b001, 0b110)))
    [1, 3, 5, 7]
    """
    bitmap = 1 << least
    for variable in members(optional):
        bitmap |= bitmap << (1 << variable)
    return bitmap


def implies(bitmaps: Bitmaps, fact: SetFact) -> bool:
    """Whether all the parts of an independence are listed, or some part of a dependence."""
    sides = fact.left | fact.right
    for x in members(fact.left):
        for y in members(fact.right):
            parts = interval(fact.given, sides ^ (1 << x | 1 << y))
            listed = parts & bitmaps.get((min(x, y), max(x, y), fact.independent), 0)
            if listed != (parts if fact.independent else 0):
                return not fact.independent
    return fact.independent


def require_listable(count: int, what: str) -> None:
    if count > MOST_LISTED:
        raise LimitError(f"{what} has {count:,} statements, and at most {MOST_LISTED:,} are listed")
