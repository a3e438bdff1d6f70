"""Write the proof of something that is known to follow, as simply as it allows."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

from ciaxioms.axioms.covers import covers
from ciaxioms.axioms.system import AxiomSystem, Clause
from ciaxioms.closures.protocol import Closure
from ciaxioms.closures.unit_propagation import UnitPropagation
from ciaxioms.errors import CrossCheckError, OutOfBudget
from ciaxioms.proofs.checker import InvalidProof, check_proof
from ciaxioms.proofs.proof import Proof
from ciaxioms.reasoning.problem import Problem
from ciaxioms.reasoning.strategies.arguments import Argument, lay_out
from ciaxioms.reasoning.strategies.cases import refute_by_cases
from ciaxioms.reasoning.strategies.chaining import Chaining, as_facts, source_among
from ciaxioms.statements import Fact, SetFact, Statement

_SPARSE_BUDGET = 300_000
#: Rules on four variables have many instances, so they are tried only on a few.
_EVERY_RULE_UP_TO = 10


def derive(
    problem: Problem,
    goal: Statement | None,
    closure: Closure,
    premises: list[Argument] | None = None,
) -> Argument | None:
    """The argument that forward chaining finds for a goal, or with None for a contradiction."""
    chaining = Chaining(closure, problem.system).assume(premises or as_facts(problem.facts))
    claim = problem.numbered(goal) if goal else None
    if claim is None:
        return chaining.argue(None) if chaining.clash else None
    return chaining.argue(claim) if chaining.holds(claim) else None


def derive_indirectly(problem: Problem, goal: Statement, closure: Closure) -> Argument | None:
    """Suppose the opposite, and chain forwards to a contradiction."""
    supposition = Argument(problem.numbered(goal.negated()), "suppose")
    chaining = Chaining(closure, problem.system).assume([*as_facts(problem.facts), supposition])
    return _discharged(supposition, chaining.argue(None)) if chaining.clash else None


def simplest_proof(problem: Problem, goal: Statement | None) -> Proof:
    """Directly if possible, else by contradiction, else by cases, else on the solver's word."""
    problem = replace(problem, basic=False)
    if problem.models.basic_system.is_standard:
        problem = problem.narrowed(goal)
    argument = next(filter(None, _attempts(problem, goal)))
    return checked_proof(problem, argument, goal)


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


def _attempts(problem: Problem, goal: Statement | None) -> Iterator[Argument | None]:
    claim = problem.numbered(goal) if goal else None
    if claim:  # a part of one fact needs no closure, which could take gigabytes
        yield source_among(as_facts(problem.facts), claim)
    basic = problem.with_basic_rules()
    has_more = problem.system != basic.system and 4 <= problem.size <= _EVERY_RULE_UP_TO
    levels = [basic, *[problem] * has_more]
    for level in levels:
        yield from _directly(level, goal)
    yield _by_imsets(problem, claim)
    for level in levels if goal else ():
        for closure in _closures(level, None):
            with suppress(OutOfBudget):
                yield derive_indirectly(level, goal, closure) if goal else None
                break
    for level in levels:
        yield _by_cases(level, claim)
    yield Argument(claim, "search", tuple(as_facts(problem.facts)))


def _directly(problem: Problem, goal: Statement | None) -> Iterator[Argument | None]:
    claim = problem.numbered(goal) if goal else None
    premises, trimmed = as_facts(problem.facts), _trimmed(problem.facts, claim)
    for start in [trimmed, premises] if trimmed else [premises]:
        for closure in _closures(problem, claim):
            with suppress(OutOfBudget):
                yield derive(problem, goal, closure, start)
                break


def _by_cases(problem: Problem, claim: SetFact | None) -> Argument | None:
    premises = as_facts(problem.facts)
    if claim is None:
        return refute_by_cases(problem.size, problem.system, premises)
    supposition = Argument(claim.negated(), "suppose")
    refutation = refute_by_cases(problem.size, problem.system, [*premises, supposition])
    return refutation and _discharged(supposition, refutation)


def _trimmed(facts: list[SetFact], claim: SetFact | None) -> list[Argument]:
    """The facts without the variables that only pad their sides, and would invite detours."""
    relevant = claim.variables if claim else 0
    for fact in facts:
        relevant |= fact.given if fact.independent and not fact.elementary else fact.variables
    trimmed = []
    for fact, argument in zip(facts, as_facts(facts), strict=True):
        left, right = (side & relevant or side for side in (fact.left, fact.right))
        smaller = SetFact.of(left, right, fact.given, fact.independent)
        trimmed.append(
            argument if smaller == fact else Argument(smaller, "decomposition", (argument,))
        )
    return trimmed if any(argument.premises for argument in trimmed) else []


def _closures(problem: Problem, claim: SetFact | None) -> Iterator[Closure]:
    """Empty closures that can take the problem, the one with the shortest proofs first."""
    system = problem.system
    if sparse := problem.models.short_proof_closure:
        parts = next(covers(claim, system)).triplets if claim else ()
        goals = [Fact(part, claim.independent) for part in parts if claim]
        yield sparse(_SPARSE_BUDGET, goals)
    if problem.size <= 4 and problem.system != problem.models.basic_system:
        yield UnitPropagation(problem.size, system)  # quicker to start than clingo
    elif problem.fits_a_closure:
        yield problem.quickest_closure()


def _discharged(supposition: Argument, contradiction: Argument) -> Argument:
    assert supposition.claim is not None
    return Argument(supposition.claim.negated(), "reductio", (supposition, contradiction))


def _by_imsets(problem: Problem, claim: SetFact | None) -> Argument | None:
    arguments = dict(zip(problem.facts, as_facts(problem.facts), strict=True))
    if claim is not None:
        arguments[claim.negated()] = Argument(claim.negated(), "suppose")
    if (certificate := problem.models.certificate(problem.size, list(arguments))) is None:
        return None
    denied, weights = certificate
    premises = tuple(arguments[fact] for weight, fact in weights if weight > 0)
    implied = Argument(denied.negated(), "imset", premises, tuple(weights))
    if implied.claim == claim:
        return implied
    contradiction = Argument(None, "contradiction", (implied, arguments[denied]))
    return _discharged(arguments[claim.negated()], contradiction) if claim else contradiction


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
        "~" * (not literal.independent)
        + "".join(letters[variable] for variable in literal.pair)
        + ("|" if literal.absolute else "|K")
        + "".join(letters[variable] for variable in literal.added)
        for literal in clause.literals
    )
