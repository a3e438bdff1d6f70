"""Write the proof of something that is known to follow, as simply as it allows."""

from dataclasses import replace

from ciaxioms.axioms.system import AxiomSystem, Clause
from ciaxioms.proofs.checker import InvalidProof, check_proof
from ciaxioms.proofs.proof import Proof
from ciaxioms.reasoning.problem import Problem
from ciaxioms.reasoning.strategies import ways
from ciaxioms.reasoning.strategies.arguments import Argument, lay_out
from ciaxioms.statements import Statement
from ciaxioms.support.errors import CrossCheckError

#: The simplest first. Those marked True apply rules: the best known, and only then all of them.
STRATEGIES = (
    (ways.from_one_fact, False),
    (ways.directly, True),
    (ways.by_imsets, False),
    (ways.by_contradiction, True),
    (ways.by_cases, True),
    (ways.by_search, False),
)
#: Rules on four variables have many instances, so they are tried only on a few.
_EVERY_RULE_UP_TO = 10


def simplest_proof(problem: Problem, goal: Statement | None) -> Proof:
    problem = replace(problem, basic=False)
    if problem.models.basic_system.is_standard:
        problem = problem.narrowed(goal)
    levels = [problem.with_basic_rules()]
    if problem.system != levels[0].system and 4 <= problem.size <= _EVERY_RULE_UP_TO:
        levels.append(problem)
    attempts = (
        strategy(level, goal)
        for strategy, applies_rules in STRATEGIES
        for level in (levels if applies_rules else [problem])
    )
    return checked_proof(problem, next(filter(None, attempts)), goal)


def checked_proof(problem: Problem, argument: Argument, goal: Statement | None) -> Proof:
    system = problem.system
    steps = lay_out(argument, problem.names, problem.written)
    steps = (*steps[:-1], replace(steps[-1], statement=goal))  # as the user wrote it
    on = dict.fromkeys(clause.axiom for clause in system.active_clauses)
    used = {step.rule for step in steps}  # Studený's many rules are listed only if they are used
    own = {
        name: each for name, each in own_axioms(system).items() if name in used or ":" not in name
    }
    proof = Proof(steps, (*on, *problem.models.other_rules), own)
    if not proof.by_search:
        try:
            check_proof(proof, (fact.statement for fact in problem.located))
        except InvalidProof as error:
            raise CrossCheckError(f"the checker rejects our proof: {error}") from None
    return proof


def own_axioms(system: AxiomSystem) -> dict[str, tuple[str, ...]]:
    """The clauses that the checker has no copy of, in its notation."""
    return {
        axiom: tuple(_pattern(clause) for clause in system.clauses if clause.axiom == axiom)
        for axiom in system.axioms
        if axiom not in system.standard
    }


def _pattern(clause: Clause) -> str:
    letters = dict(zip(clause.variables, "ijlm", strict=False))
    return " ".join(
        ("~" if not literal.independent else "")
        + "".join(letters[variable] for variable in literal.pair)
        + ("|" if literal.absolute else "|K")
        + "".join(letters[variable] for variable in literal.added)
        for literal in clause.literals
    )
