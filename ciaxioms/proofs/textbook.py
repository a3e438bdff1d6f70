"""The axioms as textbooks state them, on sets of variables.

Each comes with a test for its instances. Symmetry may be used freely within a step.
"""

from collections.abc import Callable, Collection, Iterator
from itertools import permutations, product
from typing import NamedTuple

from ciaxioms.statements.named import Statement

Names = frozenset[str]
Triple = tuple[Names, Names, Names]


class Axiom(NamedTuple):
    """If all the ``premises`` hold, so does one of the ``conclusions``. V is one variable."""

    premises: tuple[str, ...]
    conclusions: tuple[str, ...]
    #: Takes the premises, then the conclusions.
    fits: Callable[..., bool]


def _symmetry(a: Triple, b: Triple) -> bool:
    return a == b


def _decomposition(a: Triple, b: Triple) -> bool:
    return b[0] <= a[0] and b[1] <= a[1] and b[2] == a[2]


def _weak_union(a: Triple, b: Triple) -> bool:
    return b[0] <= a[0] and b[1] <= a[1] and b[2] == a[2] | a[0] - b[0] | a[1] - b[1]


def _strong_union(a: Triple, b: Triple) -> bool:
    return a[:2] == b[:2] and a[2] <= b[2]


def _joining(first_has_second: bool, second_has_first: bool) -> Callable[..., bool]:
    """From X ⊥ Y and X ⊥ W to X ⊥ Y, W, where each premise may also be given the other's side."""

    def fits(a: Triple, b: Triple, whole: Triple) -> bool:
        x, both, z = whole
        given = z | b[1] if first_has_second else z, z | a[1] if second_has_first else z
        return a[0] == b[0] == x and a[1] | b[1] == both and (a[2], b[2]) == given

    return fits


def _transitivity(a: Triple, first: Triple, second: Triple) -> bool:
    (x, y, z), v = a, first[1]
    return len(v) == 1 and first == (x, v, z) and second == (v, y, z)


def _weak_transitivity(a: Triple, b: Triple, first: Triple, second: Triple) -> bool:
    return _transitivity(a, first, second) and b == (a[0], a[1], a[2] | first[1])


_WHOLE, _EITHER = ("X _||_ Y, W | Z",), ("X _||_ V | Z", "V _||_ Y | Z")
AXIOMS = {
    "symmetry": Axiom(("X _||_ Y | Z",), ("Y _||_ X | Z",), _symmetry),
    "decomposition": Axiom(_WHOLE, ("X _||_ Y | Z",), _decomposition),
    "weak-union": Axiom(_WHOLE, ("X _||_ Y | Z, W",), _weak_union),
    "contraction": Axiom(("X _||_ Y | Z", "X _||_ W | Z, Y"), _WHOLE, _joining(False, True)),
    "intersection": Axiom(("X _||_ Y | Z, W", "X _||_ W | Z, Y"), _WHOLE, _joining(True, True)),
    "composition": Axiom(("X _||_ Y | Z", "X _||_ W | Z"), _WHOLE, _joining(False, False)),
    "weak-transitivity": Axiom(("X _||_ Y | Z", "X _||_ Y | Z, V"), _EITHER, _weak_transitivity),
    "strong-union": Axiom(("X _||_ Y | Z",), ("X _||_ Y | Z, W",), _strong_union),
    "transitivity": Axiom(("X _||_ Y | Z",), _EITHER, _transitivity),
}


def allowed_by(axioms: Collection[str]) -> list[str]:
    """The textbook axioms that follow from a system's standard ones."""
    has = set(axioms).__contains__
    union = has("strong-union")
    chains = has("semigraphoid") or (union and has("intersection"))
    composes = chains and (union or has("composition"))
    conditions = {
        "contraction": chains,
        "intersection": chains and has("intersection"),
        "composition": composes,
        "weak-transitivity": composes and (has("weak-transitivity") or has("transitivity")),
        "strong-union": union,
        "transitivity": composes and has("transitivity"),
    }
    return [name for name in AXIOMS if conditions.get(name, True)]


def is_instance(name: str, clause: Collection[Statement]) -> bool:
    """Whether the axiom says that one of these is true. That covers its contrapositives too."""
    axiom = AXIOMS[name]
    premises = [each for each in clause if not each.independent]
    conclusions = [each for each in clause if each.independent]
    if (len(premises), len(conclusions)) != (len(axiom.premises), len(axiom.conclusions)):
        return False
    orders = product(permutations(premises), permutations(conclusions))
    readings = (product(*map(both_ways, first + second)) for first, second in orders)
    return any(axiom.fits(*triples) for reading in readings for triples in reading)


def both_ways(statement: Statement) -> Iterator[Triple]:
    left, right, given = map(frozenset, (statement.left, statement.right, statement.given))
    yield from ((left, right, given), (right, left, given))
