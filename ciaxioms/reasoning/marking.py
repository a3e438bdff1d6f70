"""Mark a proof: accept it, or name its first bad step and say what is wrong with it."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import permutations
from typing import Any

from ciaxioms.axioms.loading import shipped_system
from ciaxioms.axioms.system import rule_name
from ciaxioms.proofs import textbook
from ciaxioms.proofs.checker import (
    CLAUSES,
    certificate_fault,
    follows,
    is_certified,
    suppositions_of,
)
from ciaxioms.proofs.proof import Proof
from ciaxioms.proofs.step import Step
from ciaxioms.proofs.written_proofs import Written, read_proof
from ciaxioms.reasoning.answer import Answer
from ciaxioms.reasoning.deciding import decide
from ciaxioms.reasoning.problem import Problem
from ciaxioms.reasoning.strategies.simplest import own_axioms
from ciaxioms.semantics.classes.probability import DiscreteDistributions
from ciaxioms.semantics.model_class import Model
from ciaxioms.statements import Statement
from ciaxioms.statements.parsing import Located
from ciaxioms.support.deadline import check_deadline
from ciaxioms.support.errors import InputError, LimitError
from ciaxioms.support.messages import option

#: The checker's rules that each name may stand for, where that is not simply the name.
_MEANINGS = {"composition": ("composition", "pairwise"), "weakening": ("decomposition",)}
_TITLES = {
    "semigraphoid": "Contraction with Decomposition or Weak Union",
    "weakening": "Weak Union and Decomposition",
    "pairwise": "Composition",
    "reductio": "contradiction",
    "contradiction": "a statement and its denial",
    "imset": "imsets",
    "cases": "cases",
    "search": "search",
}
#: A step that cites nothing is tried with the steps just before it.
_RECENT = 30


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
    on = tuple(dict.fromkeys(clause.axiom for clause in problem.system.active_clauses))
    chosen = Proof(
        (), (*on, *problem.models.other_rules), {name: own[name] for name in own if name in on}
    )
    everything = Proof((), (*CLAUSES, "strong-union", "structural"), known | own)
    return _Marker(problem, chosen, everything).mark(written, allow_search)


def _title(rule: str) -> str:
    return _TITLES.get(rule) or (rule if ":" in rule else rule.replace("-", " ").title())


class _Marker:
    def __init__(self, problem: Problem, chosen: Proof, everything: Proof) -> None:
        """The two proofs have no steps: they hold the system's axioms, and all that we know."""
        self._problem, self._chosen, self._everything = problem, chosen, everything
        self._facts = {fact.statement for fact in problem.located}
        self._done: dict[int, Step] = {}
        self._rests_on: dict[int, set[int]] = {}

    def mark(self, written: Written, allow_search: bool) -> Marking:
        for step in written.steps:
            check_deadline()
            if (
                step.rule == "suppose"
                and step.statement in self._facts
                and not _is_ended(step, written)
            ):
                step = replace(step, rule="fact")
            if is_certified(step, self._chosen):
                if fault := self._certificate_fault(step):
                    why = f"Its certificate fails: {fault}."
                    return Marking(
                        False, step.number, "certificate", step.statement, why, self._problem
                    )
                good: Step | None = step
            else:
                good = None if step.certificate else self._justified(step, self._chosen)
            if good is None:
                return self._diagnosis(step)
            if step.rule == "search" and not allow_search:
                why = (
                    "It is true, but a step that cites only the solver proves nothing; "
                    f"{option('allow_search', True)} accepts it. To check a long "
                    "certificate, pass the answer as it was saved in JSON."
                )
                return Marking(False, step.number, "by-search", step.statement, why, self._problem)
            self._done[good.number] = good
            self._rests_on[good.number] = suppositions_of(good, self._rests_on)
        last = written.steps[-1]
        if pending := self._rests_on[last.number]:
            why = f"The proof ends while it still rests on what step {min(pending)} supposes."
        elif written.goals and last.statement not in written.goals:
            goal = next(iter(written.goals)) or "a contradiction"
            why = f"Every step follows, but the last is not the goal, {goal}."
        else:
            searched = [str(step.number) for step in written.steps if step.rule == "search"]
            note = f" The solver had to confirm step {', '.join(searched)}." if searched else ""
            return Marking(
                True, None, None, last.statement, f"Every step follows.{note}", self._problem
            )
        return Marking(False, last.number, "unfinished", last.statement, why, self._problem)

    def _certificate_fault(self, step: Step) -> str | None:
        if not self._done.keys() >= set(step.premises):
            return "it cites a step that does not come before it"
        premises = [self._done[number] for number in step.premises]
        return certificate_fault(step, premises, set(self._problem.names), self._chosen)

    def _justified(self, step: Step, axioms: Proof) -> Step | None:
        """The step with its premises filled in, if it follows by its rule."""
        if not self._done.keys() >= set(step.premises):
            return None
        if step.rule == "search":
            said = [self._done[number].statement for number in step.premises]
            return step if _shows(self._decide(self._problem, said, step)) else None
        return next((each for each in self._readings(step) if self._follows(each, axioms)), None)

    def _readings(self, step: Step) -> Iterator[Step]:
        yield step
        if not step.premises:
            recent = list(self._done)[: -_RECENT - 1 : -1]
            for count in (1, 2, 3) if step.rule == "weak-transitivity" else (1, 2):
                yield from (replace(step, premises=each) for each in permutations(recent, count))
        elif step.rule == "reductio" and len(step.premises) == 2:
            yield replace(step, premises=step.premises[::-1])

    def _follows(self, step: Step, axioms: Proof) -> bool:
        premises = [self._done[number] for number in step.premises]
        direction = step.statement and rule_name(step.rule, step.statement.independent)
        if axioms is self._chosen and direction in self._problem.system.switched_off:
            return False
        if step.rule == "strong-union":  # the checker would let it include Decomposition
            premises = [each for each in premises if _sides(each) == _sides(step)]
        if step.rule == "decomposition":  # and this Weak Union
            said = [each.statement.negated() for each in premises if each.statement]
            clause = {*said, step.statement} if step.statement else set()
            return len(said) == len(premises) and textbook.is_instance(step.rule, clause)
        rules = (
            (step.rule,)
            if step.rule in axioms.own_axioms
            else _MEANINGS.get(step.rule, (step.rule,))
        )
        if step.rule == "semigraphoid" and "contraction" in textbook.allowed_by(axioms.axioms):
            axioms = replace(axioms, axioms=(*axioms.axioms, step.rule))
        return any(
            follows(replace(step, rule=rule), premises, self._facts, axioms) for rule in rules
        )

    def _diagnosis(self, step: Step) -> Marking:
        def marking(kind: str, why: str, model: Model | None = None) -> Marking:
            return Marking(False, step.number, kind, step.statement, why, self._problem, model)

        title, system = _title(step.rule), self._problem.models.name
        if step.rule != "search" and self._justified(step, self._everything):
            return marking(
                "outside-system", f"It follows by {title}, which is not a rule of {system}."
            )
        fault = self._fault(step, title)
        cited = [number for number in step.premises if number in self._done] or list(self._done)[
            -1:
        ]
        supposed = set().union(*(self._rests_on[number] for number in cited))
        if step.rule in ("reductio", "cases"):
            supposed -= set(step.premises)
        said = [*self._facts, *(self._done[number].statement for number in sorted(supposed))]
        basis = "the facts" + (" and what is supposed" if supposed else "")
        answer = self._decide(self._problem, said, step)
        if _shows(answer):
            return marking("wrong-rule", f"It is true, given {basis}, but {fault}.")
        if not (model := self._countermodel(said, step)):
            return marking("open", f"We cannot tell whether it follows from {basis}, but {fault}.")
        return marking("false", f"It does not follow from {basis} by any rule.", model)

    def _fault(self, step: Step, title: str) -> str:
        if step.rule == "fact":
            return "it is not one of them"
        if missing := [number for number in step.premises if number not in self._done]:
            return f"it cites step {missing[0]}, which does not come before it"
        others = (
            replace(step, rule=rule) for rule in (*textbook.AXIOMS, "weakening", "semigraphoid")
        )
        better = next((each.rule for each in others if self._justified(each, self._chosen)), None)
        cited = f" from {', '.join(map(str, step.premises))}" if step.premises else ""
        return f"not by {title}{cited}" + (f"; {_title(better)} gives it" if better else "")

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


def _sides(step: Step) -> set[frozenset[str]]:
    said = step.statement
    return {frozenset(said.left), frozenset(said.right)} if said else set()


def _shows(answer: Answer) -> bool:
    return answer.verdict in ("proved", "contradictory")


def _is_ended(supposition: Step, written: Written) -> bool:
    ends = (step for step in written.steps if step.rule in ("reductio", "cases"))
    return any(supposition.number in step.premises for step in ends)
