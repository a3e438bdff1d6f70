"""Improve a learned graph by local search on its marginal pseudo-likelihood.

The score is the sum of each variable's score given its neighbours: BDeu for categories and BIC
for Gaussian data. A wrong test can mislead all the queries after it, but no step here is final.

Pensar, Nyman, Niiranen and Corander, "Marginal pseudo-likelihood learning of discrete Markov
network structures", Bayesian Analysis 12 (2017).
"""

from collections.abc import Callable, Iterable
from functools import cache

import numpy as np

from ciaxioms.statements import Triplet, members

Edge = tuple[int, int]
Gain = Callable[[Triplet], float]

_TOLERANCE = 1e-7
_TABU_STEPS, _PATIENCE = 10, 30
#: A Bayes factor of 20, which is conventionally strong evidence.
_STRONG = 3.0


def changes_by_refining(size: int, learned: list[Edge], gain: Gain) -> dict[Edge, float]:
    """The pairs to flip, each with what its edge adds to the score.

    A very dense start can trap the search, so it also starts from no edges and keeps the better.
    """
    gain = cache(gain)
    searches = [_Search(size, start, gain).climb() for start in (learned, ())]
    best = max(searches, key=lambda search: round(search.score, 6))
    one_sided = best.one_sided_edges()
    changed = sorted((best.edges() | one_sided.keys()) ^ set(learned))
    return {pair: one_sided.get(pair) or best.edge_gain(*pair) for pair in changed}


class _Search:
    """Tabu search: flip the best pair that has not been flipped lately, even if it loses."""

    def __init__(self, size: int, edges: Iterable[Edge], gain: Gain) -> None:
        self._size, self._gain = size, gain
        self._blankets = [0] * size
        self.score = 0.0
        for x, y in edges:
            if np.isfinite(change := self.edge_gain(x, y)):
                self.score += change
                self._flip(x, y)
        #: What flipping each pair does to the score of the row's variable.
        self._changes = np.array([self._changes_for(x) for x in range(size)])

    def climb(self) -> "_Search":
        best_score, best_blankets = self.score, self._blankets[:]
        free_from = np.zeros((self._size, self._size), int)
        step = last_improved = 0
        while step - last_improved < _PATIENCE:
            step += 1
            changes = self._changes + self._changes.T
            record = self.score + changes > best_score + _TOLERANCE
            allowed = np.where((free_from <= step) | record, changes, -np.inf)
            x, y = divmod(int(allowed.argmax()), self._size)
            if allowed[x, y] == -np.inf:
                break
            self.score += changes[x, y]
            self._flip(x, y)
            self._changes[x], self._changes[y] = self._changes_for(x), self._changes_for(y)
            free_from[x, y] = free_from[y, x] = step + _TABU_STEPS
            if record[x, y]:
                best_score, best_blankets, last_improved = self.score, self._blankets[:], step
        self.score, self._blankets = best_score, best_blankets
        return self

    def edges(self) -> set[Edge]:
        return {(x, y) for x, around in enumerate(self._blankets) for y in members(around) if x < y}

    def one_sided_edges(self) -> dict[Edge, float]:
        """Edges that one end strongly wants, with its gain.

        Each neighbour multiplies a variable's parameters, so a hub's loss can outweigh plain
        evidence at the other end. These are most of the true edges that the best score lacks.
        """
        wanted: dict[Edge, float] = {}
        for x, blanket in enumerate(self._blankets):
            while outside := [y for y in range(self._size) if y != x and not blanket >> y & 1]:
                gains = {y: self._gain(Triplet(x, y, blanket)) for y in outside}
                y = max(gains, key=gains.__getitem__)
                if gains[y] < _STRONG:
                    break
                pair, blanket = (min(x, y), max(x, y)), blanket | 1 << y
                wanted[pair] = max(gains[y], wanted.get(pair, 0))
        return wanted

    def edge_gain(self, x: int, y: int) -> float:
        return self._half_gain(x, y) + self._half_gain(y, x)

    def _half_gain(self, x: int, y: int) -> float:
        return self._gain(Triplet(x, y, self._blankets[x] & ~(1 << y)))

    def _changes_for(self, x: int) -> list[float]:
        neighbours = list(members(self._blankets[x]))
        # The additions all share one conditioning set, so they are counted together.
        outside = [y for y in range(self._size) if y != x and y not in neighbours]
        changes = [-np.inf] * self._size
        for y in outside:
            changes[y] = self._half_gain(x, y)
        for y in neighbours:
            changes[y] = -self._half_gain(x, y)
        return changes

    def _flip(self, x: int, y: int) -> None:
        self._blankets[x] ^= 1 << y
        self._blankets[y] ^= 1 << x
