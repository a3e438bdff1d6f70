"""Read ``runs.csv``, as we wrote it or as a spreadsheet saved it again."""

import csv
import io
import json
from itertools import chain
from pathlib import Path

from ciaxioms.studies.experiment import COSTS, TEXT_COLUMNS, Experiment, Row
from ciaxioms.support.errors import InputError
from ciaxioms.support.escaping import NUMBER, from_spreadsheet
from ciaxioms.support.files import MOST_TABLE_BYTES, decode, read_bytes
from ciaxioms.support.numbers import detect_decimal, parse_number

_ADDED_IN_FORMAT_2 = ("recalled",)


def read_rows(experiment: Experiment, path: Path) -> list[Row]:
    """The stored rows as text. A last line that a crash cut short is left out."""
    text = decode(read_bytes(path, MOST_TABLE_BYTES), str(path))
    separator = max(",;\t|", key=_header_line(text).count)
    csv.field_size_limit(max(csv.field_size_limit(), len(text)))
    reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True)
    stripped = ((reader.line_num, [cell.strip() for cell in cells]) for cells in reader)
    lines = [(number, cells) for number, cells in stripped if any(cells)]
    if not lines:
        return []
    top = next((index for index, (_, cells) in enumerate(lines) if "algorithm" in cells), 0)
    (first, header), *body = lines[top:]
    header = [name.lower() for name in header]
    for column in (*experiment.key, *COSTS):
        if column not in (*header, *_ADDED_IN_FORMAT_2):
            raise InputError(f"{path}:{first}: the column {column!r} is missing")
    rows = [dict(zip(header, cells, strict=False)) for _, cells in body]
    numeric = [column for column in experiment.columns if column not in TEXT_COLUMNS]
    sample = chain.from_iterable((row.get(each, "") for each in numeric) for row in rows[:500])
    decimal = detect_decimal(sample, separator)

    sound = []
    for (number, cells), written in zip(body, rows, strict=True):
        if number == body[-1][0] and not text.endswith("\n"):
            may_be_torn, whole = True, len(cells) == len(header)
        else:  # a spreadsheet may leave off the empty cells at the end of a row
            may_be_torn, whole = False, written.keys() >= set(numeric) & set(header)
        row = {column: from_spreadsheet(written.get(column, "")) for column in experiment.columns}
        for column in numeric:
            row[column] = _plain_number(row[column], decimal)
        if whole and not any(cells[len(header) :]) and _is_sound(row, numeric):
            sound.append(row)
        elif not may_be_torn:
            raise InputError(f"{path}:{number}: the row is damaged; delete it to redo it")
    return sound


def _header_line(text: str) -> str:
    return next((line for line in io.StringIO(text[:100_000]) if "algorithm" in line.lower()), "")


def _plain_number(cell: str, decimal: str) -> str:
    """As Python writes it, so that 2,0 and 2.00 both name the cell of degree 2."""
    if cell.isdigit() or not cell:
        return cell
    is_plain = decimal == "." and NUMBER.fullmatch(cell)
    if (value := float(cell) if is_plain else parse_number(cell, decimal)) is None:
        return cell
    return str(int(value) if value.is_integer() else value)


def _is_sound(row: Row, numeric: list[str]) -> bool:
    try:
        json.loads(row.get("gaps") or "[]")  # a spreadsheet cuts a long cell short
    except ValueError:
        return False
    numbers = all(NUMBER.fullmatch(row[column]) for column in numeric if row[column])
    named = row["algorithm"] and not NUMBER.fullmatch(row["algorithm"])
    return bool((row["error"] or row["tests"]) and named and numbers)
