"""The axioms as textbooks state them, on sets of variables.

Symmetry may be used freely within a step.
"""

from collections.abc import Collection
from functools import cache
from typing import NamedTuple

from ciaxioms.proofs.rule_shapes import Shape
from ciaxioms.statements.named import Statement
from ciaxioms.statements.parsing import parse_statement


class Axiom(NamedTuple):
    """If all the ``premises`` hold, so does one of the ``conclusions``. V is one variable."""

    premises: tuple[str, ...]
    conclusions: tuple[str, ...]


_WHOLE, _EITHER = ("X _||_ Y, W | Z",), ("X _||_ V | Z", "V _||_ Y | Z")
AXIOMS = {
    "symmetry": Axiom(("X _||_ Y | Z",), ("Y _||_ X | Z",)),
    "decomposition": Axiom(_WHOLE, ("X _||_ Y | Z",)),
    "weak-union": Axiom(_WHOLE, ("X _||_ Y | Z, W",)),
    "contraction": Axiom(("X _||_ Y | Z", "X _||_ W | Z, Y"), _WHOLE),
    "intersection": Axiom(("X _||_ Y | Z, W", "X _||_ W | Z, Y"), _WHOLE),
    "composition": Axiom(("X _||_ Y | Z", "X _||_ W | Z"), _WHOLE),
    "weak-transitivity": Axiom(("X _||_ Y | Z", "X _||_ Y | Z, V"), _EITHER),
    "strong-union": Axiom(("X _||_ Y | Z",), ("X _||_ Y | Z, W",)),
    "transitivity": Axiom(("X _||_ Y | Z",), _EITHER),
}
#: One step may shrink both sides, or join two sides that overlap.
_WIDER = {
    "decomposition": Axiom(("X, U _||_ Y, W | Z",), ("X _||_ Y | Z",)),
    "weak-union": Axiom(("X, U _||_ Y, W | Z",), ("X _||_ Y | Z, U, W",)),
    "composition": Axiom(("X _||_ Y, U | Z", "X _||_ W, U | Z"), ("X _||_ Y, W, U | Z",)),
}


@cache
def shape(name: str) -> Shape:
    premises, conclusions = (map(parse_statement, each) for each in (AXIOMS | _WIDER)[name])
    return Shape.of([*(each.negated() for each in premises), *conclusions], "V")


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
    return shape(name).fits(clause)
