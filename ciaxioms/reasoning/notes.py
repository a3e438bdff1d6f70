"""What a newcomer could wrongly conclude from a right answer."""

from collections.abc import Iterator, Sequence

from ciaxioms.errors import did_you_mean
from ciaxioms.proofs.proof import Proof
from ciaxioms.statements import quote

#: The rules of proofs that some distributions break.
_NOT_FOR_EVERY_DISTRIBUTION = {
    "strong-union": "Strong Union",
    "transitivity": "Transitivity",
    "intersection": "Intersection",
    "composition": "Composition",
    "pairwise": "Composition",
    "weak-transitivity": "Weak Transitivity",
}


def new_variable_notes(new: Sequence[str], known: Sequence[str]) -> Iterator[str]:
    for name in new:
        yield f"{quote(name)} is new: no fact mentions it.{did_you_mean(name, known)}"


def proof_notes(proof: Proof) -> Iterator[str]:
    """Whether the proof carries over to every distribution."""
    # A search may have leaned on any axiom of the system.
    used = proof.axioms if proof.by_search else [step.rule for step in proof.steps]
    standard = (rule for rule in used if rule not in proof.own_axioms)
    rules = list(dict.fromkeys(filter(None, map(_NOT_FOR_EVERY_DISTRIBUTION.get, standard))))
    if not rules:
        return
    listed = " and ".join(filter(None, [", ".join(rules[:-1]), rules[-1]]))
    consequence = (
        "So a distribution may satisfy these facts together."
        if proof.conclusion is None
        else "So a distribution may satisfy the facts and not the conclusion."
    )
    yield (
        f"This {'search' if proof.by_search else 'proof'} uses {listed}, which a distribution "
        f"need not obey. {consequence}"
    )
