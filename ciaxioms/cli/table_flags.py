"""The flags that say how to read a table, for every command that takes one."""

import inspect
from collections.abc import Callable
from functools import wraps
from typing import Annotated, Any

from typer import Option

from ciaxioms.cli.options import split, with_parameters

#: The type, the placeholder and the help of each keyword of `read_table`, `learn` and the tests.
_FLAGS: dict[str, tuple[Any, str | None, str]] = {
    "test": (
        str,
        "NAME",
        "chi2, pearson, pearson-adjusted, g2, fisher-z or mixed.  [default: by columns]",
    ),
    "alpha": (float, "P", "Dependent means p ≤ P.  [default: 0.05]"),
    "weights": (str, "COLUMN|none", "The column that counts the cases of each row."),
    "rows": (int, "N", "For a correlation or covariance matrix: how many cases it is of."),
    "columns": (list[str], "A,B", "Use only these columns."),
    "drop": (list[str], "A,B", "Leave these columns out."),
    "categorical": (list[str], "A,B", "These columns are categories."),
    "continuous": (list[str], "A,B", "These columns are measurements."),
    "merge_similar": (bool, None, "Merge labels that differ only in case or a full stop."),
    "bins": (int, "N", "Cut each continuous column into bins, and count."),
    "missing": (
        str,
        "drop|per-test|category",
        "Drop a row with a missing value, do so only in the tests that need that value, or count "
        "it as a category.  [default: drop, unless that loses many rows]",
    ),
    "na": (list[str], "A,B", "The only marks of a missing value, besides an empty cell."),
    "encoding": (str, "NAME", "Such as utf-8 or cp1251."),
    "separator": (str, "CHAR", "One character, or comma, semicolon, tab, pipe or space."),
    "decimal": (str, ".|,", "The decimal mark."),
    "header": (bool, None, "Whether the first row names the columns."),
    "skip": (int, "N", "Lines to skip above the table."),
    "sheet": (str, "NAME", "The sheet of a workbook."),
    "skip_bad_rows": (bool, None, "Skip rows with the wrong number of cells."),
}


def with_table_flags(command: Callable[..., None]) -> Callable[..., None]:
    """Add the flags to a command, which gets those that were given as ``**options``."""

    @wraps(command)
    def with_flags(**arguments: Any) -> None:
        flags = {name: arguments.pop(name) for name in _FLAGS}
        given = {
            name: split(value) if isinstance(value, list) else value
            for name, value in flags.items()
            if value is not None and value != []
        }
        command(**arguments, **given)

    *own, _ = inspect.signature(command).parameters.values()
    added = [_parameter(name, *details) for name, details in _FLAGS.items()]
    return with_parameters(with_flags, [*own, *added])


def _parameter(name: str, kind: Any, metavar: str | None, text: str) -> inspect.Parameter:
    flag = "--header/--no-header" if name == "header" else f"--{name.replace('_', '-')}"
    option = Option(flag, metavar=metavar, help=text, show_default=False)
    annotation = Annotated[kind | None, option]
    return inspect.Parameter(
        name, inspect.Parameter.KEYWORD_ONLY, default=None, annotation=annotation
    )
