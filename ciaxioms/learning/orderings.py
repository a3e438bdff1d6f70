"""The order in which variables are examined, and in which each one's blanket is grown."""

import random
from collections.abc import Callable, Sequence
from functools import partial
from math import fsum
from typing import NamedTuple

from ciaxioms.support.errors import InputError, require_choice

Matrix = Sequence[Sequence[float]]
Orders = tuple[Sequence[int], Sequence[Sequence[int]]]

ORDERINGS = ("paper", "fixed", "random", "fixed+moves", "random+moves", "strongest")


class Ordering(NamedTuple):
    """``orders`` maps the marginal log p-values to the examination order and the grow orders.

    With ``moves``, the run rearranges them as it goes (Algorithm 3, lines 25 to 33).
    """

    orders: Callable[[Matrix], Orders]
    moves: bool = False

    def initial_orders(self, log_p: Matrix) -> tuple[list[int], list[list[int]]]:
        variables = list(range(len(log_p)))
        try:
            examination, grow = self.orders(log_p)
            examination_order = [int(x) for x in examination]
            grow_orders = [[int(y) for y in grow[x] if y != x] for x in variables]
        except (TypeError, ValueError, LookupError) as error:
            raise InputError(f"the ordering did not give two lists of orders: {error}") from error
        completed = [[x, *order] for x, order in enumerate(grow_orders)]
        if any(sorted(order) != variables for order in [examination_order, *completed]):
            raise InputError(f"each order must hold the variables 0 to {len(log_p) - 1} once")
        return examination_order, grow_orders


def strongest_first(log_p: Matrix) -> Orders:
    """The paper's orders (lines 5 to 9). Ties go to the variable that comes first."""
    variables = list(range(len(log_p)))  # a list, so that all the orders share its numbers
    examination_order = sorted(variables, key=lambda x: fsum(log_p[x]))
    return examination_order, [sorted(variables, key=row.__getitem__) for row in log_p]


def as_given(log_p: Matrix) -> Orders:
    variables = range(len(log_p))
    return variables, [variables] * len(log_p)


def shuffled(seed: int | str, log_p: Matrix) -> Orders:
    generator, size = random.Random(seed), len(log_p)
    examination_order, *grow_orders = (generator.sample(range(size), size) for _ in range(size + 1))
    return examination_order, grow_orders


PAPER = Ordering(strongest_first, moves=True)

OrderingLike = str | Ordering | Callable[[Matrix], Orders]


def as_ordering(ordering: OrderingLike, seed: int | str = 0) -> Ordering:
    """An ordering from its name or its function. Only ``random`` uses the seed."""
    if isinstance(ordering, Ordering):
        return ordering
    if callable(ordering):
        return Ordering(ordering)
    require_choice("ordering", ordering, ORDERINGS)
    if ordering == "paper":
        return PAPER
    name, _, moves = ordering.partition("+")
    orders: dict[str, Callable[[Matrix], Orders]] = {
        "strongest": strongest_first,
        "fixed": as_given,
        "random": partial(shuffled, seed),
    }
    return Ordering(orders[name], bool(moves))
