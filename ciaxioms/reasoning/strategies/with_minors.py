"""One step by the algebra of a Gaussian's minors."""

from ciaxioms.reasoning.problem import Problem
from ciaxioms.reasoning.strategies.arguments import Argument
from ciaxioms.reasoning.strategies.from_clauses import argued
from ciaxioms.statements import Statement


def by_minors(problem: Problem, goal: Statement | None) -> Argument | None:
    if "minors" not in problem.models.other_rules:
        return None
    from ciaxioms.semantics.refutations import elimination

    return argued(problem, goal, elimination.by_minors(problem.against(goal)))
