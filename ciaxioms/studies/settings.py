"""Check one setting of a study, whether it came from TOML, a flag or Python."""

import re
from collections.abc import Callable, Iterable
from itertools import islice
from math import isfinite
from numbers import Integral, Real
from typing import Any

from ciaxioms.support.errors import InputError, TooLarge, require_choice

Check = Callable[[Any], Any]

_MOST_VALUES = 10_000


def text(value: Any) -> str:
    if not isinstance(value, str):
        raise InputError(f"expected text, not {value!r}")
    return value


def flag(value: Any) -> bool:
    if not isinstance(value, bool):
        raise InputError(f"expected true or false, not {value!r}")
    return value


def whole(least: int) -> Check:
    def check(value: Any) -> int:
        if isinstance(value, str) and re.fullmatch(r"[0-9]{1,30}", value):
            value = int(value)
        if isinstance(value, bool) or not isinstance(value, Integral) or int(value) < least:
            raise InputError(f"expected a whole number of at least {least}, not {value!r}")
        return int(value)

    return check


def amount(value: Any) -> float:
    """A number from 0 up. 2.0 becomes 2, so that both give the same seeds and rows."""
    if isinstance(value, str) and re.fullmatch(r"[0-9]*\.?[0-9]+", value):
        value = float(value)
    if isinstance(value, bool) or not isinstance(value, Real) or not isfinite(value) or value < 0:
        raise InputError(f"expected a number of at least 0, not {value!r}")
    number = float(value)
    return int(number) if number.is_integer() else number


def seconds(value: Any) -> float:
    if not amount(value):
        raise InputError("expected a number of seconds above 0")
    return amount(value)


def probability(value: Any) -> float:
    if not 0 < amount(value) < 1:
        raise InputError(f"expected a number between 0 and 1, not {value!r}")
    return amount(value)


def choice(kind: str, choices: Iterable[str]) -> Check:
    def check(value: Any) -> str:
        require_choice(kind, value, choices)
        return str(value)

    return check


def several(check: Check, ordered: bool = False) -> Check:
    """A list without repeats. As text it is comma-separated, and ``2-12`` is a range.

    >>> several(whole(2), ordered=True)("8, 2-4")
    (2, 3, 4, 8)
    """

    def check_all(value: Any) -> tuple[Any, ...]:
        if isinstance(value, str):
            value = [part.strip() for part in value.split(",") if part.strip()]
        elif not isinstance(value, Iterable) or (isinstance(value, tuple) and _is_record(value)):
            value = [value]
        items = list(islice((each for item in value for each in _expanded(item)), _MOST_VALUES + 1))
        if len(items) > _MOST_VALUES:
            raise TooLarge(f"a list can have at most {_MOST_VALUES:,} values")
        values = dict.fromkeys(map(check, items))
        if not values:
            raise InputError("the list is empty")
        return tuple(sorted(values) if ordered else values)

    return check_all


def table(check_key: Check, check_value: Check) -> Check:
    def check(value: Any) -> dict[str, Any]:
        if not isinstance(value, dict):
            raise InputError(f"expected a table such as {{ name = 1 }}, not {value!r}")
        return {str(check_key(key)): check_value(each) for key, each in value.items()}

    return check


def _is_record(value: tuple[Any, ...]) -> bool:
    return hasattr(value, "_fields")


def _expanded(item: Any) -> Iterable[Any]:
    span = isinstance(item, str) and re.fullmatch(r"([0-9]{1,9})\s*[-–]\s*([0-9]{1,9})", item)
    if not span:
        return [item]
    values = range(int(span[1]), int(span[2]) + 1)
    if not 0 < len(values) <= _MOST_VALUES:
        error = TooLarge if values else InputError
        raise error(f"the range {item} must run upwards, over at most {_MOST_VALUES:,} values")
    return values
