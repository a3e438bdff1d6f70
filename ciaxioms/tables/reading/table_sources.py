"""Turn a file, a DataFrame or an array into raw columns. A file's kind is told by its content."""

import io
import os
from collections import Counter
from typing import Any

import numpy as np
import pandas as pd

from ciaxioms.support.errors import InputError
from ciaxioms.support.extras import require_extra
from ciaxioms.support.files import MOST_TABLE_BYTES, decode, label, read_bytes
from ciaxioms.support.garbage import rare_garbage_collection
from ciaxioms.tables.reading.arff import is_arff, read_arff
from ciaxioms.tables.reading.delimited import read_delimited
from ciaxioms.tables.reading.matrices import read_tetrad_covariance
from ciaxioms.tables.reading.raw import RawColumn, RawTable, require_cells
from ciaxioms.tables.reading.table_options import TableOptions
from ciaxioms.tables.reading.workbooks import read_workbook

_WORKBOOK_MARKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")


def read_raw(source: Any, options: TableOptions, quiet: bool = False) -> RawTable:
    if not isinstance(source, str | os.PathLike):
        return _from_frame(RawTable("table", quiet=quiet), _as_frame(source), options)
    return read_content(read_bytes(source, MOST_TABLE_BYTES), label(source), options, quiet)


def read_content(content: bytes, source: str, options: TableOptions, quiet: bool) -> RawTable:
    table = RawTable(source, quiet=quiet)
    if content.startswith(b"PAR1") and content.endswith(b"PAR1"):
        return _from_frame(table, _read_parquet(table, content), options)
    if content.startswith(_WORKBOOK_MARKS):
        read_workbook(table, content, options)
        return table
    text = decode(content, table.source, options.encoding)
    del content
    if len(text) < 10**8 and read_tetrad_covariance(table, text):
        return table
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
    if named := _index_names(frame):
        table.tell(f"the index {named[0]!r} is not used; reset_index() makes it a column")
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
        size = require_extra("pyarrow.parquet", "parquet").read_metadata(io.BytesIO(content))
        require_cells(table.source, size.num_rows * size.num_columns)
        frame = pd.read_parquet(io.BytesIO(content))
    except (arrow.ArrowException, OSError) as error:
        raise InputError(f"{table.source}: not a readable Parquet file: {error}") from None
    # pandas turns the columns that were an index back into one. In the file they are columns.
    return frame.reset_index(named) if (named := _index_names(frame)) else frame


def _index_names(frame: pd.DataFrame) -> list[Any]:
    return [name for name in frame.index.names if name is not None and name not in frame.columns]
