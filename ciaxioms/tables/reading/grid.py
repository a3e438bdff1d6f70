"""Find the table in rows of text: past any title, with or without a header."""

from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import chain, islice

from ciaxioms.statements.named import require_short
from ciaxioms.support.errors import InputError, LimitError, counted
from ciaxioms.support.escaping import from_spreadsheet
from ciaxioms.support.messages import option
from ciaxioms.support.numbers import detect_decimal, parse_number
from ciaxioms.tables.reading.raw import RawTable, Row
from ciaxioms.tables.reading.table_options import TableOptions

SAMPLE_ROWS, MOST_COLUMNS = 500, 100_000
_TOTALS = ("total", "totals", "grand total", "sum", "mean", "average")


def read_grid(
    table: RawTable, rows: Iterable[Row], options: TableOptions, separator: str | None = None
) -> None:
    filled = _without_blanks(table, (row for row in rows if row[0] > (options.skip or 0)))
    sample = [
        (line, [cell.strip() for cell in cells]) for line, cells in islice(filled, SAMPLE_ROWS)
    ]
    if not sample:
        raise InputError(f"{table.source}: the table is empty")
    width = Counter(len(cells) for _, cells in reversed(sample)).most_common(1)[0][0]
    _allow_for_row_names(sample, width, options)
    if options.skip is None:
        sample = _without_title(table, sample, width, options)

    every_cell = chain.from_iterable(cells for _, cells in sample)
    table.decimal = options.decimal or detect_decimal(every_cell, separator)
    if table.decimal == "," and not options.decimal:
        table.tell(f"the decimal mark is a comma ({option('decimal')} overrules)")

    has_header = options.header
    if has_header is None:
        has_header = (table.quoted_header and sample[0][0] == 1) or _has_header(sample, options)
    line, header = sample.pop(0) if has_header else (0, [])
    if options.header is None and has_header:
        table.tell(f"line {line} names the columns ({option('header', False)} overrules)")
    elif options.header is None:
        table.tell(
            f"no header, so the columns are V1 to V{width} ({option('header', True)} overrules)"
        )
    while header and not header[-1] and len(header) > width:
        header.pop()
    names = column_names(table, header or [""] * width)
    table.first_is_unnamed = any(header) and not header[0]
    body = _without_footer(table, chain(sample, filled), len(names))
    table.fill(
        names, well_formed(table, _without_repeats(table, body, header), len(names), options)
    )


def column_names(table: RawTable, written: list[str]) -> list[str]:
    """Names that are distinct and on one line."""
    names: dict[str, None] = {}
    if len(written) > MOST_COLUMNS:
        raise LimitError(f"{table.source}: a table can have at most {MOST_COLUMNS:,} columns")
    for number, cell in enumerate(written, start=1):
        try:
            cell = from_spreadsheet(require_short(cell))
        except InputError as error:
            raise InputError(f"{table.source}: column {number}: {error}") from None
        visible = "".join(each if each >= " " else " " for each in cell)
        name = wanted = " ".join(visible.split()) or f"V{number}"
        while name in names:
            name = f"{name}_{number}"
        if name != wanted:
            table.tell(f"column {number} is also called {wanted!r}, so it becomes {name!r}")
        names[name] = None
    return list(names)


def well_formed(
    table: RawTable, rows: Iterable[Row], width: int, options: TableOptions, hidden: int = 0
) -> Iterator[Row]:
    """``hidden`` cells at the end of each row were added by the reader."""
    bad = []
    for line, cells in rows:
        if len(cells) == width:
            yield line, cells
        elif len(cells) > width and not "".join(cells[width:]).strip():
            yield line, cells[:width]
        elif options.skip_bad_rows:
            bad.append(line)
        else:
            raise InputError(
                f"{table.source}:{line}: this row has {counted(len(cells) - hidden, 'cell')} and "
                f"the table has {width - hidden} columns. Mend it, or pass "
                f"{option('skip_bad_rows', True)}"
            )
    _tell_skipped(table, bad, "with the wrong number of cells")


def _tell_skipped(table: RawTable, lines: list[int], why: str) -> None:
    if lines:
        listed = ", ".join(map(str, lines[:5])) + (", ..." if len(lines) > 5 else "")
        table.tell(f"skipped {counted(len(lines), 'row')} {why} (at line {listed})")


def _without_blanks(table: RawTable, rows: Iterable[Row]) -> Iterator[Row]:
    blank: list[int] = []
    inside = 0
    for line, cells in rows:
        if any(map(str.strip, cells)):
            inside = len(blank)
            yield line, cells
        else:
            blank.append(line)
    _tell_skipped(table, blank[:inside], "with nothing in")


def _allow_for_row_names(sample: list[Row], width: int, options: TableOptions) -> None:
    """R's write.table leaves the column of row names out of the header."""
    first = [cells[0] for _, cells in sample[1:]]
    one_short = 1 < len(sample[0][1]) == width - 1
    if one_short and 2 < len(first) == len(set(first)) and not _has_header(sample[1:], options):
        sample[0][1].insert(0, "")


def _is_number(cell: str) -> bool:
    return parse_number(cell) is not None or parse_number(cell, ",") is not None


def _is_remark(cells: list[str], width: int) -> bool:
    """A line of prose, which a spreadsheet may have padded to the table's width."""
    return bool(cells[0].strip()) and width > 1 and not any(map(str.strip, cells[1:]))


def _without_title(
    table: RawTable, sample: list[Row], width: int, options: TableOptions
) -> list[Row]:
    usual = Counter(sum(map(bool, cells)) for _, cells in sample).most_common(1)[0][0]

    def is_title(cells: list[str]) -> bool:
        sparse = 2 * sum(map(bool, cells)) <= usual and bool(cells[0]) and not cells[-1]
        comment = cells[0].startswith(("# ", "//")) and len(cells) != width
        return len(cells) < width - 1 or _is_remark(cells, width) or sparse or comment

    start = next((index for index, row in enumerate(sample) if not is_title(row[1])), 0)
    # Otherwise a line of another width is a title only if a header follows it.
    if len(sample[start][1]) != width and sample[start + 1 :]:
        start += _has_header(sample[start + 1 :], options)
    _tell_skipped(
        table, [line for line, _ in sample[:start]], f"as a title; {option('skip')} overrules"
    )
    return sample[start:]


def _has_header(sample: list[Row], options: TableOptions) -> bool:
    """A header's cells are unlike the cells below them."""
    (_, first), *body = sample
    marks, votes = options.missing_marks, 0
    counting = [[str(start + index) for index in range(len(first))] for start in (0, 1)]
    strangers = 0
    for index, cell in enumerate(first):
        below = [cells[index] for _, cells in body if len(cells) > index and cells != first]
        strangers += cell not in below
        present = [each for each in below if each not in marks]
        if cell in marks:
            continue
        if cell in below or _is_number(cell):
            votes -= 1
        elif present and all(map(_is_number, present)):
            return True
        else:
            votes += 1
    # pandas numbers the columns of an array.
    numbered = (
        len(first) > 2
        and strangers > 0
        and (first in counting or (first[1:] == counting[0][:-1] and not first[0]))
    )
    return votes > 0 or numbered


def _without_repeats(table: RawTable, rows: Iterable[Row], header: list[str]) -> Iterator[Row]:
    repeats = []
    for line, cells in rows:
        if cells == header:
            repeats.append(line)
        else:
            yield line, cells
    _tell_skipped(table, repeats, "repeating the header")


def _without_footer(table: RawTable, rows: Iterable[Row], width: int) -> Iterator[Row]:
    """Totals and notes count as a footer only if no data follows them."""
    held: list[Row] = []
    totals_are_data = False
    for line, cells in rows:
        first = cells[0].strip()
        total = not totals_are_data and first.lower().rstrip(":") in _TOTALS
        if total or (" " in first and _is_remark(cells, width)):
            held.append((line, cells))
            continue
        if held:
            totals_are_data |= any(not _is_remark(row, width) for _, row in held)
            yield from held
            held = []
        yield line, cells
    _tell_skipped(table, [line for line, _ in held], "at the end, as totals or notes")
