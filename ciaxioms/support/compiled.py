"""Compile functions with numba, keeping the machine code between runs where possible."""

from collections.abc import Callable
from contextlib import suppress
from typing import Any, TypeVar, cast

import numba
from numba.core.caching import FunctionCache
from numba.extending import intrinsic

Function = TypeVar("Function", bound=Callable[..., Any])


class _OptionalCache(FunctionCache):  # type: ignore[misc]
    """What ``cache=True`` gives, except that a damaged file or a full disk only costs time."""

    def load_overload(self, signature: Any, context: Any) -> Any:
        try:
            return super().load_overload(signature, context)
        except Exception:  # unpickling can fail in any way
            with suppress(OSError):
                self.flush()
            return None

    def save_overload(self, signature: Any, code: Any) -> None:
        with suppress(Exception):
            super().save_overload(signature, code)


def compiled(function: Function) -> Function:
    """Compile a function that allocates no arrays.

    Without numba's reference counting (``_nrt``), the kernels run about twice as fast.
    """
    dispatcher = numba.njit(nogil=True, error_model="numpy", _nrt=False)(function)
    with suppress(RuntimeError):  # numba found no folder that it may write to
        dispatcher._cache = _OptionalCache(function)
    return cast(Function, dispatcher)


def inlined(function: Function) -> Function:
    """For a helper of a compiled function, where a call would cost more than the work."""
    return cast(Function, numba.njit(inline="always")(function))


def _bit_count(_: Any, word: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.ctpop(arguments[0])

    return numba.int64(numba.int64), generate


def _lowest_bit(_: Any, word: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.cttz(arguments[0], context.get_constant(numba.boolean, False))

    return numba.int64(numba.int64), generate


#: A word's number of set bits, and the position of its lowest: one machine instruction each.
bit_count: Callable[[Any], int] = intrinsic(_bit_count)
lowest_bit: Callable[[Any], int] = intrinsic(_lowest_bit)
