"""A system's clauses, written out for every choice among a few variables."""

from itertools import permutations

from ciaxioms.axioms.system import AxiomSystem, Literal
from ciaxioms.statements import Fact, Triplet, mask_of
from ciaxioms.statements.elementary import subsets
from ciaxioms.support.deadline import check_deadline


def instances(size: int, system: AxiomSystem) -> dict[frozenset[Fact], str]:
    """Each set of facts of which one must be true, with the axiom that says so."""
    found: dict[frozenset[Fact], str] = {}
    for clause in system.active_clauses:
        for chosen in permutations(range(size), len(clause.variables)):
            check_deadline()
            value = dict(zip(clause.variables, chosen, strict=True))
            for context in subsets((1 << size) - 1 & ~mask_of(chosen)):
                literals = (instance(each, value, context) for each in clause.literals)
                found.setdefault(frozenset(literals), clause.axiom)
    return found


def instance(literal: Literal, value: dict[str, int], context: int) -> Fact:
    x, y = sorted(value[variable] for variable in literal.pair)
    given = mask_of(value[variable] for variable in literal.added)
    return Fact(Triplet(x, y, given if literal.absolute else given | context), literal.independent)
