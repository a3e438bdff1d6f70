"""Check an argument about the correlation matrix of a regular Gaussian.

A *minor* is the determinant of some of its rows and columns. X _||_ Y | K says that the minor on
the rows X, K and the columns Y, K is 0. A *principal* minor, on the same rows as columns, is
positive. So the statements are polynomials that are 0, and others that are not. The argument uses
one equation after another to eliminate an unknown from the rest, until the two lists clash.
"""

import re
from collections.abc import Collection, Sequence
from functools import cache
from itertools import combinations, product
from typing import Any

from sympy import ZZ, ring

from ciaxioms.proofs.certificates.lines import NAMES, Rejected, blocks, names_in, read, require
from ciaxioms.statements.named import Statement
from ciaxioms.statements.parsing import parse_statement
from ciaxioms.support.deadline import check_deadline

MOST_VARIABLES, EARLIER = 10, "an earlier line"
#: A polynomial, after what it is known from.
Known = tuple[Statement | str, Any]
_FACTOR = r"(?:[0-9]{1,40}|r[0-9]{2}(?:\^[1-9][0-9]?)?)"
_POLYNOMIAL = rf"-?{_FACTOR}(?:(?: [+-] | ){_FACTOR})*+"
_HEADING = (
    rf"Number ({NAMES}) from 0\. Write rij for the correlations"
    rf"(?: given ({NAMES}))?(, in the inverse matrix)?\."
)


def check_minors(lines: Sequence[str], refuted: Collection[Statement]) -> None:
    listed, context, inverted = read(_HEADING, "".join(lines[:1]))
    names, fixed = names_in(listed), set(names_in(context))
    require(2 <= len(names) <= MOST_VARIABLES and fixed.isdisjoint(names), lines[0])
    matrix = _Matrix(len(names))
    zeros: list[Known] = []
    nonzeros: list[Known] = []
    for each in refuted:
        require(fixed <= set(each.given) and set(each.variables) - fixed <= set(names), lines[0])
        minors = []
        for x, y in product(map(names.index, each.left), map(names.index, each.right)):
            # The inverse matrix has each statement with the opposite set given.
            given = {k for k, name in enumerate(names) if (name in each.given) != bool(inverted)}
            minors.append(matrix.minor((x, *sorted(given - {x, y})), (y, *sorted(given - {x, y}))))
        if each.independent:
            zeros += [(each, minor) for minor in minors]
        else:
            nonzeros.append((each, sum(m**2 for m in minors) if minors[1:] else minors[0]))
    rest = lines[1:]
    while rest and (
        match := re.fullmatch(r"The principal minor on ([0-9]+) is positive\.", rest[0])
    ):
        rows = tuple(sorted(set(map(int, match[1]))))
        require(rows[-1] < len(names), rest[0])
        nonzeros.append((f"that t{rest[0][1:-1]}", matrix.minor(rows, rows)))
        rest = rest[1:]
    _close(matrix, rest, zeros, nonzeros)


def _close(
    matrix: "_Matrix", lines: Sequence[str], zeros: list[Known], nonzeros: list[Known]
) -> None:
    if not lines:
        raise Rejected("a case is not argued")
    *steps, (last, more) = blocks(lines)
    for line, inner in steps:
        check_deadline()
        if match := re.fullmatch(rf"If ({_POLYNOMIAL}) = 0:", line):
            _close(matrix, inner, [*zeros, supposed := (EARLIER, matrix.parse(match[1]))], nonzeros)
            nonzeros = [*nonzeros, supposed]
            continue
        require(not inner, line)
        if match := re.fullmatch(rf"({_POLYNOMIAL}) is not 0, by the sizes of its terms\.", line):
            require(_cannot_vanish(evident := matrix.parse(match[1]), nonzeros), line)
            nonzeros = [*nonzeros, (EARLIER, evident)]
            continue
        pattern = rf"By (.+): ({_POLYNOMIAL}) = 0\. Use it to eliminate (r[0-9]{{2}})\."
        source, text, name = read(pattern, line)
        equation, unknown = matrix.parse(text), matrix.parse(name)
        require(equation.degree(unknown) > 0, line)
        require(
            _is_a_product(equation.coeff_wrt(unknown, equation.degree(unknown)), nonzeros), line
        )
        factors = [(EARLIER, equation), *nonzeros]
        require(any(_is_a_product(each, factors) for each in _from(source, zeros)), line)
        # A pseudo-remainder is a multiple by the leading coefficient, less one of the equation.
        zeros, nonzeros = (
            [(label, each.prem(equation, unknown)) for label, each in known]
            for known in (zeros, nonzeros)
        )
        zeros.append((EARLIER, equation))
    (source,) = read(r"This contradicts (.+)\.", last)
    cannot_be_zero = (_is_a_product(each, nonzeros) for each in _from(source, zeros))
    require(not more and (not all(_from(source, nonzeros)) or any(cannot_be_zero)), last)


def _from(source: str, known: list[Known]) -> list[Any]:
    wanted = parse_statement(source) if "_||_" in source else source
    return [polynomial for label, polynomial in known if label == wanted]


def _is_a_product(polynomial: Any, others: Sequence[Known]) -> bool:
    """Whether it is a number other than 0, times factors of the others."""
    for _, other in others:
        while other and polynomial and not polynomial.is_ground:
            check_deadline()
            if (common := polynomial.gcd(other)).is_ground:
                break
            polynomial = polynomial.exquo(common)
    return bool(polynomial and polynomial.is_ground)


def _cannot_vanish(polynomial: Any, nonzeros: list[Known]) -> bool:
    """Each correlation is strictly between -1 and 1, and a square is not negative."""
    squares = {m: c for m, c in polynomial.terms() if c > 0 and not any(e % 2 for e in m)}
    against = sum(abs(c) for m, c in polynomial.terms() if m not in squares)
    if against:
        return bool(squares.get(polynomial.ring.zero_monom, 0) >= against)
    return any(_is_a_product(polynomial.ring({m: 1}), nonzeros) for m in squares)


class _Matrix:
    def __init__(self, size: int) -> None:
        names = [f"r{i}{j}" for i, j in combinations(range(size), 2)]
        self._ring, *unknowns = ring(names, ZZ)
        self._unknowns = dict(zip(names, unknowns, strict=True))
        self.minor = cache(self._minor)

    def _minor(self, rows: tuple[int, ...], columns: tuple[int, ...]) -> Any:
        check_deadline()
        total = self._ring(0 if rows else 1)
        for place, column in enumerate(columns):
            i, j = sorted((rows[0], column))
            rest = self.minor(rows[1:], columns[:place] + columns[place + 1 :])
            total += (-1) ** place * rest * (1 if i == j else self._unknowns[f"r{i}{j}"])
        return total

    def parse(self, text: str) -> Any:
        total = self._ring(0)
        for sign, factors in re.findall(r"([+-]?) ?([^+-]+)", text):
            term = self._ring(-1 if sign == "-" else 1)
            for base, _, power in (each.partition("^") for each in factors.split()):
                require(base.isdigit() or base in self._unknowns, text)
                term *= int(base) if base.isdigit() else self._unknowns[base] ** int(power or 1)
            total += term
        return total
