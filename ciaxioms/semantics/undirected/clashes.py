"""Find the few facts, among many, that clash with one more."""

from collections.abc import Sequence
from contextlib import suppress
from itertools import product

from ciaxioms.closures.closure import support
from ciaxioms.closures.strongest_statements import StrongestStatements
from ciaxioms.graphs.adjacency import Adjacency
from ciaxioms.semantics.undirected.bounds import Bounds
from ciaxioms.semantics.undirected.fact_table import FactTable
from ciaxioms.semantics.undirected.fitting import Fit
from ciaxioms.statements import Fact, SetFact
from ciaxioms.support.errors import OutOfBudget
from ciaxioms.support.minimal import minimal_subset

_TURNS, _SPARSE_BUDGET = 2, 30_000
#: Among more facts than this, showing that each is needed can take far longer than the clash.
_SEARCHED_UP_TO = 12


def plainly_clash(
    facts: Sequence[Fact], size: int, hint: Adjacency | None = None, search: bool = False
) -> bool:
    """Whether the polynomial rules show that no graph fits, or a short search does.

    The search is tried only among a few facts, unless it is asked for.
    """
    numbered = list(map(SetFact.from_fact, facts))
    if not search and len(facts) > _SEARCHED_UP_TO:
        return Bounds(size).tightened(FactTable(size).extended(numbered)) is None
    with suppress(OutOfBudget):
        return Fit.empty(size).extended(numbered, _TURNS, hint) is None
    return False


def clashing_with(
    fact: Fact, known: Sequence[Fact], size: int, hint: Adjacency | None = None
) -> list[Fact]:
    """A minimal set of the known facts that contradicts this one under Pearl's axioms.

    All of them together must. A fact stays unless the rest plainly clash without it.
    """
    x, y, _ = fact.triplet
    latest = list(dict.fromkeys(reversed(known)))

    def about(*ends: int) -> list[Fact]:
        return [each for each in latest if each.triplet.x in ends or each.triplet.y in ends]

    def needed(pool: list[Fact], search: bool) -> list[Fact]:
        pool.sort(key=lambda each: -len({x, y}.intersection(each.triplet[:2])))
        kept = minimal_subset(pool, lambda some: plainly_clash([*some, fact], size, hint, search))
        kept = [each for each in reversed(latest) if each in kept]
        # A fact that the polynomial rules needed among many may be spare to a search among few.
        if not search and 2 < len(kept) <= _SEARCHED_UP_TO <= len(pool):
            return needed(kept, search=True)
        return kept

    def lean(pool: list[Fact]) -> list[Fact]:
        """Without the dependences of other pairs, which cost the most and seldom matter."""
        return [each for each in pool if each.independent or {*each.triplet[:2]} == {x, y}]

    # Recent facts about the same variables give the shortest proofs, so they are tried first.
    pools = [lean(about(x)), lean(about(y)), about(x), about(y), about(x, y)]
    for search, pool in product((False, True), pools):
        if plainly_clash([*pool, fact], size, hint, search):
            return needed(pool, search)
    pool = _short_proof(fact, latest) or latest[:]
    return needed(pool, search=not plainly_clash([*pool, fact], size, hint))


def _short_proof(fact: Fact, known: list[Fact]) -> list[Fact] | None:
    """The facts that forward chaining uses, if it finds the clash soon."""
    closure = StrongestStatements(_SPARSE_BUDGET)
    with suppress(OutOfBudget):
        if triplet := closure.add([fact, *known]):
            used = support(closure, [Fact(triplet, True), Fact(triplet, False)])
            return [each for each in known if each.ordered() in used]
    return None
