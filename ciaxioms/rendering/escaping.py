"""Keep users' text as text in the formats that we write."""

import csv
import io
import re
from collections.abc import Iterable, Sequence

_FORMULA_START = re.compile(r"\s*[=+\-@]|[\t\r]")
_NUMBER = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?")


def spreadsheet_text(value: object) -> str:
    """A CSV cell that no spreadsheet will run.

    >>> spreadsheet_text("=1+1"), spreadsheet_text(-2.5), spreadsheet_text(None)
    ("'=1+1", '-2.5', '')
    """
    text = "" if value is None or value != value else str(value)
    return f"'{text}" if _FORMULA_START.match(text) and not _NUMBER.fullmatch(text) else text


def csv_text(rows: Iterable[Iterable[object]]) -> str:
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(map(spreadsheet_text, row) for row in rows)
    return text.getvalue()


def markdown_text(value: object) -> str:
    r"""
    >>> print(markdown_text("<b>*x*</b>"))
    \<b\>\*x\*\</b\>
    """
    return re.sub(r"[\\`*_\[\]<>|&$~]", r"\\\g<0>", " ".join(str(value).split()))


def markdown_table(header: Sequence[object], rows: Iterable[Sequence[object]]) -> str:
    def line(cells: Iterable[object]) -> str:
        return f"| {' | '.join(map(markdown_text, cells))} |"

    return "\n".join([line(header), "|" + "---|" * len(header), *map(line, rows)])
