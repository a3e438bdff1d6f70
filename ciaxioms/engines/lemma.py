"""GSIMN's inference, with the rules that account for nearly all that it misses.

Ranking the missed inferences (``ciaxioms study completeness``) shows one family. The paper's
Lemma 2 lets a dependence condition on one more variable W, and the same holds for a set:

    X ~ Y | A,  and for each W in a set T,  X ⊥ W | A ∪ {Y} ∪ T − {W}    give    X ~ Y | A ∪ T

Here ~ is dependence. A path from X to Y that avoids A cannot enter T, because the first W that it
met would be joined to X by a path that avoids A, Y and the rest of T.
"""

from ciaxioms.engines.engine import Inference
from ciaxioms.engines.triangle import TriangleEngine
from ciaxioms.statements import Fact, Triplet, mask_of, members


class PlusEngine(TriangleEngine):
    """``d-lemma`` is the rule for one variable, and ``d-set-lemma`` for several.

    >>> engine = PlusEngine("ABC")
    >>> engine.tell(Triplet.of(0, 1), False)
    >>> engine.tell(Triplet.of(0, 2, given=[1]), True)
    >>> engine.ask(Triplet.of(0, 1, given=[2])).rule
    'd-lemma'
    """

    RULES = (*TriangleEngine.RULES, "d-lemma", "d-set-lemma")

    def ask(self, triplet: Triplet) -> Inference | None:
        x, y, given = triplet
        return super().ask(triplet) or self._lemma(x, y, given) or self._lemma(y, x, given)

    def _lemma(self, x: int, y: int, given: int) -> Inference | None:
        separated = self._independent[x]
        for known in self._dependent[x].get(y, ()):
            wanted = given & ~known
            if not wanted or not all(map(separated.__contains__, members(wanted))):
                continue
            blocked = self._unreachable(x, known | 1 << y, wanted)
            if blocked is None:
                continue
            premises = [Fact(Triplet(x, y, known), False), *_reasons(x, wanted, blocked)]
            rule = "d-lemma" if len(premises) == 2 else "d-set-lemma"
            if rule not in self._off:
                lifted = known | mask_of(premise.triplet.y for premise in premises[1:])
                self._store(Triplet(x, y, lifted), False)
                return Inference(False, rule, tuple(premises))
        return None

    def _unreachable(self, x: int, avoided: int, wanted: int) -> dict[int, int] | None:
        """The largest T, with the separator of each member, or None if it lacks a wanted one."""
        separators = self._independent[x]
        blocked = {w: 0 for w in separators if not avoided >> w & 1}
        inside, shrinking = avoided | mask_of(blocked), True
        while shrinking:
            shrinking = False
            for w in list(blocked):
                for separator in separators[w]:
                    if separator & inside == separator:
                        blocked[w] = separator
                        break
                else:
                    if wanted >> w & 1:
                        return None
                    del blocked[w]
                    inside, shrinking = inside ^ 1 << w, True
        return blocked


def _reasons(x: int, wanted: int, blocked: dict[int, int]) -> list[Fact]:
    """The independences of the wanted variables, and of those that their separators rely on."""
    needed = list(members(wanted))
    for w in needed:
        needed += [
            other for other in members(blocked[w]) if other in blocked and other not in needed
        ]
    return [Fact(Triplet(x, w, blocked[w]), True) for w in needed]
