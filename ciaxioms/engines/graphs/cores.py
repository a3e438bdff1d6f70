"""Find the few facts, among many, that clash with one more."""

from collections.abc import Sequence
from contextlib import suppress

from ciaxioms.engines.closures import support
from ciaxioms.engines.graphs.paths import Graph
from ciaxioms.engines.graphs.search import Fit
from ciaxioms.engines.minimal import minimal_subset
from ciaxioms.engines.protocol import OutOfBudget
from ciaxioms.engines.sparse import SparseClosure
from ciaxioms.statements import Fact, SetFact

_TURNS, _SPARSE_BUDGET = 2, 30_000


def plainly_clash(facts: Sequence[Fact], size: int, hint: Graph | None = None) -> bool:
    """Whether a short search shows that no graph fits."""
    with suppress(OutOfBudget):
        return Fit.empty(size).extended(map(SetFact.from_fact, facts), _TURNS, hint) is None
    return False


def clashing_with(
    fact: Fact, known: Sequence[Fact], size: int, hint: Graph | None = None
) -> list[Fact]:
    """A minimal set of the known facts that contradicts this one under Pearl's axioms.

    All of them together must. A fact stays if the search cannot tell soon whether it is needed.
    """
    ends = fact.triplet[:2]

    def clash(facts: list[Fact]) -> bool:
        return plainly_clash([*facts, fact], size, hint)

    # Recent facts about the same variables give the shortest proofs, so they are tried first.
    latest = list(dict.fromkeys(reversed(known)))
    about = [{*ends[:1]}, {*ends[1:]}, {*ends}]
    pools = (
        [each for each in latest if not wanted.isdisjoint(each.triplet[:2])] for wanted in about
    )
    pool = next(filter(clash, pools), None) or _short_proof(fact, latest) or latest
    pool.sort(key=lambda each: -len(about[-1].intersection(each.triplet[:2])))
    needed = set(minimal_subset(pool, clash))
    return [each for each in reversed(latest) if each in needed]


def _short_proof(fact: Fact, known: list[Fact]) -> list[Fact] | None:
    """The facts that forward chaining uses, if it finds the clash soon."""
    closure = SparseClosure(_SPARSE_BUDGET)
    with suppress(OutOfBudget):
        if triplet := closure.add([fact, *known]):
            used = support(closure, [Fact(triplet, True), Fact(triplet, False)])
            return [each for each in known if each.ordered() in used]
    return None
