"""The plain methods, which the tuned engines are measured against."""

from collections.abc import Sequence

import numba
import numpy as np

from ciaxioms import Fact, Inference, Triplet
from ciaxioms.axioms.loading import load_axioms
from ciaxioms.closures.asp import AspClosure

UNKNOWN, DEPENDENT, INDEPENDENT = 0, 1, 2


class GroundedAfresh:
    """The same derived rules as the ASP engine, but every result starts a new grounding."""

    without: tuple[str, ...] = ()

    def __init__(self, names: Sequence[str]) -> None:
        self.size, self.facts = len(names), []
        self.system = load_axioms("pearl").without(self.without)
        self.closure = AspClosure(self.size, self.system)

    def tell(self, triplet: Triplet, independent: bool) -> None:
        self.facts.append(Fact(triplet, independent))
        self.closure = AspClosure(self.size, self.system)
        self.closure.add(self.facts)

    def ask(self, triplet: Triplet) -> Inference | None:
        known = (answer for answer in (False, True) if self.closure.holds(Fact(triplet, answer)))
        return next((Inference(answer, "closure") for answer in known), None)


class RestrictedAfresh(GroundedAfresh):
    without = ("d-intersection",)


class OneAtATime:
    """Compiled unit propagation on Pearl's axioms, with a byte for each statement."""

    def __init__(self, names: Sequence[str]) -> None:
        size = len(names)
        self.pair = np.zeros((size, size), np.int64)
        self.ends = np.column_stack(np.triu_indices(size, 1))
        self.pair[*self.ends.T] = self.pair[*self.ends.T[::-1]] = np.arange(len(self.ends))
        self.known = np.zeros((len(self.ends), 1 << size), np.uint8)
        self.stack = np.empty(len(self.ends) << size - 2, np.int64)

    def tell(self, triplet: Triplet, independent: bool) -> None:
        _propagate(self.known, self.pair, self.ends, self.stack, *triplet, 1 + independent)

    def ask(self, triplet: Triplet) -> Inference | None:
        value = self.known[self.pair[triplet.x, triplet.y], triplet.mask]
        return Inference(bool(value == INDEPENDENT), "closure") if value else None


@numba.njit(cache=True)
def _propagate(known, pair, ends, stack, x, y, given, answer):
    size = len(pair)

    def push(top, row, mask, value):
        if known[row, mask] == UNKNOWN:
            known[row, mask], stack[top] = value, row << size | mask
            return top + 1
        return top

    top = push(0, pair[x, y], given, answer)
    while top:
        top -= 1
        ij, mask = stack[top] >> size, stack[top] & (1 << size) - 1
        value = known[ij, mask]
        for side in range(2):
            i, j = ends[ij, side], ends[ij, 1 - side]
            for k in range(size):
                if k in (i, j):
                    continue
                ik, jk, bit = pair[i, k], pair[j, k], 1 << k
                rest = mask & ~bit
                if mask & bit and value == DEPENDENT:
                    top = push(top, ij, rest, DEPENDENT)
                elif mask & bit:
                    if known[ik, rest | 1 << j] == INDEPENDENT:
                        top = push(top, ij, rest, INDEPENDENT)
                        top = push(top, ik, rest, INDEPENDENT)
                    if known[ij, rest] == DEPENDENT or known[ik, rest] == DEPENDENT:
                        top = push(top, ik, rest | 1 << j, DEPENDENT)
                elif value == INDEPENDENT:
                    top = push(top, ij, rest | bit, INDEPENDENT)
                    if known[ik, rest] == DEPENDENT:
                        top = push(top, jk, rest, INDEPENDENT)
                else:
                    if known[ik, rest] != UNKNOWN:
                        top = push(top, jk, rest, known[ik, rest])
                    if known[ik, rest | 1 << j] == INDEPENDENT:
                        top = push(top, ij, rest | bit, DEPENDENT)
                    if known[ij, rest | bit] == INDEPENDENT:
                        top = push(top, ik, rest | 1 << j, DEPENDENT)
