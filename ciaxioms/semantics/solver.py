"""Run clingo's solver so that a timeout or Ctrl-C can stop it."""

from collections.abc import Callable, Sequence

from clingo import Control, Model

from ciaxioms.support.deadline import check_deadline
from ciaxioms.support.errors import OutOfBudget


def solve(
    control: Control,
    on_model: Callable[[Model], None] | None = None,
    assumptions: Sequence[int] = (),
    to_the_end: bool = False,
    on_bound: Callable[[Sequence[int]], None] | None = None,
) -> bool:
    """Whether there is a model. A limit on conflicts raises `OutOfBudget`.

    With ``to_the_end`` it does so even if there are models, as the last may not be the best.
    ``on_bound`` is told each lower bound on the costs that is proved.
    """
    with control.solve(assumptions, on_model, on_bound, async_=True) as handle:
        while not handle.wait(min(0.1, check_deadline())):
            pass
        result = handle.get()
    if result.unknown or (to_the_end and not result.exhausted):
        raise OutOfBudget("the search ran out of its budget")
    return bool(result.satisfiable)
