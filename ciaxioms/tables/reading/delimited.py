"""Split text into rows of cells, finding the separator."""

import csv
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import islice

from ciaxioms.support.errors import InputError
from ciaxioms.support.messages import option
from ciaxioms.tables.reading.grid import SAMPLE_ROWS, read_grid
from ciaxioms.tables.reading.raw import RawTable, Row
from ciaxioms.tables.reading.table_options import WHITESPACE, TableOptions, separator_name

#: In order of preference: commas and spaces also occur inside cells.
_SEPARATORS = ("\t", ";", "|", ",", WHITESPACE)
_QUOTED_ABOVE_BARE = re.compile(r'"(?:[^"]|"")*+"(?:[,;\t]"(?:[^"]|"")*+")++\n[^"\n]++\n')


def read_delimited(table: RawTable, text: str, options: TableOptions) -> None:
    separator = options.separator
    if declared := re.match(r'"?sep=(.)"?\n', text):  # Excel's convention
        separator, text = separator or declared[1], text[declared.end() - 1 :]
    if separator is None:
        separator = _detect_separator(table.source, text, options.skip or 0)
        if separator != ",":
            table.tell(
                f"the separator is {separator_name(separator)} ({option('separator')} overrules)"
            )
    table.quoted_header = bool(_QUOTED_ABOVE_BARE.match(text))
    read_grid(table, _rows(table.source, text, separator, options.skip or 0), options, separator)


def split_rows(source: str, text: str) -> tuple[str, list[Row]]:
    """The separator, and each row that is not blank, for a reader that knows its own columns."""
    separator = None
    if declared := re.match(r'"?sep=(.)"?\n', text):
        separator, text = declared[1], text[declared.end() - 1 :]
    separator = separator or _detect_separator(source, text, 0)
    rows = (
        (line, list(map(str.strip, cells))) for line, cells in _rows(source, text, separator, 0)
    )
    return separator, [(line, cells) for line, cells in rows if any(cells)]


def lines_of(text: str) -> Iterator[str]:
    """Lines one at a time, since a copy of a large text would double the memory."""
    start = 0
    while start < len(text):
        end = text.find("\n", start) + 1 or len(text)
        yield text[start:end]
        start = end


def _rows(source: str, text: str, separator: str, skip: int) -> Iterator[Row]:
    lines: Iterable[str] = islice(lines_of(text), skip, None)
    if separator == WHITESPACE:
        lines = (line.replace("\t", " ").strip() + "\n" for line in lines)
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=True)
    line = skip + 1
    try:
        for cells in reader:
            end = skip + reader.line_num
            if end > line and any(cell.count(separator) > 1 < cell.count("\n") for cell in cells):
                _require_closed_quotes(source, text, separator, line, end)
            yield line, cells
            line = end + 1
    except csv.Error as error:
        raise InputError(f"{source}:{line}: {error}; is a quotation mark not closed?") from None


def _require_closed_quotes(source: str, text: str, separator: str, first: int, last: int) -> None:
    """A stray quotation mark would swallow the rows below it into one cell."""
    try:
        list(csv.reader(islice(lines_of(text), first - 1, last), delimiter=separator, strict=True))
    except csv.Error:
        raise InputError(f"{source}:{first}: a quotation mark is not closed") from None


def _detect_separator(source: str, text: str, skip: int) -> str:
    """The separator that gives the most rows the same number of cells."""
    agreement = {}
    for separator in _SEPARATORS:
        widths: Counter[int] = Counter()
        with suppress(InputError):
            for _, cells in islice(_rows(source, text[:1_000_000], separator, skip), SAMPLE_ROWS):
                widths[len(cells)] += any(cells)
        width, rows = widths.most_common(1)[0] if widths.total() else (0, 0)
        agreement[separator] = rows / widths.total() if width > 1 else 0
    best = max(agreement.values())
    if best < 0.5:
        return max(_SEPARATORS[:-1], key=lambda each: (agreement[each], each == ","))
    return next(each for each in _SEPARATORS if agreement[each] >= max(0.5, best - 0.25))
