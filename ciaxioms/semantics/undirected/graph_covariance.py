"""A Gaussian distribution with exactly a graph's independences.

Take the graph's Laplacian plus the identity as the precision matrix. No entry off its diagonal
is positive, so no two paths can cancel, and a minor of its inverse vanishes only on separation.
That is not taken on trust: sympy computes the minors for each statement.
"""

from collections.abc import Iterable, Sequence
from itertools import product
from typing import Any

from ciaxioms.statements import Statement
from ciaxioms.support.errors import CrossCheckError, LimitError

MOST_VARIABLES = 40


def require_size(size: int) -> None:
    if size > MOST_VARIABLES:
        raise LimitError(f"a covariance matrix is made for at most {MOST_VARIABLES} variables")


def covariance(
    variables: Sequence[str], edges: Iterable[tuple[str, str]], statements: Iterable[Statement]
) -> Any:
    """A sympy matrix of rationals, confirmed to make each of the statements true."""
    import sympy

    require_size(len(variables))
    index = {name: number for number, name in enumerate(variables)}
    precision = sympy.eye(len(index))
    for edge in edges:
        for u, v in product(edge, repeat=2):
            precision[index[u], index[v]] += 1 if u == v else -1
    matrix = precision.to_DM().to_field().inv()
    for statement in statements:
        given = [index[name] for name in statement.given]
        minors = (
            matrix.extract([index[x], *given], [index[y], *given]).det()
            for x, y in product(statement.left, statement.right)
        )
        if any(minors) == statement.independent:
            raise CrossCheckError(f"the covariance matrix does not make {statement} true")
    return matrix.to_Matrix()
