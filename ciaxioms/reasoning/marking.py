"""Mark a proof: accept it, or name its first bad step and say what is wrong with it."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from ciaxioms.axioms.loading import shipped_system
from ciaxioms.axioms.system import rule_name
from ciaxioms.proofs.checker import (
    CLAUSES,
    certificate_fault,
    is_certified,
)
from ciaxioms.proofs.proof import Proof
from ciaxioms.proofs.step import Step
from ciaxioms.proofs.written_checker import WrittenChecker, title
from ciaxioms.proofs.written_proofs import Written, WrittenStep, read_proof
from ciaxioms.reasoning.answer import Answer
from ciaxioms.reasoning.deciding import decide
from ciaxioms.reasoning.hints import next_move
from ciaxioms.reasoning.problem import Problem
from ciaxioms.reasoning.strategies.simplest import own_axioms, rules_of
from ciaxioms.semantics.classes.probability import DiscreteDistributions
from ciaxioms.semantics.model_class import Model
from ciaxioms.statements import Statement
from ciaxioms.statements.parsing import Located
from ciaxioms.support.deadline import check_deadline
from ciaxioms.support.errors import InputError, LimitError
from ciaxioms.support.messages import option


@dataclass(frozen=True, repr=False)
class Marking:
    """True, as a condition, when the proof is ``valid``. Otherwise ``step`` is the first to fail.

    Its ``kind`` is ``wrong-rule`` if it is true but not by the rule named, ``outside-system`` if
    the system lacks that rule, and ``false`` if it does not follow, as the ``model`` shows. It is
    ``unfinished`` if the proof stops short, and ``open`` if we cannot tell whether it is true.
    It is ``by-search`` if it is true, but cites only the solver, and ``certificate`` if its
    certificate fails.
    """

    valid: bool
    step: int | None
    kind: str | None
    #: What the proof shows, or what the step that fails says. None is a contradiction.
    statement: Statement | None
    explanation: str
    _problem: Problem
    model: Model | None = None
    #: What is to be shown, and the steps that were right and rest on no supposition.
    _progress: tuple[Statement | None, tuple[Step, ...]] = (None, ())

    @cached_property
    def hint(self) -> str | None:
        """Which rule to try next, and on what. It never gives the statement that results."""
        return None if self.valid else next_move(self._problem, *self._progress)

    def to_dict(self) -> dict[str, Any]:
        return {
            "format": 1,
            "valid": self.valid,
            "step": self.step,
            "kind": self.kind,
            "statement": self.statement and str(self.statement),
            "explanation": self.explanation,
            "axioms": self._problem.models.name,
            "models": [self.model.to_dict()] if self.model else [],
        }

    def __bool__(self) -> bool:
        return self.valid

    def __str__(self) -> str:
        said = self.statement or ("the facts clash" if self.valid else "contradiction")
        headline = f"valid: {said}" if self.valid else f"invalid: step {self.step}, {said}"
        lines = [headline, self._problem.scope, self.explanation]
        if self.model:
            lines += [f"It is false in {self.model}", *filter(None, [self.model.caveat])]
        return "\n".join(lines)

    def __repr__(self) -> str:
        return str(self)


def mark(
    problem: Problem, proof: Any, source: str, goal: Statement | None, allow_search: bool
) -> Marking:
    known = own_axioms(shipped_system("probability")) | own_axioms(shipped_system("d-separation"))
    own = own_axioms(problem.system)
    written = read_proof(proof, source, problem.names, known | own)
    if goal:
        written = written._replace(goals={goal: "goal"})
    if len(written.goals) > 1:
        first, second, *_ = written.goals.values()
        raise InputError(f"{second}: this is a second goal, after that of {first}; a proof has one")
    chosen = rules_of(problem.system, problem.models.other_rules)
    everything = Proof((), (*CLAUSES, "strong-union", "structural"), known | own)
    return _Marker(problem, written, chosen, everything).mark(allow_search)


class _Marker:
    def __init__(
        self, problem: Problem, written: Written, chosen: Proof, everything: Proof
    ) -> None:
        """The two proofs have no steps: they hold the system's axioms, and all that we know."""
        self._problem, self._chosen, self._everything = problem, chosen, everything
        self._written, off = written, problem.system.switched_off
        self._checker = WrittenChecker(
            problem.located, written.steps, chosen, lambda *use: rule_name(*use) in off
        )
        self._done, self._rests_on = self._checker.done, self._checker.rests_on

    def mark(self, allow_search: bool) -> Marking:
        steps, goals = self._written.steps, self._written.goals
        for step in map(self._checker.meant, steps):
            check_deadline()
            if is_certified(step, self._chosen):
                if fault := self._certificate_fault(step):
                    return self._failed(step, "certificate", f"Its certificate fails: {fault}.")
                good: Step | None = step
            else:
                good = None if step.certificate else self._justified(step)
            if good is None:
                return self._diagnosis(step)
            if step.rule == "search" and not allow_search:
                why = (
                    "It is true, but a step that cites only the solver proves nothing; "
                    f"{option('allow_search', True)} accepts it. To check a long "
                    "certificate, pass the answer as it was saved in JSON."
                )
                return self._failed(step, "by-search", why)
            self._checker.accept(good)
        last = steps[-1]
        if pending := self._rests_on[last.number]:
            why = f"The proof ends while it still rests on what step {min(pending)} supposes."
        elif goals and last.statement not in goals:
            goal = next(iter(goals)) or "a contradiction"
            why = f"Every step follows, but the last is not the goal, {goal}."
        else:
            searched = [str(step.number) for step in steps if step.rule == "search"]
            note = f" The solver had to confirm step {', '.join(searched)}." if searched else ""
            why = f"Every step follows.{note}"
            return Marking(True, None, None, last.statement, why, self._problem)
        return self._failed(last, "unfinished", why)

    def _failed(self, step: Step, kind: str, why: str, model: Model | None = None) -> Marking:
        right = tuple(each for each in self._done.values() if not self._rests_on[each.number])
        progress = next(iter(self._written.goals), step.statement), right
        return Marking(
            False, step.number, kind, step.statement, why, self._problem, model, progress
        )

    def _certificate_fault(self, step: Step) -> str | None:
        if not self._done.keys() >= set(step.premises):
            return "it cites a step that does not come before it"
        premises = [self._done[number] for number in step.premises]
        return certificate_fault(step, premises, set(self._problem.names), self._chosen)

    def _justified(self, step: WrittenStep) -> Step | None:
        if step.rule != "search":
            return self._checker.justified(step)
        if not self._done.keys() >= set(step.premises):
            return None
        said = [self._done[number].statement for number in step.premises]
        return step if _shows(self._decide(self._problem, said, step)) else None

    def _diagnosis(self, step: WrittenStep) -> Marking:
        if step.rule != "search" and self._checker.justified(step, self._everything):
            rules, system = title(step.rule), self._problem.models.name
            which = "which are not both rules" if " and " in step.rule else "which is not a rule"
            return self._failed(
                step, "outside-system", f"It follows by {rules}, {which} of {system}."
            )
        fault = self._checker.fault(step).replace("one of the facts", "one of them")
        cited = [number for number in step.premises if number in self._done]
        supposed = set().union(*(self._rests_on[n] for n in cited or list(self._done)[-1:]))
        if step.rule in ("reductio", "cases"):
            supposed -= set(step.premises)
        said = [*self._checker.facts, *(self._done[n].statement for n in sorted(supposed))]
        basis = "the facts" + (" and what is supposed" if supposed else "")
        if _shows(self._decide(self._problem, said, step)):
            return self._failed(step, "wrong-rule", f"It is true, given {basis}, but {fault}.")
        if not (model := self._countermodel(said, step)):
            why = f"We cannot tell whether it follows from {basis}, but {fault}."
            return self._failed(step, "open", why)
        return self._failed(step, "false", f"It does not follow from {basis} by any rule.", model)

    def _countermodel(self, said: Sequence[Statement | None], step: Step) -> Model | None:
        """A table is easier to check than a list of statements, and obeys the weakest systems."""
        problems = [self._problem]
        if self._problem.models.name in DiscreteDistributions.weaker():
            problems.insert(0, replace(self._problem, models=DiscreteDistributions()))
        denial = step.statement and step.statement.negated()
        for problem in problems:
            with suppress(LimitError):
                if models := self._decide(
                    problem, [*said, denial], replace(step, statement=None)
                ).models:
                    return models[0]
        check_deadline()
        return None

    def _decide(self, problem: Problem, said: Sequence[Statement | None], step: Step) -> Answer:
        given = sorted(filter(None, said), key=str)
        mentioned = (name for each in (*given, step.statement) if each for name in each.variables)
        names = tuple(dict.fromkeys([*problem.names, *mentioned]))
        located = tuple(Located(each, line) for line, each in enumerate(given, start=1))
        return decide(Problem(names, problem.models, located, budget=0), step.statement, "complete")


def _shows(answer: Answer) -> bool:
    return answer.verdict in ("proved", "contradictory")
