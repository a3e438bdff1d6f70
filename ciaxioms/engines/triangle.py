"""GSIMN's inference: one backward step of Strong Union or the Triangle theorem.

    D-triangle   X ~ W | A  and  W ~ Y | B               give  X ~ Y | A ∩ B
    I-triangle   X ⊥ W | A  and  W ~ Y | B, with B ⊇ A   give  X ⊥ Y | A

Here ~ is dependence. This is Algorithm 5 of the paper, with W ranging over all variables and
the I-triangle tried both ways round.
"""

from collections.abc import Iterable, Sequence

from ciaxioms.axioms.system import switched_off
from ciaxioms.engines.engine import Contradiction, Inference
from ciaxioms.engines.set_index import Entry, SetIndex
from ciaxioms.statements import Fact, Triplet


class TriangleEngine:
    """Remembers the conditioning sets of each pair, for any number of variables.

    >>> engine = TriangleEngine("ABCD")
    >>> engine.tell(Triplet.of(0, 1, given=[3]), False)
    >>> engine.tell(Triplet.of(1, 2, given=[3]), False)
    >>> engine.ask(Triplet.of(0, 2)).rule
    'd-triangle'
    """

    RULES: tuple[str, ...] = ("d-strong-union", "d-triangle", "i-strong-union", "i-triangle")

    def __init__(self, names: Sequence[str], without: Iterable[str] = ()) -> None:
        self._names = names
        self._off = switched_off(without, self.RULES)
        self._dependent: list[dict[int, list[int]]] = [{} for _ in names]
        self._independent: list[dict[int, list[int]]] = [{} for _ in names]
        # A learner asks about one variable for a long while, so only its dependences are indexed.
        self._indexed, self._supersets = -1, SetIndex(supersets=True)
        self._subsets = [SetIndex(supersets=False) for _ in names]

    def tell(self, triplet: Triplet, independent: bool) -> None:
        """Record a result, unless Strong Union denies it. Deeper clashes go unnoticed."""
        if opposite := self._union(triplet, not independent):
            raise Contradiction.among([*opposite.premises, Fact(triplet, independent)], self._names)
        self._store(triplet, independent)

    def ask(self, triplet: Triplet) -> Inference | None:
        """Dependences come first, since tests find them more reliably (Section 4.6)."""
        off = self._off
        return (
            ("d-strong-union" not in off and self._union(triplet, False))
            or ("d-triangle" not in off and self._d_triangle(triplet))
            or ("i-strong-union" not in off and self._union(triplet, True))
            or ("i-triangle" not in off and self._i_triangle(triplet))
            or None
        )

    def _union(self, triplet: Triplet, independent: bool) -> Inference | None:
        x, y, given = triplet
        for known in (self._independent if independent else self._dependent)[x].get(y, ()):
            if known & given == (known if independent else given):
                rule = "i-strong-union" if independent else "d-strong-union"
                return Inference(independent, rule, (Fact(Triplet(x, y, known), independent),))
        return None

    def _d_triangle(self, triplet: Triplet) -> Inference | None:
        x, y, given = triplet
        if x != self._indexed:
            self._indexed, self._supersets = x, SetIndex(supersets=True)
            for w, sets in self._dependent[x].items():
                for known in sets:
                    self._supersets.add(w, known)
        for w, first in self._supersets.matching(given):
            for second in self._dependent[y].get(w, ()):
                if second & given == given:
                    both = first & second
                    # An equal set that is already in memory saves a copy of it.
                    both = next((each for each in (given, first, second) if each == both), both)
                    self._store(Triplet(x, y, both), False)
                    legs = Fact(Triplet(x, w, first), False), Fact(Triplet(w, y, second), False)
                    return Inference(False, "d-triangle", legs)
        return None

    def _i_triangle(self, triplet: Triplet) -> Inference | None:
        x, y, given = triplet
        from_x = self._subsets[x].matching(given)
        return self._i_triangle_from(x, y, from_x) or self._i_triangle_from(
            y, x, self._subsets[y].matching(given)
        )

    def _i_triangle_from(self, near: int, far: int, separators: list[Entry]) -> Inference | None:
        for w, first in separators:
            for second in self._dependent[far].get(w, ()):
                if second & first == first:
                    self._store(Triplet(near, far, first), True)
                    legs = Fact(Triplet(near, w, first), True), Fact(Triplet(w, far, second), False)
                    return Inference(True, "i-triangle", legs)
        return None

    def _store(self, triplet: Triplet, independent: bool) -> None:
        x, y, given = triplet
        sets = self._independent if independent else self._dependent
        if y in sets[x]:
            sets[x][y].append(given)
        else:
            sets[x][y] = sets[y][x] = [given]
        if independent:
            self._subsets[x].add(y, given)
            self._subsets[y].add(x, given)
        elif self._indexed in (x, y):
            self._supersets.add(x + y - self._indexed, given)
