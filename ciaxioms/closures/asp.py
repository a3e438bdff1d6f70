"""Forward chaining by clingo's grounder.

The closure grows in rounds. Each round grounds only the rule instances that use a statement
from the round before, so a new fact costs no more than its new consequences. The round in
which a statement was found also orders its reasons, which keeps derivations free of circles.
"""

from collections.abc import Iterable, Iterator, Sequence

from clingo import Control, Function, Number, Symbol

from ciaxioms.axioms.loading import shipped_program
from ciaxioms.axioms.programs import explaining_program, forward_program
from ciaxioms.axioms.system import AxiomSystem
from ciaxioms.closures.closure import Inference, answers
from ciaxioms.statements import Fact, Triplet, members
from ciaxioms.statements.bitmaps import Bitmaps, bitmaps_of
from ciaxioms.support.deadline import check_deadline

_SIGNS = {True: Function("ind"), False: Function("dep")}


class Notes:
    """Receives what a program passes to ``@note``, which is faster than searching its atoms."""

    def __init__(self) -> None:
        self.taken: list[Sequence[Symbol]] = []

    def note(self, *symbols: Symbol) -> list[Symbol]:
        self.taken.append(symbols)
        return []


class AspClosure:
    """Everything that forward chaining reaches from the facts added so far."""

    def __init__(self, size: int, system: AxiomSystem) -> None:
        self._control = Control(["--const", f"n={size}", "--warn=none"])
        self._control.add(shipped_program("forward.lp"))
        self._control.add(forward_program(system))
        self._control.ground()
        self.rounds = 0
        #: The rules that find reasons are slow to load, and most closures are never asked for one.
        self._unexplained: AxiomSystem | None = system
        #: The round whose consequences have not been drawn yet, if any.
        self._underived: Symbol | None = None

    def add(self, facts: Iterable[Fact], until: Triplet | None = None) -> Triplet | None:
        """Close under more facts. Stop at a triplet that gets both answers, and return it."""
        now = Number(self.rounds)
        fresh = [fact for fact in facts if not self.holds(fact)]
        self._control.ground([("tell", [now, *encode(fact)]) for fact in fresh])
        while True:
            check_deadline()
            if self._underived is not None:
                self._ground("derive", self._underived)
            now = Number(self.rounds)
            clashes = self._ground("commit", now)
            self.rounds += 1
            self._underived = now if self._has("busy", now) else None
            if clashes:
                return min(decode_triplet(*clash) for clash in clashes)
            if self._underived is None or answers(self, until):
                return None

    def holds(self, fact: Fact) -> bool:
        return self._has("known", *encode(fact))

    def reasons(self, fact: Fact) -> list[Inference]:
        """The ways to get a known fact from earlier ones, earliest first; none if it was told."""
        if self._unexplained:
            self._control.add(explaining_program(self._unexplained))
            self._unexplained = None
        x, y, mask = fact.triplet.ordered()
        asked = _SIGNS[fact.independent], Number(1 << x), Number(1 << y), Number(mask)
        ranked = []
        for rule, premises_found in self._ground("explain", *asked):
            found = premises_found.arguments
            rounds = sum(each.arguments[0].number + 1 for each in found)
            premises = tuple(decode(*each.arguments[1:]) for each in found)
            ranked.append((rounds, Inference(fact.independent, rule.string, premises)))
        return [inference for _, inference in sorted(ranked)]

    def facts(self, since_round: int = 0) -> Iterator[Fact]:
        for found in self._ground("recall", Number(since_round), Number(self.rounds)):
            yield decode(*found)

    def bitmaps(self) -> Bitmaps:
        return bitmaps_of(self.facts())

    def _ground(self, part: str, *parameters: Symbol) -> list[Sequence[Symbol]]:
        notes = Notes()
        self._control.ground([(part, parameters)], notes)
        return notes.taken

    def _has(self, predicate: str, *arguments: Symbol) -> bool:
        return self._control.symbolic_atoms[Function(predicate, arguments)] is not None


def encode(fact: Fact) -> list[Symbol]:
    x, y, mask = fact.triplet
    return [_SIGNS[fact.independent], Number(1 << x | 1 << y), Number(mask)]


def decode(sign: Symbol, pair: Symbol, given: Symbol) -> Fact:
    return Fact(decode_triplet(pair, given), sign == _SIGNS[True])


def decode_triplet(pair: Symbol, given: Symbol) -> Triplet:
    x, y = members(pair.number)
    return Triplet(x, y, given.number)
