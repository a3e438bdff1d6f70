"""Keep users' text as text in the formats that we write."""

import csv
import html
import io
import re
import textwrap
import unicodedata
from collections.abc import Container, Iterable, Sequence

_FORMULA_START = re.compile(r"'*(\s*[=+\-@]|[\t\r])")

NUMBER = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?")
_NOT_XML = re.compile("[\0-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_LATEX = {"\\": r"{\backslash}", "~": r"{\sim}", "^": r"{\hat{}}", "-": r"\text{-}"}


def spreadsheet_text(value: object) -> str:
    """A CSV cell that no spreadsheet will run.

    >>> spreadsheet_text("=1+1"), spreadsheet_text(-2.5), spreadsheet_text(None)
    ("'=1+1", '-2.5', '')
    """
    text = "" if value is None or value != value else str(value)
    return f"'{text}" if _FORMULA_START.match(text) and not NUMBER.fullmatch(text) else text


def from_spreadsheet(cell: str) -> str:
    """Undo `spreadsheet_text`.

    >>> from_spreadsheet("'=1+1"), from_spreadsheet("'tis")
    ('=1+1', "'tis")
    """
    return cell[1:] if cell.startswith("'") and spreadsheet_text(cell[1:]) == cell else cell


def visible(text: str) -> str:
    r"""With a symbol in place of each character that XML cannot hold.

    >>> visible("a\x01b")
    'a␁b'
    """
    return _NOT_XML.sub(lambda found: chr(min(0x2400 + ord(found[0]), 0xFFFD)), text)


def csv_text(rows: Iterable[Iterable[object]]) -> str:
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(map(spreadsheet_text, row) for row in rows)
    return text.getvalue()


def markdown_text(value: object) -> str:
    r"""
    >>> print(markdown_text("<b>*x*</b>"))
    \<b\>\*x\*\</b\>
    """
    return re.sub(r"[\\`*_\[\]<>|&$~]", r"\\\g<0>", " ".join(str(value).split()))


def latex_name(name: str) -> str:
    r"""A name in mathematics mode, for both LaTeX and MathJax.

    >>> print(latex_name("X12"), latex_name("a_b %"))
    X_{12} \mathit{a\_b\ \%}
    """
    if indexed := re.fullmatch(r"([A-Za-z])([0-9]*)", name):
        return f"{indexed[1]}_{{{indexed[2]}}}" if indexed[2] else name
    return rf"\mathit{{{''.join(map(_latex_character, name))}}}"


def latex_lines(prose: str) -> list[str]:
    r"""Sentences in mathematics mode, broken into lines. A word with symbols is set as a name.

    >>> print(*latex_lines("Under my_own.lp, try --all"))
    \text{Under }\mathit{my\_own{.}lp{,}}\text{ try -}\text{-all}
    """
    lines = []
    for line in textwrap.wrap(prose, 72, break_on_hyphens=False):
        pieces = re.split(r"(\S*[^A-Za-z0-9\s.,:;'()?-]\S*)", line)
        # LaTeX would join two hyphens into a dash.
        texts = [rf"\text{{{each}}}".replace("--", r"-}\text{-") * bool(each) for each in pieces]
        texts[1::2] = map(latex_name, pieces[1::2])
        lines.append("".join(texts))
    return lines


def _latex_character(character: str) -> str:
    if character in _LATEX:
        return _LATEX[character]
    if character in "_%&#${}":
        return "\\" + character
    if character.isspace() or not character.isprintable():
        return "\\ "
    if character.isascii():
        return character if character.isalnum() else f"{{{character}}}"
    greek = re.fullmatch(r"GREEK SMALL LETTER (\w+)", unicodedata.name(character, ""))
    if greek and greek[1] != "OMICRON":
        return f"{{\\{greek[1].lower().replace('lamda', 'lambda')}}}"
    return rf"\textit{{{character}}}"


def dot_string(text: str) -> str:
    """A quoted Graphviz string in which backslashes and entities mean nothing."""
    escaped = text.replace("\\", "\\\\").replace('"', '\\"').replace("&", "&amp;")
    return '"' + escaped.replace("\n", "\\n") + '"'


def markdown_table(header: Sequence[object], rows: Iterable[Sequence[object]]) -> str:
    def line(cells: Iterable[object]) -> str:
        return f"| {' | '.join(map(markdown_text, cells))} |"

    return "\n".join([line(header), "|" + "---|" * len(header), *map(line, rows)])


def aligned(rows: Sequence[Sequence[str]]) -> list[str]:
    """The lines of a plain table, with each column flush right."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return ["  ".join(map(str.rjust, row, widths)) for row in rows]


def preformatted(*lines: str) -> str:
    return "<pre>" + html.escape("\n".join(lines)) + "</pre>"


def html_table(
    header: Sequence[str], rows: Sequence[Sequence[str]], marked: Container[tuple[int, int]]
) -> str:
    """The ``marked`` cells, by row and column, stand out on a light page and on a dark one."""
    mark = ' style="background: #ffd9a8; color: black; font-weight: bold"'
    body = (
        "".join(
            f"<td{mark * ((r, c) in marked)}>{html.escape(cell)}</td>" for c, cell in enumerate(row)
        )
        for r, row in enumerate(rows)
    )
    head = "".join(f"<th>{html.escape(name)}</th>" for name in header)
    return f"<table><tr>{head}</tr>{''.join(f'<tr>{each}</tr>' for each in body)}</table>"


def caption(text: str) -> str:
    """A paragraph in which a notebook will not take dollar signs for mathematics."""
    opening = '<p class="tex2jax_ignore" style="max-width: 26em">'
    return f"{opening}{html.escape(text)}</p>" if text else ""
