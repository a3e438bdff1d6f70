"""Count the models of an axiom system."""

from collections.abc import Iterable

from ciaxioms.deadline import within
from ciaxioms.errors import InputError, LimitError
from ciaxioms.files import PathLike
from ciaxioms.semantics.registry import model_class


def count_models(
    axioms: PathLike, size: int, *, without: str | Iterable[str] = (), timeout: float | None = None
) -> int:
    """In how many ways all the statements on ``size`` variables can be answered, one by one.

    >>> count_models("gaussoid", 3)
    11
    """
    models = model_class(axioms, without)
    if size < 1:
        raise InputError(f"the size must be at least 1, not {size}")
    if size > models.most_counted:
        raise LimitError(
            f"the models of {models.name} are counted on at most {models.most_counted} variables"
        )
    return within(timeout, lambda: models.count(size))
