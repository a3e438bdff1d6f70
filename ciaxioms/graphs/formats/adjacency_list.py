"""Adjacency lists: on each line a variable, then its neighbours."""

import re

from ciaxioms.graphs.formats import arrows
from ciaxioms.graphs.formats.rows import Row, number, rows_if_any, rows_of, separator_of, words
from ciaxioms.graphs.formats.sketch import Details, Format, Sketch, saved_mark
from ciaxioms.graphs.graph import Graph
from ciaxioms.statements import quote
from ciaxioms.support.errors import InputError
from ciaxioms.support.messages import option

#: The first line that version 0.2 gave a list with a hyphen in it.
_EARLIER_MARK = "# Each variable, then its neighbours.\n"
_HYPHENATED = re.compile(r"[\w.]+-[\w.]+")


def read(sketch: Sketch, text: str) -> None:
    is_table = separator_of(text) in (",", ";") and "adj" not in sketch.suffix
    if is_table or sketch.suffix in (".csv", ".tsv"):
        rows = [(line, list(filter(None, row))) for line, row in rows_of(sketch, text)]
    else:
        rows = list(words(sketch, text, strict=sketch.guessed))
    sketch.line = None
    if sketch.guessed and not is_as_we_save_it(text):
        _require_nothing_likelier(sketch, rows)
    if sketch.guessed and _hyphenated(rows) and '"' not in text:
        sketch.guess("variables with hyphens in their names", "If a-b is an edge", "hyphens")
    elif sketch.guessed and rows and all(len(row) == 2 for _, row in rows):
        sketch.guess("undirected edges, one a line", "If they are arrows", "arcs")
    elif sketch.guessed and rows and all(len(row) == 3 and row[2].isdigit() for _, row in rows):
        sketch.guess("an adjacency list", "If the third numbers are weights", "edges")
    for sketch.line, (variable, *neighbours) in rows:
        sketch.add([variable])
        for neighbour in neighbours:
            sketch.join(variable, neighbour)


def _require_nothing_likelier(sketch: Sketch, rows: list[Row]) -> None:
    anyway = f"to read it as an adjacency list, pass {option('graph_format', 'adjacency')}"
    first, *rest = [row for _, row in rows] or [[]]
    others = {cell for row in rest for cell in row}
    counts = [int(cell) for cell in first if cell.isdecimal() and len(cell) < 10]
    if rest and len(counts) == len(first) <= 2 and all(map(str.isdecimal, others)):
        numbered = max(map(int, others)) <= counts[0] < 2 * len(others) and len(rest) > 1
        links = (len(rest), sum(map(len, rest)) / 2)
        if numbered and (counts[-1] in links if counts[1:] else first[0] not in others):
            sketch.line = rows[0][0]
            sketch.fail(
                f"this line looks like counts of variables or edges. Delete it, or {anyway}"
            )
    middles = {tuple(row[1:-1]) for _, row in rows}
    if rest and len(middles) == 1 and re.fullmatch(r"[a-z_-]{4,}", " ".join(*middles)):
        sketch.fail(
            f"every line has {first[1]!r} in the middle. If that names the kind of edge, pass "
            f"{option('graph_format', 'sif')} or {option('graph_format', 'sif-arcs')}; {anyway}"
        )
    for sketch.line, row in rows:
        names = row[1:]
        if not all(map(_has_paired_brackets, row)):
            sketch.fail(f"this line fits no format: it has a lone bracket; {anyway}")
        if len(set(names)) < len(names) or any("." in c and number(c) is not None for c in row):
            sketch.fail(
                "this line fits no format: it looks like a row of a table, but the file is "
                f"neither a square matrix nor a list of edges; {anyway}"
            )
    sketch.line = None


def _has_paired_brackets(name: str) -> bool:
    return all(
        name.count(opening) == name.count(closing) for opening, closing in ("()", "[]", "{}")
    )


def is_as_we_save_it(text: str) -> bool:
    """Each variable once, with earlier neighbours. Such files were saved with no mark."""
    earlier: set[str] = set()
    try:
        for _, (variable, *neighbours) in words(Sketch(""), text, strict=True):
            if variable in earlier or not earlier.issuperset(neighbours):
                return False
            earlier.add(variable)
    except InputError:
        return False
    return text.startswith(_EARLIER_MARK) or not (text.startswith("#") or _joined_by_hyphens(text))


def write(graph: Graph, details: Details) -> str:
    """Each variable with its earlier neighbours, so that reading it back keeps the order."""
    if graph.directed:
        return arrows.write(graph, details)
    place, around = graph.numbers, graph.around["--"]
    rows = ([v, *(each for each in around.get(v, ()) if place[each] < place[v])] for v in place)
    lines = (" ".join(quote(str(name)) for name in row) for row in rows)
    return "\n".join([*saved_mark(graph, "adjacency", "#"), *lines, ""])


def _hyphenated(rows: list[Row]) -> bool:
    """Whether every cell could be an edge."""
    return bool(rows) and all(_HYPHENATED.fullmatch(c) for _, row in rows for c in row if c)


def _joined_by_hyphens(text: str) -> bool:
    """In ``a-b b-c`` the hyphens are edges. In ``IL-6 TNF-a`` and ``Q-1 Q-2`` they are not."""
    rows = rows_if_any(text)
    cells = [cell for _, row in rows for cell in row if cell]
    pairs = [cell.split("-") for cell in cells if _HYPHENATED.fullmatch(cell)]
    if '"' in text or not pairs or len(set(cells)) < len(cells):
        return False
    if len(pairs) < len(cells) and any(len(row) > 1 for _, row in rows):
        return False
    lefts, rights = map(set, zip(*pairs, strict=True))
    return bool(lefts & rights) or all(len(end) == 1 and end.isalpha() for end in lefts | rights)


def read_hyphens(sketch: Sketch, text: str) -> None:
    if sketch.guessed:
        sketch.guess("edges written as a-b", "If those are names", "adjacency")
    rows = rows_of(sketch, text)
    for sketch.line, row in rows:
        for cell in filter(None, row):
            if not all(ends := cell.split("-")) or len(ends) > 2:
                sketch.fail(f"expected a name, or an edge such as a-b, not {cell[:40]!r}")
            sketch.add(ends)
            if ends[1:]:
                sketch.join(ends[0], ends[1])


_EXTENSIONS = ".adj", ".adjlist"
ADJACENCY = Format("adjacency", "an adjacency list", read, None, _EXTENSIONS, False, write)
HYPHENS = Format("hyphens", "edges such as a-b", read_hyphens, _joined_by_hyphens, (), False)
