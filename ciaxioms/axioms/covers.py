"""Turn a statement on sets into elementary ones.

An independence between sets means all of its elementary parts. There are exponentially many,
but the axioms often let a few stand for the rest. Such a list is a *cover*: the independence
is true exactly when all of a cover is, and the dependence when some of it is false.
"""

from collections.abc import Iterator, Sequence
from itertools import islice, permutations
from math import factorial
from typing import NamedTuple

from ciaxioms.axioms.system import AxiomSystem
from ciaxioms.statements import SetFact, Triplet, mask_of, members
from ciaxioms.support.errors import LimitError

_MOST_ORDERS = 48
_MOST_PARTS = 100_000
#: The parts of all the covers by Contraction together. Sides of 12 and 12 get every rotation.
_MOST_CHAINED = 25_000


class Cover(NamedTuple):
    rule: str
    triplets: tuple[Triplet, ...]


def covers(fact: SetFact, system: AxiomSystem) -> Iterator[Cover]:
    """The covers that the system allows, the simplest first."""
    union = system.includes("strong-union")
    chains = system.includes("semigraphoid") or (union and system.includes("intersection"))
    left, right = list(members(fact.left)), list(members(fact.right))
    if union or (chains and system.includes("composition")):
        pairs = (Triplet(x, y, fact.given).ordered() for x in left for y in right)
        yield Cover("pairwise", tuple(pairs))
    elif not chains:
        if fact.part_count() > _MOST_PARTS:
            raise LimitError(
                f"without the semigraphoid axiom, a statement may have at most {_MOST_PARTS:,} "
                "elementary parts"
            )
        yield Cover("definition", tuple(fact.parts()))
    if chains:
        few = factorial(len(left)) * factorial(len(right)) <= _MOST_ORDERS
        orders = permutations if few else _rotations
        affordable = max(_MOST_CHAINED // (len(left) * len(right)), 1)
        both_orders = ((xs, ys) for xs in orders(left) for ys in orders(right))
        for xs, ys in islice(both_orders, affordable):
            yield Cover("contraction", tuple(_chain(xs, ys, fact.given)))


def _rotations(variables: Sequence[int]) -> Iterator[tuple[int, ...]]:
    return ((*variables[start:], *variables[:start]) for start in range(len(variables)))


def _chain(xs: Sequence[int], ys: Sequence[int], given: int) -> Iterator[Triplet]:
    for row, x in enumerate(xs):
        earlier = given | mask_of(xs[:row])
        for y in ys:
            yield Triplet(x, y, earlier).ordered()
            earlier |= 1 << y
