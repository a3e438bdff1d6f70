"""A model's *structure* is the set of elementary independences that hold in it.

On a few variables it is one integer, whose bit k stands for the k-th of `all_triplets`.
"""

from collections.abc import Callable, Iterable, Iterator
from functools import cache
from itertools import permutations

from ciaxioms.statements import Fact, SetFact, Triplet, all_triplets, mask_of, members
from ciaxioms.support.deadline import check_deadline


@cache
def places(size: int) -> dict[Triplet, int]:
    return {triplet: place for place, triplet in enumerate(all_triplets(size))}


def structure_of(triplets: Iterable[Triplet], size: int) -> int:
    return mask_of(places(size)[triplet.ordered()] for triplet in triplets)


def structure_where(independent: Callable[[SetFact], bool], size: int) -> int:
    return mask_of(place for place, fact in enumerate(_as_facts(size)) if independent(fact))


@cache
def _as_facts(size: int) -> list[SetFact]:
    return [SetFact.from_fact(Fact(triplet, True)) for triplet in places(size)]


def triplets_in(structure: int, size: int) -> list[Triplet]:
    return [triplet for triplet, place in places(size).items() if structure >> place & 1]


def renamed(triplet: Triplet, order: tuple[int, ...]) -> Triplet:
    """With variable v called ``order[v]``."""
    return Triplet.of(order[triplet.x], order[triplet.y], (order[v] for v in triplet.given))


def renamings(structure: int, size: int) -> list[int]:
    """The structure under each of `itertools.permutations` of the variables, in their order."""
    listed = list(members(structure))
    return [sum(map(moved.__getitem__, listed)) for moved in _moved_bits(size)]


def up_to_symmetry(structures: Iterable[int], size: int) -> Iterator[int]:
    """The least of each set of structures that differ only in the names of their variables.

    >>> list(up_to_symmetry([0b000001, 0b000100, 0b000011], 3))
    [1, 3]
    """
    seen: set[int] = set()
    for structure in sorted(structures):
        if structure not in seen:
            check_deadline()
            seen.update(renamings(structure, size))
            yield structure


def with_renamings(structures: Iterable[int], size: int) -> set[int]:
    found: set[int] = set()
    for structure in structures:
        if structure not in found:
            found.update(renamings(structure, size))
    return found


@cache
def _moved_bits(size: int) -> list[list[int]]:
    return [
        [structure_of([renamed(triplet, order)], size) for triplet in places(size)]
        for order in permutations(range(size))
    ]
