"""What a refutation is made of, and how a problem is made smaller before one is sought."""

from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from functools import reduce
from operator import or_
from typing import NamedTuple

from ciaxioms.statements import SetFact, mask_of, members

Weights = tuple[tuple[Fraction, SetFact], ...]


class TrueClause(NamedTuple):
    """One of the ``literals`` holds in every model, by ``rule``. A conclusion comes last."""

    rule: str
    literals: tuple[SetFact, ...]
    #: For ``imset``: the sum that gives the conclusion.
    weights: Weights = ()
    #: Writes the lines of its certificate, given the variables' names.
    certificate: Callable[[Sequence[str]], Iterable[str]] | None = None

    @classmethod
    def implication(cls, rule: str, premises: Iterable[SetFact], goal: SetFact) -> "TrueClause":
        return cls(rule, (*(each.negated() for each in premises), goal))


#: Clauses that cannot all hold together with the facts, or None if none were found.
Refutation = list[TrueClause] | None


def facts_used(facts: Iterable[SetFact], clauses: Iterable[TrueClause]) -> list[SetFact]:
    denied = {literal.negated() for clause in clauses for literal in clause.literals}
    return [fact for fact in facts if fact in denied]


class Blocks:
    """The facts with one variable for each set of variables that always stand together.

    >>> Blocks([SetFact(0b0011, 0b1000, 0, True)]).facts
    [SetFact(left=1, right=2, given=0, independent=True)]
    """

    def __init__(self, facts: Sequence[SetFact]) -> None:
        alike: dict[tuple[int, ...], int] = {}
        for v in members(reduce(or_, (fact.variables for fact in facts), 0)):
            places = tuple(part >> v & 1 for fact in facts for part in fact[:3])
            alike[places] = alike.get(places, 0) | 1 << v
        self._masks, self.size = list(alike.values()), len(alike)
        self.facts = [mapped(fact, self._merged) for fact in facts]

    def expanded(self, blocks: int) -> int:
        return sum(self._masks[block] for block in members(blocks))

    def restored(self, clause: TrueClause) -> TrueClause:
        return clause._replace(
            literals=tuple(mapped(each, self.expanded) for each in clause.literals),
            weights=tuple((w, mapped(each, self.expanded)) for w, each in clause.weights),
        )

    def _merged(self, variables: int) -> int:
        return mask_of(block for block, mask in enumerate(self._masks) if mask & variables)


def mapped(fact: SetFact, change: Callable[[int], int]) -> SetFact:
    return SetFact.of(change(fact.left), change(fact.right), change(fact.given), fact.independent)
