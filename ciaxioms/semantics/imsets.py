"""Implication by structural imsets, as linear programs.

The imset of A _||_ B | C is +1 on ABC and C, and -1 on AC and BC. Independences imply another
when a positive sum of their imsets exceeds its imset by elementary ones. Otherwise, by Farkas'
lemma, some supermodular function is modular on each of them and not on it: a model.
Floating point only proposes; each answer is confirmed in fractions before it is returned.

Studený, "Probabilistic Conditional Independence Structures" (2005), Chapter 6.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from fractions import Fraction
from functools import lru_cache
from itertools import combinations
from math import isfinite, lcm
from typing import Any

import numpy as np
from scipy import optimize, sparse

from ciaxioms.semantics.refutations.true_clause import Blocks, Refutation, TrueClause
from ciaxioms.statements import Fact, SetFact, all_triplets
from ciaxioms.support.deadline import check_deadline
from ciaxioms.support.errors import LimitError

_INFEASIBLE, _MOST_SETS = 2, 200
#: Floating point counts as 0 below this.
TINY = 1e-7


def _imset(fact: SetFact) -> Iterator[tuple[int, int]]:
    yield from ((fact.variables, 1), (fact.given, 1))
    yield from ((fact.left | fact.given, -1), (fact.right | fact.given, -1))


def excess(function: Any, fact: SetFact) -> Any:
    """How far a set function is from modular on a statement; zero means independent."""
    return sum(sign * function[subset] for subset, sign in _imset(fact))


@lru_cache(maxsize=4)
def elementary(size: int) -> list[SetFact]:
    return [SetFact.from_fact(Fact(each, True)) for each in all_triplets(size)]


def supermodular_model(facts: Sequence[SetFact], size: int, cost: Any = None) -> list[int] | None:
    """A function in which the facts hold, or None if there seems to be none.

    It has the least total, with a ``cost`` for each set. Only `by_imsets` confirms a None.
    """
    dependent = [fact for fact in facts if not fact.independent]
    if not dependent:
        return [0] * (1 << size)
    least = np.repeat([0, 1], [len(elementary(size)), len(dependent)])
    modular = _rows([fact for fact in facts if fact.independent], size)
    found = _solve(
        np.ones(1 << size) if cost is None else cost,
        A_ub=-_rows([*elementary(size), *dependent], size),
        b_ub=-least,
        A_eq=modular,
        b_eq=np.zeros(modular.shape[0]),
        bounds=_bounds(size),
    )
    if found is None:
        return None
    for values in _rounded(found):
        scale = lcm(*(value.denominator for value in values))
        function = [int(value * scale) for value in values]
        if all(excess(function, each) >= 0 for each in elementary(size)) and all(
            (excess(function, fact) == 0) == fact.independent for fact in facts
        ):
            return function
    raise unconfirmed()


def generic_model(independences: Sequence[SetFact], size: int) -> Any:
    """A function, in floating point, that is modular only on what the independences imply."""
    count, modular = len(elementary(size)), _rows(independences, size)
    # Each elementary statement earns a point for an excess of 1, and the function can be scaled.
    found = _solve(
        np.repeat([0, -1], [1 << size, count]),
        A_ub=sparse.hstack([-_rows(elementary(size), size), sparse.eye_array(count)]),
        b_ub=np.zeros(count),
        A_eq=sparse.hstack([modular, sparse.csr_array((len(independences), count))]),
        b_eq=np.zeros(len(independences)),
        bounds=_bounds(size) + [(0, 1)] * count,
    )
    return found[: 1 << size]


def by_few_imsets(facts: Sequence[SetFact]) -> Refutation:
    """Use only the sets that the facts' own imsets have, which makes the program tiny."""
    found = _sum_of_few(tuple(sorted(facts)))
    return [found] if found else None


@lru_cache(maxsize=16)
def _sum_of_few(facts: tuple[SetFact, ...]) -> TrueClause | None:
    sets = {subset for fact in facts for subset, _ in _imset(fact)}
    if len(sets) > _MOST_SETS:
        return None
    spare = [
        SetFact.of(u & ~v, v & ~u, u & v, True)
        for u, v in combinations(sorted(sets), 2)
        if u & ~v and v & ~u and u & v in sets and u | v in sets
    ]
    return imset_sum(facts, spare) if _can_cancel(facts, spare) else None


def _can_cancel(facts: Sequence[SetFact], spare: Sequence[SetFact]) -> bool:
    """False if no dependence is left once each term that nothing can cancel is dropped."""
    terms = [(fact, 1 if fact.independent else -1) for fact in facts] + [(s, -1) for s in spare]
    left = [(fact, [(subset, sign * by) for subset, sign in _imset(fact)]) for fact, by in terms]
    count = 0
    while count != (count := len(left)):
        # A term less itself adds nothing.
        owners: defaultdict[tuple[int, int], set[SetFact]] = defaultdict(set)
        for fact, entries in left:
            for entry in entries:
                owners[entry].add(fact)
        left = [(f, e) for f, e in left if all(owners[subset, -sign] - {f} for subset, sign in e)]
    return not all(fact.independent for fact, _ in left)


def by_imsets(facts: Sequence[SetFact]) -> Refutation:
    if few := by_few_imsets(facts):
        return few
    blocks = Blocks(facts)
    found = imset_sum(blocks.facts, elementary(blocks.size))
    return [blocks.restored(found)] if found else None


def beyond_a_list(facts: Sequence[SetFact]) -> TrueClause | None:
    """An implication that is broken by facts that settle every elementary statement."""
    return imset_sum(facts, [fact for fact in facts if fact.independent])


def imset_sum(
    facts: Sequence[SetFact], spare: Sequence[SetFact], same: Callable[[int], int] = int
) -> TrueClause | None:
    """The imset of some dependence, as those of independences less ``spare`` ones.

    Two sets count as one if ``same`` maps them to the same.
    """
    premises = [fact for fact in facts if fact.independent]
    goals = [fact.negated() for fact in facts if not fact.independent]
    if not premises or not goals:
        return None
    terms = [*premises, *spare, *goals]
    signs = np.repeat([1, -1], [len(premises), len(terms) - len(premises)])
    is_goal = np.arange(len(terms)) >= len(terms) - len(goals)
    subsets, places = np.unique(_subsets(terms), return_inverse=True)
    _, merged = np.unique([same(int(each)) for each in subsets], return_inverse=True)
    entries = np.outer(signs, _SIGNS).ravel(), (merged[places.ravel()], _fourfold(len(terms)))
    equations = sparse.vstack([sparse.csr_array(entries), sparse.csr_array([is_goal * 1])])
    target = np.append(np.zeros(equations.shape[0] - 1), 1)
    if (found := _solve(1.0 * ~is_goal, A_eq=equations, b_eq=target)) is None:
        return None
    chosen = int(np.argmax(found * is_goal))
    used = [k for k in np.flatnonzero(found > TINY) if k != chosen]
    for values in _rounded(signs[used] * found[used] / found[chosen]):
        weights = tuple((value, terms[k]) for value, k in zip(values, used, strict=True) if value)
        total: defaultdict[int, Fraction] = defaultdict(Fraction)
        for weight, term in [(Fraction(-1), terms[chosen]), *weights]:
            for subset, sign in _imset(term):
                total[same(subset)] += sign * weight
        if not any(total.values()):
            needed = (term for weight, term in weights if weight > 0)
            return TrueClause.implication("imset", needed, terms[chosen])._replace(weights=weights)
    raise unconfirmed()


_SIGNS = 1, 1, -1, -1


def _subsets(facts: Sequence[SetFact]) -> Any:
    left, right, given = np.array([fact[:3] for fact in facts], int).reshape(-1, 3).T
    return np.stack([left | right | given, given, left | given, right | given], axis=1).ravel()


def _fourfold(count: int) -> Any:
    return np.repeat(np.arange(count), 4)


def _rows(facts: Sequence[SetFact], size: int) -> Any:
    entries = np.tile(_SIGNS, len(facts)), (_fourfold(len(facts)), _subsets(facts))
    return sparse.csr_array(entries, shape=(len(facts), 1 << size))


def _bounds(size: int) -> list[tuple[int, int | None]]:
    """Adding a modular function changes nothing, so fix the sets of one variable or none."""
    return [(0, 0 if subset.bit_count() < 2 else None) for subset in range(1 << size)]


def _solve(cost: Any, **constraints: Any) -> Any:
    left = check_deadline()
    options: Any = {"time_limit": left} if isfinite(left) else {}
    result: Any = optimize.linprog(cost, options=options, **constraints)
    check_deadline()
    if result.status == _INFEASIBLE:
        return None
    if not result.success:
        raise LimitError(f"the linear program was not solved: {result.message}")
    return result.x


def _rounded(values: Iterable[float]) -> Iterator[list[Fraction]]:
    for largest_denominator in (100, 10_000, 1_000_000):
        yield [Fraction(value).limit_denominator(largest_denominator) for value in values]


def unconfirmed() -> LimitError:
    return LimitError("the linear program's answer could not be confirmed in exact arithmetic")
