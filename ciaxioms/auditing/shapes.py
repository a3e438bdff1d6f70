"""The *shape* of an inference: what is left without its idle variables, under standard names.

Under Pearl's axioms its premises are also made as weak as they can be.
"""

from collections import Counter
from collections.abc import Sequence
from functools import cache, reduce
from itertools import chain, combinations, groupby, permutations, product
from math import factorial, prod
from operator import and_
from string import ascii_uppercase
from typing import Any, NamedTuple

from ciaxioms.semantics.directed.dag_search import DagSearch
from ciaxioms.semantics.undirected.clashes import plainly_clash
from ciaxioms.statements import Fact, SetFact, Statement, Triplet, mask_of, members
from ciaxioms.support.minimal import minimal_subset

_MOST_RENAMINGS, _MOST_GENERALISED = 720, 8


class Rule(NamedTuple):
    conclusion: Fact
    premises: tuple[Fact, ...]

    @property
    def facts(self) -> tuple[Fact, ...]:
        return self.conclusion, *self.premises

    @property
    def variables(self) -> list[int]:
        return sorted({v for (x, y, mask), _ in self.facts for v in (x, y, *members(mask))})

    def is_valid(self) -> bool:
        return plainly_clash([*self.premises, self.conclusion.negated()], max(self.variables) + 1)

    def is_tight(self) -> bool:
        """Valid, with no premise to spare, and not merely because the premises clash."""
        clash, size = [*self.premises, self.conclusion.negated()], max(self.variables) + 1
        all_but_one = combinations(clash, len(clash) - 1)
        return self.is_valid() and not any(plainly_clash(rest, size) for rest in all_but_one)

    def renamed(self, order: Sequence[int]) -> "Rule":
        """With ``order[k]`` called k. Variables that are left out leave the conditioning sets."""
        new = {old: number for number, old in enumerate(order)}
        conclusion, *premises = (
            Fact(Triplet.of(new[x], new[y], (new[v] for v in members(mask) if v in new)), answer)
            for (x, y, mask), answer in self.facts
        )
        return Rule(conclusion.ordered(), tuple(sorted(each.ordered() for each in premises)))

    def as_text(self, names: Sequence[str]) -> list[str]:
        """The premises, then the conclusion."""
        return [str(Statement.from_fact(fact, names)) for fact in (*self.premises, self.conclusion)]

    def in_letters(self) -> str:
        more = (f"V{number}" for number in range(27, len(self.variables) + 1))
        *premises, conclusion = self.as_text([*ascii_uppercase, *more])
        return f"{'; '.join(premises)} => {conclusion}"


def directed_shape(rule: Rule, hidden: bool = False) -> str:
    """Without the variables that are given throughout, if it holds without them."""
    plain = without_context(rule)
    if len(plain.variables) == len(rule.variables) or _holds_in_graphs(plain, hidden):
        return plain.in_letters()
    return standard(rule.renamed(rule.variables)).in_letters()


def without_context(rule: Rule) -> Rule:
    context = reduce(and_, (triplet.mask for triplet, _ in rule.facts))
    return standard(rule.renamed([each for each in rule.variables if not context >> each & 1]))


@cache
def _holds_in_graphs(rule: Rule, hidden: bool) -> bool:
    """And not merely because the premises clash."""
    search = DagSearch(len(rule.variables), hidden)
    claim, *premises = map(SetFact.from_fact, rule.facts)
    return search.fit([*premises, claim.negated()]) is None and search.fit(premises) is not None


def shape(rule: Rule) -> str:
    """
    >>> lemma = Fact(Triplet.of(5, 2, [9]), False), Fact(Triplet.of(5, 7, [9]), True)
    >>> shape(Rule(Fact(Triplet.of(5, 2, [7, 9]), False), lemma))
    'not A _||_ B; A _||_ C | B => not A _||_ B | C'
    """
    ends = sorted({variable for triplet, _ in rule.facts for variable in triplet[:2]})
    idle = [variable for variable in rule.variables if variable not in ends]
    # A variable that is no statement's end may still be all that tells two statements apart.
    needed = minimal_subset(idle, lambda kept: rule.renamed(ends + kept).is_tight())
    return _shape_text(standard(rule.renamed(ends + needed)))


@cache
def _shape_text(rule: Rule) -> str:
    rule = standard(_generalised(rule))
    return rule.in_letters()


def _generalised(rule: Rule) -> Rule:
    """Strengthen the conclusion and weaken the premises by Strong Union, while it stays valid."""
    variables = rule.variables
    one_by_one = [1 << each for each in variables if len(variables) <= _MOST_GENERALISED]
    for change, index in product([mask_of(variables), *one_by_one], range(len(rule.facts))):
        facts = list(rule.facts)
        (x, y, mask), independent = facts[index]
        grows = independent != (index == 0)
        changed = (mask | change if grows else mask & ~change) & ~mask_of((x, y))
        facts[index] = Fact(Triplet(x, y, changed), independent)
        if changed != mask and (attempt := Rule(facts[0], tuple(facts[1:]))).is_valid():
            rule = attempt
    return rule


def standard(rule: Rule) -> Rule:
    """The least of its renamings. Variables with different roles need not be swapped to find it."""
    role = dict.fromkeys(rule.variables, 0)
    for _ in range(3):
        descriptions = {variable: _describe(variable, rule, role) for variable in role}
        ranked = sorted(set(descriptions.values()))
        role = {variable: ranked.index(descriptions[variable]) for variable in role}
    alike = [list(group) for _, group in groupby(sorted(role, key=role.__getitem__), role.get)]
    if prod(map(factorial, Counter(role.values()).values())) > _MOST_RENAMINGS:
        return rule.renamed(list(chain(*alike)))
    return min(rule.renamed(list(chain(*order))) for order in product(*map(permutations, alike)))


def _describe(variable: int, rule: Rule, role: dict[int, int]) -> tuple[Any, ...]:
    places = sorted(
        (index > 0, variable not in (x, y), answer, sorted((role[x], role[y])), mask.bit_count())
        for index, ((x, y, mask), answer) in enumerate(rule.facts)
        if (mask | mask_of((x, y))) >> variable & 1
    )
    as_an_end = sum(variable in triplet[:2] for triplet, _ in rule.facts)
    return variable not in rule.conclusion.triplet[:2], -as_an_end, role[variable], str(places)
