"""Forward chaining on bit tables, as a fast and independent check of the ASP engine.

The axioms are written out here a second time on purpose: this engine takes only their names
from an axiom system, so a slip in either copy shows up as a difference in the closures.
"""

from collections.abc import Iterable, Iterator
from copy import copy
from functools import cache
from itertools import combinations, permutations
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ciaxioms.axioms.system import AxiomSystem, rule_name
from ciaxioms.closures.closure import Inference, answers
from ciaxioms.closures.saturation_kernel import (
    ALWAYS,
    IN_WORD,
    ROW_BITS,
    Tables,
    deny_the_rest,
    record,
    sweep,
)
from ciaxioms.statements import Fact, Triplet
from ciaxioms.statements.bitmaps import Bitmaps, facts_in
from ciaxioms.support.deadline import check_deadline
from ciaxioms.support.errors import InputError

#: "ij|Kl" is i _||_ j given a set K and l; "~" denies it; one of a clause's literals is true.
CLAUSES = {
    "strong-union": ("~ij|K ij|Kl",),
    "intersection": ("~ij|Kl ~il|Kj ij|K",),
    "transitivity": ("~ij|K il|K lj|K",),
    "semigraphoid": ("~ij|K ~il|Kj il|K", "~ij|K ~il|Kj ij|Kl"),
    "composition": ("~ij|K ~il|K ij|Kl",),
    "weak-transitivity": ("~ij|K ~ij|Kl il|K lj|K",),
}
_PAIRS = list(combinations(range(3), 2))
_VARIABLE_BITS = 5


def _cube_clauses(axiom: str) -> list[tuple[int, ...]]:
    """An axiom's clauses over the literals of a cube, for each way to name its variables."""

    def number(literal: str, order: tuple[int, ...]) -> int:
        pair, given = literal.lstrip("~").split("|")
        first, second = sorted(order["ijl".index(letter)] for letter in pair)
        face = 2 * _PAIRS.index((first, second)) + (given != "K")
        return 2 * face + (not literal.startswith("~"))

    clauses = {
        tuple(sorted(number(literal, order) for literal in clause.split()))
        for clause in CLAUSES[axiom]
        for order in permutations(range(3))
    }
    return sorted(clauses)


def _rule_rows(system: AxiomSystem) -> Iterator[list[int]]:
    """Each literal of a clause follows when the others are false."""
    for number, axiom in enumerate(system.axioms, start=1):
        for clause in _cube_clauses(axiom):
            for conclusion in clause:
                if rule_name(axiom, bool(conclusion & 1)) not in system.switched_off:
                    premises = [other ^ 1 for other in clause if other != conclusion]
                    yield [conclusion, *premises, *[ALWAYS] * (3 - len(premises)), number]


def _packed(flags: Any) -> NDArray[np.int64]:
    """Each row of flags as 64-bit words."""
    padded = np.pad(flags, ((0, 0), (0, -flags.shape[1] % 64)))
    return np.ascontiguousarray(np.packbits(padded, axis=1, bitorder="little")).view("<i8")


@cache
def _rule_tables(
    system: AxiomSystem,
) -> tuple[NDArray[np.uint8], NDArray[np.int64], NDArray[np.int64]]:
    """The rules; and for each set of literals, those with premises, or a conclusion, in it."""
    rules = np.array(list(_rule_rows(system)), np.uint8).reshape(-1, 5)
    literals = np.arange(1 << ALWAYS) | 1 << ALWAYS
    with_premises = (literals >> rules[:, 1:4, None] & 1).all(axis=1)
    return rules, _packed(with_premises.T), _packed((literals >> rules[:, :1] & 1).T)


def _empty_tables(size: int, planes: int, system: AxiomSystem) -> Tables:
    _, with_premises, with_conclusion = _rule_tables(system)
    blocks = np.arange(1 << max(size - IN_WORD, 0))
    outside = (blocks[:, None] << IN_WORD >> np.arange(size)) & 1 == 0
    free = outside.sum(axis=1)
    ends = np.cumsum(free * (free - 1) // 2)
    return Tables(
        known=np.zeros((ends[-1], 2), np.int64),
        reasons=np.zeros((ends[-1], planes), np.int64),
        first_cell=np.concatenate(([0], ends[:-1])),
        rank=(np.cumsum(outside, axis=1) - outside).astype(np.uint8),
        pending=np.zeros(ends[-1], np.int32),
        busy=np.zeros(len(blocks), np.bool_),
        with_premises=with_premises,
        with_conclusion=with_conclusion,
        truth=np.zeros(ALWAYS + 1, np.int64),
        clash=np.full(5, -1, np.int64),
    )


class SaturationClosure:
    """Everything that forward chaining reaches from the facts added so far.

    Each statement keeps its axiom. Keeping its premises too takes four times the memory.
    """

    def __init__(self, size: int, system: AxiomSystem, keep_premises: bool = True) -> None:
        if own := [axiom for axiom in system.axioms if axiom not in system.standard]:
            raise InputError(
                f"the saturation engine knows only the standard axioms, not {own[0]!r}; "
                "use the asp engine"
            )
        self._axioms = system.axioms
        self._rules = _rule_tables(system)[0]
        self._axiom_bits = len(self._axioms).bit_length()
        self._keep_premises = keep_premises
        planes = self._axiom_bits + keep_premises * (ROW_BITS + _VARIABLE_BITS)
        self._size, self._tables = size, _empty_tables(size, planes, system)
        self._denied: dict[Fact, int] = {}

    def __copy__(self) -> "SaturationClosure":
        twin, tables = object.__new__(SaturationClosure), self._tables
        changing = "known", "reasons", "pending", "busy", "truth", "clash"
        tables = tables._replace(**{name: getattr(tables, name).copy() for name in changing})
        vars(twin).update(vars(self), _tables=tables, _denied=dict(self._denied))
        return twin

    def open_choice(self) -> Triplet | None:
        """A statement with no answer yet, in a clause that needs one more independence.

        If there is none, making all the unanswered statements dependent breaks no clause.
        """
        trial = copy(self)
        deny_the_rest(trial._tables)
        if (clash := trial.add([])) is None:
            return None
        ((fact, reason),) = trial._denied.items()
        clause = self._premises(fact, *divmod(reason >> self._axiom_bits, 1 << ROW_BITS))
        triplets = [clash, *(premise.triplet for premise in clause)]
        return next(each for each in triplets if not answers(self, each))

    def add(self, facts: Iterable[Fact], until: Triplet | None = None) -> Triplet | None:
        """Close under more facts. Stop at a triplet that gets both answers, and return it."""
        ordered = [fact.ordered() for fact in facts]
        rows = np.array([(*triplet, answer) for triplet, answer in ordered], np.int64)
        if (index := record(self._tables, rows.reshape(-1, 4))) >= 0:
            self._denied[ordered[index]] = 0
            return ordered[index].triplet
        # Independence spreads to larger sets and dependence to smaller, so sweeps alternate.
        upwards = any(fact.independent for fact in ordered)
        while sweep(self._tables, self._rules, self._axiom_bits, upwards):
            check_deadline()
            upwards = not upwards
            if answers(self, until):
                break
        x, y, mask, independent, reason = self._tables.clash.tolist()
        if x < 0:
            return None
        self._denied[Fact(Triplet(x, y, mask), bool(independent))] = reason
        return Triplet(x, y, mask)

    def holds(self, fact: Fact) -> bool:
        cell, bit = self._locate(fact.triplet)
        word = int(self._tables.known[cell, int(fact.independent)])
        return bool(word >> bit & 1) or fact.ordered() in self._denied

    def reasons(self, fact: Fact) -> list[Inference]:
        """The rule that first gave a known fact; none if it was told."""
        fact = fact.ordered()
        cell, bit = self._locate(fact.triplet)
        planes = self._tables.reasons[cell].tolist()
        stored = sum((word >> bit & 1) << plane for plane, word in enumerate(planes))
        place, axiom = divmod(self._denied.get(fact, stored), 1 << self._axiom_bits)
        if not axiom:
            return []
        rule = rule_name(self._axioms[axiom - 1], fact.independent)
        premises = self._premises(fact, *divmod(place, 1 << ROW_BITS))
        return [Inference(fact.independent, rule, tuple(premises) if self._keep_premises else ())]

    def count(self) -> int:
        return int(np.bitwise_count(self._tables.known.view(np.uint64)).sum())

    def facts(self) -> Iterator[Fact]:
        return facts_in(self.bitmaps())

    def bitmaps(self) -> Bitmaps:
        bitmaps, tables = {}, self._tables
        blocks = np.arange(len(tables.rank))
        for x, y in combinations(range(self._size), 2):
            outside = blocks & (1 << x | 1 << y) >> IN_WORD == 0
            column, row = (tables.rank[outside, end].astype(np.int64) for end in (x, y))
            words = np.zeros((2, len(blocks)), "<i8")
            words[:, outside] = tables.known[
                tables.first_cell[outside] + row * (row - 1) // 2 + column
            ].T
            for independent in (False, True):
                bitmaps[x, y, independent] = int.from_bytes(
                    words[int(independent)].tobytes(), "little"
                )
        return bitmaps

    def _premises(self, fact: Fact, third: int, row: int) -> Iterator[Fact]:
        x, y, mask = fact.triplet
        cube = sorted((x, y, third))
        for literal in self._rules[row, 1:4].tolist():
            if literal != ALWAYS:
                i, j = (cube[place] for place in _PAIRS[literal >> 2])
                given = mask & ~(1 << third) | (literal >> 1 & 1) << sum(cube) - i - j
                yield Fact(Triplet(i, j, given), bool(literal & 1))

    def _locate(self, triplet: Triplet) -> tuple[int, int]:
        x, y, mask = triplet.ordered()
        block, bit = divmod(mask, 64)
        column, row = self._tables.rank[block, [x, y]].tolist()
        return int(self._tables.first_cell[block]) + row * (row - 1) // 2 + column, bit
