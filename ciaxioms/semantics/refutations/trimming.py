"""Find which earlier clauses give each one that a SAT solver learned, and drop the idle ones.

The solver lists only what it learned. With the reasons added, a checker has nothing to look for.
"""

from collections.abc import Iterator
from itertools import chain
from typing import Any, NamedTuple

import numpy as np

from ciaxioms.support.compiled import compiled, inlined
from ciaxioms.support.deadline import check_deadline
from ciaxioms.support.errors import CrossCheckError, OutOfBudget

_MOST_REASONS, _LEARNED_IN_A_TURN = 50_000_000, 500
_NONE, _NO_ROOM, _UNFOUNDED = -1, -2, -3


class Kept(NamedTuple):
    #: Where a given clause stood.
    place: int
    literals: list[int]
    #: For one that follows: the kept clauses that give it, counted from 1.
    cited: list[int]


class _State(NamedTuple):
    """A literal indexes an array directly, a negative one from the end."""

    literals: Any
    starts: Any
    #: Each clause c is watched at its first two literals, by the links 2c and 2c + 1.
    first_link: Any
    next_link: Any
    is_true: Any
    reason: Any
    seen: Any
    trail: Any
    #: The lengths of the trail and of ``reasons``.
    lengths: Any
    reasons: Any
    reasons_end: Any
    #: For each clause, the length of the trail before it was added.
    settled: Any


def trimmed(given: list[list[int]], learned: list[list[int]], atoms: int) -> list[Kept]:
    clauses = [*given, *learned]
    state = _State(
        np.fromiter(chain.from_iterable(clauses), np.int32),
        np.cumsum([0, *map(len, clauses)]),
        np.full(2 * atoms + 1, _NONE, np.int32),
        np.full(2 * len(clauses), _NONE, np.int32),
        np.zeros(2 * atoms + 1, np.bool_),
        np.zeros(2 * atoms + 1, np.int32),
        np.zeros(2 * atoms + 1, np.bool_),
        np.zeros(atoms + 1, np.int32),
        np.zeros(2, np.int64),
        np.zeros(_MOST_REASONS, np.int32),
        np.zeros(len(clauses) + 1, np.int64),
        np.zeros(len(clauses), np.int64),
    )
    ends = [*range(len(given), len(clauses), _LEARNED_IN_A_TURN), len(clauses)]
    for start, end in zip([0, *ends], ends, strict=False):
        check_deadline()
        if (conflict := _add(state, start, end, len(given))) == _NO_ROOM:
            raise OutOfBudget("the refutation is too long")
        if conflict >= 0:
            return list(_needed(state, clauses, len(given), conflict))
        if conflict == _UNFOUNDED:
            break
    raise CrossCheckError("the SAT solver's refutation does not replay")


def _needed(state: _State, clauses: list[list[int]], given: int, conflict: int) -> Iterator[Kept]:
    """A node is a clause's place, or a tuple of the literal that is forced, or () for the end."""
    reason, numbers = state.reason.tolist(), dict[Any, int]()

    def grounds(node: Any) -> tuple[list[int], list[Any]]:
        if isinstance(node, tuple):
            literals, steps = list(node), [reason[node[0]] if node else conflict]
            settled = position[node[0]] if node else len(state.trail)
        elif node < given:
            return clauses[node], []
        else:
            span = slice(*state.reasons_end[node : node + 2])
            literals, steps = clauses[node], state.reasons[span][::-1].tolist()
            settled = int(state.settled[node])
        # Whatever else these steps need to be false was so before anything was supposed.
        false, units = set(literals), []
        for step in steps:
            for literal in clauses[step]:
                if literal not in false and position[-literal] < settled:
                    false.add(literal)
                    is_stated = len(clauses[reason[-literal]]) == 1
                    units.append(reason[-literal] if is_stated else (-literal,))
        return literals, [*units, *steps]

    position = [len(reason)] * len(reason)
    for place, literal in enumerate(state.trail[: state.lengths[0]].tolist()):
        position[literal] = place
    stack: list[tuple[Any, list[int], list[Any]]] = [((), *grounds(()))]
    while stack:
        check_deadline()
        node, literals, cited = stack[-1]
        if missing := [each for each in cited if each not in numbers]:
            stack += ((each, *grounds(each)) for each in missing)
            continue
        stack.pop()
        if node not in numbers:
            numbers[node] = len(numbers) + 1
            yield Kept(_NONE if cited else node, literals, [numbers[each] for each in cited])


@compiled
def _add(state: _State, start: int, end: int, given: int) -> int:
    """Add clauses until one is false with nothing supposed, and return that one."""
    for clause in range(start, end):
        own = state.literals[state.starts[clause] : state.starts[clause + 1]]
        state.reasons_end[clause + 1] = state.lengths[1]
        state.settled[clause] = state.lengths[0]
        is_satisfied, free = False, 0
        for place in range(len(own)):
            is_satisfied |= state.is_true[own[place]]
            if not state.is_true[-own[place]]:
                own[free], own[place] = own[place], own[free]
                free += 1
        if is_satisfied:
            continue
        if clause >= given:
            fault = _explain(state, clause, own[:free])
            if fault != _NONE:
                return fault
        if free == 0:
            return clause
        if free == 1:
            _assign(state, own[0], clause)
            conflict = _propagate(state, state.lengths[0] - 1)
            if conflict != _NONE:
                return conflict
            continue
        for side in range(2):
            state.next_link[2 * clause + side] = state.first_link[own[side]]
            state.first_link[own[side]] = 2 * clause + side
    return _NONE


@compiled
def _explain(state: _State, clause: int, free: Any) -> int:
    """Suppose the clause false, and note the clauses that lead to a conflict, the last first."""
    settled = state.lengths[0]
    if state.lengths[1] + len(state.trail) >= len(state.reasons):
        return _NO_ROOM
    for literal in free:
        _assign(state, -literal, _NONE)
    step = _propagate(state, settled)
    if step == _NONE:
        return _UNFOUNDED
    while step != _NONE:
        state.reasons[state.lengths[1]] = step
        state.lengths[1] += 1
        for literal in state.literals[state.starts[step] : state.starts[step + 1]]:
            state.seen[-literal] = state.is_true[-literal]
        step = _NONE
        while step == _NONE and state.lengths[0] > settled:
            state.lengths[0] -= 1
            literal = state.trail[state.lengths[0]]
            if state.seen[literal]:
                step = state.reason[literal]
            state.is_true[literal] = state.seen[literal] = False
    state.reasons_end[clause + 1] = state.lengths[1]
    return _NONE


@inlined
def _assign(state: _State, literal: int, reason: int) -> None:
    state.is_true[literal], state.reason[literal] = True, reason
    state.trail[state.lengths[0]] = literal
    state.lengths[0] += 1


@compiled
def _propagate(state: _State, done: int) -> int:
    """Assign what the trail forces from this place on, and return a clause that becomes false."""
    literals, is_true = state.literals, state.is_true
    while done < state.lengths[0]:
        false = -state.trail[done]
        done += 1
        before, link = _NONE, state.first_link[false]
        while link != _NONE:
            clause, after = link >> 1, state.next_link[link]
            start, end = state.starts[clause], state.starts[clause + 1]
            mine, other, spare = start + (link & 1), literals[start + 1 - (link & 1)], start + 2
            while not is_true[other] and spare < end and is_true[-literals[spare]]:
                spare += 1
            if is_true[other]:
                before = link
            elif spare < end:
                literals[mine], literals[spare] = literals[spare], literals[mine]
                if before == _NONE:
                    state.first_link[false] = after
                else:
                    state.next_link[before] = after
                state.next_link[link] = state.first_link[literals[mine]]
                state.first_link[literals[mine]] = link
            elif is_true[-other]:
                return clause  # type: ignore[no-any-return]
            else:
                _assign(state, other, clause)
                before = link
            link = after
    return _NONE
