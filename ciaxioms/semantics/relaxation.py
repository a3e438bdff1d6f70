"""A logic program whose answer sets are models, with a literal for each fact that holds in one."""

from collections.abc import Callable
from typing import Any, NamedTuple

import clingo


class Relaxation(NamedTuple):
    control: clingo.Control
    holds: list[int]
    #: Makes the `Model` of an answer set. None if answer sets need not be models.
    read: Callable[[clingo.Model], Any] | None = None
    #: Whether there are so few that it is quickest to go on improving until none is left.
    few_models: bool = False


def unconstrained(count: int) -> Relaxation:
    """Any of the facts may hold. The clashes among them are added as they are found."""
    control = clingo.Control()
    with control.backend() as backend:
        holds = [backend.add_atom() for _ in range(count)]
        backend.add_rule(holds, choice=True)
    return Relaxation(control, holds)
