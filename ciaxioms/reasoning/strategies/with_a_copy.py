"""One step by information inequalities, with a copy of some variables."""

from ciaxioms.reasoning.problem import Problem
from ciaxioms.reasoning.strategies.arguments import Argument
from ciaxioms.reasoning.strategies.from_clauses import argued
from ciaxioms.semantics.distributions.distribution_class import EXACT_UP_TO
from ciaxioms.statements import Statement


def by_a_copy(problem: Problem, goal: Statement | None) -> Argument | None:
    if "copy" not in problem.models.other_rules or problem.size <= EXACT_UP_TO:
        return None
    from ciaxioms.semantics.refutations.copying import by_copying

    return argued(problem, goal, by_copying(problem.against(goal)))
