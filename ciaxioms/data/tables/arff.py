"""Weka's ARFF. The libraries that read it refuse common files and lose the line of a fault."""

import re
from collections.abc import Iterator

from ciaxioms.data.tables.delimited import lines_of
from ciaxioms.data.tables.grid import column_names, well_formed
from ciaxioms.data.tables.options import TableOptions
from ciaxioms.data.tables.raw import RawTable, Row
from ciaxioms.errors import InputError

_QUOTED = r"""'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*\""""
_ATTRIBUTE = re.compile(rf"@attribute\s+({_QUOTED}|[^\s{{]+)\s*(\S.*)", re.IGNORECASE)
_CELL = re.compile(rf"\s*({_QUOTED}|[^,%]*)\s*(,|%.*|$)")
_SPARSE_CELL = re.compile(rf"([0-9]+)\s+({_QUOTED}|[^,}}]*)")


def is_arff(text: str) -> bool:
    content = (line.strip() for line in lines_of(text))
    first = next((line for line in content if line and not line.startswith("%")), "")
    return first.lower().startswith(("@relation", "@attribute"))


def read_arff(table: RawTable, text: str, options: TableOptions) -> None:
    stripped = enumerate(map(str.strip, lines_of(text)), start=1)
    lines = ((number, line) for number, line in stripped if line and not line.startswith("%"))
    names, kinds = [], []
    for number, line in lines:
        if line.lower().startswith("@data"):
            break
        if attribute := _ATTRIBUTE.match(line):
            names.append(_unquoted(attribute[1]))
            kinds.append(attribute[2])
        elif kinds and kinds[-1].startswith("{") and "}" not in kinds[-1]:
            kinds[-1] += line
        elif not line.lower().startswith("@relation"):
            raise InputError(f"{table.source}:{number}: expected @attribute or @data")
    if not names:
        raise InputError(f"{table.source}: the file declares no attribute")
    nominal = [kind.startswith("{") for kind in kinds]
    # A sparse row leaves out zeros, which for a nominal attribute means its first value.
    zeros = [_cells(kind[1:].rpartition("}")[0])[0] if kind[0] == "{" else "0" for kind in kinds]
    table.fill(
        column_names(table, names), well_formed(table, _rows(lines, zeros), len(names), options)
    )
    table.marks = frozenset(("?", ""))
    for column, declared in zip(table.columns, nominal, strict=True):
        column.nominal = declared


def _rows(lines: Iterator[tuple[int, str]], zeros: list[str]) -> Iterator[Row]:
    for number, line in lines:
        if line.startswith("{"):
            cells = dict(enumerate(zeros))
            cells.update(
                (int(place), _unquoted(cell)) for place, cell in _SPARSE_CELL.findall(line)
            )
            yield number, list(cells.values())
        else:
            yield number, _cells(line)


def _cells(line: str) -> list[str]:
    if not re.search("""['"%]""", line):
        return line.split(",") if "," in line else line.split() or [""]
    cells = []
    for cell in _CELL.finditer(line):
        cells.append(_unquoted(cell[1]))
        if cell[2] != ",":
            break
    return cells


def _unquoted(written: str) -> str:
    written = written.strip()
    return re.sub(r"\\(.)", r"\1", written[1:-1]) if re.fullmatch(_QUOTED, written) else written
