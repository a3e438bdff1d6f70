"""The Bayesian Interchange Format. pgmpy's reader refuses comments, defaults and some names.

Cozman, "The Interchange Format for Bayesian Networks", version 0.15.
"""

import re
from collections.abc import Iterator
from math import prod
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ciaxioms.graphs.formats.sketch import Format, Sketch
from ciaxioms.support.errors import InputError, LimitError

MOST_PROBABILITIES = 50_000_000

_STRING = r'"[^"\n]*+"'
_COMMENT = re.compile(rf"({_STRING})|(?<![\w:])//.*|/\*(?s:.*?)(?:\*/|\Z)")
_PROPERTY = re.compile(rf"(?<=[{{;}}])\s*+property\s(?:{_STRING}|[^;])*+;?")
_BLOCK = re.compile(
    rf"""\s*+(network|variable|probability)\b ((?:{_STRING}|[^{{}}])*+)
    \{{ ((?:{_STRING}|[^{{}}]|\{{[^{{}}]*+\}})*+) \}} \s*+;?""",
    re.VERBOSE | re.IGNORECASE,
)


class Node(NamedTuple):
    states: list[str]
    parents: list[str]
    #: A row for each configuration of the parents, the last of which changes fastest.
    probabilities: NDArray[np.float64]


def is_bif(text: str) -> bool:
    return bool(re.search(r"(?m)^\s*variable\s[^{]{1,200}\{\s*(type|property)\b", text[:100_000]))


def read_bif(text: str, source: str) -> dict[str, Node]:
    """The variables, in the order of their declarations."""
    blocks = list(_blocks(text, source))
    states: dict[str, list[str]] = {}
    nodes: dict[str, Node] = {}
    for line, kind, heading, body in sorted(blocks, key=lambda block: block[1] != "variable"):
        try:
            if kind == "variable":
                if (name := heading.strip().strip('"')) in states:
                    raise ValueError(f"{name} is declared twice")
                states[name] = _states(name, body)
            elif kind == "probability":
                name, *parents = _family(heading, states)
                if name in nodes:
                    raise ValueError(f"{name} has two probability blocks")
                nodes[name] = Node(states[name], parents, _table(name, parents, states, body))
        except ValueError as error:
            raise InputError(f"{source}:{line}: {error}") from None
    if not states:
        raise InputError(f"{source}: not a BIF file, as it declares no variable")
    for name in (name for name in states if name not in nodes):
        raise InputError(f"{source}: {name} has no probability block")
    return {name: nodes[name] for name in states}


def _blocks(text: str, source: str) -> Iterator[tuple[int, str, str, str]]:
    """The line, the keyword, the heading and the body of each."""
    text = _COMMENT.sub(lambda found: found[1] or " " + "\n" * found[0].count("\n"), text)
    text = _PROPERTY.sub(lambda found: "\n" * found[0].count("\n"), text).rstrip()
    position, line = 0, 1
    while position < len(text):
        block = _BLOCK.match(text, position)
        start = block.start(1) if block else len(text) - len(text[position:].lstrip())
        line += text.count("\n", position, start)
        if not block:
            raise InputError(
                f"{source}:{line}: not a valid BIF file: expected network, variable or "
                "probability, and a block in braces"
            )
        yield line, block[1].lower(), block[2], block[3]
        line += text.count("\n", start, position := block.end())


def _listed(text: str) -> list[str]:
    """Names with commas between them, or if there is no comma, spaces."""
    bare = "[^,]++" if "," in re.sub(_STRING, "", text) else r"[^\s,]++"
    names = (each.strip() for each in re.findall(rf"\s*+({_STRING}|{bare})", text))
    return [name.strip('"') for name in names]


def _states(name: str, body: str) -> list[str]:
    declared = re.search(r"(?is)discrete\s*\[\s*(\d{1,9})\s*\]\s*\{(.*)\}", body)
    if not declared:
        raise ValueError(f"{name} needs a line such as: type discrete [ 2 ] {{ yes, no }};")
    states = [declared[2].strip().strip('"')] if declared[1] == "1" else _listed(declared[2])
    if len(states) != int(declared[1]) or not states:
        raise ValueError(
            f"{name} declares {declared[1]} states and lists {len(states)}. A comma ends a state, "
            "so put one that holds a comma in double quotes"
        )
    if len(set(states)) < len(states):
        raise ValueError(f"{name} lists a state twice")
    return states


def _family(heading: str, states: dict[str, list[str]]) -> list[str]:
    inside = heading.strip().removeprefix("(").removesuffix(")")
    names = [
        name
        for part in inside.split("|")
        for name in ([part.strip()] if part.strip() in states else _listed(part))
    ]
    for name in names or [""]:
        if name not in states or names.count(name) > 1:
            raise ValueError(f"the variable {name!r} is not declared, or is its own parent")
    return names


def _table(
    name: str, parents: list[str], states: dict[str, list[str]], body: str
) -> NDArray[np.float64]:
    shape, width = [len(states[parent]) for parent in parents], len(states[name])
    if prod(shape) * width > MOST_PROBABILITIES:
        raise LimitError(f"{name} has more than {MOST_PROBABILITIES:,} probabilities")
    table, default = np.full((prod(shape), width), np.nan), None
    for entry in filter(None, map(str.strip, body.split(";"))):
        if entry.lower().startswith("default"):
            default = _numbers(name, entry[len("default") :], width)
        elif entry.lower().startswith("table"):
            table[:] = _numbers(name, entry[len("table") :], table.size).reshape(width, -1).T
        elif entry.startswith("(") and ")" in entry:
            written, _, values = entry[1:].rpartition(")")
            table[_row(written, parents, states)] = _numbers(name, values, width)
        else:
            raise ValueError(f"in the probabilities of {name}, cannot read {entry[:40]!r}")
    if (absent := np.isnan(table).any(axis=1)).any():
        if default is None:
            raise ValueError(f"the probabilities of {name} lack {absent.sum()} rows, and a default")
        table[absent] = default
    if (table < 0).any() or not np.allclose(table.sum(axis=1), 1, atol=0.01):
        raise ValueError(f"the probabilities of {name} do not sum to 1")
    return np.asarray(table / table.sum(axis=1, keepdims=True))


def _row(written: str, parents: list[str], states: dict[str, list[str]]) -> int:
    values = [written.strip().strip('"')] if len(parents) == 1 else _listed(written)
    if len(values) != len(parents):
        raise ValueError(f"({written}) must give a state for each of {', '.join(parents)}")
    row = 0
    for parent, value in zip(parents, values, strict=True):
        if value not in states[parent]:
            raise ValueError(f"{value!r} is not a state of {parent}")
        row = row * len(states[parent]) + states[parent].index(value)
    return row


def _numbers(name: str, text: str, count: int) -> NDArray[np.float64]:
    cells = text.replace(",", " ").split()
    try:
        return np.array(cells, float).reshape(count)
    except ValueError:
        raise ValueError(f"{name} needs {count} numbers in {text.strip()[:40]!r}") from None


def read_arrows(sketch: Sketch, text: str) -> None:
    nodes, sketch.directed = read_bif(text, sketch.source), True
    sketch.add(nodes)
    for name, node in nodes.items():
        for parent in node.parents:
            sketch.join(parent, name, directed=True)


BIF = Format("bif", "BIF", read_arrows, is_bif, (".bif",))
