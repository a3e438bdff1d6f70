"""Recognise a table that is a correlation or covariance matrix, and not a row for each case."""

import re
from collections.abc import Hashable
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from ciaxioms.support.errors import InputError, require_choice
from ciaxioms.support.messages import option
from ciaxioms.tables.reading.columns import parsed_column
from ciaxioms.tables.reading.grid import column_names
from ciaxioms.tables.reading.raw import RawTable
from ciaxioms.tables.reading.table_options import TableOptions

Matrix = NDArray[np.float64]


def read_tetrad_covariance(table: RawTable, text: str) -> bool:
    """Read the text if it is a number of cases, a line of names, and then a triangle or square."""
    if not re.match(r"(?i)\s*(/covariance\s+)?\d{1,12}[ \t,;]*\n", text):
        return False
    lines = enumerate(text.split("\n"), start=1)
    rows = [
        (n, re.findall(r'"[^"]*"|[^\s,;]+', line))
        for n, line in lines
        if "/cov" not in line.lower()
    ]
    (_, (cases,)), *body = [row for row in rows if row[1]]
    size, widths = len(body) - 1, [len(cells) for _, cells in body]
    if size < 2 or widths not in ([size, *range(1, size + 1)], [size] * (size + 1)):
        return False
    table.cases, names = int(cases), [name.strip('"') for name in body[0][1]]
    table.fill(
        column_names(table, names), ((n, [*c, *[""] * (size - len(c))]) for n, c in body[1:])
    )
    return True


def correlations(
    table: RawTable, options: TableOptions
) -> tuple[list[Hashable], Matrix, int] | None:
    """The chosen variables, their correlations and the rows; None for an ordinary table."""
    options = replace(options, rows=options.rows or table.cases)
    if (found := _symmetric(table, options)) is None:
        if options.rows is not None:
            raise InputError(
                f"{table.source}: {option('rows')} is for a correlation or covariance matrix, and "
                f"this is "
                "not a symmetric square of numbers with a positive diagonal"
            )
        return None
    if options.rows is None:
        raise InputError(
            f"{table.source}: this is a correlation or covariance matrix; say with "
            f"{option('rows')} how "
            "many cases it was computed from"
        )
    names, matrix = found
    place = {str(name): index for index, name in enumerate(names)}
    for name in (*options.columns, *options.drop):
        require_choice("column", name, place)
    kept = [place[name] for name in options.columns or place if name not in options.drop]
    scale = np.sqrt(matrix.diagonal())
    correlation = (matrix / np.outer(scale, scale))[np.ix_(kept, kept)]
    if len(kept) < 2:
        raise InputError(f"{table.source}: at least two variables are needed")
    if np.linalg.eigvalsh(correlation)[0] <= 0:
        raise InputError(
            f"{table.source}: the matrix is not positive definite, as happens when it is rounded "
            "too far, or when its cells come from different cases"
        )
    table.tell(f"read as the correlations of {options.rows:,} rows; the test is fisher-z")
    return [names[index] for index in kept], correlation, options.rows


def _symmetric(table: RawTable, options: TableOptions) -> tuple[list[Hashable], Matrix] | None:
    """It may have row labels, and either of its triangles may be left empty."""
    size = len(table.columns[0].codes) if table.columns else 0
    if size < 2 or not size <= len(table.columns) <= size + 2:
        return None
    parsed = (parsed_column(each, options.missing_marks, table.decimal) for each in table.columns)
    columns = [each for each in parsed if not each.missing[each.codes].all()]
    if len(columns) not in (size, size + 1):
        return None
    by_name = {str(each.name): each for each in columns}
    row_labels = (list(map(str, each.labels[each.codes])) for each in columns)
    labelled = next((each for each in row_labels if len(by_name.keys() & each) == size), None)
    columns = [by_name[name] for name in labelled] if labelled else columns[-size:]
    names, cells = (
        [each.name for each in columns],
        np.array([each.numbers[each.codes] for each in columns]),
    )
    matrix = np.where(np.isnan(cells), cells.T, cells)
    symmetric = np.isfinite(matrix).all() and np.allclose(matrix, matrix.T, rtol=1e-3, atol=0)
    if not (symmetric and (matrix.diagonal() > 0).all()):
        return None
    # A few rows of small whole numbers can be symmetric by chance.
    if labelled or options.rows is not None or (matrix != matrix.round()).any():
        return names, (matrix + matrix.T) / 2
    return None
