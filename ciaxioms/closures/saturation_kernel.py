"""The compiled core of the saturation engine: rules applied to 64 conditioning sets at once.

A conditioning set is split in two. Its first six variables choose a bit of a word, and the
others choose a *block*. A block has one *cell* for each pair of variables outside it, and a
cell holds a word of known dependences and a word of known independences.

Every axiom relates three variables i < j < k and a set K, and so six statements: for each
pair, given K and given K with the third variable. They are the faces of a *cube*. A cube is
pending when one of its faces has changed, and only pending cubes are visited.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ciaxioms.support.compiled import compiled, inlined, lowest_bit

IN_WORD = 6
#: A literal is ``2 * face + independent``. This extra one is true for every K, and pads rules.
ALWAYS = 12
#: A reason is the axiom's number, then the rule's row in this many bits, then the third variable.
ROW_BITS = 7

#: For each variable, the bits of a word whose sets lack it.
_WITHOUT = np.array(
    [sum(1 << bit for bit in range(64) if not bit >> variable & 1) for variable in range(32)],
    dtype=np.uint64,
).view(np.int64)


class Tables(NamedTuple):
    known: NDArray[np.int64]  # [cell, independent]
    reasons: NDArray[np.int64]  # [cell, plane]: bit `plane` of each statement's reason
    first_cell: NDArray[np.int64]  # [block]
    rank: NDArray[np.uint8]  # [block, variable]: its place among the variables outside the block
    pending: NDArray[np.int32]  # [cell of i and j]: the set of k
    busy: NDArray[np.bool_]  # [block]: whether any of its cubes is pending
    with_premises: NDArray[np.int64]  # [set of literals]: the rules with all premises in it
    with_conclusion: NDArray[np.int64]  # [set of literals]: the rules with a conclusion in it
    truth: NDArray[np.int64]  # [literal]: the cube being visited
    clash: NDArray[np.int64]  # i, j, set, independent and reason of a contradiction


@inlined
def _block_bit(variable: int) -> int:
    return (1 << variable) >> IN_WORD


@inlined
def _cell(tables: Tables, block: int, i: int, j: int) -> np.uint64:
    # Unsigned indexes spare numba's check for counting from the end.
    home = np.uint64(block)
    row, column = np.int64(tables.rank[home, np.uint64(j)]), tables.rank[home, np.uint64(i)]
    return np.uint64(tables.first_cell[home] + (row * (row - 1) >> 1) + column)


@inlined
def _mark_cubes(tables: Tables, block: int, i: int, j: int) -> None:
    """Every cube that has this cell as a face becomes pending."""
    for k in range(tables.rank.shape[1]):
        if k != i and k != j:
            base = block & ~_block_bit(k)
            low, high = min(i, k), max(j, k)
            tables.pending[_cell(tables, base, low, i + j + k - low - high)] |= 1 << high
            tables.busy[np.uint64(base)] = True


@compiled
def record(tables: Tables, facts: NDArray[np.int64]) -> int:
    """Store rows of (i, j, set, independent). Return the first that is denied, or -1."""
    for index in range(len(facts)):
        i, j, given, independent = facts[index]
        cell, bit = _cell(tables, given >> IN_WORD, i, j), 1 << (given & 63)
        if tables.known[cell, 1 - independent] & bit:
            return index
        tables.known[cell, independent] |= bit
        _mark_cubes(tables, given >> IN_WORD, i, j)
    return -1


@compiled
def deny_the_rest(tables: Tables) -> None:
    """Make dependent every statement that is not known to be independent."""
    blocks, size = tables.rank.shape
    for block in range(blocks):
        for j in range(size):
            for i in range(0 if block & _block_bit(j) else j):
                if not block & _block_bit(i):
                    cell = _cell(tables, block, i, j)
                    tables.known[cell, 0] = ~tables.known[cell, 1]
                    if tables.known[cell, 1]:
                        _mark_cubes(tables, block, i, j)


@compiled
def sweep(tables: Tables, rules: NDArray[np.uint8], axiom_bits: int, upwards: bool) -> bool:
    """Visit the pending cubes of each block in turn. Return whether to sweep again.

    A row of ``rules`` is a conclusion, three premises and an axiom's number.
    """
    blocks, size = tables.rank.shape
    visited = False
    for step in range(blocks):
        block = step if upwards else blocks - 1 - step
        while tables.busy[block]:
            tables.busy[block] = False
            visited = True
            pair = tables.first_cell[block]
            for j in range(size):
                for i in range(0 if block & _block_bit(j) else j):
                    if block & _block_bit(i):
                        continue
                    while tables.pending[pair]:
                        k = lowest_bit(tables.pending[pair])
                        tables.pending[pair] ^= 1 << k
                        if not _close_cube(tables, rules, axiom_bits, block, i, j, k):
                            return False
                    pair += 1
    return visited


@inlined
def _face(tables: Tables, block: int, i: int, j: int, k: int, face: int) -> tuple[int, ...]:
    """A face's pair and third variable, then its block, and the shift that aligns it with K."""
    x, y, third = (i, j, k) if face < 2 else (i, k, j) if face < 4 else (j, k, i)
    if face & 1:
        return x, y, third, block | _block_bit(third), (1 << third) & 63
    return x, y, third, block, 0


@inlined
def _close_cube(
    tables: Tables, rules: NDArray[np.uint8], axiom_bits: int, block: int, i: int, j: int, k: int
) -> bool:
    """Apply the rules to one cube. At a contradiction, fill in ``clash`` and return False."""
    truth = tables.truth
    truth[ALWAYS] = valid = _WITHOUT[i] & _WITHOUT[j] & _WITHOUT[k]
    known_somewhere = unknown_somewhere = 0
    for face in range(6):
        x, y, _, home, shift = _face(tables, block, i, j, k, face)
        cell = _cell(tables, home, x, y)
        for independent in range(2):
            literal = 2 * face + independent
            truth[literal] = word = tables.known[cell, independent] >> shift & valid
            known_somewhere |= (word != 0) << literal
            unknown_somewhere |= (word != valid) << literal

    for half in range(tables.with_premises.shape[1]):
        rows = tables.with_premises[known_somewhere, half]
        rows &= tables.with_conclusion[unknown_somewhere, half]
        while rows:
            row = np.uint8(64 * half + lowest_bit(rows))
            rows &= rows - 1
            conclusion = rules[row, 0]
            fresh = truth[rules[row, 1]] & truth[rules[row, 2]] & truth[rules[row, 3]]
            fresh &= ~truth[conclusion]
            if not fresh:
                continue
            x, y, third, home, shift = _face(tables, block, i, j, k, conclusion >> 1)
            reason = (third << ROW_BITS | np.int64(row)) << axiom_bits | np.int64(rules[row, 4])
            denied = fresh & truth[conclusion ^ 1]
            if denied:
                given = (home << IN_WORD) + lowest_bit(denied) + shift
                tables.clash[0], tables.clash[1], tables.clash[2] = x, y, given
                tables.clash[3], tables.clash[4] = conclusion & 1, reason
                return False
            truth[conclusion] |= fresh
            cell = _cell(tables, home, x, y)
            tables.known[cell, conclusion & 1] |= fresh << shift
            for plane in range(tables.reasons.shape[1]):
                tables.reasons[cell, plane] |= fresh << shift & -(reason >> plane & 1)
            _mark_cubes(tables, home, x, y)
    return True
