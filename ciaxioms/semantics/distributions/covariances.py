"""A regular Gaussian as its covariance matrix, in exact fractions."""

import random
from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from itertools import product
from typing import Any

from ciaxioms.graphs.adjacency import Adjacency, parents_first
from ciaxioms.semantics.model_class import Model
from ciaxioms.statements import SetFact, Statement, members, quote
from ciaxioms.support.deadline import check_deadline
from ciaxioms.support.errors import CrossCheckError
from ciaxioms.support.escaping import aligned, caption, html_table, latex_name

Matrix = list[list[Fraction]]


def conditioned(matrix: Matrix, kept: Sequence[int], given: Sequence[int]) -> Matrix:
    """The covariance of some variables given others, by eliminating those one at a time."""
    order = [*kept, *given]
    block = [[matrix[u][v] for v in order] for u in order]
    for _ in given:
        *rows, last = block
        block = [
            [entry - factor * other for entry, other in zip(row[:-1], last, strict=False)]
            if (factor := row[-1] / last[-1])
            else row[:-1]
            for row in rows
        ]
    return block


def independent_in(matrix: Matrix, fact: SetFact) -> bool:
    left, right, given = (list(members(part)) for part in fact[:3])
    block = conditioned(matrix, [*left, *right], given)
    return not any(entry for row in block[: len(left)] for entry in row[len(left) :])


def is_positive_definite(matrix: Matrix) -> bool:
    while matrix and matrix[-1][-1] > 0:
        matrix = conditioned(matrix, range(len(matrix) - 1), [len(matrix) - 1])
    return not matrix


def inverse(matrix: Matrix) -> Matrix:
    """Eliminating the second half of [[0, I], [I, M]] leaves minus the inverse of M."""
    size = len(matrix)
    unit = identity(size)
    bordered = [[Fraction(0)] * size + row for row in unit] + [
        a + b for a, b in zip(unit, matrix, strict=True)
    ]
    return [
        [-entry for entry in row]
        for row in conditioned(bordered, range(size), range(size, 2 * size))
    ]


def identity(size: int) -> Matrix:
    return [[Fraction(u == v) for v in range(size)] for u in range(size)]


def padded(matrix: Matrix, places: Sequence[int], size: int) -> Matrix:
    """With its variables at these places, among others that are independent of everything."""
    larger = identity(size)
    for u, row in zip(places, matrix, strict=True):
        for v, entry in zip(places, row, strict=True):
            larger[u][v] = entry
    return larger


def linear_models(parents: Adjacency, shown: int, selected: int = 0) -> Iterator[Matrix]:
    """Each variable is a weighted sum of its parents, plus noise of variance 1.

    All have the graph's independences, and nearly all have no other. The weights start at 1
    and grow more varied. Only the first ``shown`` variables are kept, given the ``selected``.
    """
    generator, order = random.Random(0), parents_first(parents)
    for attempt in range(30):
        check_deadline()
        matrix = identity(len(parents))
        for place, child in enumerate(order):
            weights = {
                v: generator.randint(1, 1 + attempt**2 // 3) for v in members(parents[child])
            }
            for other in (*order[:place], child):
                covariance = sum(weight * matrix[v][other] for v, weight in weights.items())
                matrix[child][other] = matrix[other][child] = Fraction(
                    covariance + (other == child)
                )
        yield conditioned(matrix, range(shown), list(members(selected)))


class GaussianModel(Model):
    """``covariance`` has rows of fractions, in the order of ``variables``."""

    form = "covariance"

    def __init__(self, variables: Sequence[str], covariance: Matrix) -> None:
        super().__init__(variables)
        self.covariance = covariance
        if not is_positive_definite(covariance):
            raise CrossCheckError("the search gave a matrix that is not positive definite")

    def _independent(self, statement: Statement) -> bool:
        return independent_in(self.covariance, self._numbered(statement))

    def to_dict(self) -> dict[str, Any]:
        return {"variables": self.variables, "covariance": self._cells()}

    def to_latex(self) -> str:
        names = ", ".join(map(latex_name, self.variables))
        rows = r" \\ ".join(" & ".join(row) for row in self._cells())
        array = rf"\begin{{array}}{{{'r' * len(self.variables)}}} {rows} \end{{array}}"
        return rf"\text{{the Gaussian on }} {names} \text{{ with covariance }} \left[{array}\right]"

    def to_html(self, query: Statement | None = None) -> str:
        names = self.variables
        rows = [[name, *row] for name, row in zip(names, self._cells(), strict=True)]
        marked, why = set(), ""
        if query:
            given = list(map(names.index, query.given))
            pairs = product(map(names.index, query.left), map(names.index, query.right))
            left = {pair: conditioned(self.covariance, pair, given)[0][1] for pair in pairs}
            x, y = max(left, key=lambda pair: left[pair] != 0)
            marked = {(u, v + 1) for u, v in product([x, y, *given], repeat=2)}
            condition = f" given {', '.join(map(quote, query.given))}" if given else ""
            why = (
                f"From the marked cells, the covariance of {quote(names[x])} and {quote(names[y])}"
            )
            why += f"{condition} is {left[x, y]}. Independence means that it is 0."
        table = html_table(["", *names], rows, marked)
        return f"<p>the Gaussian with covariance</p>{table}{caption(why)}"

    def as_gaussian(self, statements: Iterable[Statement]) -> Any:
        from sympy import Matrix

        return Matrix(self.covariance)

    def __str__(self) -> str:
        names = list(map(quote, self.variables))
        cells = [
            ["", *names],
            *([name, *row] for name, row in zip(names, self._cells(), strict=True)),
        ]
        return "\n    ".join(["the Gaussian with covariance", *aligned(cells)])

    def _cells(self) -> list[list[str]]:
        return [list(map(str, row)) for row in self.covariance]
