"""Unit propagation on a system's clauses, written out in full for a few variables.

It is slower than the real engines but can be copied at once, which reasoning by cases needs.
"""

from collections import deque
from collections.abc import Iterable
from copy import copy
from functools import lru_cache

from ciaxioms.axioms.instances import instances
from ciaxioms.axioms.system import AxiomSystem, rule_name
from ciaxioms.closures.closure import Inference
from ciaxioms.statements import Fact, Triplet

_Rule = tuple[Fact, Inference]


@lru_cache(maxsize=8)
def _rules(size: int, system: AxiomSystem) -> dict[Fact | None, list[_Rule]]:
    """For each fact, the rules that have it as a premise. Those with none are under None."""
    rules: dict[Fact | None, list[_Rule]] = {}
    for instance, axiom in instances(size, system).items():
        for conclusion in sorted(instance):
            premises = tuple(other.negated() for other in sorted(instance - {conclusion}))
            sign = conclusion.independent
            rule = conclusion, Inference(sign, rule_name(axiom, sign), premises)
            for premise in premises or [None]:
                rules.setdefault(premise, []).append(rule)
    return rules


class UnitPropagation:
    def __init__(self, size: int, system: AxiomSystem) -> None:
        self._rules = _rules(size, system)
        self.known: dict[Fact, Inference | None] = {}

    def __copy__(self) -> "UnitPropagation":
        twin = object.__new__(UnitPropagation)
        twin._rules, twin.known = self._rules, copy(self.known)
        return twin

    def add(self, facts: Iterable[Fact]) -> Triplet | None:
        known = self.known
        waiting: deque[tuple[Fact, Inference | None]] = deque((fact, None) for fact in facts)
        waiting += self._rules.get(None, ())
        while waiting:
            fact, reason = waiting.popleft()
            if fact not in known:
                known[fact] = reason
                if fact.negated() in known:
                    return fact.triplet
                for conclusion, rule in self._rules.get(fact, ()):
                    if conclusion not in known and all(map(known.__contains__, rule.premises)):
                        waiting.append((conclusion, rule))
        return None

    def holds(self, fact: Fact) -> bool:
        return fact in self.known

    def reasons(self, fact: Fact) -> list[Inference]:
        reason = self.known[fact]
        return [] if reason is None else [reason]
