"""Graphviz's DOT, and dagitty's dialect of it, which no library for DOT reads."""

import html
import re
from collections import deque
from itertools import product

from ciaxioms.graphs.formats.sketch import Sketch

_SKIPPED = r"\s+|//.*|(?m:^[ \t]*\#.*)|/\*(?s:.*?)(?:\*/|\Z)"
_HEADER = re.compile(
    rf'(?:{_SKIPPED})*+(?:strict\s+)?(digraph|graph|dag|pdag|mag|pag)\b\s*(?:"[^"]*"|[\w.]*)\s*\{{',
    re.IGNORECASE,
)
_TOKEN = re.compile(
    rf"""(?P<skipped>{_SKIPPED}) | <-> | -> | <-(?![0-9]) | --
    | (?P<name> "(?:[^"\\]|\\(?s:.))*+" | <(?:[^<>]|<[^<>]*+>)*+>
      | -?[\w.\x80-\U0010ffff]++ ) | \S""",
    re.VERBOSE,
)
_DEEPEST = 50

Attributes = dict[str, str]


def is_dot(text: str) -> bool:
    return bool(_HEADER.match(text))


def read_dot(sketch: Sketch, text: str) -> None:
    header = _HEADER.match(text)
    assert header is not None
    sketch.directed = header[1].lower() in ("digraph", "dag")
    if header[1].lower() in ("mag", "pag"):
        sketch.fail("ancestral graphs (mag, pag) are not read; name each hidden cause in a dag")
    parser = _Parser(sketch, text, header.end())
    parser.block({}, depth=0)
    if parser.tokens:
        sketch.fail("the DOT file goes on after its graph has ended")
    sketch.rename(parser.labels)


class _Parser:
    def __init__(self, sketch: Sketch, text: str, start: int) -> None:
        self._sketch, self._text, self._position = sketch, text, 0
        self.tokens: deque[re.Match[str]] = deque()
        for token in _TOKEN.finditer(text, start):
            if not token["skipped"]:
                self.tokens.append(token)
            if token[0] in '"<':  # it is never closed, so looking for the next would be slow
                break
        self.labels: dict[str, str] = {}

    def block(self, defaults: Attributes, depth: int) -> list[str]:
        """Read statements up to the closing brace, and return the variables that they mention."""
        if depth > _DEEPEST:
            self._sketch.fail(f"subgraphs may be nested at most {_DEEPEST} deep")
        mentioned: list[str] = []
        while not self._take("}"):
            if self._take(";", ","):
                continue
            if keyword := self._take("graph", "node", "edge"):
                attributes = self._attributes()
                defaults = defaults | attributes if keyword == "edge" else defaults
            elif len(self.tokens) > 1 and self.tokens[1][0] == "=":
                self._name(), self._take("="), self._name()
            else:
                mentioned += self._chain(defaults, depth)
        return list(dict.fromkeys(mentioned))

    def _chain(self, defaults: Attributes, depth: int) -> list[str]:
        ends, symbols = [self._end(defaults, depth)], []
        while symbol := self._take("--", "->", "<-", "<->"):
            symbols.append(symbol)
            ends.append(self._end(defaults, depth))
        attributes = self._attributes()
        if not symbols and (label := attributes.get("label", "\\N")) != "\\N":
            self.labels |= dict.fromkeys(ends[0], label)
        for symbol, tails, heads in zip(symbols, ends, ends[1:], strict=False):
            for tail, head in product(tails, heads):
                self._link(tail, symbol, head, defaults | attributes)
        return [name for names in ends for name in names]

    def _link(self, tail: str, symbol: str, head: str, attributes: Attributes) -> None:
        drawn = {"--": "none", "->": "forward", "<-": "back", "<->": "both"}[symbol]
        direction = attributes.get("dir", drawn)
        if "invis" in attributes.get("style", ""):  # it only guides the layout
            return
        if direction == "both":
            self._sketch.fail(
                f"{tail} <-> {head} points both ways; a hidden cause is {tail} <- U -> {head}"
            )
        ends = (head, tail) if direction == "back" else (tail, head)
        self._sketch.join(*ends, direction != "none" and attributes.get("arrowhead") != "none")

    def _end(self, defaults: Attributes, depth: int) -> list[str]:
        """A variable, several with commas between, or a subgraph."""
        if self._take("subgraph") and self.tokens and self.tokens[0]["name"]:
            self._name()
        if self._take("{"):
            return self.block(defaults, depth + 1)
        names: list[str] = []
        while not names or self._take(","):
            names.append(self._name())
            while self._take(":"):  # a port
                self._name()
        self._sketch.add(names)
        return names

    def _attributes(self) -> Attributes:
        attributes = {}
        while self._take("["):
            while not self._take("]"):
                key = self._name()
                attributes[key] = self._name() if self._take("=") else ""
                self._take(",", ";")
        return attributes

    def _name(self) -> str:
        if not self.tokens or not self.tokens[0]["name"]:
            found = repr(self._next()[:40]) if self.tokens else "the end of the file"
            self._sketch.fail(f"not valid DOT: expected a name, not {found}")
        written = self._next()
        if written[0] == "<":
            return html.unescape(re.sub("<[^<>]*>", "", written[1:-1])).strip()
        if written[0] != '"':
            return written
        escapes = {"n": "\n", "l": "\n", "r": "\n", "\n": "", '"': '"', "\\": "\\"}
        plain = re.sub(r"(?s)\\(.)", lambda found: escapes.get(found[1], found[0]), written[1:-1])
        plain = re.sub(r"&#?\w+;", lambda entity: html.unescape(entity[0]), plain)
        return plain + (self._name() if self._take("+") else "")

    def _take(self, *wanted: str) -> str | None:
        return self._next().lower() if self.tokens and self.tokens[0][0].lower() in wanted else None

    def _next(self) -> str:
        token = self.tokens.popleft()
        passed = self._text.count("\n", self._position, token.start())
        self._sketch.line, self._position = (self._sketch.line or 1) + passed, token.start()
        return token[0]
