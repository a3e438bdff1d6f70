"""Implication by structural imsets, as linear programs.

The imset of A _||_ B | C is +1 on ABC and C, and -1 on AC and BC. Independences imply another
when a positive sum of their imsets exceeds its imset by elementary ones. Otherwise, by Farkas'
lemma, some supermodular function is modular on each of them and not on it: a model.
Floating point only proposes; each answer is confirmed in fractions before it is returned.

Studený, "Probabilistic Conditional Independence Structures" (2005), Chapter 6.
"""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence
from fractions import Fraction
from math import isfinite, lcm
from typing import Any

import numpy as np
from scipy import optimize, sparse

from ciaxioms.statements import Fact, SetFact, Triplet, all_triplets
from ciaxioms.support.deadline import check_deadline
from ciaxioms.support.errors import LimitError

_INFEASIBLE = 2

Weights = list[tuple[Fraction, SetFact]]


def _imset(fact: SetFact) -> Iterator[tuple[int, int]]:
    yield from ((fact.variables, 1), (fact.given, 1))
    yield from ((fact.left | fact.given, -1), (fact.right | fact.given, -1))


def excess(function: Sequence[int], fact: SetFact) -> int:
    """How far a set function is from modular on a statement; zero means independent."""
    return sum(sign * function[subset] for subset, sign in _imset(fact))


class Imsets:
    def __init__(self, size: int) -> None:
        self._size = size
        self.elementary = [SetFact.from_fact(Fact(each, True)) for each in all_triplets(size)]
        self._elementary_rows = self._rows(self.elementary)

    def model(self, facts: Sequence[SetFact]) -> list[int] | None:
        """A supermodular function in which the facts hold, or None if there seems to be none.

        Only `refutation` confirms that there is none.
        """
        dependent = [fact for fact in facts if not fact.independent]
        rows = sparse.vstack([self._elementary_rows, self._rows(dependent)])
        least = [0] * len(self.elementary) + [1] * len(dependent)
        modular = self._rows([fact for fact in facts if fact.independent])
        # Adding a modular function changes nothing, so fix the sets of one variable or none.
        bounds = [(0, 0 if subset.bit_count() < 2 else None) for subset in range(1 << self._size)]
        zeros, cost = np.zeros(modular.shape[0]), np.ones(1 << self._size)
        found = _solve(
            cost, A_ub=-rows, b_ub=-np.array(least), A_eq=modular, b_eq=zeros, bounds=bounds
        )
        if found is None:
            return None
        for values in _rounded(found):
            scale = lcm(*(value.denominator for value in values))
            function = [int(value * scale) for value in values]
            if all(excess(function, each) >= 0 for each in self.elementary) and all(
                (excess(function, fact) == 0) == fact.independent for fact in facts
            ):
                return function
        raise _unconfirmed()

    def refutation(self, facts: Sequence[SetFact]) -> tuple[SetFact, Weights]:
        """For facts with no model: a dependence, and the certificate of its opposite."""
        independent = [fact for fact in facts if fact.independent]
        for fact in facts:
            if not fact.independent and (weights := self._certificate(independent, fact.negated())):
                return fact, weights
        raise _unconfirmed()

    def new_consequence(self, true: Collection[Triplet]) -> tuple[Triplet, list[Triplet]] | None:
        """One more independence that these imply, if any, with those that it needs."""
        premises = [SetFact.from_fact(Fact(each, True)) for each in sorted(true)]
        others = [each for each in all_triplets(self._size) if each not in true]
        denied = [SetFact.from_fact(Fact(each, False)) for each in others]
        if self.model([*premises, *denied]) is not None:
            return None
        # Some combination of the premises is then a sum of other imsets, each of which must vanish.
        either_sign = sparse.vstack([self._rows(premises), -self._rows(premises)])
        columns = sparse.vstack([self._rows(denied), either_sign]).T
        others_add_to_one = [[1] * len(denied) + [0] * either_sign.shape[0]]
        equations = sparse.vstack([columns, sparse.csr_array(others_add_to_one)])
        target = np.append(np.zeros(columns.shape[0]), 1)
        found = _solve(np.ones(columns.shape[1]), A_eq=equations, b_eq=target)
        goal = int(np.argmax(list(found)[: len(denied)])) if found else 0
        if not (weights := self._certificate(premises, denied[goal].negated())):
            raise _unconfirmed()
        return others[goal], [
            part for weight, fact in weights if weight > 0 for part in fact.parts()
        ]

    def _certificate(self, premises: Sequence[SetFact], goal: SetFact) -> Weights | None:
        """The goal's imset as a sum: premises with positive weights, others with negative."""
        terms = [*premises, *self.elementary]
        columns = sparse.vstack([self._rows(premises), -self._elementary_rows]).T
        target = self._rows([goal]).toarray()[0]
        found = _solve(np.ones(len(terms)), A_eq=columns, b_eq=target)
        if found is None:
            return None
        for values in _rounded(found):
            signed = (
                abs(value) if i < len(premises) else -abs(value) for i, value in enumerate(values)
            )
            weights = [(weight, term) for weight, term in zip(signed, terms, strict=True) if weight]
            total: defaultdict[int, Fraction] = defaultdict(Fraction)
            for weight, term in [(Fraction(-1), goal), *weights]:
                for subset, sign in _imset(term):
                    total[subset] += sign * weight
            if not any(total.values()):
                return weights
        raise _unconfirmed()

    def _rows(self, facts: Sequence[SetFact]) -> Any:
        entries = [(row, *term) for row, fact in enumerate(facts) for term in _imset(fact)]
        rows, subsets, signs = np.array(entries, int).reshape(-1, 3).T
        return sparse.csr_array((signs, (rows, subsets)), shape=(len(facts), 1 << self._size))


def _solve(cost: Any, **constraints: Any) -> Iterable[float] | None:
    left = check_deadline()
    options: Any = {"time_limit": left} if isfinite(left) else {}
    result: Any = optimize.linprog(cost, options=options, **constraints)
    check_deadline()
    if result.status == _INFEASIBLE:
        return None
    if not result.success:
        raise LimitError(f"the linear program was not solved: {result.message}")
    return list(result.x)


def _rounded(values: Iterable[float]) -> Iterator[list[Fraction]]:
    for largest_denominator in (100, 10_000, 1_000_000):
        yield [Fraction(value).limit_denominator(largest_denominator) for value in values]


def _unconfirmed() -> LimitError:
    return LimitError("the linear program's answer could not be confirmed in exact arithmetic")
