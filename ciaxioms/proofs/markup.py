"""Take the Markdown or LaTeX off a written proof, and leave one step on each line."""

import re
from collections.abc import Iterator

from ciaxioms.statements.named import QUOTED_NAME

_ROWS = "align|alignat|aligned|array|tabular|eqnarray|gather|equation|enumerate|itemize"
_BREAK = re.compile(
    rf"""\\(?P<edge>begin|end)\{{(?:(?P<rows>{_ROWS})\*?|proof|document|center)\}}
           (?:\[[^\]]*\])?
           (?:(?<=array\}})\{{[^{{}}]*\}}|(?<=tabular\}})\{{[^{{}}]*\}}|\{{[0-9]\}})?
       | \\item\b\s*(?:\[(?P<number>[^\]]*)\])? | \\\\(?:\[[^\]]{{1,9}}\])?""",
    re.VERBOSE,
)
_PREAMBLE = re.compile(r"\s*\\(?:documentclass|usepackage|(?:re)?newcommand|maketitle)\b.*")
#: Each pattern with what replaces it, in order. The page of a problem sheet uses them too.
MARKDOWN = (
    (r"^\s*\|\s*(?:#|[Ss]tep|[Nn]o\.?)?\s*\|\s*[Ss]tatement\s*\|[A-Za-z |]+$", ""),
    (r"^(?=.*---)[\s|:-]*$", ""),
    (r"^\s*\|\s*([0-9]+)\.?\s*\|(.*)\|([^|]*)\|\s*$", r"\1. \2   \3"),
    (r"\\\|", "|"),
    (r"^\s*(?:```|~~~)\w*\s*$|\*\*|`", ""),
    (r"(^|[\s(])\*([^\s*][^*]*)\*", r"\1\2"),
    (r"^\s*[-*•+]\s+", ""),
    (r"(?:[\s,;]+|^)\(?(?:QED|qed|[Qq]\.[Ee]\.[Dd]|[∎□■])[.)]*\s*$", ""),
)
_LATEX = (
    (r"\\(?:qedhere|qed|blacksquare|square|Box|nonumber|notag|hline|noindent)\b|\\big\|\\;", ""),
    (
        r"\\(?:text\w*|emph)\{\s*((?i:not|contradiction|step [0-9]+[.:]?)|\(?[0-9]+[.):])\s*\}",
        r"\1 ",
    ),
    (r"^(.*)\\tag\*?\s*\{\(?([0-9]+)\)?\}", r"\2. \1"),
    (r"\\tag\*?", "  "),
    (r"\\q?quad\b|\\hfill\b|&\s*&", "  "),
    (r"\\(?:therefore|implies|Rightarrow|Longrightarrow)\b", " ∴ "),
    (r"^[\s&$]*\\(?:bot|lightning)\b\$?", "contradiction"),
    (r"\\[\[\]]|^[\s&]+|^[\s$]*$", ""),
    (r"^(\(?[0-9]+[.):])[\s&]+", r"\1 "),
)


def logical_lines(text: str) -> Iterator[tuple[int, str]]:
    """Each line with its number. In a LaTeX list or display, a line is an item or a row."""
    depth, row, start = 0, "", 1
    for number, line in enumerate(text.split("\n"), start=1):
        if _PREAMBLE.fullmatch(line):
            continue
        if not depth and ('"' in line or not _BREAK.search(line)):
            yield number, line  # a quoted name may have any backslashes
            continue
        line, done = re.sub(r"(?<!\\)%.*", "", line), 0
        for found in _BREAK.finditer(line):
            yield start if row.strip() else number, f"{row} {line[done : found.start()]}"
            depth = max(0, depth + bool(found["rows"]) * (1 if found["edge"] == "begin" else -1))
            row, done, start = f"{found['number']} " if found["number"] else "", found.end(), number
        row, start = f"{row} {line[done:]}", start if row.strip() else number
        if not depth:
            yield start, row
            row = ""
    yield start, row


def plain(line: str) -> str:
    """Whatever is in double quotes is a name, and stays as it is."""
    names = iter(re.findall(QUOTED_NAME, line))
    line = re.sub(QUOTED_NAME, "\0", line.replace("\0", "\ufffd"))
    for pattern, replacement in (*MARKDOWN, *_LATEX):
        line = re.sub(pattern, replacement, line)
    return re.sub("\0", lambda _: next(names), line)
