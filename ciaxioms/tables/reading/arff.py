"""Weka's ARFF. The libraries that read it refuse common files and lose the line of a fault."""

import re
from collections.abc import Iterator

from ciaxioms.support.errors import InputError
from ciaxioms.tables.reading.delimited import lines_of
from ciaxioms.tables.reading.grid import column_names, well_formed
from ciaxioms.tables.reading.raw import RawTable, Row
from ciaxioms.tables.reading.table_options import TableOptions

_QUOTED = r"""'(?:[^'\\]|\\.)*+'|"(?:[^"\\]|\\.)*+\""""
_ATTRIBUTE = re.compile(rf"@attribute\s+({_QUOTED}|[^\s{{]+)\s*(\S.*)", re.IGNORECASE)
#: A quotation mark opens a value only at its start, so O'Brien needs none.
_PIECE = re.compile(
    rf"""(?:^|(?<=[\s,{{]))(?:{_QUOTED}|(?P<unclosed>['"]))|[,%{{}}]|\s+|[^\s,%{{}}]+"""
)
_ESCAPES = {"n": "\n", "t": "\t", "r": "\r"}
_WEIGHT = "(weight)"


def is_arff(text: str) -> bool:
    content = (line.strip() for line in lines_of(text))
    first = next((line for line in content if line and not line.startswith("%")), "")
    return first.lower().startswith(("@relation", "@attribute"))


def read_arff(table: RawTable, text: str, options: TableOptions) -> None:
    stripped = enumerate(map(str.strip, lines_of(text)), start=1)
    lines = ((number, line) for number, line in stripped if line and not line.startswith("%"))
    names, levels = _attributes(table, lines)
    # A sparse row leaves out zeros, which for a nominal attribute means its first value.
    zeros = [declared[0] if declared else "0" for declared in levels]
    rows = well_formed(table, _rows(table, lines, zeros), len(names) + 1, options, hidden=1)
    table.fill(column_names(table, [*names, _WEIGHT]), rows)
    weights = table.columns.pop()
    table.weights = weights if set(weights.cells) - {"1"} else None
    table.marks = frozenset(("?", ""))
    for column, declared in zip(table.columns, levels, strict=True):
        column.nominal = declared is not None
        written = (cell.strip() for cell in column.cells if isinstance(cell, str))
        if declared and (others := set(written).difference(map(str.strip, declared), table.marks)):
            table.tell(f"{column.name} has the value {min(others)!r}, which it does not declare")


def _attributes(
    table: RawTable, lines: Iterator[tuple[int, str]]
) -> tuple[list[str], list[list[str] | None]]:
    """The names, and the values of those that are nominal."""
    names, kinds = [], []
    for number, line in lines:
        place = f"{table.source}:{number}"
        if line.lower().startswith("@data"):
            break
        if attribute := _ATTRIBUTE.match(line):
            if attribute[2].lower().startswith("relational"):
                raise InputError(f"{place}: a relational attribute is not a column of a table")
            names.append(_unquoted(attribute[1]))
            kinds.append((place, _pieces(attribute[2], place)))
        elif kinds and kinds[-1][1][:1] == ["{"] and "}" not in kinds[-1][1]:
            kinds[-1][1].extend([" ", *_pieces(line, place)])
        elif not line.lower().startswith("@relation"):
            raise InputError(f"{place}: expected @attribute or @data")
    if not names:
        raise InputError(f"{table.source}: the file declares no attribute")
    return names, [
        _cells(_braced(kind, at)[0]) if kind[:1] == ["{"] else None for at, kind in kinds
    ]


def _rows(table: RawTable, lines: Iterator[tuple[int, str]], zeros: list[str]) -> Iterator[Row]:
    """Each row's weight comes last."""
    for number, line in lines:
        if not re.search("""['"%{]""", line) and line.count(",") == len(zeros) - 1:
            yield number, [*line.split(","), "1"]
            continue
        place = f"{table.source}:{number}"
        pieces = _pieces(line, place)
        if pieces[0] == "{":
            entries, rest = _braced(pieces, place)
            cells = _sparse(entries, zeros, place)
        else:
            end = pieces.index("{") if "{" in pieces else len(pieces)
            cells, rest = _cells(pieces[:end], len(zeros)), pieces[end:]
        weight = _braced(rest[rest.index("{") :], place)[0] if "{" in rest else ["1"]
        yield number, [*cells, "".join(weight).strip()]


def _pieces(line: str, place: str) -> list[str]:
    """Words, quoted values, punctuation and spaces, up to any comment."""
    pieces = []
    for piece in _PIECE.finditer(line):
        if piece["unclosed"]:
            raise InputError(f"{place}: a quotation mark is not closed")
        if piece[0] == "%":
            break
        pieces.append(piece[0])
    return pieces


def _braced(pieces: list[str], place: str) -> tuple[list[str], list[str]]:
    """What is inside the opening brace, and what follows its end."""
    if "}" not in pieces:
        raise InputError(f"{place}: a brace is not closed")
    return pieces[1 : pieces.index("}")], pieces[pieces.index("}") + 1 :]


def _between_commas(pieces: list[str]) -> list[list[str]]:
    groups: list[list[str]] = [[]]
    for piece in pieces:
        if piece == ",":
            groups.append([])
        else:
            groups[-1].append(piece)
    return groups


def _cells(pieces: list[str], width: int | None = None) -> list[str]:
    """Spaces separate values as commas do, unless the commas alone give the right number."""
    groups = _between_commas(pieces)
    cells = [_unquoted("".join(group)) for group in groups]
    words = [_unquoted(piece) for group in groups for piece in group if not piece.isspace()]
    if width is None:
        return cells if len(cells) > 1 else words or [""]
    if len(cells) == width + 1 and not cells[-1]:
        cells.pop()
    return words if len(cells) != width and (len(words) == width or len(cells) == 1) else cells


def _sparse(entries: list[str], zeros: list[str], place: str) -> list[str]:
    cells = zeros[:]
    for entry in filter(None, ("".join(group).strip() for group in _between_commas(entries))):
        found = re.fullmatch(r"([0-9]{1,9})\s+(.+)", entry)
        if not found or int(found[1]) >= len(cells):
            raise InputError(
                f"{place}: expected an index from 0 to {len(cells) - 1} and a value, not {entry!r}"
            )
        cells[int(found[1])] = _unquoted(found[2])
    return cells


def _unquoted(written: str) -> str:
    written = written.strip()
    if not re.fullmatch(_QUOTED, written):
        return written
    value = re.sub(r"\\(.)", lambda escape: _ESCAPES.get(escape[1], escape[1]), written[1:-1])
    # In quotes a question mark is a value, so it keeps them to tell it from a missing one.
    return "'?'" if value == "?" else value
