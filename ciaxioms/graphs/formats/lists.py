"""Graphs as rows of cells: adjacency lists, edge lists, matrices, SIF and TGF."""

import csv
import re
from collections import Counter
from collections.abc import Iterator

from ciaxioms.graphs.formats.edge_tables import Row, read_as_table
from ciaxioms.graphs.formats.sketch import Sketch
from ciaxioms.statements.named import QUOTED_NAME, unquote
from ciaxioms.support.escaping import ADJACENCY_MARK, from_spreadsheet

_TOKEN = re.compile(rf'(?P<quoted>{QUOTED_NAME})|(?P<comment>#.*)|[^\s#"“”]+|(?P<stray>\S)')
#: Signs that a line is in some other format, and would silently be read as the wrong graph.
_FOREIGN = re.compile(r"[,;{}\[\]<>=|]|:$")
_ATTRIBUTES = re.compile(r"\s\{(?:'.*)?\}\s*$")  # as networkx writes them after an edge
_SIF_RELATIONS = {"pp", "pd", "pr", "rc", "cr", "gl", "pm", "mp", "interacts", "interacts-with"}


def heading_separator(text: str) -> str | None:
    """If it starts as an edge list does, what parts its cells. They may then hold any symbol."""
    found = re.match(r'(?i)\s*"?(?:source|from|parent)"? *([,;\t]) *"?(target|to|child)\b', text)
    return found and found[1]


def read_list(sketch: Sketch, text: str, suffix: str) -> None:
    lines = text.split("\n")
    if suffix == ".tgf" or _is_tgf(lines):
        _read_tgf(sketch, lines)
        return
    marked = text.startswith(ADJACENCY_MARK)
    separator = None if marked else heading_separator(text) or _separator(lines, suffix)
    rows = list(_cells(sketch, lines, separator) if separator else _words(sketch, lines))
    sketch.line = None
    bare = '"' not in text
    if not rows or marked:
        _read_adjacency(sketch, rows)
    elif suffix == ".sif" or _is_sif(rows):
        _read_adjacency(sketch, [(line, [cells[0], *cells[2:]]) for line, cells in rows])
    elif bare and _is_hyphenated(rows):
        sketch.tell("a-b is read as an edge; a name with a hyphen goes in double quotes")
        pairs = ((line, cell.split("-")) for line, cells in rows for cell in cells if cell)
        _read_adjacency(sketch, list(pairs))
    elif _names_earlier_rows(rows) or not read_as_table(sketch, rows, separator):
        _read_adjacency(sketch, rows)


def _read_adjacency(sketch: Sketch, rows: list[Row]) -> None:
    for sketch.line, cells in rows:
        variable, *neighbours = filter(None, cells) if any(cells) else cells
        sketch.add([variable])
        if any(neighbours.count(digit) > 1 for digit in "01"):
            sketch.fail("this looks like a row of an adjacency matrix, but the rest is not square")
        for neighbour in neighbours:
            sketch.join(variable, neighbour)


def _names_earlier_rows(rows: list[Row]) -> bool:
    """Whether it is laid out as we save a graph: each variable once, with earlier neighbours."""
    earlier: set[str] = set()
    for _, (variable, *neighbours) in rows:
        if variable in earlier or not earlier.issuperset(neighbours):
            return False
        earlier.add(variable)
    return True


def _separator(lines: list[str], suffix: str) -> str | None:
    """The character between the cells of a table, or None for names between spaces."""
    filled = (line for line in lines[:1000] if line.strip() and not line.lstrip().startswith("#"))
    sample = [re.sub(rf'{QUOTED_NAME}|".*', "q", _ATTRIBUTES.sub("", line)) for line in filled]
    sample = [line.partition(" #")[0] for line in sample]
    for separator in ";,":
        share = sum(separator in line for line in sample) / max(len(sample), 1)
        if share == 1 or (share >= 0.5 and suffix == ".csv"):
            return separator
    # Tabs may also stand among spaces, as in a list that was lined up by hand.
    widths = {line.count("\t") for line in sample}
    tabular = suffix in (".tsv", ".csv", ".sif") or (len(widths) == 1 and "adj" not in suffix)
    return "\t" if tabular and widths - {0} else None


def _cells(sketch: Sketch, lines: list[str], separator: str) -> Iterator[Row]:
    ended = (line + "\n" for line in lines)
    reader = csv.reader(ended, delimiter=separator, skipinitialspace=True)
    try:
        for cells in reader:
            stripped = [from_spreadsheet(cell.strip()) for cell in cells]
            line = lines[reader.line_num - 1].lstrip()
            if any(stripped) and not line.startswith(("#", "sep=")):
                if "\n" in "".join(cells) and "".join(lines).count('"') % 2:
                    raise csv.Error("a quotation mark is not closed")
                yield reader.line_num, stripped
    except csv.Error as error:
        sketch.line = reader.line_num
        sketch.fail(str(error))


def _words(sketch: Sketch, lines: list[str]) -> Iterator[Row]:
    for sketch.line, line in enumerate(lines, start=1):
        names = []
        for token in _TOKEN.finditer("" if line.startswith("% ") else _ATTRIBUTES.sub("", line)):
            if token["stray"]:
                sketch.fail("a quotation mark is not closed")
            if token["quoted"]:
                names.append(unquote(token[0]))
            elif not token["comment"]:
                if _FOREIGN.search(token[0]):
                    sketch.fail(
                        f"unexpected {token[0][:40]!r}. A line is a variable, then its neighbours, "
                        "separated by spaces; put a name with punctuation in double quotes"
                    )
                names.append(token[0])
        if names:
            yield sketch.line, names


def _is_hyphenated(rows: list[Row]) -> bool:
    """Whether ``a-b`` is an edge. In ``IL-6 TNF-a`` it is a name."""
    cells = [cell for _, row in rows for cell in row if cell]
    pairs = [cell.split("-") for cell in cells if re.fullmatch(r"[\w.]+-[\w.]+", cell)]
    if not pairs or all(len(row) == 1 for _, row in rows):
        return bool(pairs) and all(cell.count("-") < 2 and all(cell.split("-")) for cell in cells)
    lefts, rights = map(set, zip(*pairs, strict=True))
    terse = all(len(end) == 1 or end.isdigit() for end in lefts | rights)
    return len(pairs) == len(cells) and bool(terse or lefts & rights)


def _is_sif(rows: list[Row]) -> bool:
    relations = Counter(cells[1] for _, cells in rows if len(cells) > 1)
    three = all(len(cells) != 2 and cells[0] not in relations for _, cells in rows)
    return three and bool(relations) and relations.keys() <= _SIF_RELATIONS


def _is_tgf(lines: list[str]) -> bool:
    """Numbered nodes, a line with only #, then edges between those numbers."""
    filled = [line.split() for line in lines if line.strip()]
    if filled.count(["#"]) != 1:
        return False
    split = filled.index(["#"])
    numbers = {cells[0] for cells in filled[:split]}
    edges = filled[split + 1 :]
    labelled = any(cells[1:] and cells[1] not in numbers for cells in filled[:split])
    joined = all(len(cells) > 1 and numbers.issuperset(cells[:2]) for cells in edges)
    return labelled and joined and len(numbers) == split and all(map(str.isdigit, numbers))


def _read_tgf(sketch: Sketch, lines: list[str]) -> None:
    labels, in_edges = {}, False
    for sketch.line, line in enumerate(lines, start=1):
        cells = line.split(maxsplit=2 if in_edges else 1)
        if cells == ["#"]:
            in_edges = True
        elif cells and not in_edges:
            sketch.add(cells[:1])
            labels[cells[0]] = cells[-1].strip()
        elif len(cells) == 1 or not labels.keys() >= set(cells[:2]):
            sketch.fail("an edge of a TGF file needs two of the nodes above the #")
        elif cells:
            sketch.join(cells[0], cells[1])
    sketch.tell("read as TGF, with undirected edges")
    sketch.rename(labels)
