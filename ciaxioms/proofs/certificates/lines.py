"""What the checkers share: reading a line, and blocks of indented lines."""

import re
from collections.abc import Iterator, Sequence

from ciaxioms.statements.named import QUOTED_NAME, unquote
from ciaxioms.support.errors import CiaxiomsError, shortened

MOST_CHARACTERS = 50_000_000
NAME = rf"(?:{QUOTED_NAME}|\w+(?:[.\-]\w+)*)"
NAMES = rf"{NAME}(?:, {NAME})*"
_DEEPEST = 50


class Rejected(CiaxiomsError):
    """A certificate does not show what it is said to."""


def require(condition: object, line: str) -> None:
    if not condition:
        raise Rejected(f"this line cannot be confirmed: {shortened(line.strip(), 100)}")


def read(pattern: str, line: str) -> tuple[str, ...]:
    """The groups of a pattern that the line must match."""
    match = re.fullmatch(pattern, line)
    require(match, line)
    assert match
    return match.groups("")


def names_in(text: str) -> list[str]:
    names = [unquote(each) if each[0] in '"“' else each for each in re.findall(NAME, text)]
    require(len(set(names)) == len(names), text)
    return names


def blocks(lines: Sequence[str]) -> Iterator[tuple[str, list[str]]]:
    """Each line that is not indented, with the indented ones under it, moved out by one level."""
    starts = [place for place, line in enumerate(lines) if not place or line[:1] != " "]
    for start, end in zip(starts, [*starts[1:], len(lines)], strict=False):
        for line in lines[start + 1 : end]:
            require(line.startswith("  ") and not line.startswith("  " * _DEEPEST), line)
        yield lines[start], [line[2:] for line in lines[start + 1 : end]]
