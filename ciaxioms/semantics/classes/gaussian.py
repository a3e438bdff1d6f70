"""Regular Gaussians as a class of models: those whose covariance matrix has an inverse."""

from collections.abc import Sequence
from functools import cache, partial
from itertools import combinations, permutations

from ciaxioms.semantics.distributions import witnesses
from ciaxioms.semantics.distributions.covariance_search import by_cancelling, from_a_graph
from ciaxioms.semantics.distributions.covariances import (
    GaussianModel,
    Matrix,
    independent_in,
    padded,
)
from ciaxioms.semantics.distributions.distribution_class import Distributions, Found, Method
from ciaxioms.semantics.model_class import Model
from ciaxioms.semantics.structures import renamings, structure_of, structure_where
from ciaxioms.statements import SetFact, Triplet, mask_of, members
from ciaxioms.support.deadline import check_deadline, report_progress


class RegularGaussians(Distributions):
    name = axioms = "gaussian"
    summary, basic_axioms = "regular Gaussians", "gaussoid"
    within, place = ("gaussoid", "structural"), 70
    other_rules = ("structural", "copy", "minors")
    methods = "the axioms, imsets, the algebra of minors or the copy lemma"
    constructions = (
        "directed graphs with or without hidden variables, the witnesses on four variables, and "
        "matrices that solve the equations"
    )

    @property
    def description(self) -> str:
        return "describes every Gaussian with an invertible covariance matrix"

    def structures(self, size: int) -> set[int]:
        return set(_witnesses(size))

    def exact(self, facts: Sequence[SetFact], size: int) -> Found | None:
        matrix = _witness(
            [(structure_of(fact.parts(), size), fact.independent) for fact in facts], size
        )
        return None if matrix is None else partial(_model, matrix, facts)

    def refutations(self, size: int) -> list[Method]:
        from ciaxioms.semantics.refutations.elimination import by_minors
        from ciaxioms.semantics.refutations.lazy_axioms import by_axioms

        return [
            by_minors,
            partial(by_axioms, size=size, system=self.basic_system, with_imsets=True),
        ]

    def construct(self, facts: Sequence[SetFact], size: int, thorough: bool) -> Found | None:
        report_progress("constructing a covariance matrix")
        if thorough:
            from ciaxioms.semantics.distributions.solved_covariances import by_solving

            ways = _lifted_witness, by_solving, by_cancelling
            matrix = next(filter(None, (way(facts, size) for way in ways)), None)
        else:
            matrix = from_a_graph(facts, size, False) or from_a_graph(facts, size, True)
        return None if matrix is None else partial(_model, matrix, ())


def _witness(wanted: list[tuple[int, bool]], size: int) -> Matrix | None:
    """The sparsest in which each set of statements all hold, or do not, as is wanted."""
    fitting = (
        matrix
        for structure, matrix in _witnesses(size).items()
        if all((parts & ~structure == 0) == independent for parts, independent in wanted)
    )
    return min(
        fitting, key=lambda matrix: sum(bool(each) for row in matrix for each in row), default=None
    )


def _lifted_witness(facts: Sequence[SetFact], size: int) -> Matrix | None:
    """Four variables are a witness, and the others are independent of everything."""
    for four in combinations(range(size), 4):
        check_deadline()
        wanted = []
        for fact in facts:
            left, right, given = (
                mask_of(place for place, v in enumerate(four) if part >> v & 1) for part in fact[:3]
            )
            pairs = (Triplet(x, y, given) for x in members(left) for y in members(right))
            wanted.append((structure_of(pairs, 4), fact.independent))
        if matrix := _witness(wanted, 4):
            return padded(matrix, four, size)
    return None


@cache
def _witnesses(size: int) -> dict[int, Matrix]:
    """A matrix for each structure. On fewer than four variables they are corners of the 53."""
    found: dict[int, Matrix] = {}
    for matrix in witnesses.covariances():
        for kept in combinations(range(4), size):
            corner = [[matrix[u][v] for v in kept] for u in kept]
            structure = structure_where(partial(independent_in, corner), size)
            for order, moved in zip(
                permutations(range(size)), renamings(structure, size), strict=True
            ):
                if moved not in found:
                    found[moved] = padded(corner, order, size)
    return found


def _model(
    matrix: Matrix,
    facts: Sequence[SetFact],
    names: Sequence[str],
    used: Sequence[int],
    smallest: bool,
) -> Model:
    """Where a graph fits the ``facts`` too, its matrix has the simpler numbers."""
    simpler = from_a_graph(facts, len(used), False) if smallest and facts else None
    return GaussianModel(names, padded(simpler or matrix, used, len(names)))
