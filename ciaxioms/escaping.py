"""Keep users' text as text in the formats that we write."""

import csv
import io
import re
import unicodedata
from collections.abc import Iterable, Sequence

_FORMULA_START = re.compile(r"\s*[=+\-@]|[\t\r]")
NUMBER = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?")
_LATEX = {"\\": r"{\backslash}", "~": r"{\sim}", "^": r"{\hat{}}", "-": r"\text{-}"}


def spreadsheet_text(value: object) -> str:
    """A CSV cell that no spreadsheet will run.

    >>> spreadsheet_text("=1+1"), spreadsheet_text(-2.5), spreadsheet_text(None)
    ("'=1+1", '-2.5', '')
    """
    text = "" if value is None or value != value else str(value)
    return f"'{text}" if _FORMULA_START.match(text) and not NUMBER.fullmatch(text) else text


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
