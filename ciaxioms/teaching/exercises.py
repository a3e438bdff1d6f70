"""Problem sheets with worked solutions."""

import secrets
import shlex
from collections.abc import Iterable, Iterator
from itertools import cycle, islice
from pathlib import Path

from ciaxioms.axioms.system import AxiomSystem, Literal
from ciaxioms.proofs import textbook
from ciaxioms.semantics.classes.axiom_lists import ClauseModels
from ciaxioms.semantics.registry import model_class
from ciaxioms.statements import Statement
from ciaxioms.statements.parsing import parse_statement
from ciaxioms.support.errors import InputError, TooLarge, require_choice
from ciaxioms.support.files import PathLike
from ciaxioms.support.messages import logger
from ciaxioms.teaching import problems
from ciaxioms.teaching.problems import ToProve, ToRead, ToRefute
from ciaxioms.teaching.typesetting import Latex, Markdown, Piece, Sheet

MOST_STEPS, MOST_PROBLEMS = 10, 50
#: The command that a sheet of this format records must always give its problems again.
SHEET_FORMAT = 1
KINDS = ("prove", "counterexample", "separation", "d-separation")


def new_seed() -> int:
    return secrets.randbelow(100_000)


def exercises(
    seed: int | None = None,
    count: int = 5,
    steps: int = 3,
    axioms: PathLike = "pearl",
    output: str = "markdown",
    solutions: bool = True,
    kinds: str | Iterable[str] | None = None,
) -> str:
    """The text of a problem sheet.

    Args:
        seed: The same seed gives the same sheet. If none is given, the title says which was chosen.
        count: The number of problems.
        steps: How many times the prover applies an axiom in each proof.
        axioms: The system whose axioms may be used.
        output: ``markdown`` or ``latex``.
        solutions: Whether to add the worked solutions.
        kinds: Those of ``prove``, ``counterexample``, ``separation`` and ``d-separation`` that
            take turns. By default all do.

    >>> print(exercises(seed=1, count=1, steps=1).splitlines()[0])
    # Conditional independence: sheet 1
    """
    require_choice("format", output, ("markdown", "latex"))
    chosen_kinds = [kinds] if isinstance(kinds, str) else list(kinds or KINDS)
    for kind in chosen_kinds:
        require_choice("kind of problem", kind, KINDS)
    if not (1 <= steps <= MOST_STEPS and 1 <= count <= MOST_PROBLEMS):
        error = TooLarge if min(steps, count) > 0 else InputError
        raise error(f"a sheet has 1 to {MOST_PROBLEMS} problems of 1 to {MOST_STEPS} steps")
    if seed is None:
        logger.warning("the seed of this sheet is %d", seed := new_seed())
    # Proofs about real models keep to their textbook axioms.
    models = model_class(axioms)
    rules = (
        axioms if isinstance(models, ClauseModels) else models.basic_axioms or models.axiom_file()
    )
    sources: dict[str, Iterator[ToProve | ToRefute | ToRead]] = {
        "prove": problems.proofs(seed, steps, rules),
        "counterexample": problems.counterexamples(seed, rules, models.illustrated_by or axioms),
        "separation": problems.readings(seed, directed=False),
        "d-separation": problems.readings(seed, directed=True),
    }
    chosen = [next(sources[kind]) for kind in islice(cycle(chosen_kinds), count)]
    sheet = Markdown() if output == "markdown" else Latex()
    sheet.heading(f"Conditional independence: sheet {seed}", top=True)
    _state_axioms(sheet, model_class(rules).system)
    for number, problem in enumerate(chosen, start=1):
        sheet.heading(f"Problem {number}")
        _pose(sheet, problem)
    if solutions:
        sheet.heading("Solutions", top=True)
        for number, problem in enumerate(chosen, start=1):
            sheet.heading(f"Solution {number}")
            _solve(sheet, problem)
    options = {"seed": seed, "count": count, "steps": steps, "axioms": Path(axioms).name}
    flags = " ".join(f"--{name} {shlex.quote(str(value))}" for name, value in options.items())
    sheet.remark(
        f"Sheet format {SHEET_FORMAT}: ciaxioms exercises {flags} --kinds {','.join(chosen_kinds)}"
    )
    return sheet.text()


def _joined(statements: Iterable[Statement], word: str) -> list[Piece]:
    return [piece for each in statements for piece in (f" {word} ", each)][1:]


def _rule(name: str, premises: list[Statement], conclusions: list[Statement]) -> list[Piece]:
    condition = ["if ", *_joined(premises, "and"), ", then "] if premises else []
    outcome = _joined(conclusions, "or") or ["there is a contradiction"]
    return [f"{name.replace('-', ' ').title()}: ", *condition, *outcome, "."]


def _state_axioms(sheet: Sheet, system: AxiomSystem) -> None:
    sheet.paragraph(
        "A proof may use these axioms, and their contrapositives. W, X, Y and Z are sets of "
        "variables with no member in common, and Z may be empty. V is one more variable."
    )
    rules = []
    for name in textbook.allowed_by(system.standard):
        premises, conclusions = (
            list(map(parse_statement, each)) for each in textbook.AXIOMS[name][:2]
        )
        rules.append(_rule(name, premises, conclusions))

    def stated(literal: Literal) -> Statement:
        names = {old: f"V{place}" for place, old in enumerate(clause.variables, start=1)}
        given = [*(["Z"] if not literal.absolute else []), *map(names.__getitem__, literal.added)]
        return Statement(names[literal.pair[0]], names[literal.pair[1]], given)

    for clause in (each for each in system.clauses if each.axiom not in system.standard):
        sides = (
            [stated(each) for each in clause.literals if each.independent == s]
            for s in (False, True)
        )
        rules.append(_rule(clause.axiom, *sides))
    sheet.items(rules)


def _pose(sheet: Sheet, problem: ToProve | ToRefute | ToRead) -> None:
    if isinstance(problem, ToRead):
        sheet.graph(problem.graph)
        criterion = "d-separation" if problem.graph.is_directed() else "separation"
        sheet.paragraph(
            f"Which of these hold by {criterion}? For each that fails, give an open path."
        )
        sheet.items([each.query] for each in problem.answers)
        return
    sheet.facts(problem.facts)
    if isinstance(problem, ToProve):
        assert problem.answer.query is not None
        sheet.paragraph("Does ", problem.answer.query, " hold? Prove it, or prove its denial.")
    else:
        sheet.paragraph(
            f"Find a counterexample: {problem.model.noun} in which these facts hold, and ",
            problem.claim,
            " is false.",
        )


def _solve(sheet: Sheet, problem: ToProve | ToRefute | ToRead) -> None:
    if isinstance(problem, ToRead):
        sheet.items(
            [each.query, f" is {str(each.holds).lower()}. ", *sheet.path(each)]
            for each in problem.answers
        )
    elif isinstance(problem, ToProve):
        assert problem.answer.proof is not None
        sheet.paragraph(f"It is {problem.answer.verdict}.")
        sheet.proof(problem.answer.proof.textbook())
    else:
        sheet.paragraph("There may be others. The facts hold, and ", problem.claim, " is false, in")
        sheet.model(problem.model)
