"""Studený's rules with sets in place of variables, between steps by imsets."""

from ciaxioms.reasoning.problem import Problem
from ciaxioms.reasoning.strategies.arguments import Argument
from ciaxioms.reasoning.strategies.from_clauses import argued
from ciaxioms.semantics.distributions.distribution_class import EXACT_UP_TO
from ciaxioms.statements import Statement


def by_sets(problem: Problem, goal: Statement | None) -> Argument | None:
    if "sets" not in problem.models.other_rules or problem.size <= EXACT_UP_TO:
        return None
    from ciaxioms.semantics.refutations.set_rules import by_rules_on_sets

    return argued(problem, goal, by_rules_on_sets(problem.against(goal), problem.system))
