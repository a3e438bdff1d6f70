"""The inference of ``pc-plus``: a dependence needs an open walk, and other results bar most walks.

A *walk* follows edges and may repeat variables. It is *open given A* when its colliders are just
its inner variables that are in A. Two variables are dependent given A when such a walk joins them.

1. A walk that is open given A is open given B, unless an inner variable is in just one of them.
   So an independence of u and v given B bars each stretch from u to v that has no such variable.
2. From each variable of the walk that is not a collider, its arrows lead to an end or into A. They
   cannot lead from w to v if some variable depends on w and not on v, given one subset of A.

The engine finds the variables that could still lie on a walk from x to y. If adding to A touches
none of them, x and y stay dependent. Both rules also hold if there are hidden variables.
``docs/algorithms.md`` has the proofs.
"""

from collections.abc import Iterator, Sequence
from functools import partial, reduce
from operator import or_

from ciaxioms.engines.engine import Contradiction, Inference, LazyPremises
from ciaxioms.statements import Fact, Triplet, members
from ciaxioms.support.deadline import check_deadline
from ciaxioms.support.minimal import minimal_subset

#: For each variable, those to which a walk may go on from it.
Steps = list[int]
_MOST_TRIALS = 1_000


class WalkEngine:
    """
    >>> engine = WalkEngine("ABC")
    >>> engine.tell(Triplet.of(0, 1), False)
    >>> engine.tell(Triplet.of(0, 2), True)
    >>> engine.ask(Triplet.of(0, 1, given=[2])).rule
    'd-walk'
    """

    def __init__(self, names: Sequence[str], hidden: bool = False, any_order: bool = False) -> None:
        """PC only enlarges its sets. With ``any_order``, a set may lose variables as well."""
        self._names, self._barriers = names, _Barriers(len(names), hidden)
        self._hidden, self._any_order = hidden, any_order
        self._known: list[Fact] = []
        self._dependent: dict[tuple[int, int], list[int]] = {}
        #: For a dependence: the variables that its walk may pass, how many facts it took to show
        #: that, and how many of those were independences.
        self._passed: dict[Triplet, tuple[int, int, int]] = {}
        self._independences = 0

    def tell(self, triplet: Triplet, independent: bool) -> None:
        """Record a result, unless its opposite is known. Deeper clashes go unnoticed."""
        x, y, given = triplet = triplet.ordered()
        fact, dependent_given = Fact(triplet, independent), self._dependent.setdefault((x, y), [])
        if given in dependent_given if independent else self._barriers.sets[x].get(y) == given:
            raise Contradiction.among([fact.negated(), fact], self._names)
        if independent and y in self._barriers.sets[x]:
            return
        if not independent:
            dependent_given.append(given)
        self._independences += independent
        self._barriers.add(fact)
        self._known.append(fact)

    def ask(self, triplet: Triplet) -> Inference | None:
        x, y, given = triplet = triplet.ordered()
        if self._barriers.sets[x].get(y) == given:
            return Inference(True, "known", (Fact(triplet, True),))
        for known in self._dependent.get((x, y), ()):
            if known & ~given and not self._any_order:
                continue
            if self._avoids(dependence := Triplet(x, y, known), given ^ known):
                count = self._passed.get(dependence, (0,) * 3)[1]
                premises = LazyPremises(partial(self._premises, dependence, given ^ known, count))
                self._barriers.add(fact := Fact(triplet, False))
                self._known.append(fact)
                return Inference(False, "d-walk", premises)
        return None

    def _avoids(self, dependence: Triplet, added: int) -> bool:
        """Whether its walk must avoid these variables. A new independence prompts a new look."""
        passed, _, independences = self._passed.get(dependence, (-1, 0, -1))
        stale = independences < self._independences
        if passed & added and stale and not self._barriers.plainly_passes(dependence, added):
            passed = self._barriers.passed(dependence)
            self._passed[dependence] = passed, len(self._known), self._independences
        return not passed & added

    def _premises(self, dependence: Triplet, added: int, count: int) -> Iterator[Fact]:
        trials = iter(range(_MOST_TRIALS))

        def suffice(facts: list[Fact]) -> bool:
            check_deadline()
            if next(trials, None) is None:  # the facts that are left then stay, spare or not
                return False
            barriers = _Barriers(len(self._names), self._hidden)
            for fact in facts:
                barriers.add(fact)
            return not barriers.passed(dependence) & added

        def distance(fact: Fact) -> int:
            return (fact.triplet.variables & ~(dependence.variables | added)).bit_count()

        # Only Rule 2 uses a dependence, and only beside an independence with the same set.
        known, given = self._known[:count], dependence.mask
        apart = {
            (end, each.triplet.mask)
            for each in known
            if each.independent
            for end in each.triplet[:2]
        }
        useful = [
            Fact(triplet, independent)
            for triplet, independent in known
            if independent
            or (
                not triplet.mask & ~given
                and any((end, triplet.mask) in apart for end in triplet[:2])
            )
        ]
        needed = minimal_subset(sorted(useful, key=distance), suffice)
        yield from dict.fromkeys([Fact(dependence, False), *needed])


class _Barriers:
    """What is known, with one separating set for each pair that has one."""

    def __init__(self, size: int, hidden: bool) -> None:
        self._hidden = hidden
        everything = (1 << size) - 1
        self.sets: list[dict[int, int]] = [{} for _ in range(size)]
        self._possible = [everything ^ 1 << v for v in range(size)]
        #: For a and b: the variables whose set with a holds b.
        self._needing: list[dict[int, int]] = [{} for _ in range(size)]
        #: For a variable and a set: the variables that depend on it given that set.
        self._dependents: dict[tuple[int, int], int] = {}

    def add(self, fact: Fact) -> None:
        (x, y, given), independent = fact
        for near, far in ((x, y), (y, x)):
            if not independent:
                self._dependents[near, given] = self._dependents.get((near, given), 0) | 1 << far
                continue
            self.sets[near][far] = given
            self._possible[near] &= ~(1 << far)
            for member in members(given):
                self._needing[near][member] = self._needing[near].get(member, 0) | 1 << far

    def plainly_passes(self, dependence: Triplet, variables: int) -> bool:
        """A short cut: whether a walk of two steps through one of these is not barred."""
        x, y, _ = dependence
        between = self._possible[x] & self._possible[y] & variables
        return y not in self.sets[x] and bool(between and between & ~self._dead_ends(dependence))

    def _dead_ends(self, dependence: Triplet) -> int:
        """Rule 2: the variables whose arrows lead neither to an end nor to a given variable."""
        dead = ~dependence.variables
        for v in members(dependence.variables):
            not_above = 0
            for other, separator in self.sets[v].items():
                if not separator & ~dependence.mask:
                    not_above |= self._dependents.get((other, separator), 0) | 1 << other
            if not (dead := dead & not_above):
                break
        return dead

    def passed(self, dependence: Triplet) -> int:
        """The variables on steps that can be reached from both ends."""
        x, y, given = dependence
        alive = ~self._dead_ends(dependence)
        steps = [onward & alive for onward in self._possible]
        while True:
            backwards = self._retraced(y, x, given, self._retraced(x, y, given, steps))
            if backwards == steps:
                return sum(1 << v for v, onward in enumerate(steps) if onward) & ~(1 << x)
            steps = backwards

    def _retraced(self, start: int, end: int, given: int, steps: Steps) -> Steps:
        """Those of the steps that a walk from the start can take, turned round."""
        back, sets = [0] * len(steps), self.sets[start]
        taken, inner, enterable = [0] * len(steps), 0, self._possible[start]
        wanted = {start: steps[start]}
        while moves := [(a, new) for a in wanted if (new := wanted[a] & enterable & ~taken[a])]:
            for a, new in moves:
                taken[a] |= new
                for b in members(new):
                    back[b] |= 1 << a
                    if b != end:
                        wanted[b] = wanted.get(b, 0) | steps[b] & self._after(a, b, given)
                        inner |= 1 << b
            # The stretch from the start to a variable must pass what tells the two sets apart.
            for c in members(reduce(or_, wanted.values()) & ~(enterable | 1 << start)):
                enterable |= bool((sets[c] ^ given) & inner) << c
        return back

    def _after(self, a: int, b: int, given: int) -> int:
        """Where a walk may go from b, having come from a."""
        needing = self._needing[a].get(b, 0)
        if not given >> b & 1:
            return self._possible[a] | needing
        # A given variable is a collider, and only a hidden cause can make two of those neighbours.
        return ~needing if self._hidden else ~(needing | given)
