"""The compiled core of `annealing`. Facts are bits, 64 to a word, as in `fact_table`."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ciaxioms.support.compiled import compiled, inlined, lowest_bit

_REMOVAL_CHANCE, _FOCUS_CHANCE = 0.75, 0.3
#: Every so many steps, each broken fact gains weight, and all extra weight fades a little.
_STEPS_PER_REWEIGHTING, _GAIN, _KEPT = 100, 0.15, 0.99


class State(NamedTuple):
    """A row of the first three has the words of the left sides, then those of the right."""

    seeds: NDArray[np.int64]  # [variable]: the facts that it is on that side of
    passable: NDArray[np.int64]  # [variable]: the facts that do not condition on it
    reached: NDArray[np.int64]  # [variable]: the facts in which a path from that side meets it
    independent: NDArray[np.int64]
    dependent: NDArray[np.int64]
    joined: NDArray[np.int64]  # the facts whose two sides have a path between them
    weights: NDArray[np.float64]  # [fact]: what breaking it costs
    prices: NDArray[np.float64]  # [u, v]: an edge costs this times the temperature
    neighbours: NDArray[np.int64]  # [variable]: filled as far as its degree
    degrees: NDArray[np.int64]
    queue: NDArray[np.int64]
    queued: NDArray[np.bool_]


@compiled
def anneal(state: State, steps: int, temperature: float, seed: int) -> bool:
    """Take up to this many steps. Return as soon as the graph fits."""
    np.random.seed(seed)
    size, words = len(state.degrees), len(state.joined)
    for step in range(steps):
        focused = np.random.random() < _FOCUS_CHANCE
        u = _near_a_broken_fact(state) if focused else np.random.randint(size)
        if state.degrees[u] and np.random.random() < _REMOVAL_CHANCE:
            v = state.neighbours[u, np.random.randint(state.degrees[u])]
            _unlink(state, u, v)
            _unlink(state, v, u)
        _flood(state)
        v = _draw_neighbour(state, u, temperature)
        if v != u:
            for end, other in ((u, v), (v, u)):
                state.neighbours[end, state.degrees[end]] = other
                state.degrees[end] += 1
            for word in range(words):
                state.joined[word] |= _joined_by(state, u, v, word)
        fits, reweigh = True, step % _STEPS_PER_REWEIGHTING == 0
        for fact in range(len(state.weights) if reweigh else 0):
            state.weights[fact] = 1 + (state.weights[fact] - 1) * _KEPT
        for word in range(words):
            joined = state.joined[word]
            broken = joined & state.independent[word] | ~joined & state.dependent[word]
            fits &= broken == 0
            while broken and reweigh:
                state.weights[64 * word + lowest_bit(broken)] += _GAIN
                broken &= broken - 1
        if fits:
            return True
    return False


@compiled
def _near_a_broken_fact(state: State) -> int:
    """A variable on a path that should not exist, or on one side of a gap that should not."""
    size, words = len(state.degrees), len(state.joined)
    fact = np.random.randint(len(state.weights))
    for _ in range(4 * len(state.weights)):
        word, bit = fact >> 6, 1 << (fact & 63)
        if (state.joined[word] ^ state.dependent[word]) & bit:
            break
        fact = np.random.randint(len(state.weights))
    side = words * np.random.randint(2)
    other = words - side if state.independent[word] & bit else side
    for _ in range(4 * size):
        u = np.random.randint(size)
        if state.reached[u, side + word] & state.reached[u, other + word] & bit:
            break
    return u


@inlined
def _unlink(state: State, u: int, v: int) -> None:
    state.degrees[u] -= 1
    for place in range(state.degrees[u]):
        if state.neighbours[u, place] == v:
            state.neighbours[u, place] = state.neighbours[u, state.degrees[u]]


@compiled
def _flood(state: State) -> None:
    """Fill in ``reached`` and ``joined``."""
    reached, passable, queue, queued = state.reached, state.passable, state.queue, state.queued
    size, words = len(state.degrees), len(state.joined)
    for u in range(size):
        queue[u], queued[u] = u, True
        for word in range(2 * words):
            reached[u, word] = state.seeds[u, word]
    first, waiting = 0, size
    while waiting:
        u = queue[first]
        first, waiting, queued[u] = first + 1 - size * (first + 1 == size), waiting - 1, False
        for place in range(state.degrees[u]):
            v, changed = state.neighbours[u, place], 0
            for word in range(2 * words):
                fresh = reached[u, word] & passable[v, word] & ~reached[v, word]
                reached[v, word] |= fresh
                changed |= fresh
            if changed and not queued[v]:
                queue[first + waiting - size * (first + waiting >= size)], queued[v] = v, True
                waiting += 1
    for word in range(words):
        state.joined[word] = 0
        for u in range(size):
            state.joined[word] |= reached[u, word] & state.seeds[u, words + word]


@inlined
def _joined_by(state: State, u: int, v: int, word: int) -> int:
    """The facts that an edge between u and v would newly join."""
    reached, right = state.reached, len(state.joined) + word
    across = reached[u, word] & reached[v, right] | reached[v, word] & reached[u, right]
    return int(across & ~state.joined[word])


@compiled
def _draw_neighbour(state: State, u: int, temperature: float) -> int:
    """A new neighbour, or u for none. The chance of each falls exponentially with its cost."""
    chosen, least = u, temperature * np.log(np.random.exponential())
    adjacent = state.queued  # which a flood leaves all false
    for place in range(state.degrees[u]):
        adjacent[state.neighbours[u, place]] = True
    for v in range(len(state.degrees)):
        if adjacent[v]:
            continue
        cost, hopeless = temperature * state.prices[u, v], least + 6 * temperature
        for word in range(len(state.joined)):
            mended = _joined_by(state, u, v, word) & state.dependent[word]
            while mended:
                cost -= state.weights[64 * word + lowest_bit(mended)]
                mended &= mended - 1
        for word in range(len(state.joined)):
            broken = _joined_by(state, u, v, word) & state.independent[word]
            while broken and cost < hopeless:
                cost += state.weights[64 * word + lowest_bit(broken)]
                broken &= broken - 1
        if cost < hopeless:
            cost += temperature * np.log(np.random.exponential())
            if cost < least:
                chosen, least = v, cost
    return chosen
