"""Text as rows of cells, for the formats that are lists or matrices."""

import csv
import re
from collections.abc import Iterator
from functools import lru_cache

from ciaxioms.graphs.formats.sketch import Sketch
from ciaxioms.statements.named import QUOTED_NAME, unquote
from ciaxioms.support.errors import InputError
from ciaxioms.support.escaping import from_spreadsheet
from ciaxioms.support.numbers import parse_number

#: A line's number and its cells.
Row = tuple[int, list[str]]

_TOKEN = re.compile(rf'(?P<quoted>{QUOTED_NAME})|(?P<comment>#.*)|[^\s#"“”]+|(?P<stray>\S)')
#: Signs that a line is in some other format.
_FOREIGN = re.compile(r"[,;{}\[\]<>=]|:$|--|^[-–—|]$")
#: Where the format is not known, an unquoted name must look like one.
_LIKE_A_NAME = re.compile(
    r"(?=.*\w)(?:[^\s\0-/:-@\[-^`{-~]|[.\-+/'%&]|(?<=\w)\([\w.]+\))+(?<!\D\.)"
)
#: networkx writes an edge's attributes after it, and R a row's number before it.
_ATTRIBUTES, _R_ROW = re.compile(r"\s\{(?:'.*)?\}\s*$"), re.compile(r"^\s*\[\d+,\]")
_WORDS = {"true": 1.0, "false": 0.0}
LONGEST_TITLE = 5


def number(cell: str) -> float | None:
    value = _WORDS.get(cell.lower(), parse_number(cell))
    return parse_number(cell, ",") if value is None else value


def heading_separator(text: str) -> str | None:
    """If it starts as an edge list does, what parts its cells. They may then hold any symbol."""
    found = re.match(r'(?i)\s*"?(?:source|from|parent)"? *([,;\t]) *"?(target|to|child)\b', text)
    return found and found[1]


def separator_of(text: str, suffix: str = "") -> str | None:
    """The character between the cells of a table, or None for names between spaces."""
    lines = text[:200_000].split("\n")[:1000]
    filled = (line for line in lines if line.strip() and not line.lstrip().startswith("#"))
    bare = (_R_ROW.sub("", _ATTRIBUTES.sub("", line)) for line in filled)
    sample = [re.sub(rf'{QUOTED_NAME}|".*', "q", line).partition(" #")[0] for line in bare]
    for separator in heading_separator(text) or ";,":
        share = sum(separator in line for line in sample) / max(len(sample), 1)
        if share == 1 or (share >= 0.5 and suffix == ".csv") or heading_separator(text):
            return separator
    # Tabs may also stand among spaces, as in a list that was lined up by hand.
    widths = {line.count("\t") for line in sample}
    tabular = suffix in (".tsv", ".csv", ".sif") or len(widths) == 1
    return "\t" if tabular and widths - {0} else None


def rows_of(sketch: Sketch, text: str) -> list[Row]:
    """The filled rows, without empty cells past the last filled column."""
    if separator := separator_of(text, sketch.suffix):
        rows = list(cells(sketch, text, separator))
    else:
        lines = (_R_ROW.sub("", _ATTRIBUTES.sub("", line)) for line in text.split("\n"))
        rows = list(words(sketch, "\n".join(lines)))
    sketch.line = None
    width = max((place for _, row in rows for place, cell in enumerate(row, 1) if cell), default=0)
    return [(line, row[:width]) for line, row in rows]


@lru_cache(maxsize=1)
def rows_if_any(text: str) -> list[Row]:
    """For telling the format: no rows if the text is not made of them."""
    try:
        return rows_of(Sketch("", ".csv" if re.search("(?m)^[^\n]*[,;]", text) else ""), text)
    except InputError:
        return []


def below_a_title(rows: list[Row]) -> Iterator[list[Row]]:
    """The rows, and then the rows without each line on top that has only one cell."""
    for top, (_, row) in enumerate(rows[:LONGEST_TITLE]):
        yield rows[top:]
        if any(row[1:]):
            return


def tell_of_title(sketch: Sketch, rows: list[Row], kept: list[Row]) -> None:
    if len(kept) < len(rows):
        sketch.tell(f"skipped what is above line {kept[0][0]}, as a title")


def cells(sketch: Sketch, text: str, separator: str) -> Iterator[Row]:
    """Below a heading, a line that starts with # and has a separator is no comment."""
    lines, headed = text.split("\n"), heading_separator(text)
    reader = csv.reader((line + "\n" for line in lines), delimiter=separator, skipinitialspace=True)
    try:
        for row in reader:
            stripped = [from_spreadsheet(cell.strip()) for cell in row]
            line = lines[reader.line_num - 1].lstrip()
            remark = line.startswith(("#", "sep=")) and not (headed and len(row) > 1)
            if any(stripped) and not remark:
                if "\n" in "".join(row) and text.count('"') % 2:
                    raise csv.Error("a quotation mark is not closed")
                yield reader.line_num, stripped
    except csv.Error as error:
        sketch.line = reader.line_num
        sketch.fail(str(error))


def words(sketch: Sketch, text: str, strict: bool = False) -> Iterator[Row]:
    """Names between spaces. If ``strict``, those with odd characters must be in quotes."""
    for sketch.line, line in enumerate(text.split("\n"), start=1):
        names = []
        for token in _TOKEN.finditer("" if line.startswith("% ") else line):
            if token["stray"]:
                sketch.fail("a quotation mark is not closed")
            if token["quoted"]:
                names.append(unquote(token[0]))
            elif not token["comment"]:
                if _FOREIGN.search(token[0]) or (strict and not _LIKE_A_NAME.fullmatch(token[0])):
                    sketch.fail(
                        f"unexpected {token[0][:40]!r}. A line of names has only spaces between "
                        "them; put a name with punctuation in double quotes"
                    )
                names.append(token[0])
        if names:
            yield sketch.line, names
