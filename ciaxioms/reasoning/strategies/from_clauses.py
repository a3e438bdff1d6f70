"""Turn the true clauses of a refutation into steps: one for each clause, and a few cases."""

from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import suppress

from ciaxioms.reasoning.problem import Problem
from ciaxioms.reasoning.strategies.arguments import Argument, discharged
from ciaxioms.reasoning.strategies.chaining import as_facts
from ciaxioms.semantics.refutations.true_clause import Refutation, TrueClause
from ciaxioms.statements import SetFact, Statement
from ciaxioms.support.deadline import check_deadline
from ciaxioms.support.errors import OutOfBudget

_MOST_SPLITS = 12
Known = dict[SetFact, Argument]


def argued(problem: Problem, goal: Statement | None, clauses: Refutation) -> Argument | None:
    """None if there is no refutation, or it takes too many cases."""
    if clauses is None:
        return None
    writer = _Writer(clauses, problem.names)
    known = dict(zip(problem.facts, as_facts(problem.facts), strict=True))
    with suppress(OutOfBudget):
        if goal is None:
            return writer.refute(known)
        claim = problem.numbered(goal)
        writer.propagate(known)
        if claim in known:
            return known[claim]
        supposition = Argument(claim.negated(), "suppose")
        return discharged(supposition, writer.refute(known | {claim.negated(): supposition}))
    return None


class _Writer:
    def __init__(self, clauses: list[TrueClause], names: Sequence[str]) -> None:
        self._clauses, self._names = clauses, names
        self._splits: Iterator[int] = iter(range(_MOST_SPLITS))

    def propagate(self, known: Known) -> Argument | None:
        """Add what follows by single clauses, and return any contradiction."""
        count = -1
        while count < (count := len(known)):
            check_deadline()
            for clause in self._clauses:
                left = [each for each in clause.literals if each.negated() not in known]
                if not left and clause.rule == "minors":
                    return self._step(None, clause, known)
                # A sum of imsets or of information gives only its own conclusion.
                is_a_sum = clause.rule in ("imset", "information")
                if not left[1:] and not (is_a_sum and left and left[0] != clause.literals[-1]):
                    claim = left[0] if left else clause.literals[-1]
                    if claim not in known:
                        known[claim] = self._step(claim, clause, known)
        clash = next((each for each in known if each.independent and each.negated() in known), None)
        return clash and Argument(None, "contradiction", (known[clash], known[clash.negated()]))

    def refute(self, known: Known) -> Argument:
        if clash := self.propagate(known):
            return clash
        urgency: Counter[SetFact] = Counter()
        for clause in self._clauses:
            if known.keys().isdisjoint(clause.literals):
                left = [each for each in clause.literals if each.negated() not in known]
                urgency.update(
                    {each._replace(independent=True): 4 ** (9 - len(left)) for each in left}
                )
        if next(self._splits, None) is None or not urgency:
            raise OutOfBudget
        ((split, _),), premises = urgency.most_common(1), list[Argument]()
        for side in (split, split.negated()):
            supposition = Argument(side, "suppose")
            end = self.refute(known | {side: supposition})
            if supposition not in end.supposing:
                return end
            premises += supposition, end
        return Argument(None, "cases", tuple(premises))

    def _step(self, claim: SetFact | None, clause: TrueClause, known: Known) -> Argument:
        premises = tuple(known[each.negated()] for each in clause.literals if each != claim)
        lines = tuple(clause.certificate(self._names)) if clause.certificate else ()
        return Argument(claim, clause.rule, premises, clause.weights, lines)
