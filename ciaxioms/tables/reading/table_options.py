"""What a user can overrule about how a table is read."""

from collections.abc import Iterable
from dataclasses import dataclass, fields
from typing import Any

from ciaxioms.support.errors import InputError, require_choice

WHITESPACE = " "
_SEPARATOR_NAMES = {
    "comma": ",",
    "semicolon": ";",
    "tab": "\t",
    "\\t": "\t",
    "pipe": "|",
    "space": WHITESPACE,
}
MISSING_MARKS = (
    *("?", ".", "*", "NA", "N/A", "n/a", "NaN", "nan", "NAN", "NULL", "null", "<NA>", "\\N"),
    *("#N/A", "#DIV/0!", "#VALUE!", "#REF!", "#NUM!", "#NAME?", "#NULL!"),
)


@dataclass(frozen=True)
class TableOptions:
    """None means detect. ``docs/tables.md`` explains each."""

    encoding: str | None = None
    separator: str | None = None
    decimal: str | None = None
    header: bool | None = None
    skip: int | None = None
    sheet: str | None = None
    skip_bad_rows: bool = False
    na: tuple[str, ...] | None = None
    missing: str | None = None
    columns: tuple[str, ...] = ()
    drop: tuple[str, ...] = ()
    categorical: tuple[str, ...] = ()
    continuous: tuple[str, ...] = ()
    merge_similar: bool = False
    bins: int | None = None
    weights: str | bool | None = None
    rows: int | None = None

    @classmethod
    def of(cls, **given: Any) -> "TableOptions":
        for name in given:
            require_choice("option", name, (each.name for each in fields(cls)))
        given = {name: value for name, value in given.items() if value is not None}
        for name in given.keys() & {"na", "columns", "drop", "categorical", "continuous"}:
            several = isinstance(given[name], Iterable) and not isinstance(given[name], str)
            given[name] = tuple(map(str, given[name] if several else [given[name]]))
        if "separator" in given:
            given["separator"] = _SEPARATOR_NAMES.get(given["separator"], given["separator"])
        return cls(**given)

    def __post_init__(self) -> None:
        require_choice(
            "treatment of missing values", self.missing or "drop", ("drop", "category", "per-test")
        )
        if self.decimal not in (None, ".", ","):
            raise InputError(f"the decimal mark must be . or , and not {self.decimal!r}")
        if self.separator is not None and (len(self.separator) != 1 or self.separator in '"\r\n'):
            raise InputError(
                "the separator must be one character, or comma, semicolon, tab, pipe or space"
            )
        if self.bins is not None and not 2 <= self.bins <= 10_000:
            raise InputError(f"the number of bins must be from 2 to 10,000, not {self.bins}")
        if self.rows is not None and self.rows < 4:
            raise InputError(
                f"a correlation matrix needs at least 4 rows behind it, not {self.rows}"
            )
        if self.skip is not None and self.skip < 0:
            raise InputError("the number of lines to skip cannot be negative")
        if both := set(self.categorical) & set(self.continuous):
            raise InputError(f"{min(both)!r} is declared both categorical and continuous")

    @property
    def missing_marks(self) -> frozenset[str]:
        return frozenset(("", *(MISSING_MARKS if self.na is None else self.na)))


def separator_name(separator: str) -> str:
    names = (name for name, value in _SEPARATOR_NAMES.items() if value == separator)
    return next(names, repr(separator))
