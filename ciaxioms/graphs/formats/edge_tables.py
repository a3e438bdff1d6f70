"""Recognise an adjacency matrix, or an edge list with a heading or weights."""

import re
from collections import Counter
from itertools import combinations

from ciaxioms.graphs.formats.sketch import Sketch
from ciaxioms.support.numbers import parse_number

#: A line's number and its cells.
Row = tuple[int, list[str]]

_ARROW_HEADINGS = [("parent", "child"), ("cause", "effect")]
_EDGE_HEADINGS = [
    *[("source", "target"), ("from", "to"), ("src", "dst"), ("src", "dest"), ("tail", "head")],
    *[
        ("source", "destination"),
        ("origin", "destination"),
        ("start", "end"),
        ("node", "neighbour"),
    ],
    *[("node", "neighbor"), ("fromnode", "tonode"), ("sourcenode", "targetnode")],
]
_NUMBERED_HEADING = re.compile(r"(node|vertex|var|variable|gene|protein|name|id|item|col)[12ab]")
_LONGEST_TITLE = 5
_WORDS = {"true": 1.0, "false": 0.0}


def _number(cell: str) -> float | None:
    value = _WORDS.get(cell.lower(), parse_number(cell))
    return parse_number(cell, ",") if value is None else value


def read_as_table(sketch: Sketch, rows: list[Row], separator: str | None) -> bool:
    """Read the rows if they are a matrix or an edge list, which may have a title above it."""
    width = max(
        place for _, cells in rows for place, cell in enumerate(cells, 1) if cell or place < 2
    )
    rows = [(line, cells[:width]) for line, cells in rows]
    for top, (line, cells) in enumerate(rows[:_LONGEST_TITLE]):
        if _read_matrix(sketch, rows[top:]) or (
            (not top or _end_columns(_heading(cells), rows[top:]))
            and (top or not separator or any(cells[1:]))
            and _read_edge_table(sketch, rows[top:], separator in (",", ";"))
        ):
            if top:
                sketch.tell(f"skipped what is above line {line}, as a title")
            return True
        if not separator or any(cells[1:]):
            break
    return False


def _heading(cells: list[str]) -> list[str]:
    return [re.sub(r"[\W_]", "", cell).lower() for cell in cells]


def _read_matrix(sketch: Sketch, rows: list[Row]) -> bool:
    """Read the rows if they are a square of numbers, with or without names along its sides."""
    if (found := _matrix([cells for _, cells in rows])) is None:
        return False
    names, values = found
    if len(set(names)) < len(names):
        sketch.fail("two rows of the adjacency matrix have the same name")
    pairs = list(combinations(range(len(names)), 2))
    directed = any(bool(values[x][y]) != bool(values[y][x]) for x, y in pairs)
    meaning = (
        "an arrow from its row to its column, as it is not symmetric" if directed else "an edge"
    )
    sketch.tell(f"read as an adjacency matrix: a nonzero cell off the diagonal is {meaning}")
    sketch.add(names)
    for pair in pairs:
        for x, y in (pair, pair[::-1]) if directed else (pair,):
            if values[x][y]:
                sketch.join(names[x], names[y], directed)
    return True


def _matrix(rows: list[list[str]]) -> tuple[list[str], list[list[float]]] | None:
    for has_header in (True, False):
        body = rows[has_header:]
        size, widths = len(body), {len(cells) for cells in body}
        if size < 2 or widths not in ({size}, {size + 1}):
            continue
        labels = [cells[0] for cells in body] if widths == {size + 1} else None
        header = rows[0][-size:] if has_header else None
        numbers = [[_number(cell or "0") for cell in cells[-size:]] for cells in body]
        values = [[each for each in row if each is not None] for row in numbers]
        if any(len(row) < size for row in values) or len(rows[0]) - size not in (0, 1):
            continue
        if header and len(rows[0]) > size and _number(rows[0][0]) is not None:
            continue  # the corner of a header is a word, or empty
        if header and labels and sorted(header) == sorted(labels):
            return labels, [[row[header.index(name)] for name in labels] for row in values]
        if _is_plainly_a_matrix(values) and len(set(header or labels or range(size))) == size:
            if size == 2 and (header or labels):  # "source target" above two edges, perhaps
                continue
            return labels or header or [str(number) for number in range(size)], values
    return None


def _is_plainly_a_matrix(values: list[list[float]]) -> bool:
    """Without names on both sides, the numbers might be the names of an adjacency list."""
    cells = [each for row in values for each in row]
    symmetric = values == [list(column) for column in zip(*values, strict=True)]
    diagonal = {row[place] for place, row in enumerate(values)}
    if set(cells) <= {0, 1}:
        return len(values) > 2 or symmetric
    return diagonal == {0} or (symmetric and not all(map(float.is_integer, cells)))


def _read_edge_table(sketch: Sketch, rows: list[Row], is_table: bool) -> bool:
    """Read the rows if each is one edge. Cells after the first two may then be anything."""
    header = _heading(rows[0][1])
    named = _end_columns(header, rows)
    first, second = named or (0, 1)
    has_header = bool(named) or _has_unknown_header(rows)
    body = rows[has_header:]
    weighted = _has_weights(sketch, body) if not has_header else len(header) > 2
    if not (has_header or weighted):
        if is_table and len(rows) > 1 and {len(cells) for _, cells in rows} == {2}:
            sketch.tell(f"read as an edge list with no heading, so line {rows[0][0]} is an edge")
        elif is_table and len(rows) > 3 and min(sum(map(bool, cells)) for _, cells in rows) > 2:
            sketch.fail("an edge list with more than two columns needs the heading source,target")
        return False
    if has_header and not named and len(header) > 3:
        sketch.fail(
            "name the two columns of an edge source and target; a table of data is no graph"
        )
    header = header if has_header else ["", "", "weight"]
    directed = (header[first], header[second]) in _ARROW_HEADINGS
    told = [f"line {rows[0][0]} is its heading"] * has_header + [
        "other cells are ignored"
    ] * weighted
    sketch.tell(
        "; ".join([f"read as a list of {'arrows' if directed else 'undirected edges'}", *told])
    )
    for sketch.line, cells in body:
        details = dict(zip(header, cells, strict=False))
        ends = [cells[place] for place in (first, second) if place < len(cells) and cells[place]]
        if has_header and any(cells[max(len(header), 2) :]) and not is_table:
            sketch.fail(
                "this row has more cells than the heading; put a name with spaces in quotes"
            )
        if [end.lower() for end in ends] == ["total"] and _number(details.get("weight", "")):
            continue
        sketch.add(ends)
        if len(ends) == 2 and _number(details.get("weight", "")) != 0:
            sketch.join(ends[0], ends[1], directed or details.get("type", "").lower() == "directed")
    return True


def _end_columns(header: list[str], rows: list[Row]) -> tuple[int, int] | None:
    """The two columns that a heading names as an edge's ends, unless they recur as variables."""
    later = {cell for _, cells in rows[1:] for cell in cells}
    numbered = [each for each in header if _NUMBERED_HEADING.fullmatch(each)]
    if len(numbered) != 2 or any(cell.lower().startswith(numbered[0][:-1]) for cell in later):
        numbered = ["?", "?"]
    for one, other in (*_EDGE_HEADINGS, *_ARROW_HEADINGS, numbered):
        if one in header and other in header and one != other:
            first, second = header.index(one), header.index(other)
            if len(rows) > 1 and later.isdisjoint((rows[0][1][first], rows[0][1][second])):
                return first, second
            if (one, other) == ("source", "target") and rows[0][1][:2] == [one, other]:
                return first, second
    return None


def _has_unknown_header(rows: list[Row]) -> bool:
    """A word above a column of numbers."""
    (_, first), *body = rows
    if not body or len(first) < 2 or any(len(cells) != len(first) for _, cells in body):
        return False
    numeric = [all(_number(cells[at]) is not None for _, cells in body) for at in range(len(first))]
    worded = all(_number(cell) is None for cell in first)
    return worded and (any(numeric[2:]) or all(numeric))


def _has_weights(sketch: Sketch, rows: list[Row]) -> bool:
    """Whether the third cells are numbers that could not be neighbours."""
    long = [cells for _, cells in rows if len(cells) > 2]
    values = [_number(cells[2]) for cells in long]
    weights = [value for value in values if value is not None]
    ends = {cell for _, cells in rows for cell in cells[:2]}
    strangers = ends.isdisjoint(cells[2] for cells in long)
    if not long or len(weights) < len(long):
        fractions = any(not each.is_integer() for each in weights)
        if fractions and 2 * len(weights) > len(long) and strangers:
            sketch.line = next(line for line, cells in rows if cells[2:] and not _number(cells[2]))
            sketch.fail("the other edges have a weight, but this one's is not a number")
        return False
    if not all(cell.isdigit() for cell in ends):
        return strangers
    if not all(cells[2].isdigit() for cells in long):
        return True
    if len(long) < len(rows) or any(len(cells) > 3 for cells in long):
        return False
    starts_again = max(Counter(cells[0] for cells in long).values()) > 1
    if starts_again or any(cells[2] in cells[:2] for cells in long):
        return True
    sketch.tell(
        "read as an adjacency list; if the third numbers are weights, add the heading "
        "source target weight"
    )
    return False
