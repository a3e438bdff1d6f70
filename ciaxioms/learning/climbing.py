"""Tabu search for a graph with a high score: make the best change that undoes no recent one.

The score is a sum over the variables, each given a set of others: its neighbours in an undirected
graph, and its parents in a directed one. ``gain`` says what one more member adds.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator

import numpy as np
from numpy.typing import NDArray

from ciaxioms.graphs.adjacency import reachable
from ciaxioms.statements import Triplet, members
from ciaxioms.support.deadline import check_deadline, report_progress

Gain = Callable[[Triplet], float]
#: Each (x, y) of a change puts y into the set of x, or takes it out.
Change = list[tuple[int, int]]
_TOLERANCE, _TABU_STEPS, _PATIENCE = 1e-7, 10, 40


class _Climb(ABC):
    def __init__(self, size: int, gain: Gain) -> None:
        self._size, self._gain = size, gain
        self.sets, self.score = [0] * size, 0.0

    @abstractmethod
    def _effects(self, single: NDArray[np.float64]) -> NDArray[np.float64]:
        """For each kind of change and each pair, what it does to the score."""

    @abstractmethod
    def _change(self, kind: int, x: int, y: int) -> Change | None:
        """None if it is not allowed."""

    def climb(self, exact: bool = True) -> list[int]:
        """Unless the gains are ``exact`` differences of one score, a detour could seem to gain for
        ever. It then only goes uphill, for a bounded number of steps.
        """
        single = np.array([self._flips(x) for x in range(self._size)])
        best_score, best_sets = self.score, self.sets[:]
        free_from, step, last_improved = np.zeros(single.shape, int), 0, 0
        while (step := step + 1) - last_improved < _PATIENCE:
            report_progress(f"refining, step {step:,}")
            effects = self._effects(single)
            is_record = self.score + effects > best_score + _TOLERANCE
            effects[(free_from > step) & ~is_record] = -np.inf
            if (best := next(self._best_first(effects), None)) is None:
                break
            effect, change = best
            if not exact and (effect <= _TOLERANCE or step > self._size**2):
                break
            self.score += effect
            for x, y in change:
                self.sets[x] ^= 1 << y
                single[x] = self._flips(x)
                free_from[x, y] = free_from[y, x] = step + _TABU_STEPS
            if self.score > best_score + _TOLERANCE:
                best_score, best_sets, last_improved = self.score, self.sets[:], step
        self.score, self.sets = best_score, best_sets
        return best_sets

    def _best_first(self, effects: NDArray[np.float64]) -> Iterator[tuple[float, Change]]:
        # Equivalent graphs tie, and rounding errors must not choose between them.
        rounded = effects.round(6)
        while rounded[place := np.unravel_index(rounded.argmax(), rounded.shape)] > -np.inf:
            rounded[place] = -np.inf
            if change := self._change(*map(int, place)):
                yield float(effects[place]), change

    def _flips(self, x: int) -> list[float]:
        check_deadline()
        inside, effects = self.sets[x], [-np.inf] * self._size
        # The additions all share one conditioning set, so they are counted together.
        for y in members((1 << self._size) - 1 & ~(inside | 1 << x)):
            effects[y] = self._gain(Triplet(x, y, inside))
        for y in members(inside):
            effects[y] = min(-self._gain(Triplet(x, y, inside ^ 1 << y)), 1e300)
        return effects


class UndirectedClimb(_Climb):
    """Its score is the marginal pseudo-likelihood of Pensar and others (2017)."""

    def __init__(self, size: int, gain: Gain, edges: Iterable[tuple[int, int]] = ()) -> None:
        super().__init__(size, gain)
        for x, y in edges:
            check_deadline()
            effect = gain(Triplet(x, y, self.sets[x])) + gain(Triplet(y, x, self.sets[y]))
            if np.isfinite(effect):
                self.score += effect
                self.sets[x] |= 1 << y
                self.sets[y] |= 1 << x

    def _effects(self, single: NDArray[np.float64]) -> NDArray[np.float64]:
        return np.array([single + single.T])

    def _change(self, kind: int, x: int, y: int) -> Change:
        return [(x, y), (y, x)]


class DirectedClimb(_Climb):
    """A change adds or removes an arrow, or turns one round."""

    def _effects(self, single: NDArray[np.float64]) -> NDArray[np.float64]:
        turned = np.full(single.shape, -np.inf)
        for x, parents in enumerate(self.sets):
            for y in members(parents):
                turned[x, y] = single[x, y] + single[y, x]
        return np.array([single, turned])

    def _change(self, kind: int, x: int, y: int) -> Change | None:
        parents = self.sets
        if kind:
            has_detour = reachable(parents, parents[x] ^ 1 << y, -1) >> y & 1
            return None if has_detour else [(x, y), (y, x)]
        closes_a_cycle = reachable(parents, 1 << y, -1) >> x & 1
        return None if closes_a_cycle else [(x, y)]
