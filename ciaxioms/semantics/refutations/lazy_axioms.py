"""Refute facts with a SAT solver, giving it only the instances of axioms that its answers break."""

from collections.abc import Iterator, Sequence
from itertools import count, permutations

from ciaxioms.axioms.covers import covers
from ciaxioms.axioms.instances import instance
from ciaxioms.axioms.system import AxiomSystem
from ciaxioms.semantics.refutations.sat import Numbering, new_solver, satisfiable
from ciaxioms.semantics.refutations.true_clause import Refutation, TrueClause
from ciaxioms.statements import Fact, SetFact, Triplet, all_triplets, mask_of
from ciaxioms.support.deadline import check_deadline, report_progress

_MOST_PROGRAMS = 200


def by_axioms(
    facts: Sequence[SetFact], size: int, system: AxiomSystem, with_imsets: bool = False
) -> Refutation:
    atoms, clauses, programs = Numbering[SetFact](), list[TrueClause](), count()
    fresh = [clause for fact in facts for clause in _meaning(fact, system)]
    with new_solver([numbered([fact], atoms) for fact in facts]) as solver:
        while True:
            report_progress(f"trying {len(clauses):,} instances of the axioms")
            clauses += fresh
            solver.append_formula(numbered(clause.literals, atoms) for clause in fresh)
            solver.set_phases([-number for number in atoms.values()])
            if not satisfiable(solver):
                return _core(facts, clauses, atoms)
            values = set(solver.get_model())
            holding = (atom.elementary for atom, number in atoms.items() if number in values)
            true = {each.triplet for each in holding if each}
            fresh = list(_broken(true, size, system))
            if not fresh and with_imsets and next(programs) < _MOST_PROGRAMS:
                fresh = _beyond_imsets(true, size)
            if not fresh:
                return None


def numbered(literals: Sequence[SetFact], atoms: Numbering[SetFact]) -> list[int]:
    return [atoms[each] if each.independent else -atoms[each.negated()] for each in literals]


def _meaning(fact: SetFact, system: AxiomSystem) -> Iterator[TrueClause]:
    """What a statement on sets says of the elementary ones."""
    if not fact.elementary:
        rule, triplets = next(covers(fact, system))
        parts = [SetFact.from_fact(Fact(each, True)) for each in triplets]
        if fact.independent:
            yield from (TrueClause.implication("decomposition", [fact], part) for part in parts)
        else:
            yield TrueClause.implication(rule, parts, fact.negated())


def _broken(true: set[Triplet], size: int, system: AxiomSystem) -> Iterator[TrueClause]:
    """Few statements are true, so each instance is found from its first premise."""
    seen = set()
    for rule in system.active_clauses:
        literals = sorted(rule.literals, key=lambda each: (each.absolute, each.independent))
        first = literals[0]
        others = [each for each in rule.variables if each not in first.pair]
        for x, y, given in all_triplets(size) if first.independent else sorted(true):
            check_deadline()
            apart = [v for v in range(size) if v not in (x, y)]
            for pair in ((x, y), (y, x)):
                for chosen in permutations(apart, len(others)):
                    value = dict(zip((*first.pair, *others), (*pair, *chosen), strict=True))
                    if given & mask_of(chosen) != mask_of(value[v] for v in first.added):
                        continue
                    said = [instance(each, value, given & ~mask_of(chosen)) for each in literals]
                    fails = all((each.triplet in true) != each.independent for each in said)
                    if fails and frozenset(said) not in seen:
                        seen.add(frozenset(said))
                        yield TrueClause(rule.axiom, tuple(map(SetFact.from_fact, said)))


def _beyond_imsets(true: set[Triplet], size: int) -> list[TrueClause]:
    from ciaxioms.semantics.imsets import imset_sum

    everything = [SetFact.from_fact(Fact(each, each in true)) for each in all_triplets(size)]
    return [found] if (found := imset_sum(everything, ())) else []


def _core(
    facts: Sequence[SetFact], clauses: list[TrueClause], atoms: Numbering[SetFact]
) -> Refutation:
    """Each clause gets a switch, and the solver says which switches it needed."""
    switches = dict(enumerate(clauses, start=len(atoms) + 1))
    guarded = [[-switch, *numbered(each.literals, atoms)] for switch, each in switches.items()]
    with new_solver([*(numbered([fact], atoms) for fact in facts), *guarded]) as solver:
        needed = list(switches)
        while not satisfiable(solver, needed) and len(core := solver.get_core() or []) < len(
            needed
        ):
            needed = core
    return [switches[switch] for switch in sorted(needed)]
