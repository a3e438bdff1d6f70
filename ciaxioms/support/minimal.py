"""Cut a collection down to the part that matters."""

from collections.abc import Callable, Sequence
from typing import TypeVar

Item = TypeVar("Item")


def minimal_subset(items: Sequence[Item], suffices: Callable[[list[Item]], bool]) -> list[Item]:
    """A subset that suffices and has nothing to spare, given that all the items suffice.

    Adding an item must never spoil a subset. Halving finds k items among n in about
    k log(n/k) trials (Junker's QuickXplain), and prefers the items that come first.

    >>> minimal_subset(range(100), lambda chosen: {7, 42} <= set(chosen))
    [7, 42]
    """

    def needed(kept: list[Item], candidates: list[Item], kept_changed: bool) -> list[Item]:
        if kept_changed and suffices(kept):
            return []
        if len(candidates) <= 1:
            return candidates
        early, late = candidates[: len(candidates) // 2], candidates[len(candidates) // 2 :]
        from_late = needed(kept + early, late, True)
        return needed(kept + from_late, early, bool(from_late)) + from_late

    return needed([], list(items), True)
