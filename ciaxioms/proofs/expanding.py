"""Rewrite a proof so that each step is one axiom, in the form that textbooks give it."""

from dataclasses import replace
from itertools import permutations

from ciaxioms.proofs import textbook
from ciaxioms.proofs.step import Derivation, Step
from ciaxioms.statements import Statement
from ciaxioms.statements.named import natural_order

#: Our rules that first join two statements into one on sets, and then weaken that.
_JOINING = {
    "semigraphoid": "contraction",
    "intersection": "intersection",
    "composition": "composition",
}
_FROM_PARTS = {"contraction": "contraction", "pairwise": "composition"}


def in_textbook_form(proof: Derivation) -> tuple[Step, ...]:
    """A step that has no such form, such as one by imsets, stays as it is."""
    writer = _Writer(textbook.allowed_by(set(proof.axioms) - proof.own_axioms.keys()))
    numbers: dict[int, int] = {}
    for step in proof.steps:
        renumbered = replace(step, premises=tuple(map(numbers.__getitem__, step.premises)))
        numbers[step.number] = writer.write(renumbered, step.rule in proof.own_axioms)
    return tuple(writer.steps)


class _Writer:
    def __init__(self, allowed: list[str]) -> None:
        self._allowed, self._depth = allowed, 0
        self.steps: list[Step] = []

    def write(self, step: Step, is_own: bool) -> int:
        self._depth, goal = step.depth, step.statement
        known = {said: n for n in step.premises if (said := self.steps[n - 1].statement)}
        number = None
        if goal and known and not is_own:
            if step.rule in ("decomposition", "strong-union"):
                number = self._weakened(step.premises[0], goal)
            elif _JOINING.get(step.rule) in self._allowed and len(known) == 2:
                number = self._joined(_JOINING[step.rule], known, goal)
            elif _FROM_PARTS.get(step.rule) in self._allowed and goal.independent:
                number = self._assembled(_FROM_PARTS[step.rule], known, goal)
        if number is None:
            self.steps.append(replace(step, number=len(self.steps) + 1))
        return number or len(self.steps)

    def _add(self, statement: Statement, rule: str, *premises: int) -> int:
        self.steps.append(Step(len(self.steps) + 1, statement, rule, premises, self._depth))
        return len(self.steps)

    def _weakened(self, number: int, goal: Statement) -> int:
        """Drop some variables, move others after the bar, and add any more there."""
        start = self.steps[number - 1].statement
        assert start is not None
        strong, weak = (start, goal) if goal.independent else (goal, start)
        used = set(weak.variables).__contains__
        smaller = Statement(
            filter(used, strong.left), filter(used, strong.right), strong.given, goal.independent
        )
        moved = Statement(
            weak.left,
            weak.right,
            filter(set(strong.variables).__contains__, weak.given),
            goal.independent,
        )
        stages, rules = (
            [strong, smaller, moved, weak],
            ["decomposition", "weak-union", "strong-union"],
        )
        if not goal.independent:
            stages, rules = stages[::-1], rules[::-1]
        for before, after, rule in zip(stages, stages[1:], rules, strict=False):
            if after != before:
                number = self._add(goal if after == goal else after, rule, number)
        return number

    def _joined(self, rule: str, known: dict[Statement, int], goal: Statement) -> int | None:
        clause = [goal, *(each.negated() for each in known)]
        antecedents = [each.negated() for each in clause if not each.independent]
        for first, second in permutations(antecedents, 2):
            shared = set(first.left + first.right) & set(second.left + second.right)
            others = [
                v for each in (first, second) for v in each.left + each.right if v not in shared
            ]
            given = (v for v in first.given if v not in others)
            whole = Statement(shared, sorted(others, key=natural_order), given)
            if not textbook.is_instance(rule, [first.negated(), second.negated(), whole]):
                continue
            if goal.independent:
                return self._weakened(self._add(whole, rule, *known.values()), goal)
            denied, held = (known[each] for each in sorted(known, key=lambda s: s.independent))
            return self._add(goal, rule, held, self._weakened(denied, whole.negated()))
        return None

    def _assembled(self, rule: str, known: dict[Statement, int], goal: Statement) -> int | None:
        """Add the variables of a side one at a time."""
        if goal in known or goal.elementary:
            return known.get(goal)
        for many, other in ((goal.right, goal.left), (goal.left, goal.right)):
            for first in many if len(many) > 1 else ():
                mark, given = (
                    len(self.steps),
                    (*goal.given, *([first] if rule == "contraction" else [])),
                )
                one = self._assembled(rule, known, Statement(other, first, goal.given))
                rest = Statement(other, (v for v in many if v != first), given)
                if one and (more := self._assembled(rule, known, rest)):
                    return self._add(goal, rule, one, more)
                del self.steps[mark:]
        return None
