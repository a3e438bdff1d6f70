"""One step by a sum of imsets."""

from ciaxioms.reasoning.problem import Problem
from ciaxioms.reasoning.strategies.arguments import Argument
from ciaxioms.reasoning.strategies.from_clauses import argued
from ciaxioms.semantics.distributions.distribution_class import EXACT_UP_TO
from ciaxioms.statements import Statement


def by_imsets(problem: Problem, goal: Statement | None) -> Argument | None:
    models = problem.models
    # On a few variables the rules for distributions are complete, and read better.
    if "structural" not in models.other_rules or (models.real and problem.size <= EXACT_UP_TO):
        return None
    from ciaxioms.semantics import imsets

    return argued(problem, goal, imsets.by_imsets(problem.against(goal)))
