"""Find the shortest clauses that some structures all obey, and that some others break.

A clause is two sets of statements: if all the ``premises`` hold, so does a ``conclusion``.
To break it, a structure must agree with one pattern on all of those. So a shortest clause that
rules out a structure is a smallest set of statements on which it differs from every good one.
"""

from collections.abc import Collection, Iterable, Iterator
from itertools import count
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ciaxioms.semantics.structures import places, renamings, up_to_symmetry
from ciaxioms.statements import members
from ciaxioms.support.deadline import check_deadline, report_progress

Structures = NDArray[np.int64]


class Implication(NamedTuple):
    """Both parts are sets of statements, written as structures are."""

    premises: int
    conclusions: int

    def broken_by(self, structures: Structures) -> NDArray[np.bool_]:
        return np.asarray(structures & (self.premises | self.conclusions) == self.premises)

    def renamings(self, size: int) -> list["Implication"]:
        return list(map(Implication, *(renamings(part, size) for part in self)))


def as_array(structures: Iterable[int]) -> Structures:
    return np.array(sorted(structures), np.int64)


def ruled_out(
    clauses: Iterable[Implication], structures: Structures, size: int
) -> NDArray[np.bool_]:
    """Which structures break one of the clauses, under some naming of the variables."""
    broken = np.zeros(len(structures), bool)
    for renamed in {each for clause in clauses for each in clause.renamings(size)}:
        broken |= renamed.broken_by(structures)
    return broken


def shortest_clauses(bad: Collection[int], good: Structures, size: int) -> list[Implication]:
    """Enough to rule out all the bad structures, the shortest first. Some may be redundant."""
    left, found = as_array(up_to_symmetry(bad, size)), []
    for length in count(1):
        if not len(left):
            break
        report_progress(f"looking for rules of {length} statements")
        candidates = {
            Implication(chosen & structure, chosen & ~structure)
            for structure in map(int, left)
            for chosen in _hitting_sets(good ^ structure, length)
        }
        distinct = {min(clause.renamings(size)) for clause in candidates}
        for clause in sorted(distinct, key=lambda each: _plainness(each, size)):
            if (gone := ruled_out([clause], left, size)).any():
                left = left[~gone]
                found.append(clause)
    return found


def _hitting_sets(sets: Structures, most: int, barred: int = 0) -> Iterator[int]:
    """Sets of at most so many members, none of them barred, that meet each of the sets."""
    if not len(sets):
        yield 0
    elif most == 1:
        yield from (1 << each for each in members(int(np.bitwise_and.reduce(sets)) & ~barred))
    else:
        check_deadline()
        allowed = sets & ~barred
        for bit in (
            1 << each for each in members(int(allowed[np.bitwise_count(allowed).argmin()]))
        ):
            rest = _hitting_sets(sets[sets & bit == 0], most - 1, barred)
            yield from (bit | each for each in rest)
            barred |= bit


def _plainness(clause: Implication, size: int) -> tuple[int, int, Implication]:
    """Fewer alternatives read better, and so do smaller conditioning sets."""
    triplets = list(places(size))
    used = members(clause.premises | clause.conclusions)
    return clause.conclusions.bit_count(), sum(triplets[each].weight for each in used), clause
