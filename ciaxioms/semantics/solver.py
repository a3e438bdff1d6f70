"""Run clingo's solver so that a timeout or Ctrl-C can stop it."""

from collections.abc import Callable, Sequence

from clingo import Control, Model

from ciaxioms.deadline import check_deadline
from ciaxioms.errors import OutOfBudget


def solve(
    control: Control,
    on_model: Callable[[Model], None] | None = None,
    assumptions: Sequence[int] = (),
) -> bool:
    """Whether there is a model. A limit on conflicts raises `OutOfBudget`."""
    with control.solve(assumptions, on_model, async_=True) as handle:
        while not handle.wait(min(0.1, check_deadline())):
            pass
        result = handle.get()
    if result.unknown:
        raise OutOfBudget("the search ran out of its budget")
    return bool(result.satisfiable)
