"""Problem sheets with worked solutions, found by searching among random facts."""

import random
from collections.abc import Iterator
from string import ascii_uppercase

from ciaxioms.axioms.system import AxiomSystem
from ciaxioms.closures.unit_propagation import UnitPropagation
from ciaxioms.errors import InputError, LimitError, require_choice
from ciaxioms.escaping import markdown_text
from ciaxioms.files import PathLike
from ciaxioms.proofs.display import proof_latex, proof_text
from ciaxioms.reasoning.answer import Answer
from ciaxioms.reasoning.knowledge_base import KnowledgeBase
from ciaxioms.reasoning.strategies.chaining import Chaining, as_facts
from ciaxioms.semantics.registry import model_class
from ciaxioms.statements import Fact, SetFact, Statement, all_triplets

MOST_STEPS, MOST_PROBLEMS = 10, 50
_ATTEMPTS = 5_000

Problem = tuple[KnowledgeBase, Answer]


def exercises(
    seed: int,
    count: int = 5,
    steps: int = 3,
    axioms: PathLike = "pearl",
    output: str = "markdown",
    solutions: bool = True,
) -> str:
    """A sheet in ``markdown`` or ``latex``. Each solution applies an axiom ``steps`` times.

    >>> print(exercises(seed=1, count=1, steps=1).splitlines()[0])
    # Conditional independence: sheet 1
    """
    require_choice("format", output, ("markdown", "latex"))
    if not (1 <= steps <= MOST_STEPS and 1 <= count <= MOST_PROBLEMS):
        raise InputError(f"a sheet has 1 to {MOST_PROBLEMS} problems of 1 to {MOST_STEPS} steps")
    found = problems(seed, steps, axioms)
    chosen = [next(found) for _ in range(count)]
    system = model_class(axioms).system
    return (_markdown if output == "markdown" else _latex)(seed, system, chosen, solutions)


def problems(seed: int, steps: int, axioms: PathLike) -> Iterator[Problem]:
    """Consistent facts, all of them needed, with a statement to prove or to refute."""
    generator, system = random.Random(seed), model_class(axioms).system
    size = 4 if steps <= 2 else 5
    names, triplets = ascii_uppercase[:size], list(all_triplets(size))
    empty, seen, failures = Chaining(UnitPropagation(size, system), system), set(), 0
    while (failures := failures + 1) < _ATTEMPTS:
        drawn = generator.sample(triplets, generator.randint(2, 4 + steps // 2))
        facts = as_facts(SetFact.from_fact(Fact(each, generator.random() < 0.7)) for each in drawn)
        chaining = empty.branch(facts[0]).assume(facts[1:])
        if chaining.clash or not isinstance(chaining.closure, UnitPropagation):
            continue
        arguments = (chaining.argue(SetFact.from_fact(fact)) for fact in chaining.closure.known)
        fitting = [each for each in arguments if each.length() - len(each.facts()) == steps]
        if not fitting or (goal := generator.choice(fitting)).claim is None:
            continue
        known = KnowledgeBase([fact.named(names) for fact in sorted(goal.facts())], axioms)
        query = goal.claim._replace(independent=True).named(names)
        if (problem := (frozenset(known), query)) in seen or not {*query.variables} <= {
            *known.variables
        }:
            continue
        # The prover may find a shorter way, or that the facts clash.
        answer = known.prove(query)
        if (
            answer.verdict != "contradictory"
            and _length(answer) == steps
            and len(answer.facts) == len(known)
        ):
            seen.add(problem)
            failures = 0
            yield known, answer
    raise LimitError(
        f"found no further problem of {steps} steps under {system.name}; ask for fewer"
    )


def _length(answer: Answer) -> int:
    return sum(step.rule != "fact" for step in answer.proof.steps) if answer.proof else 0


def _instructions(system: AxiomSystem) -> str:
    axioms = ", ".join(name.replace("-", " ").title() for name in system.axioms)
    return (
        "Prove or refute each statement from its facts, using these axioms and their "
        f"contrapositives: {axioms}."
    )


def _markdown(seed: int, system: AxiomSystem, chosen: list[Problem], solutions: bool) -> str:
    parts = [f"# Conditional independence: sheet {seed}", markdown_text(_instructions(system))]
    for number, (facts, answer) in enumerate(chosen, start=1):
        listed = "\n".join(map(str, facts))
        parts += [f"## Problem {number}", f"```\n{listed}\n```", f"Does `{answer.query}` hold?"]
    if solutions:
        parts.append("# Solutions")
        for number, (_, answer) in enumerate(chosen, start=1):
            assert answer.proof is not None
            verdict = f"It is {answer.verdict}."
            parts += [f"## Solution {number}", verdict, f"```\n{proof_text(answer.proof)}\n```"]
    return "\n\n".join(parts) + "\n"


def _latex(seed: int, system: AxiomSystem, chosen: list[Problem], solutions: bool) -> str:
    def mathematics(statement: Statement | None) -> str:
        return f"${statement.to_latex()}$" if statement else ""

    lines = [r"\documentclass{article}", r"\usepackage{amsmath}", r"\begin{document}"]
    lines += [rf"\section*{{Conditional independence: sheet {seed}}}", _instructions(system)]
    lines.append(r"\begin{enumerate}")
    for facts, answer in chosen:
        given = r";\quad ".join(map(mathematics, facts))
        lines.append(rf"\item Facts: {given}. \\ Does {mathematics(answer.query)} hold?")
    lines.append(r"\end{enumerate}")
    if solutions:
        lines += [r"\newpage", r"\section*{Solutions}", r"\begin{enumerate}"]
        for _, answer in chosen:
            assert answer.proof is not None
            lines += [rf"\item It is {answer.verdict}.", r"\[", proof_latex(answer.proof), r"\]"]
        lines.append(r"\end{enumerate}")
    return "\n".join([*lines, r"\end{document}", ""])
