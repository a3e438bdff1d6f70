"""Forward chaining from statements on sets, and the arguments that it finds.

A closure knows only elementary facts. This gives it the parts of each independence, treats
each dependence between sets as a disjunction, and reads its reasons back as arguments.
"""

from collections.abc import Iterable
from copy import copy

from ciaxioms.axioms.covers import Cover, covers
from ciaxioms.axioms.system import AxiomSystem
from ciaxioms.closures.closure import Closure, Inference
from ciaxioms.reasoning.strategies.arguments import Argument
from ciaxioms.statements import Fact, SetFact, Triplet
from ciaxioms.support.deadline import check_deadline

#: A statement with this few parts is given whole, so that a proof may cite any of them.
_FEW_PARTS = 256
#: Other ways to derive a statement are compared only while a proof is this small.
_ALTERNATIVES, _COMPARED_UP_TO = 3, 300


class Chaining:
    def __init__(self, closure: Closure, system: AxiomSystem) -> None:
        self.closure, self._system = closure, system
        self.clash: Triplet | None = None
        self._assumed: list[Argument] = []
        self._disjunctions: list[tuple[Argument, Cover]] = []
        #: How each fact that the closure was told arose: a rule, a statement, and other facts.
        self._origins: dict[Fact, tuple[str, Argument, tuple[Fact, ...]]] = {}
        self._arguments: dict[Fact, Argument] = {}

    def branch(self, supposition: Argument) -> "Chaining":
        """A copy with one more statement."""
        twin = Chaining(copy(self.closure), self._system)
        twin._assumed, twin._disjunctions = self._assumed[:], self._disjunctions[:]
        twin._origins, twin._arguments = dict(self._origins), dict(self._arguments)
        return twin.assume([supposition])

    def assume(self, arguments: Iterable[Argument]) -> "Chaining":
        """Add statements, and chain to a fixed point or a clash."""
        fresh: list[Fact] = []
        for argument in sorted(arguments, key=lambda each: not _claim(each).elementary):
            self._assumed.append(argument)
            fresh += self._take_apart(argument)
        while True:
            self.clash = self.closure.add(fresh)
            if self.clash or not (fresh := self._forced_by_disjunctions()):
                return self

    def holds(self, claim: SetFact) -> bool:
        return bool(source_among(self._assumed, claim) or self._support_for(claim))

    def argue(self, claim: SetFact | None) -> Argument:
        """The argument for a claim that holds, or with None for the clash."""
        if claim is None:
            assert self.clash is not None
            both = (self._derive(Fact(self.clash, answer)) for answer in (True, False))
            return Argument(None, "contradiction", tuple(both))
        if source := source_among(self._assumed, claim):
            return source
        support = self._support_for(claim)
        assert support is not None
        premises = tuple(map(self._derive, support[1]))
        return premises[0] if claim.elementary else Argument(claim, support[0], premises)

    def _take_apart(self, argument: Argument) -> list[Fact]:
        claim = _claim(argument)
        if single := claim.elementary:
            return self._tell(single, "assumed", argument)
        if not claim.independent:
            self._disjunctions += [(argument, cover) for cover in covers(claim, self._system)]
            return []
        parts: Iterable[Triplet] = next(covers(claim, self._system)).triplets
        if claim.part_count() <= _FEW_PARTS and not self._system.includes("strong-union"):
            parts = claim.parts()
        told = (self._tell(Fact(part, True), "decomposition", argument) for part in parts)
        return [fact for facts in told for fact in facts]

    def _tell(self, fact: Fact, rule: str, source: Argument, *others: Fact) -> list[Fact]:
        if fact in self._origins or self.closure.holds(fact):
            return []
        self._origins[fact] = rule, source, others
        return [fact]

    def _forced_by_disjunctions(self) -> list[Fact]:
        forced = []
        for argument, (rule, triplets) in self._disjunctions:
            parts = [Fact(triplet, True) for triplet in triplets]
            undecided = [part for part in parts if not self.closure.holds(part)]
            if len(undecided) <= 1:
                last = (undecided or parts)[-1]
                others = (part for part in parts if part != last)
                forced += self._tell(last.negated(), rule, argument, *others)
        return forced

    def _support_for(self, claim: SetFact) -> tuple[str, list[Fact]] | None:
        """A rule, and facts of the closure from which it gives the claim."""
        for rule, triplets in covers(claim, self._system):
            facts = [Fact(triplet, claim.independent) for triplet in triplets]
            if claim.independent:
                return (rule, facts) if all(map(self.closure.holds, facts)) else None
            for fact in filter(self.closure.holds, facts):
                return "decomposition", [fact]
        return None

    def _derive(self, goal: Fact) -> Argument:
        done, stack = self._arguments, [goal]
        options: dict[Fact, list[Inference]] = {}
        while stack:
            check_deadline()
            fact = stack[-1]
            if fact in done:
                stack.pop()
                continue
            if fact not in options:
                if source := source_among(self._assumed, SetFact.from_fact(fact)):
                    done[fact] = source
                    continue
                options[fact] = self._ways_to(fact, len(options) < _COMPARED_UP_TO)
            if missing := [
                each for way in options[fact] for each in way.premises if each not in done
            ]:
                stack += missing
                continue
            arguments = [self._apply(fact, way) for way in options[fact]]
            done[fact] = min(arguments, key=Argument.length) if arguments[1:] else arguments[0]
        return done[goal]

    def _ways_to(self, fact: Fact, several: bool) -> list[Inference]:
        if reasons := self.closure.reasons(fact):
            return reasons[: _ALTERNATIVES if several else 1]
        return [Inference(fact.independent, "", self._origins[fact][2])]

    def _apply(self, fact: Fact, way: Inference) -> Argument:
        claim, premises = (
            SetFact.from_fact(fact),
            tuple(self._arguments[each] for each in way.premises),
        )
        if way.rule:
            return Argument(claim, way.rule[2:], premises)
        rule, source, _ = self._origins[fact]
        return Argument(claim, rule, (source, *premises))


def _claim(argument: Argument) -> SetFact:
    assert argument.claim is not None
    return argument.claim


def as_facts(facts: Iterable[SetFact]) -> list[Argument]:
    return [Argument(fact, "fact") for fact in facts]


def source_among(assumed: Iterable[Argument], claim: SetFact) -> Argument | None:
    """The claim as it was assumed, or by Decomposition from something that was."""
    sources = [
        argument
        for argument in assumed
        if (known := _claim(argument)).independent == claim.independent
        and (known.contains(claim) if claim.independent else claim.contains(known))
    ]
    if same := [source for source in sources if source.claim == claim]:
        return same[0]
    return Argument(claim, "decomposition", (sources[0],)) if sources else None
