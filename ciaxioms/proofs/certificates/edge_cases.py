"""Check a tree of cases about edges. After a case that fails, its edge is known to be absent."""

import re
from collections.abc import Collection, Sequence
from graphlib import CycleError, TopologicalSorter
from itertools import combinations, product

from ciaxioms.proofs.certificates.connection import Atom, Graphs
from ciaxioms.proofs.certificates.lines import NAME, Rejected, blocks, names_in, read, require
from ciaxioms.statements.named import Statement
from ciaxioms.statements.parsing import parse_statement

MOST_VARIABLES = 12
APART = "No edge joins two variables that are independent given some set."
SYMBOLS = {"arrow": "->", "cause": "<->", "edge": "--"}
_LINK = rf"{NAME} (?:<?->|--) {NAME}"
_LINKS = rf"{_LINK}(?:, {_LINK})*"


def check_edge_cases(graphs: Graphs, lines: Sequence[str], refuted: Collection[Statement]) -> None:
    require(lines[:1] == [APART] and len(graphs.names) <= MOST_VARIABLES, "".join(lines[:1]))

    def links_in(text: str) -> set[Atom]:
        found = set()
        for first, symbol, second in re.findall(rf"({NAME}) (<?->|--) ({NAME})", text):
            ends = names_in(f"{first}, {second}")
            require(set(ends) <= set(graphs.names), text)
            kind = next(kind for kind in SYMBOLS if SYMBOLS[kind] == symbol)
            numbers = list(map(graphs.names.index, ends))
            found.add((kind, *(numbers if kind == "arrow" else sorted(numbers))))
        return found

    def statement(text: str, independent: bool) -> Statement:
        found = parse_statement(text)
        require(found in refuted and found.independent == independent, text)
        return found

    def close(lines: Sequence[str], present: set[Atom], possible: set[Atom]) -> None:
        if not lines:
            raise Rejected("a case is not argued")
        *cases, (last, more) = blocks(lines)
        for line, inner in cases:
            link, rest = read(rf"If ({_LINK}):(?: (.+))?", line)
            require(links_in(link) <= possible, line)
            close([rest, *inner] if rest else inner, present | links_in(link), possible)
            possible = possible - links_in(link)
        require(not more, last)
        if match := re.fullmatch(r"The edges that are left cannot give (.+)\.", last):
            require(not graphs.connects(possible, statement(match[1], False)), last)
            return
        listed, broken = read(rf"({_LINKS}) (?:make a cycle|open a path against (.+))\.", last)
        require((links := links_in(listed)) <= present, last)
        fails = graphs.connects(links, statement(broken, True)) if broken else _is_cyclic(links)
        require(fails, last)

    close(lines[1:], set(), possible_links(graphs, refuted))


def possible_links(graphs: Graphs, statements: Collection[Statement]) -> set[Atom]:
    sides = (product(each.left, each.right) for each in statements if each.independent)
    apart = {frozenset(map(graphs.names.index, pair)) for pairs in sides for pair in pairs}
    pairs = (pair for pair in combinations(range(len(graphs.names)), 2) if {*pair} not in apart)
    marks = list(product((0, 1), repeat=2))
    return {link for a, b in pairs for h, k in marks for link in graphs.links(a, h, b, k)}


def _is_cyclic(links: Collection[Atom]) -> bool:
    order = TopologicalSorter[int]()
    for _, parent, child in (link for link in links if link[0] == "arrow"):
        order.add(child, parent)
    try:
        order.prepare()
    except CycleError:
        return True
    return False
