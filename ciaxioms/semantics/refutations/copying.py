"""Refute facts by information inequalities on the distribution with a copy of some variables.

A copy S' of S given K is independent of everything else given K, and with K it has the entropies
that S has. Zhang and Yeung (1998) found the first inequalities beyond Shannon's in this way.
"""

from collections.abc import Iterator, Sequence
from functools import lru_cache, partial

from ciaxioms.semantics.imsets import elementary, imset_sum
from ciaxioms.semantics.refutations.true_clause import (
    Blocks,
    Refutation,
    TrueClause,
    Weights,
    facts_used,
    mapped,
)
from ciaxioms.statements import SetFact, mask_of, members, quote
from ciaxioms.statements.elementary import subsets
from ciaxioms.support.deadline import report_progress
from ciaxioms.support.minimal import minimal_subset

#: A program on n variables costs about 5^n.
_MOST_VARIABLES, _QUICK_WORK, _WORK = 9, 30 * 5**6, 250 * 5**6


def by_copying(facts: Sequence[SetFact], thorough: bool = True) -> Refutation:
    blocks, work = Blocks(facts), _WORK if thorough else _QUICK_WORK
    for crossed, copied, base in _copies(blocks.facts, blocks.size):
        if work <= 0 or (crossed and not thorough):
            break
        report_progress("trying information inequalities with a copy of some variables")
        work -= 5 ** (blocks.size + copied.bit_count())
        attempt = partial(_with_a_copy, blocks.size, copied, base)
        if found := attempt(tuple(blocks.facts)):
            used = facts_used(blocks.facts, [found])
            few = minimal_subset(used, lambda some: bool(attempt(tuple(some))))  # noqa: B023
            return [_restored(attempt(tuple(few)) or found, blocks, copied, base)]
    return None


def _copies(facts: Sequence[SetFact], size: int) -> list[tuple[int, int, int]]:
    """A copy stands in for the original in each fact that does not cross from it to the rest."""
    everything, options = (1 << size) - 1, []
    for copied in range(1, everything):
        if size + copied.bit_count() <= _MOST_VARIABLES and 2 * copied.bit_count() < size:
            for base in filter(None, subsets(everything ^ copied)):
                if rest := everything ^ copied ^ base:
                    crossing = (f.variables & copied and f.variables & rest for f in facts)
                    options.append((sum(map(bool, crossing)), copied, base))
    return sorted(options, key=lambda each: (each[0] > 0, each[1].bit_count(), each))


@lru_cache(maxsize=1024)
def _with_a_copy(
    size: int, copied: int, base: int, facts: tuple[SetFact, ...]
) -> TrueClause | None:
    """The copies are numbered on from ``size``."""
    originals = list(members(copied))
    copy = (1 << len(originals)) - 1 << size

    def same(subset: int) -> int:
        if subset & ~(base | copy):
            return subset
        return subset & base | mask_of(originals[place] for place in members(subset >> size))

    apart = SetFact.of((1 << size) - 1 ^ base, copy, base, True)
    found = imset_sum([*facts, apart], elementary(size + len(originals)), same)
    return found and found._replace(
        literals=tuple(f for f in found.literals if f != apart.negated())
    )


def _restored(found: TrueClause, blocks: Blocks, copied: int, base: int) -> TrueClause:
    originals = list(members(copied))
    clause = blocks.restored(found._replace(weights=()))

    def certificate(names: Sequence[str]) -> Iterator[str]:
        def expanded(mask: int) -> int:
            new = mask_of(originals[place] for place in members(mask >> blocks.size))
            return blocks.expanded(mask % (1 << blocks.size)) | blocks.expanded(new) << len(names)

        suffix = "_copy"
        while any(name + suffix in names for name in names):
            suffix += "2"
        every = [*names, *(name + suffix for name in names)]
        old, given = blocks.expanded(copied), blocks.expanded(base)
        new, old_names, given_names = (_listed(m, every) for m in (old << len(names), old, given))
        yield f"Let {new} be a copy of {old_names} given {given_names}."
        # The checker knows only the variables of the step, which may be fewer than the problem's.
        seen = old | given | mask_of(v for f in clause.literals for v in members(f.variables))
        kept = seen | seen << len(names)
        parts = ((w, mapped(term, lambda m: expanded(m) & kept)) for w, term in found.weights)
        weights = tuple((w, term) for w, term in parts if term.left and term.right)
        yield from information_sum(clause.literals[-1], weights, every)

    return TrueClause("information", clause.literals, certificate=certificate)


def information_sum(goal: SetFact, weights: Weights, names: Sequence[str]) -> Iterator[str]:
    def information(fact: SetFact) -> str:
        left, right, given = (_listed(part, names) for part in fact[:3])
        return f"I({left}; {right} | {given})" if given else f"I({left}; {right})"

    yield f"{information(goal)} is the sum of these terms, so it is at most 0:"
    for weight, term in weights:
        times = "" if abs(weight) == 1 else f"{abs(weight)} "
        said = f"{times}{information(term)}"
        yield f"+ {said}, which is 0" if weight > 0 else f"- {said}"


def _listed(variables: int, names: Sequence[str]) -> str:
    return ", ".join(quote(names[v]) for v in members(variables))
