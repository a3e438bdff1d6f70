"""Pajek's networks. networkx's reader takes comments for variables, and has no lists."""

import re

from ciaxioms.graphs.formats.rows import number
from ciaxioms.graphs.formats.sketch import MOST_VARIABLES, Format, Sketch

_WORD = re.compile(r'"((?:[^"\\]|\\.)*+)"|(\S+)')
#: A project file also has values for the vertices, which say nothing about links.
_VALUES = ("partition", "vector", "permutation", "cluster", "hierarchy")
_LINKS = ("arcs", "edges", "arcslist", "edgeslist", "matrix")


def read(sketch: Sketch, text: str) -> None:
    labels: dict[str, str] = {}
    section, matrix = "", list[str]()
    for sketch.line, line in enumerate(map(str.strip, text.split("\n")), start=1):
        words = [quoted.replace('\\"', '"') or bare for quoted, bare in _WORD.findall(line)]
        if not line or line.startswith("%"):
            continue
        if line.startswith("*"):
            section = _opened(sketch, section, words)
        elif section == "vertices":
            labels[_vertex(sketch, words[0])] = "".join(words[1:2]) or words[0]
        elif section == "matrix":
            matrix += words
        elif section in _LINKS:
            first, *others = (
                _vertex(sketch, w) for w in (words if "list" in section else words[:2])
            )
            if not others and "list" not in section:
                sketch.fail("a line of *Arcs or *Edges needs the numbers of two vertices")
            for other in others:
                sketch.join(first, other, section.startswith("arcs"))
        elif section not in _VALUES:
            sketch.fail("expected *Vertices and their number")
    sketch.line, sketch.pairs_up_arrows = None, True
    if matrix:
        _link_matrix(sketch, matrix)
    sketch.rename(labels)


def _opened(sketch: Sketch, before: str, words: list[str]) -> str:
    section = words[0][1:].lower()
    if section == "vertices" and before in _VALUES:
        return before
    if section in ("network", "vertices") and sketch.variables:
        sketch.fail("the file has a second network; save each in a file of its own")
    if section not in ("network", "vertices", *_LINKS, *_VALUES):
        sketch.fail(f"Pajek's {words[0]} is not read")
    if section == "vertices":
        if not re.fullmatch("[0-9]{1,18}", "".join(words[1:2])):
            sketch.fail("expected the number of vertices after *Vertices")
        sketch.add(map(str, range(1, min(int(words[1]), MOST_VARIABLES + 1) + 1)))
    return section


def _vertex(sketch: Sketch, word: str) -> str:
    if word.lstrip("0") not in sketch.variables:
        sketch.fail(f"{word[:40]!r} is not the number of a vertex, 1 to {len(sketch.variables)}")
    return word.lstrip("0")


def _link_matrix(sketch: Sketch, cells: list[str]) -> None:
    size, values = len(sketch.variables), list(map(number, cells))
    if len(values) != size * size or None in values:
        sketch.fail(f"the *Matrix needs {size} rows of {size} numbers")
    pairs = {divmod(place, size) for place, value in enumerate(values) if value}
    directed = any((y, x) not in pairs for x, y in pairs)
    for x, y in sorted(pairs):
        if x != y:
            sketch.join(str(x + 1), str(y + 1), directed)


_START = re.compile(r"(?i)(?:\s*+%.*+)*+\s*+\*(vertices|network)")
PAJEK = Format("pajek", "Pajek", read, _START.match, (".net", ".paj", ".pajek"))
