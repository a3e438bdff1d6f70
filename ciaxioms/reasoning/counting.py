"""Count the models of an axiom system."""

from collections.abc import Iterable

from ciaxioms.deadline import time_limit
from ciaxioms.engines.axiom_files import load_axioms
from ciaxioms.engines.model_search import ModelSearch
from ciaxioms.errors import InputError, LimitError
from ciaxioms.files import PathLike
from ciaxioms.statements import Fact, SetFact, Triplet, all_triplets

_MOST_VARIABLES, _MOST_FOR_GRAPHS = 4, 6


def count_models(
    axioms: PathLike, size: int, *, without: str | Iterable[str] = (), timeout: float | None = None
) -> int:
    """In how many ways all the statements on ``size`` variables can be answered, one by one.

    >>> count_models("gaussoid", 3)
    11
    """
    system = load_axioms(axioms).without(without)
    limit = _MOST_FOR_GRAPHS if system.is_pearl else _MOST_VARIABLES
    if size < 1:
        raise InputError(f"the size must be at least 1, not {size}")
    if size > limit:
        raise LimitError(f"the models of {system.name} are counted on at most {limit} variables")
    with time_limit(timeout):
        search = ModelSearch(size, system)
        if not system.structural or size < 3:
            return search.count()
        semigraphoids: list[set[Triplet]] = []
        search.count(semigraphoids.append)
        return _count_structural(size, semigraphoids)


def _count_structural(size: int, semigraphoids: list[set[Triplet]]) -> int:
    """Most need no linear program: an intersection of models is one, and a broken rule is not."""
    from ciaxioms.engines.imsets import Imsets

    solver, everything = Imsets(size), set(all_triplets(size))
    models: list[set[Triplet]] = []
    rules: list[tuple[set[Triplet], set[Triplet]]] = []
    count = 0
    for true in sorted(semigraphoids, key=len, reverse=True):
        if any(premises <= true and not implied <= true for premises, implied in rules):
            continue
        if true != everything.intersection(*(model for model in models if true <= model)):
            facts = [SetFact.from_fact(Fact(each, each in true)) for each in sorted(everything)]
            if solver.model(facts) is None:
                denied, weights = solver.refutation(facts)
                used = {part for weight, fact in weights if weight > 0 for part in fact.parts()}
                rules.append((used, set(denied.parts())))
                continue
            models.append(true)
        count += 1
    return count
