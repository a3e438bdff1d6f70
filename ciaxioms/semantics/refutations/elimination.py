"""Solve the equations that some facts put on a Gaussian's covariances, one unknown at a time.

Where an equation has several factors, or might lose its unknown, the work splits into cases. If
every case ends in a clash, that is a proof, which `check_minors` replays with sympy. A case that
runs out of equations describes a family of matrices, which may hold a model.
"""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from functools import cache, lru_cache, reduce
from itertools import combinations, combinations_with_replacement, product
from math import factorial
from operator import and_, or_
from typing import Any, NamedTuple

from flint import fmpq_mpoly_ctx

from ciaxioms.semantics.refutations.true_clause import Refutation, TrueClause
from ciaxioms.statements import SetFact, members, quote
from ciaxioms.statements.elementary import subsets
from ciaxioms.support.deadline import check_deadline, report_progress
from ciaxioms.support.errors import OutOfBudget

_MOST_TERMS, _LARGEST_MINOR, _EQUATIONS_COMPARED = 2_000, 6, 4
#: Work is counted in the terms of the polynomials that are factored.
_WORK_FOR_A_PROOF, WORK_FOR_A_MODEL = 6_000, 40_000

#: Each unknown that was eliminated, with its equation.
Solved = tuple[tuple[int, Any], ...]


class Known(NamedTuple):
    polynomial: Any
    #: A fact, the variables of a principal minor, or None if it arose on the way.
    source: SetFact | int | None = None


def by_minors(facts: Sequence[SetFact]) -> Refutation:
    return _by_minors(tuple(facts))


@lru_cache(maxsize=8)
def _by_minors(facts: tuple[SetFact, ...]) -> Refutation:
    report_progress("trying the algebra of minors")
    context = reduce(and_, (fact.given for fact in facts))
    variables = reduce(or_, (fact.variables for fact in facts)) & ~context
    for inverted in simpler_first(facts, variables):
        with suppress(OutOfBudget):
            work = Elimination(variables, inverted, _WORK_FOR_A_PROOF, has_unit_diagonal=True)
            if (steps := work.run(facts, lambda solved: False)) is not None:
                used = tuple(fact.negated() for fact in facts if fact in work.used)
                written = _certificate(work, context, steps)
                return [TrueClause("minors", used, certificate=written)]
    return None


def simpler_first(facts: Sequence[SetFact], variables: int) -> tuple[bool, bool]:
    """Whether to work in the inverse matrix, where each statement has the opposite set given."""
    stated = [fact for fact in facts if fact.independent]
    given = sum((fact.given & variables).bit_count() for fact in stated)
    inverted = 2 * given > len(stated) * (variables.bit_count() - 2)
    return inverted, not inverted


def _certificate(
    work: "Elimination", context: int, steps: list[str]
) -> Callable[[Sequence[str]], Iterator[str]]:
    def lines(names: Sequence[str]) -> Iterator[str]:
        listed, given = (
            ", ".join(quote(names[v]) for v in members(each)) for each in (work.variables, context)
        )
        given = f" given {given}" if given else ""
        where = ", in the inverse matrix" if work.inverted else ""
        yield f"Number {listed} from 0. Write rij for the correlations{given}{where}."
        labels = []
        for source in work.used:
            if isinstance(source, int):
                claim = f"principal minor on {''.join(map(str, work.places(source)))} is positive"
                yield f"The {claim}."
                labels.append(f"that the {claim}")
            else:
                labels.append(str(source.named(names)) if source else "an earlier line")
        yield from (line.format(*labels) for line in steps)

    return lines


class Elimination:
    def __init__(self, variables: int, inverted: bool, work: int, has_unit_diagonal: bool) -> None:
        self.variables, self.inverted = variables, inverted
        self._is_bounded = has_unit_diagonal
        pairs = combinations if has_unit_diagonal else combinations_with_replacement
        self.entries = list(pairs(range(variables.bit_count()), 2))
        self._ring = fmpq_mpoly_ctx.get([f"r{i}{j}" for i, j in self.entries], "degrevlex")
        self._unknowns = dict(zip(self.entries, self._ring.gens(), strict=True))
        self._minor = cache(self._determinant)
        self._work_left = work
        #: The sources that the argument has leaned on, numbered from 0.
        self.used: dict[SetFact | int | None, int] = {}

    def places(self, variables: int) -> tuple[int, ...]:
        return tuple(k for k, v in enumerate(members(self.variables)) if variables >> v & 1)

    def run(self, facts: Sequence[SetFact], go_on: Callable[[Solved], bool]) -> list[str] | None:
        """The lines of the argument, or None once ``go_on`` refuses a case that has no clash."""
        zeros, nonzeros = [], []
        for fact in facts:
            given = self.variables & ~fact.given if self.inverted else fact.given
            minors = []
            for x, y in product(members(fact.left), members(fact.right)):
                rest = self.places(given & ~(1 << x | 1 << y))
                if len(rest) < _LARGEST_MINOR:
                    minors.append(
                        self._minor(self.places(1 << x) + rest, self.places(1 << y) + rest)
                    )
            if fact.independent:
                zeros += [Known(each, fact) for each in minors]
            elif minors and fact.elementary:
                nonzeros.append(Known(minors[0], fact))
            elif minors and len(rest) < 4:  # one of them is not 0
                nonzeros.append(Known(sum(each**2 for each in minors), fact))
        largest = _LARGEST_MINOR if self.variables.bit_count() <= _LARGEST_MINOR else 3
        for rows in sorted(subsets(self.variables), key=int.bit_count):
            if 0 < rows.bit_count() <= largest:
                nonzeros.append(Known(self._minor(self.places(rows), self.places(rows)), rows))
        self._go_on = go_on
        return self._close(zeros, nonzeros, ())

    def _close(self, zeros: list[Known], nonzeros: list[Known], solved: Solved) -> list[str] | None:
        lines: list[str] = []
        while True:
            check_deadline()
            if vanished := next((each for each in nonzeros if each.polynomial.is_zero()), None):
                return [*lines, f"This contradicts {self._cite(vanished)}."]
            nonzeros = sorted(nonzeros, key=lambda each: len(each.polynomial))
            zeros = [each for each in zeros if not each.polynomial.is_zero()]
            if (move := self._best_move(zeros, nonzeros, solved)) is None:
                return lines if self._go_on(solved) else None
            equation, factors, unknown = move
            if not factors or unknown is not None:
                lines += self._cancel(equation.polynomial, nonzeros)
            if not factors:
                return [*lines, f"This contradicts {self._cite(equation)}."]
            first = factors[0]
            if unknown is None:
                if (inner := self._close([*zeros, Known(first)], nonzeros, solved)) is None:
                    return None
                lines += [f"If {_written(first)} = 0:", *(f"  {line}" for line in inner)]
                nonzeros = [*nonzeros, Known(first)]
                continue
            lines += self._cancel(_leading(first, unknown), nonzeros)
            said, name = (
                f"By {self._cite(equation)}: {_written(first)} = 0.",
                self._ring.names()[unknown],
            )
            lines.append(f"{said} Use it to eliminate {name}.")
            zeros, nonzeros = (_reduced(each, first, unknown) for each in (zeros, nonzeros))
            zeros += [Known(first)] if first.degrees()[unknown] > 1 else []
            solved += ((unknown, first),)

    def _cite(self, known: Known) -> str:
        """A field for `str.format`, since the variables have no names yet."""
        return f"{{{self.used.setdefault(known.source, len(self.used))}}}"

    def _best_move(
        self, zeros: list[Known], nonzeros: list[Known], solved: Solved
    ) -> tuple[Known, list[Any], int | None] | None:
        """An equation with a factor to solve for an unknown, or with None to split on."""
        doubts: dict[str, bool] = {}

        def doubtful(polynomial: Any) -> list[Any]:
            self._work_left -= len(polynomial)
            if self._work_left < 0:
                raise OutOfBudget("the polynomials grew too large")
            factors = [factor for factor, _ in polynomial.factor()[1]]
            for factor in factors:
                if (key := str(factor)) not in doubts:
                    doubts[key] = not (
                        self._evident(factor, nonzeros) or _divided(factor, nonzeros)
                    )
            return sorted((each for each in factors if doubts[str(each)]), key=len)

        moves: list[tuple[tuple[int, ...], Known, list[Any], int | None]] = []
        done = [equation for _, equation in solved]
        for equation in sorted(zeros, key=lambda each: len(each.polynomial)):
            if not (factors := doubtful(equation.polynomial)):
                return equation, [], None
            if any(each in done for each in factors):
                continue
            if factors[1:]:
                moves.append(((2, sum(map(len, factors))), equation, factors, None))
                continue
            (only,) = factors
            for unknown, degree in enumerate(only.degrees()):
                if degree:
                    leading = _leading(only, unknown)
                    splits = doubtful(leading)
                    size = len(only) * len(leading), leading.total_degree()
                    rank = (0 if len(only) == 1 else 1 + bool(splits) + 2 * (degree > 1), *size)
                    moves.append((rank, equation, splits or factors, None if splits else unknown))
            if len(only) == 1 or len({id(move[1]) for move in moves}) >= _EQUATIONS_COMPARED:
                break
        return min(moves, key=lambda move: move[0])[1:] if moves else None

    def _cancel(self, polynomial: Any, nonzeros: list[Known]) -> Iterator[str]:
        """Note why each factor that cannot be 0 cannot. One that is evident joins the others."""
        for factor, _ in polynomial.factor()[1]:
            if multiple := _divided(factor, nonzeros):
                self._cite(multiple)
            elif evident := self._evident(factor, nonzeros):
                signed, reasons = evident
                for reason in reasons:
                    self._cite(reason)
                nonzeros.append(Known(signed))
                yield f"{_written(signed)} is not 0, by the sizes of its terms."

    def _evident(self, factor: Any, nonzeros: list[Known]) -> tuple[Any, list[Known]] | None:
        """It or its negative, if that is positive at a glance; and what that leans on."""
        for signed in (factor, -factor):
            terms = signed.to_dict()
            squares = {m: c for m, c in terms.items() if c > 0 and not any(e % 2 for e in m)}
            if against := sum(abs(c) for m, c in terms.items() if m not in squares):
                if self._is_bounded and squares.get((0,) * len(self.entries), 0) >= against:
                    return signed, []
                continue
            for square in squares:
                unknowns = (each for each, e in zip(self._ring.gens(), square, strict=True) if e)
                if all(reasons := [_divided(each, nonzeros) for each in unknowns]):
                    return signed, list(filter(None, reasons))
        return None

    def _determinant(self, rows: tuple[int, ...], columns: tuple[int, ...]) -> Any:
        total = self._ring.constant(0 if rows else 1)
        for place, column in enumerate(columns):
            entry = self._unknowns.get((min(rows[0], column), max(rows[0], column)), 1)
            rest = self._minor(rows[1:], columns[:place] + columns[place + 1 :])
            total += (-1) ** place * entry * rest
        return total


def _divided(factor: Any, nonzeros: list[Known]) -> Known | None:
    return next((each for each in nonzeros if (each.polynomial % factor).is_zero()), None)


def _leading(polynomial: Any, unknown: int) -> Any:
    degree = polynomial.degrees()[unknown]
    for _ in range(degree):
        polynomial = polynomial.derivative(unknown)
    return polynomial / factorial(degree)


def _reduced(known: list[Known], equation: Any, unknown: int) -> list[Known]:
    """The pseudo-remainders, but for any that grow too large to work with."""
    degree, leading = equation.degrees()[unknown], _leading(equation, unknown)
    variable, kept = equation.context().gen(unknown), []
    for polynomial, source in known:
        check_deadline()
        for power in range(polynomial.degrees()[unknown], degree - 1, -1):
            top = _leading(polynomial, unknown) if polynomial.degrees()[unknown] == power else 0
            polynomial = polynomial * leading - top * variable ** (power - degree) * equation
            if len(polynomial) > _MOST_TERMS:
                break
        else:
            kept.append(Known(polynomial, source))
    return kept


def _written(polynomial: Any) -> str:
    return str(polynomial).replace("*", " ")
