"""Match statements against a rule that is stated on sets of variables.

A rule says that one of some statements is true. Each of its letters has a *role*: where it stands
in each statement, on the left (L), on the right (R), given (G) or nowhere (-). In Weak Union,
"not X _||_ Y, W | Z or X _||_ Y | Z, W", the role of W is RG. Statements are an instance of the
rule if each of their variables has the role of some letter.
"""

import re
from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import suppress
from itertools import permutations, product
from typing import NamedTuple

from ciaxioms.statements.named import Statement
from ciaxioms.support.deadline import check_deadline
from ciaxioms.support.errors import InputError

_MIRRORED = str.maketrans("LR", "RL")


class Shape(NamedTuple):
    #: Whether each of its statements is an independence.
    signs: tuple[bool, ...]
    roles: frozenset[str]
    #: The roles that exactly one variable must have.
    single: tuple[str, ...]

    @classmethod
    def of(cls, clause: Sequence[Statement], single: Collection[str]) -> "Shape":
        letters = {letter for each in clause for letter in each.variables}
        roles = {letter: "".join(place(letter, each) for each in clause) for letter in letters}
        return cls(
            tuple(each.independent for each in clause),
            frozenset([*roles.values(), "-" * len(clause)]),
            tuple(sorted(roles[letter] for letter in letters if letter in single)),
        )

    @classmethod
    def of_pattern(cls, pattern: str) -> "Shape":
        return cls.of(clause_of(pattern, {}), "ijlm")

    def fits(self, clause: Collection[Statement]) -> bool:
        if sorted(each.independent for each in clause) != sorted(self.signs):
            return False
        names = list({name for each in clause for name in each.variables})
        readings = _readings(clause, self.signs, names)
        return any(self._allows(list(map("".join, zip(*rows, strict=True)))) for rows in readings)

    def completions(
        self, others: Collection[Statement], groups: Sequence[Sequence[str]]
    ) -> Iterator[Statement]:
        """The statements that make an instance with the others. A group stays together."""
        for gap, sign in enumerate(self.signs):
            signs = self.signs[:gap] + self.signs[gap + 1 :]
            for rows in _readings(others, signs, [group[0] for group in groups]):
                known = map("".join, zip(*rows, strict=True))
                options = [
                    sorted(role for role in self.roles if role[:gap] + role[gap + 1 :] == each)
                    for each in known
                ]
                for roles in product(*options):
                    check_deadline()
                    cast = {v: role for g, role in zip(groups, roles, strict=True) for v in g}
                    if self._allows(list(cast.values())):
                        with suppress(InputError):  # a side is empty
                            yield _statement(cast, gap, sign)

    def instances(self, names: Sequence[str]) -> Iterator[list[Statement]]:
        for roles in filter(self._allows, product(sorted(self.roles), repeat=len(names))):
            cast = dict(zip(names, roles, strict=True))
            with suppress(InputError):
                yield [_statement(cast, column, sign) for column, sign in enumerate(self.signs)]

    def _allows(self, roles: Sequence[str]) -> bool:
        return self.roles.issuperset(roles) and all(
            roles.count(each) == self.single.count(each) for each in self.single
        )


def clause_of(pattern: str, new: Mapping[str, str]) -> list[Statement]:
    """From the checker's notation, such as ``~ij|K ij|Kl``, with ``new`` names for any letters."""
    literals = re.findall(r"(~?)(\w)(\w)\|(\w*)", pattern)
    return [
        Statement(new.get(x, x), new.get(y, y), [new.get(v, v) for v in given], not denied)
        for denied, x, y, given in literals
    ]


def place(name: str, statement: Statement) -> str:
    if name in statement.left:
        return "L"
    return "R" if name in statement.right else "G" if name in statement.given else "-"


def _readings(
    clause: Collection[Statement], signs: tuple[bool, ...], names: Sequence[str]
) -> Iterator[tuple[str, ...]]:
    """The places of the names, with the statements in each order and each way round."""
    rows = []
    for each in clause:
        places = {
            v: k
            for k, part in zip("LRG", (each.left, each.right, each.given), strict=True)
            for v in part
        }
        row = "".join(places.get(name, "-") for name in names)
        rows.append((each.independent, (row, row.translate(_MIRRORED))))
    for order in permutations(rows):
        if tuple(sign for sign, _ in order) == signs:
            yield from product(*(both for _, both in order))


def _statement(cast: dict[str, str], column: int, sign: bool) -> Statement:
    left, right, given = ([v for v in cast if cast[v][column] == where] for where in "LRG")
    return Statement(left, right, given, sign)
