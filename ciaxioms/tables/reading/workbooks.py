"""One sheet of a workbook.

calamine lays a sheet out as a full rectangle, so one stray cell in a far corner would take
hundreds of gigabytes. The sheets of an .xlsx file are therefore measured before any is loaded.
"""

import io
import re
import zipfile
from decimal import Decimal
from typing import Any, NamedTuple
from xml.etree import ElementTree

from ciaxioms.support.errors import InputError, LimitError, require_choice
from ciaxioms.support.extras import require_extra
from ciaxioms.support.files import MOST_TABLE_BYTES, tidy
from ciaxioms.support.messages import option
from ciaxioms.tables.reading.grid import SAMPLE_ROWS, read_grid
from ciaxioms.tables.reading.raw import RawTable
from ciaxioms.tables.reading.table_options import TableOptions

MOST_CELLS = 50_000_000
_FILLED_CELL = re.compile(rb'<(?:\w+:)?c\b[^>]*?\br="([A-Z]{1,3})([0-9]{1,9})"[^>]*(?<!/)>(?!</)')


class _Extent(NamedTuple):
    filled: int
    rectangle: int
    corner: str = ""


def read_workbook(table: RawTable, content: bytes, options: TableOptions) -> None:
    calamine = require_extra("python_calamine", "excel")
    try:
        measured = _measure_xlsx(table.source, content)
        book = calamine.CalamineWorkbook.from_filelike(io.BytesIO(content))
        name = options.sheet or _fullest(table, book, measured)
        require_choice("sheet", name, book.sheet_names)
        if name in measured and measured[name].rectangle > MOST_CELLS:
            raise LimitError(
                f"{table.source}: the sheet {name!r} reaches to {measured[name].corner}, which is "
                f"past the limit of {MOST_CELLS:,} cells; delete any stray cell far from the table"
            )
        sheet = book.get_sheet_by_name(name)
    except (calamine.CalamineError, zipfile.BadZipFile, ElementTree.ParseError, KeyError) as error:
        raise InputError(f"{table.source}: not a readable workbook: {error}") from None
    cells = sheet.to_python()
    texts = (cell for row in cells[:SAMPLE_ROWS] for cell in row if isinstance(cell, str))
    commas = options.decimal == "," or any(re.search("[0-9],[0-9]", text) for text in texts)
    rows = ([_cell_text(cell, commas) for cell in row] for row in cells)
    read_grid(table, enumerate(rows, start=(sheet.start or (0, 0))[0] + 1), options)


def _fullest(table: RawTable, book: Any, measured: dict[str, _Extent]) -> str:
    """A cover sheet or notes often come first, so take the sheet with the most cells."""

    def cells(name: str) -> int:
        if name in measured:
            return measured[name].filled
        return int((sheet := book.get_sheet_by_name(name)).height * sheet.width)

    visible = [each.name for each in book.sheets_metadata if str(each.visible).endswith(".Visible")]
    name: str = max(visible or book.sheet_names, key=cells)
    if (count := len(book.sheet_names)) > 1:
        table.tell(f"of {count} sheets, read the largest, {name!r} ({option('sheet')} overrules)")
    return name


def _measure_xlsx(source: str, content: bytes) -> dict[str, _Extent]:
    """Each sheet's extent, or nothing for another kind of workbook."""
    if not content.startswith(b"PK"):
        return {}
    archive = zipfile.ZipFile(io.BytesIO(content))
    if sum(each.file_size for each in archive.infolist()) > MOST_TABLE_BYTES:
        raise LimitError(f"{source}: it unpacks to over {MOST_TABLE_BYTES // 10**6:,} MB")
    if "xl/workbook.xml" not in archive.namelist():
        return {}
    relations = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    targets = {each.attrib["Id"]: each.attrib["Target"] for each in relations}
    extents = {}
    for sheet in ElementTree.fromstring(archive.read("xl/workbook.xml")).iterfind(".//{*}sheet"):
        for target in (targets[value] for key, value in sheet.items() if key.endswith("}id")):
            xml = archive.read("xl/" + target.lstrip("/").removeprefix("xl/"))
            extents[sheet.attrib["name"]] = _extent(xml)
    return {name: extent for name, extent in extents.items() if extent.filled}


def _extent(xml: bytes) -> _Extent:
    filled, columns, rows = 0, set(), set()
    for cell in _FILLED_CELL.finditer(xml):
        filled += 1
        columns.add(cell[1].decode())
        rows.add(int(cell[2]))
    if not filled:
        return _Extent(0, 0)
    number = {
        name: sum((ord(c) - 64) * 26**k for k, c in enumerate(name[::-1])) for name in columns
    }
    width = max(number.values()) - min(number.values()) + 1
    corner = f"{max(number, key=number.__getitem__)}{max(rows)}"
    return _Extent(filled, width * (max(rows) - min(rows) + 1), corner)


def _cell_text(cell: Any, commas: bool) -> str:
    if not isinstance(cell, float):
        return tidy(str(cell))
    if cell.is_integer():
        return str(int(cell))
    if not commas:
        return repr(cell)
    # The exponent keeps 1.234 from passing for 1234 where text cells use decimal commas.
    sign, digits, exponent = Decimal(repr(cell)).as_tuple()
    return f"{'-' * sign}{''.join(map(str, digits))}e{exponent}"
