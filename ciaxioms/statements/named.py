"""Statements as people write them: named variables, and sets on either side."""

import json
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import combinations

from ciaxioms.statements.elementary import Fact
from ciaxioms.support.errors import InputError
from ciaxioms.support.escaping import latex_name
from ciaxioms.support.files import tidy

LONGEST_NAME = 1_000

_PLAIN_NAME = re.compile(r"\w+(?:[.\-]\w+)*")
#: Word processors turn straight quotation marks into curly ones.
QUOTED_NAME = r'"(?:[^"\\]|\\.)*+"|“[^”]*+”'


def quote(name: str) -> str:
    """A name as it must be written in a file.

    >>> print(quote("age"), quote("M. Work"))
    age "M. Work"
    """
    if not name.isascii() and tidy(name) != name:  # reading would change an odd space or accent
        return json.dumps(name)
    if _PLAIN_NAME.fullmatch(name) and name.lower() not in ("not", "ø"):
        return name
    return json.dumps(name, ensure_ascii=False)


def require_short(name: str) -> str:
    if len(name) > LONGEST_NAME:
        raise InputError(
            f"a name may have at most {LONGEST_NAME:,} characters, and {name[:20]!r}... has "
            f"{len(name):,}"
        )
    return name


def natural_order(name: str) -> tuple[str, str]:
    """A sort key that puts X2 before X10."""
    return re.sub(r"[0-9]+", lambda digits: digits[0].zfill(20), name), name


def unquote(written: str) -> str:
    """The name in a match of `QUOTED_NAME`."""
    try:
        return str(json.loads(written, strict=False).encode().decode())
    except ValueError:
        return written[1:-1]


@dataclass(frozen=True, eq=False, init=False)
class Statement:
    """``left`` is independent of ``right`` given ``given``, or the denial of that.

    Statements are equal when they differ only in the order of names or of the two sides.

    >>> print(Statement("A", ["B", "C"], given="D").negated())
    not A _||_ B, C | D
    """

    left: tuple[str, ...]
    right: tuple[str, ...]
    given: tuple[str, ...]
    independent: bool

    def __init__(
        self,
        left: str | Iterable[str],
        right: str | Iterable[str],
        given: str | Iterable[str] = (),
        independent: bool = True,
    ) -> None:
        parts = {"left": _names(left), "right": _names(right), "given": _names(given)}
        for part, value in {**parts, "independent": independent}.items():
            object.__setattr__(self, part, value)
        if not (self.left and self.right):
            raise InputError("a statement needs at least one variable on each side")
        places = {"left": "on the left", "right": "on the right", "given": "after the bar"}
        for first, second in combinations(parts, 2):
            if not set(parts[first]).isdisjoint(parts[second]):
                shared = list(filter(set(parts[second]).__contains__, parts[first]))
                raise InputError(
                    f"the sets of a statement must not overlap, but {_listed(shared)} "
                    f"{'is' if len(shared) == 1 else 'are'} {places[first]} and {places[second]}"
                )

    @classmethod
    def of_disjoint(
        cls, left: tuple[str, ...], right: tuple[str, ...], given: tuple[str, ...]
    ) -> "Statement":
        """The independence of ``left`` and ``right`` given ``given``, with no check: for speed."""
        made = cls.__new__(cls)
        vars(made).update(left=left, right=right, given=given, independent=True)
        return made

    @classmethod
    def from_fact(cls, fact: Fact, names: Sequence[str]) -> "Statement":
        """Put names to a numbered fact."""
        triplet = fact.triplet
        given = [names[variable] for variable in triplet.given]
        return cls(names[triplet.x], names[triplet.y], given, fact.independent)

    @property
    def variables(self) -> tuple[str, ...]:
        return self.left + self.right + self.given

    @property
    def elementary(self) -> bool:
        return len(self.left) == len(self.right) == 1

    def negated(self) -> "Statement":
        return Statement(self.left, self.right, self.given, not self.independent)

    def _identity(self) -> tuple[object, ...]:
        sides = frozenset((frozenset(self.left), frozenset(self.right)))
        return sides, frozenset(self.given), self.independent

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Statement) and self._identity() == other._identity()

    def __hash__(self) -> int:
        return hash(self._identity())

    def __str__(self) -> str:
        denial = "" if self.independent else "not "
        condition = f" | {_listed(self.given)}" if self.given else ""
        return f"{denial}{_listed(self.left)} _||_ {_listed(self.right)}{condition}"

    def __repr__(self) -> str:
        return f"<Statement {self}>"

    def to_latex(self) -> str:
        r"""
        >>> print(Statement("A", "B", "C").to_latex())
        A \mathrel{\perp\!\!\!\perp} B \mid C
        """
        left, right, given = (
            ", ".join(map(latex_name, part)) for part in (self.left, self.right, self.given)
        )
        symbol = r"\perp\!\!\!\perp" if self.independent else r"\not\!\perp\!\!\!\perp"
        return rf"{left} \mathrel{{{symbol}}} {right}" + (rf" \mid {given}" if given else "")

    def _repr_latex_(self) -> str:
        return f"${self.to_latex()}$"


def _names(names: str | Iterable[str]) -> tuple[str, ...]:
    return (names,) if isinstance(names, str) else tuple(dict.fromkeys(map(str, names)))


def _listed(names: Iterable[str]) -> str:
    return ", ".join(map(quote, names))
