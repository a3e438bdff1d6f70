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
from ciaxioms.statements import Fact, Triplet, all_triplets

#: The bits of its premises and of its conclusion, then the conclusion with its reason.
_Rule = tuple[int, int, tuple[Fact, Inference]]


@lru_cache(maxsize=8)
def _bits(size: int) -> dict[Fact, int]:
    facts = (Fact(triplet, answer) for triplet in all_triplets(size) for answer in (True, False))
    return {fact: 1 << place for place, fact in enumerate(facts)}


@lru_cache(maxsize=8)
def _rules(size: int, system: AxiomSystem) -> dict[Fact | None, list[_Rule]]:
    """For each fact, the rules that have it as a premise. Those with none are under None."""
    rules: dict[Fact | None, list[_Rule]] = {}
    bits = _bits(size)
    for instance, axiom in instances(size, system).items():
        for conclusion in sorted(instance):
            premises = tuple(other.negated() for other in sorted(instance - {conclusion}))
            sign = conclusion.independent
            reason = Inference(sign, rule_name(axiom, sign), premises)
            rule = sum(map(bits.__getitem__, premises)), bits[conclusion], (conclusion, reason)
            for premise in premises or [None]:
                rules.setdefault(premise, []).append(rule)
    return rules


class UnitPropagation:
    def __init__(self, size: int, system: AxiomSystem) -> None:
        self._rules, self._bits = _rules(size, system), _bits(size)
        self.known: dict[Fact, Inference | None] = {}
        self._known_bits = 0

    def __copy__(self) -> "UnitPropagation":
        twin = object.__new__(UnitPropagation)
        twin.__dict__ = self.__dict__ | {"known": copy(self.known)}
        return twin

    def add(self, facts: Iterable[Fact]) -> Triplet | None:
        known = self.known
        waiting: deque[tuple[Fact, Inference | None]] = deque((fact, None) for fact in facts)
        waiting += (result for _, _, result in self._rules.get(None, ()))
        while waiting:
            fact, reason = waiting.popleft()
            if fact not in known:
                known[fact] = reason
                self._known_bits = bits = self._known_bits | self._bits[fact]
                if fact.negated() in known:
                    return fact.triplet
                waiting += [
                    result
                    for needed, concluded, result in self._rules.get(fact, ())
                    if needed & bits == needed and not concluded & bits
                ]
        return None

    def holds(self, fact: Fact) -> bool:
        return fact in self.known

    def reasons(self, fact: Fact) -> list[Inference]:
        reason = self.known[fact]
        return [] if reason is None else [reason]
