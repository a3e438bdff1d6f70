"""The errors that ciaxioms raises on purpose."""

from collections.abc import Iterable, Sequence
from difflib import get_close_matches


class CiaxiomsError(Exception):
    """The base of every error whose message is written for the user."""

    exit_status = 2

    def __str__(self) -> str:
        """A message quotes its input, which may be megabytes long."""
        return "\n".join(shortened(line, 1_000) for line in super().__str__().split("\n"))


class InputError(CiaxiomsError, ValueError):
    """A file, a statement or an option is malformed."""


class LimitError(CiaxiomsError):
    """The problem is past a stated limit of size or time."""

    exit_status = 3


class TooLarge(LimitError, InputError):
    """A number that was passed in is past its limit. It can be caught as either."""


class OutOfBudget(LimitError):
    """A search used up the work that it was allowed."""


class Undecided(LimitError):
    """Every method was tried, and none found a model or showed that there is none."""


class CrossCheckError(CiaxiomsError):
    """Two independent computations disagree, which is a fault in ciaxioms."""

    exit_status = 4


def shortened(text: str, most: int) -> str:
    """
    >>> shortened("abcdefghijklmnop", 9)
    'abc...nop'
    """
    kept = (most - 3) // 2
    return text if len(text) <= most else f"{text[:kept]}...{text[-kept:]}"


def did_you_mean(name: str, choices: Iterable[str]) -> str:
    """A suggestion to append to a message, or nothing when no choice is close.

    >>> did_you_mean("Smokng", ["smoking", "age"])
    " Did you mean 'smoking'?"
    """
    by_lower_case = {choice.lower(): choice for choice in choices}
    close = get_close_matches(name[:200].lower(), by_lower_case, n=1)
    return f" Did you mean {by_lower_case[close[0]]!r}?" if close else ""


def require_choice(kind: str, name: object, choices: Iterable[str]) -> None:
    """Raise an error that lists the choices, unless ``name`` is one of them."""
    known = list(choices)
    if name not in known:
        listed = ", ".join(known[:30]) + (", ..." if len(known) > 30 else "")
        raise InputError(
            f"unknown {kind} {name!r}.{did_you_mean(str(name), known)} Choose from: {listed}."
        )


def counted(number: int, noun: str) -> str:
    """
    >>> counted(1, "edge"), counted(1200, "row")
    ('1 edge', '1,200 rows')
    """
    return f"{number:,} {noun}{'s' * (number != 1)}"


def listed_in_words(items: Sequence[str]) -> str:
    """
    >>> listed_in_words(["a", "b", "c"])
    'a, b and c'
    """
    return " and ".join(filter(None, [", ".join(items[:-1]), *items[-1:]]))
