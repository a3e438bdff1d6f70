"""A quick lower bound on a repair's cost: each clash with an axiom must lose one of its facts."""

from collections import Counter
from collections.abc import Collection, Mapping
from math import inf

from ciaxioms.reasoning.problem import Problem
from ciaxioms.semantics.refutations.lazy_axioms import broken_instances
from ciaxioms.statements import SetFact


def least_to_drop(
    problem: Problem, weights: Mapping[SetFact, int | None], dropped: Collection[SetFact]
) -> int:
    """Charge each clash as much as all its facts can still pay. None is an infinite weight.

    The bound meets the cost of ``dropped`` if clashes with one such fact each use up their weights.
    So those come first, and among them the ones whose other facts are in the least demand.
    """
    stated = (fact.elementary for fact in weights if fact.independent)
    true = {each.triplet for each in stated if each}
    instances = broken_instances(true, problem.size, problem.models.basic_system)
    clashes = [[each.negated() for each in instance.literals] for instance in instances]
    clashes = [clash for clash in clashes if all(fact in weights for fact in clash)]
    demand = Counter(fact for clash in clashes for fact in clash)
    clashes.sort(key=lambda c: (sum(f in dropped for f in c), sum(map(demand.__getitem__, c))))
    left, bound = {fact: weight or inf for fact, weight in weights.items()}, 0
    for clash in clashes:
        bound += (charge := int(min(map(left.__getitem__, clash))))
        for fact in clash:
            left[fact] -= charge
    return bound
