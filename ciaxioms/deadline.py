"""A time limit that any long loop can check, without passing it through every call."""

import math
import time
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from ciaxioms.errors import InputError, LimitError

_LIMIT = ContextVar("limit", default=(math.inf, math.inf))


@contextmanager
def time_limit(seconds: float | None) -> Iterator[None]:
    if seconds is not None and not seconds > 0:
        raise InputError(f"the timeout must be a positive number of seconds, not {seconds}")
    limit = _LIMIT.get() if seconds is None else (time.monotonic() + seconds, seconds)
    token = _LIMIT.set(min(limit, _LIMIT.get()))
    try:
        yield
    finally:
        _LIMIT.reset(token)


def check_deadline() -> float:
    """Raise the error that ends the search, or return the seconds that remain."""
    end, seconds = _LIMIT.get()
    if (left := end - time.monotonic()) <= 0:
        raise LimitError(f"no answer within the timeout of {seconds:g} s")
    return left
