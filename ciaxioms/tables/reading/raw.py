"""Columns as they were found: each distinct cell once, and a small code for each row."""

from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass, field
from itertools import chain, islice
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ciaxioms.support.deadline import check_deadline
from ciaxioms.support.errors import LimitError
from ciaxioms.support.messages import logger

#: A row's line number and its cells.
Row = tuple[int, list[str]]

MOST_CELLS = 2_000_000_000
_CELLS_AT_ONCE = 250_000
_MANY_VALUES = 1_000


@dataclass
class RawColumn:
    name: Hashable
    codes: NDArray[Any]
    cells: NDArray[Any]
    #: Whether the source itself says that these are categories.
    nominal: bool = False

    @classmethod
    def of(cls, name: Hashable, values: Any, nominal: bool = False) -> "RawColumn":
        codes, cells = pd.factorize(values)
        if len(codes) and codes.min() < 0:  # asking for this at once would double the time
            codes, cells = pd.factorize(values, use_na_sentinel=False)
        return cls(name, compact(codes, len(cells)), np.asarray(cells), nominal)


@dataclass
class RawTable:
    source: str
    columns: list[RawColumn] = field(default_factory=list)
    #: The line that each row is on, if the source has lines.
    lines: NDArray[Any] | None = None
    decimal: str = "."
    #: The marks of a missing value, if the format fixes them.
    marks: frozenset[str] | None = None
    quiet: bool = False
    #: How many cases each row stands for, if the format says so.
    weights: RawColumn | None = None
    #: Whether the header's first cell is empty, as it is above row labels.
    first_is_unnamed: bool = False
    #: Whether the first line is all in quotes and the second has none, which marks a header.
    quoted_header: bool = False
    #: How many cases a covariance matrix is of, if the file says so.
    cases: int | None = None
    #: Whether the cleaned table still has missing cells.
    has_gaps: bool = False

    def tell(self, decision: str) -> None:
        if not self.quiet:
            logger.warning("%s: %s", self.source, decision)

    def place(self, row: int) -> str:
        if self.lines is None:
            return f"{self.source}, row {row + 1}"
        return f"{self.source}:{self.lines[row]}"

    def fill(self, names: Sequence[str], rows: Iterable[Row]) -> None:
        """Take rows of text a block at a time, so that a large file is never all cells at once."""
        pieces: list[list[RawColumn]] = [[] for _ in names]
        lines, rows = [np.zeros(0, int)], iter(rows)
        while block := list(islice(rows, _CELLS_AT_ONCE // len(names) + 1)):
            check_deadline()
            lines.append(np.array([line for line, _ in block]))
            flat = chain.from_iterable(row for _, row in block)
            cells = np.fromiter(flat, object, len(block) * len(names)).reshape(len(block), -1)
            for index, name in enumerate(names):
                pieces[index].append(self._shrunk(RawColumn.of(name, cells[:, index])))
        self.lines = np.concatenate(lines)
        self.columns = [_joined(name, parts) for name, parts in zip(names, pieces, strict=True)]

    def _shrunk(self, piece: RawColumn) -> RawColumn:
        """Many measurements take far less room as numbers than as text."""
        if len(piece.cells) > _MANY_VALUES and self.decimal == ".":
            numbers = pd.to_numeric(piece.cells, errors="coerce")
            if numbers.dtype.kind == "f" and np.isfinite(numbers).all():
                piece.cells = piece.cells.astype(float)
        return piece


def require_cells(source: str, cells: int) -> None:
    if cells > MOST_CELLS:
        raise LimitError(f"{source}: a table can have at most {MOST_CELLS:,} cells, not {cells:,}")


def compact(codes: NDArray[Any], count: int) -> NDArray[Any]:
    return codes.astype(np.min_scalar_type(max(count - 1, 0)))


def _joined(name: str, pieces: list[RawColumn]) -> RawColumn:
    if not pieces:
        return RawColumn(name, np.zeros(0, np.uint8), np.zeros(0, object))
    merged = RawColumn.of(name, np.concatenate([piece.cells for piece in pieces]))
    starts = np.cumsum([0, *(len(piece.cells) for piece in pieces)])
    parts = [merged.codes[start:][each.codes] for start, each in zip(starts, pieces, strict=False)]
    return RawColumn(name, np.concatenate(parts), merged.cells)
