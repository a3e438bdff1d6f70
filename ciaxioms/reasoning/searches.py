"""For each kind of axiom system, the way to find a model of some facts."""

from collections.abc import Callable, Sequence

from ciaxioms.engines.closures import MOST_VARIABLES, new_closure
from ciaxioms.engines.covers import covers
from ciaxioms.engines.graphs.paths import Graph, edges
from ciaxioms.engines.graphs.search import Fit
from ciaxioms.errors import InputError, LimitError
from ciaxioms.reasoning.models import GraphModel, ListedModel, Model
from ciaxioms.reasoning.problem import Problem
from ciaxioms.statements import Fact, SetFact
from ciaxioms.statements.bitmaps import bitmaps_of, implies

#: Returns None when the facts have no model. Making the model is put off until it is wanted.
Search = Callable[[Sequence[SetFact]], Callable[[], Model] | None]

MOST_GRAPH_VARIABLES = 1_000
#: Past this, grounding every clause costs more than a closure, where a closure will do.
_GROUNDED_UP_TO = 9
_ASP_UP_TO = 12


def search_for(problem: Problem) -> Search:
    system = problem.system
    if system.structural:
        return _among_imsets(problem)
    if half := [rule for rule in system.switched_off if rule[2:] in {r[2:] for r in system.rules}]:
        raise InputError(
            f"complete inference uses an axiom whole, so it cannot leave out only {min(half)}; "
            "use the asp or saturation engine"
        )
    if system.is_pearl:
        return _among_graphs(problem)
    if system.is_horn and problem.size > _GROUNDED_UP_TO:
        return _least_model(problem)
    return _among_models(problem)


def quickest_engine(problem: Problem) -> str:
    """Saturation is faster, but takes half a second to load and has only the standard axioms."""
    return "saturation" if problem.size > _ASP_UP_TO and problem.system.is_standard else "asp"


def _require_at_most(limit: int, problem: Problem) -> None:
    if problem.size > limit:
        able = [name for name, most in MOST_VARIABLES.items() if problem.size <= most]
        able = able if problem.system.is_standard else [name for name in able if name == "asp"]
        advice = f"; --engine {able[0]} can still chain forwards" if able else ""
        raise LimitError(
            f"{problem.size} variables is past the limit of {limit} for complete inference "
            f"under {problem.system.name}{'' if problem.system.structural else advice}"
        )


def _among_graphs(problem: Problem) -> Search:
    _require_at_most(MOST_GRAPH_VARIABLES, problem)
    names, empty = problem.names, Fit.empty(problem.size)
    latest: Graph | None = None

    def search(facts: Sequence[SetFact]) -> Callable[[], Model] | None:
        nonlocal latest
        if (fit := empty.extended(facts, hint=latest)) is None:
            return None
        latest = fit.graph
        return lambda: GraphModel(
            names, [(names[u], names[v]) for u, v in sorted(edges(fit.pruned().graph))]
        )

    return search


def _among_models(problem: Problem) -> Search:
    from ciaxioms.engines import model_search

    _require_at_most(model_search.MOST_VARIABLES, problem)
    solver = model_search.ModelSearch(problem.size, problem.system)

    def search(facts: Sequence[SetFact]) -> Callable[[], Model] | None:
        if (true := solver.model(facts)) is None:
            return None
        return lambda: ListedModel(problem.names, bitmaps_of(Fact(each, True) for each in true))

    return search


def _least_model(problem: Problem) -> Search:
    """Under Horn rules the closure of the independences is a model, and every model holds it."""
    engine, system = quickest_engine(problem), problem.system
    _require_at_most(MOST_VARIABLES[engine], problem)

    def search(facts: Sequence[SetFact]) -> Callable[[], Model] | None:
        closure = new_closure(problem.names, system, engine, keep_premises=False)
        independent = (next(covers(fact, system)) for fact in facts if fact.independent)
        closure.add(Fact(part, True) for cover in independent for part in cover.triplets)
        bitmaps = closure.bitmaps()
        if any(implies(bitmaps, fact.negated()) for fact in facts if not fact.independent):
            return None
        return lambda: ListedModel(problem.names, bitmaps)

    return search


def _among_imsets(problem: Problem) -> Search:
    from ciaxioms.engines import imsets

    _require_at_most(imsets.MOST_VARIABLES, problem)
    solver = imsets.Imsets(problem.size)

    def search(facts: Sequence[SetFact]) -> Callable[[], Model] | None:
        if (function := solver.model(facts)) is None:
            solver.refutation(facts)
            return None
        true = (each.elementary for each in solver.elementary if not imsets.excess(function, each))
        return lambda: ListedModel(problem.names, bitmaps_of(filter(None, true)), function)

    return search
