"""Unit propagation on a system's clauses, written out in full for a few variables.

It is slower than the real engines but can be copied at once, which reasoning by cases needs.
"""

from collections import defaultdict, deque
from collections.abc import Iterable
from copy import copy

from ciaxioms.axioms.instances import instances
from ciaxioms.axioms.system import AxiomSystem, rule_name
from ciaxioms.closures.protocol import Inference
from ciaxioms.statements import Fact, Triplet


class UnitPropagation:
    def __init__(self, size: int, system: AxiomSystem) -> None:
        #: For each fact, the rules that have it as a premise.
        self._rules: defaultdict[Fact, list[tuple[Fact, Inference]]] = defaultdict(list)
        self._unconditional: list[tuple[Fact, Inference]] = []
        for instance, axiom in instances(size, system).items():
            for conclusion in sorted(instance):
                premises = tuple(other.negated() for other in sorted(instance - {conclusion}))
                sign = conclusion.independent
                rule = conclusion, Inference(sign, rule_name(axiom, sign), premises)
                for rules in [self._rules[each] for each in premises] or [self._unconditional]:
                    rules.append(rule)
        self.known: dict[Fact, Inference | None] = {}

    def __copy__(self) -> "UnitPropagation":
        twin = object.__new__(UnitPropagation)
        twin._rules, twin._unconditional = self._rules, self._unconditional
        twin.known = copy(self.known)
        return twin

    def add(self, facts: Iterable[Fact]) -> Triplet | None:
        known = self.known
        waiting: deque[tuple[Fact, Inference | None]] = deque((fact, None) for fact in facts)
        waiting += self._unconditional
        while waiting:
            fact, reason = waiting.popleft()
            if fact not in known:
                known[fact] = reason
                if fact.negated() in known:
                    return fact.triplet
                for conclusion, rule in self._rules[fact]:
                    if conclusion not in known and all(map(known.__contains__, rule.premises)):
                        waiting.append((conclusion, rule))
        return None

    def holds(self, fact: Fact) -> bool:
        return fact in self.known

    def reasons(self, fact: Fact) -> list[Inference]:
        reason = self.known[fact]
        return [] if reason is None else [reason]
