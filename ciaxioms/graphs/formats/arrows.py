"""Graphs written with symbols between the names: ``a -- b, c`` or ``a -> b <- c``."""

import re
from itertools import product

from ciaxioms.graphs.formats.sketch import Sketch
from ciaxioms.statements.named import QUOTED_NAME, unquote

_TOKEN = re.compile(
    rf"""(?P<quoted> {QUOTED_NAME} ) | (?P<comment> \#.* | \(no\ edges\) )
    | (?P<symbol> <[-–—]*+>|[↔⟷] | [-–—]++>|[→⟶] | <[-–—]++|[←⟵] | --++|[—―─]|(?<!\S)[-–](?!\S) )
    | (?P<comma> [,;] )
    | (?P<name> (?:(?!--|[-–]>)[^\s\#"“”,;{{}}\[\]<>=→←↔⟶⟵⟷—―─])++ ) | (?P<other> \S )""",
    re.VERBOSE,
)
#: What ``learn`` prints above its graph, and what Tetrad does.
_COUNTS = re.compile(r"\A\s*.+: [\d,]+ variables?, [\d,]+ edges?.*\n(?:  .*\n)*")
_TETRAD = re.compile(r"(?m)^Graph (Nodes|Edges):|^\d+\. ")


def has_arrows(text: str) -> bool:
    for token in _TOKEN.finditer(text[:100_000]):
        if token["symbol"] or token[0] == "(no edges)":
            return True
        if token[0] in '"“':
            break
    return bool(_COUNTS.match(text))


def read_arrows(sketch: Sketch, text: str) -> None:
    if counts := _COUNTS.match(text):
        text = "\n" * counts[0].count("\n") + text[counts.end() :]
    if text.lstrip().startswith("Graph Nodes:"):
        text = _TETRAD.sub("", text.partition("Graph Attributes:")[0])
    # In what we print, each variable has a line of its own, and those give the order.
    for sketch.line, line in enumerate(text.split("\n") if counts else (), start=1):
        sketch.add(name for chain in _chains(sketch, line)[:1] for name in chain[0])
    for sketch.line, line in enumerate(text.split("\n"), start=1):
        for chain in _chains(sketch, line):
            sketch.add(name for names in chain[::2] for name in names)
            for tails, (symbol,), heads in zip(chain[::2], chain[1::2], chain[2::2], strict=False):
                for tail, head in product(tails, heads):
                    _link(sketch, tail, symbol, head)


def _link(sketch: Sketch, tail: str, symbol: str, head: str) -> None:
    back, forward = symbol[0] in "<←⟵↔⟷", symbol[-1] in ">→⟶↔⟷"
    if back and forward:
        sketch.fail(
            f"{tail} {symbol} {head} points both ways; for a hidden cause write "
            f"{tail} <- U -> {head}, and for an undirected edge {tail} -- {head}"
        )
    sketch.join(*((head, tail) if back else (tail, head)), directed=back or forward)


def _chains(sketch: Sketch, line: str) -> list[list[list[str]]]:
    """Names and symbols in turn. After a comma, a name adds to a side and an edge starts afresh."""
    items: list[list[str]] = [[]]
    for token in _TOKEN.finditer(line):
        item = items[-1]
        if token["comma"]:
            items.append([])
        elif token["other"] or (not token["comment"] and bool(token["symbol"]) != len(item) % 2):
            sketch.fail(
                f"unexpected {token[0][:40]!r}. Write an edge as a -- b or a -> b, and put a name "
                "with spaces or punctuation in double quotes"
            )
        elif not token["comment"]:
            item.append(unquote(token[0]) if token["quoted"] else token[0])
    chains: list[list[list[str]]] = []
    for first, *rest in filter(None, items):
        if len(rest) % 2:
            sketch.fail(f"expected a name after {rest[-1]}")
        if not chains or (rest and len(chains[-1]) > 1):
            chains.append([[]])
        chains[-1][-1].append(first)
        chains[-1] += [[each] for each in rest]
    return chains
