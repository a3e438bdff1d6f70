"""Turn a file, a DataFrame or an array into raw columns. A file's kind is told by its content."""

import io
import os
from collections import Counter
from typing import Any

import numpy as np
import pandas as pd

from ciaxioms.data.tables.arff import is_arff, read_arff
from ciaxioms.data.tables.delimited import read_delimited
from ciaxioms.data.tables.grid import read_grid
from ciaxioms.data.tables.options import TableOptions
from ciaxioms.data.tables.raw import RawColumn, RawTable
from ciaxioms.errors import InputError, require_choice
from ciaxioms.extras import require_extra
from ciaxioms.files import decode, label, read_bytes, tidy
from ciaxioms.garbage import rare_garbage_collection

_WORKBOOK_MARKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")


def read_raw(source: Any, options: TableOptions, quiet: bool = False) -> RawTable:
    if not isinstance(source, str | os.PathLike):
        return _from_frame(RawTable("table", quiet=quiet), _as_frame(source), options)
    table, content = RawTable(label(source), quiet=quiet), read_bytes(source)
    if content.startswith(b"PAR1") and content.endswith(b"PAR1"):
        return _from_frame(table, _read_parquet(table, content), options)
    if content.startswith(_WORKBOOK_MARKS):
        _read_workbook(table, content, options)
        return table
    text = decode(content, table.source, options.encoding)
    del content
    with rare_garbage_collection():
        (read_arff if is_arff(text) else read_delimited)(table, text, options)
    return table


def _as_frame(source: Any) -> pd.DataFrame:
    if isinstance(source, pd.DataFrame):
        return source
    if hasattr(source, "to_pandas"):
        return pd.DataFrame(source.to_pandas())
    if isinstance(source, np.ndarray | list | dict):
        try:
            return pd.DataFrame(source, copy=False)
        except ValueError as error:
            raise InputError(f"this is not a table of rows and columns: {error}") from None
    raise InputError(
        f"cannot use a {type(source).__name__}; pass a DataFrame, an array or a file's path"
    )


def _from_frame(table: RawTable, frame: pd.DataFrame, options: TableOptions) -> RawTable:
    if repeated := [name for name, count in Counter(map(str, frame.columns)).items() if count > 1]:
        raise InputError(f"{table.source}: two columns are both called {repeated[0]!r}")
    table.decimal = options.decimal or "."
    for name, values in frame.items():
        nominal = isinstance(values.dtype, pd.CategoricalDtype) or values.dtype.kind == "b"
        try:
            column = RawColumn.of(name, values, nominal)
        except (TypeError, NotImplementedError):
            raise InputError(
                f"{table.source}: the cells of {name!r} are not single values"
            ) from None
        table.columns.append(column)
    return table


def _read_parquet(table: RawTable, content: bytes) -> pd.DataFrame:
    arrow = require_extra("pyarrow", "parquet")
    try:
        return pd.read_parquet(io.BytesIO(content))
    except (arrow.ArrowException, OSError) as error:
        raise InputError(f"{table.source}: not a readable Parquet file: {error}") from None


def _read_workbook(table: RawTable, content: bytes, options: TableOptions) -> None:
    calamine = require_extra("python_calamine", "excel")
    try:
        book = calamine.CalamineWorkbook.from_filelike(io.BytesIO(content))
        sheets = {name: book.get_sheet_by_name(name) for name in book.sheet_names}
    except calamine.CalamineError as error:
        raise InputError(f"{table.source}: not a readable workbook: {error}") from None
    visible = [
        sheet.name for sheet in book.sheets_metadata if str(sheet.visible).endswith(".Visible")
    ]
    # A cover sheet or notes often come first, so take the sheet with the most cells.
    name = options.sheet or max(visible or sheets, key=lambda n: sheets[n].height * sheets[n].width)
    require_choice("sheet", name, sheets)
    if len(sheets) > 1 and not options.sheet:
        table.tell(f"of {len(sheets)} sheets, read the largest, {name!r} (--sheet overrules)")
    top = (sheets[name].start or (0, 0))[0] + 1
    rows = ([_cell_text(cell) for cell in row] for row in sheets[name].to_python())
    read_grid(table, enumerate(rows, start=top), options)


def _cell_text(cell: Any) -> str:
    if isinstance(cell, float):
        # The exponent keeps 1.234 from passing for 1234 where text cells use decimal commas.
        return str(int(cell)) if cell.is_integer() else _with_exponent(cell)
    return tidy(str(cell))


def _with_exponent(value: float) -> str:
    digits, _, exponent = f"{value:.16e}".partition("e")
    return f"{digits.replace('.', '')}e{int(exponent) - 16}"
