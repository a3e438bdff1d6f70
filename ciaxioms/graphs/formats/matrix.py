"""Square matrices, with or without names along their sides. Tools differ on what a cell means."""

import re
from collections.abc import Mapping
from functools import partial
from itertools import combinations

from ciaxioms.graphs.formats.rows import (
    Row,
    below_a_title,
    number,
    rows_if_any,
    rows_of,
    tell_of_title,
)
from ciaxioms.graphs.formats.sketch import CIRCLE, HEAD, TAIL, Format, Sketch
from ciaxioms.support.messages import option

Square = list[list[float]]

#: In causal-learn a cell is the mark at its row's variable. 4 and 5 are an arrow's tail and head,
#: beside a two-headed edge. In pcalg a cell is the mark at its column's variable.
_CAUSAL_LEARN = {-1: [TAIL], 1: [HEAD], 2: [CIRCLE], 4: [TAIL, HEAD], 5: [HEAD, HEAD]}
_PCALG = {1: [CIRCLE], 2: [HEAD], 3: [TAIL]}


def is_mine(text: str) -> bool:
    return any(_square(rows) for rows in below_a_title(rows_if_any(_unbracketed(text))))


def read(sketch: Sketch, text: str, meaning: str | None = None) -> None:
    rows = rows_of(sketch, _unbracketed(text))
    squares = ((kept, _square(kept, surely=not sketch.guessed)) for kept in below_a_title(rows))
    kept, found = next((each for each in squares if each[1]), (rows, None))
    if not found:
        sketch.fail("expected a square of numbers, with or without names along its sides")
    tell_of_title(sketch, rows, kept)
    names, values = found
    if len(set(names)) < len(names):
        sketch.fail("two rows of the adjacency matrix have the same name")
    sketch.add(names)
    meaning = meaning or _guessed_meaning(sketch, values)
    if meaning in ("matrix-columns", "pcalg"):
        values = _transposed(values)
    if meaning in ("causal-learn", "pcalg"):
        _link_marks(sketch, names, values, _PCALG if meaning == "pcalg" else _CAUSAL_LEARN)
        return
    sketch.directed = sketch.pairs_up_arrows = meaning != "matrix-undirected"
    for pair in combinations(range(len(names)), 2):
        for x, y in (pair, pair[::-1]):
            if values[x][y]:
                sketch.join(names[x], names[y], sketch.directed)


def _guessed_meaning(sketch: Sketch, values: Square) -> str:
    pairs = {(values[x][y], values[y][x]) for x, y in combinations(range(len(values)), 2)}
    cells, lopsided = {each for pair in pairs for each in pair} - {0}, any(a != b for a, b in pairs)
    if any(bool(a) != bool(b) for a, b in pairs):
        reading = "a matrix in which a cell is an arrow from its row to its column"
        sketch.guess(reading, "If the columns are the parents", "matrix-columns")
        return "matrix-rows"
    if cells <= _CAUSAL_LEARN.keys() and (cells == {-1} or (lopsided and not cells <= {1, 2})):
        sketch.guess("causal-learn's matrix, in which -1 is a tail, 1 an arrowhead and 2 a circle")
        return "causal-learn"
    if lopsided and cells <= {1, 2} and not pairs.isdisjoint({(1, 1), (2, 2)}):
        sketch.fail(
            "causal-learn and pcalg use 1 and 2 for opposite marks; pass "
            f"{option('graph_format', 'causal-learn')} or {option('graph_format', 'pcalg')}"
        )
    if lopsided and cells <= _PCALG.keys():
        sketch.guess("pcalg's matrix, in which 1 is a circle, 2 an arrowhead and 3 a tail")
        return "pcalg"
    reading = "a matrix in which each nonzero cell off the diagonal is an undirected edge"
    if cells == {1}:
        sketch.guess(reading, "If it is an equivalence class of directed graphs", "matrix-rows")
    else:
        sketch.guess(reading)
    return "matrix-undirected"


def _link_marks(
    sketch: Sketch, names: list[str], values: Square, marks: Mapping[int, list[str]]
) -> None:
    sketch.is_class, sketch.is_ancestral = True, marks is _PCALG
    for x, y in combinations(range(len(names)), 2):
        cells = values[x][y], values[y][x]
        at_x, at_y = (marks.get(int(c), []) if c.is_integer() else [] for c in cells)
        if any(cells) and not len(at_x) == len(at_y) > 0:
            sketch.fail(
                f"{cells[0]:g} and {cells[1]:g}, for {names[x]} and {names[y]}, are no link"
            )
        for first, second in zip(at_x, at_y, strict=True):
            sketch.link(names[x], first, second, names[y])


def _unbracketed(text: str) -> str:
    """Without the brackets with which numpy, Python and R print a matrix."""
    if re.match(r"\s*\[,1\]", text):
        return re.sub(r"\[,(\d+)\]|\[(\d+),\]", r"\1\2", text)
    if listed := re.fullmatch(r"(?s)\s*(?:array\()?\[\s*\[(.*)\]\s*\]\)?\s*", text):
        rows = re.split(r"\][\s,]*\[", listed[1])
        return "\n".join(" ".join(row.replace(",", " ").split()) for row in rows)
    return text


def _transposed(values: Square) -> Square:
    return [list(column) for column in zip(*values, strict=True)]


def _square(numbered: list[Row], surely: bool = False) -> tuple[list[str], Square] | None:
    rows = [row for _, row in numbered]
    for has_header in (True, False):
        body = rows[has_header:]
        size, widths = len(body), {len(cells) for cells in body}
        if size < 2 or widths not in ({size}, {size + 1}) or len(rows[0]) - size not in (0, 1):
            continue
        labels = [cells[0] for cells in body] if widths == {size + 1} else None
        header = rows[0][-size:] if has_header else None
        numbers = [[number(cell or "0") for cell in cells[-size:]] for cells in body]
        values = [[each for each in row if each is not None] for row in numbers]
        if any(len(row) < size for row in values):
            continue
        if header and len(rows[0]) > size and number(rows[0][0]) is not None:
            continue  # the corner of a header is a word, or empty
        if header and labels and sorted(header) == sorted(labels):
            return labels, [[row[header.index(name)] for name in labels] for row in values]
        if header and labels and all(map(str.isdigit, labels)):
            labels = None  # they only number the rows
        if not (surely or _is_plainly_a_matrix(values, named=bool(header or labels))):
            continue
        if len(set(labels or header or range(size))) == size:
            return labels or header or [str(place) for place in range(size)], values
    return None


def _is_plainly_a_matrix(values: Square, named: bool) -> bool:
    """Without names on both sides, the numbers might be the names of an adjacency list."""
    cells = [each for row in values for each in row]
    symmetric = values == _transposed(values)
    diagonal = {row[place] for place, row in enumerate(values)}
    if len(values) == 2:  # "source target" above two edges, perhaps
        return not named and diagonal == {0}
    fractions = not all(map(float.is_integer, cells))
    return set(cells) <= {0, 1} or diagonal == {0} or (symmetric and fractions)


MATRIX = Format("matrix", "a matrix", read, is_mine, (".csv", ".tsv"), declares_itself=False)
READINGS = [
    Format(name, title, partial(read, meaning=name))
    for name, title in (
        ("matrix-undirected", "a matrix of undirected edges"),
        ("matrix-rows", "a matrix whose rows are the parents"),
        ("matrix-columns", "a matrix whose columns are the parents"),
        ("causal-learn", "causal-learn's matrix"),
        ("pcalg", "pcalg's matrix of an ancestral graph"),
    )
]
