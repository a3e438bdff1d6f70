"""Refute facts by imsets and the rules on four variables, with a set in place of each variable.

That is sound for discrete distributions, since a list of variables is itself a discrete variable.
"""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import Any

import numpy as np

from ciaxioms.axioms.system import AxiomSystem, Clause, Literal
from ciaxioms.semantics.imsets import by_imsets, excess, generic_model, unconfirmed
from ciaxioms.semantics.refutations.true_clause import Blocks, Refutation, TrueClause
from ciaxioms.statements import SetFact
from ciaxioms.support.deadline import check_deadline, report_progress

#: Up to so many variables the four sets may have any size. Past it they have five variables in all.
_ANY_SETS_UP_TO = 8
#: A generic model's excess is 0 or at least 1.
_HALF, _NEW_IN_A_ROUND = 0.5, 20


def by_rules_on_sets(facts: Sequence[SetFact], system: AxiomSystem) -> Refutation:
    blocks = Blocks(facts)
    known = [fact for fact in blocks.facts if fact.independent]
    goals = [fact.negated() for fact in blocks.facts if not fact.independent]
    #: For a conclusion: its clause, and how much was known before it.
    derived: dict[SetFact, tuple[TrueClause, int]] = {}

    def reasons(goal: SetFact, count: int) -> Iterator[TrueClause]:
        if goal in known[:count]:
            if goal not in derived:
                return
            clause, count = derived[goal]
        elif whole := next((each for each in known[:count] if each.contains(goal)), None):
            clause = TrueClause.implication("decomposition", [whole], goal)
        elif found := by_imsets([*known[:count], goal.negated()]):
            (clause,) = found
        else:
            raise unconfirmed()
        for premise in clause.literals[:-1]:
            yield from reasons(premise.negated(), count)
        yield clause

    while known and goals:
        report_progress("trying imsets, and the rules on four variables with sets")
        function = generic_model(known, blocks.size)
        if goal := next((each for each in goals if excess(function, each) < _HALF), None):
            return [blocks.restored(each) for each in dict.fromkeys(reasons(goal, len(known)))]
        count = len(known)
        for clause in _broken(function, blocks.size, system):
            if clause.literals[-1] not in derived:
                derived[clause.literals[-1]] = clause, count
                known.append(clause.literals[-1])
        if len(known) == count:
            break
    return None


def _broken(function: Any, size: int, system: AxiomSystem) -> Iterator[TrueClause]:
    """Instances whose premises hold in the function, and whose conclusion does not."""
    for rule in system.clauses:
        if not rule.axiom.startswith("I:"):  # imsets give all the others
            continue
        check_deadline()
        literals = sorted(rule.literals, key=lambda each: each.independent)

        chosen = _choices(size)
        for literal in literals:
            holds = excess(function, _instance(rule, literal, chosen)) < _HALF
            chosen = chosen[:, holds != literal.independent]
        for one in chosen.T[:_NEW_IN_A_ROUND].tolist():
            said = (SetFact.of(*_instance(rule, each, one)) for each in literals)
            yield TrueClause(rule.axiom, tuple(said))


def _instance(rule: Clause, literal: Literal, chosen: Any) -> SetFact:
    """The ``chosen`` sets may be arrays, which makes many instances at once."""
    value = dict(zip(rule.variables, chosen, strict=False))
    given = sum((value[each] for each in literal.added), chosen[4])
    return SetFact(value[literal.pair[0]], value[literal.pair[1]], given, literal.independent)


@lru_cache(maxsize=2)
def _choices(size: int) -> Any:
    """Columns of four disjoint sets that are not empty and a given set, the smallest first."""
    most = size if size <= _ANY_SETS_UP_TO else 5
    chosen = np.zeros((5, 1), np.int16)
    for variable in range(size):
        placed = np.eye(5, 6, dtype=np.int16) << variable
        chosen = (chosen[:, :, None] | placed[:, None, :]).reshape(5, -1)
        counts = np.bitwise_count(chosen[:4])
        empty = (counts == 0).sum(axis=0)
        chosen = chosen[:, (empty < size - variable) & (counts.sum(axis=0) + empty <= most)]
    return chosen[:, np.argsort(np.bitwise_count(chosen).sum(axis=0), kind="stable")]
