"""A graph's independences, as facts to reason from."""

from typing import Any, NamedTuple

from ciaxioms.axioms.loading import shipped_system
from ciaxioms.closures.back_ends import new_closure, quickest_back_end
from ciaxioms.graphs.adjacency import reachable
from ciaxioms.graphs.basis import directed_if_possible, observed_graph, ordered_basis, plain_basis
from ciaxioms.graphs.graph import Graph
from ciaxioms.graphs.graph_sources import named_graph
from ciaxioms.graphs.markov import markov_statements, require_listable
from ciaxioms.graphs.separation import separated
from ciaxioms.reasoning.knowledge_base import KnowledgeBase
from ciaxioms.reasoning.strategies.chaining import Chaining, as_facts
from ciaxioms.statements import SetFact, Statement, mask_of, members
from ciaxioms.support.deadline import check_deadline
from ciaxioms.support.errors import LimitError
from ciaxioms.support.files import PathLike

#: Whether a statement is spare is settled by a closure on at most so many variables.
MOST_CLOSED = 12


class Listing(NamedTuple):
    statements: list[Statement]
    #: The system under which they imply every independence of the graph.
    axioms: str


def implied(graph: Any, markov: str = "local", axioms: PathLike | None = None) -> KnowledgeBase:
    """The independences among a graph's observed variables, as facts to reason from.

    Args:
        graph: From networkx or pgmpy, or a file's path. It may be directed, but with no cycle.
        markov: ``pairwise`` has a statement for each pair that is not joined. ``local`` has one
            for each variable, given its neighbours or its parents. ``ordered`` is like that, but
            looks only at earlier variables. ``all`` has every true statement about two variables.
            ``minimal`` implies all the rest, and has no statement to spare.
        axioms: What to reason under. By default it is the graph's own class: ``pearl``, ``dag`` or
            ``hidden``. For ``minimal`` it is the system under which the list is minimal.

    >>> import networkx as nx
    >>> print(implied(nx.DiGraph(["ab", "bc"])))
    variables: a, b, c
    c _||_ a | b
    >>> implied(nx.cycle_graph(4), "minimal")
    <KnowledgeBase of 2 facts under graphoid>
    """
    named = named_graph(graph)
    found = listing(named, markov)
    return KnowledgeBase(found.statements, axioms or found.axioms, variables=named.observed)


def listing(graph: Graph, markov: str) -> Listing:
    require_listable(graph, markov)
    if markov == "minimal":
        return _minimal(directed_if_possible(observed_graph(graph)))
    return Listing(markov_statements(graph, markov), own_class(graph))


def own_class(graph: Graph) -> str:
    """The strongest system of which the graph is a model, as far as its kind tells."""
    if not graph.directed:
        return "pearl"
    if graph.selected:
        return "gaussoid"  # selection can give a cycle with no chord, which hidden cannot
    return "hidden" if graph.bidirected or graph.hidden else "dag"


def _minimal(graph: Graph) -> Listing:
    axioms = "graphoid" if graph.edges else "semigraphoid"
    facts = list(plain_basis(graph.masks))
    for own in ordered_basis(graph.masks):
        facts += _without_spare(graph, facts, own, axioms)
    return Listing([fact.named(graph.variables) for fact in facts], axioms)


def _without_spare(
    graph: Graph, earlier: list[SetFact], own: list[SetFact], axioms: str
) -> list[SetFact]:
    """Later variables' statements are no help: they all hold if those variables are constant.

    A variable's first statement is the only one about what is outside its largest blanket.
    """
    for fact in reversed(own[1:] if len(own) > 1 else []):
        check_deadline()
        others = [other for other in own if other != fact]
        if _parity_breaks_only(fact, others):
            continue
        if _contracts(graph, fact, others) or _follows(graph, fact, earlier, others, axioms):
            own = others
    return own


def _parity_breaks_only(fact: SetFact, others: list[SetFact]) -> bool:
    """Toss coins, and let the left side be a noisy parity of some of them.

    That breaks just the statements that mention all those coins, and do not give them all.
    """
    coins = fact.variables
    while broken := [o for o in others if coins & o.right and not coins & ~o.variables]:
        coins &= ~broken[0].right
    return bool(coins & fact.right)


def _contracts(graph: Graph, goal: SetFact, others: list[SetFact]) -> bool:
    """Whether Contraction gives it, a variable at a time, from the earlier separations."""

    def gives(other: SetFact, y: int, given: int) -> bool:
        fits, extra = other.right >> y & 1 and not given & ~other.variables, other.given & ~given
        return bool(fits) and (
            not extra or separated(graph.masks, SetFact(1 << y, extra, given, True))
        )

    left, given = goal.right, goal.given
    while ready := [y for y in members(left) if any(gives(other, y, given) for other in others)]:
        left, given = left ^ 1 << ready[0], given | 1 << ready[0]
    return not left


def _follows(
    graph: Graph, goal: SetFact, earlier: list[SetFact], others: list[SetFact], axioms: str
) -> bool:
    """Only ancestors matter, as a model of them extends by making all else independent."""
    upwards = [a | b for a, b in zip(graph.masks.parents, graph.masks.neighbours, strict=True)]
    given = mask_of(v for fact in (goal, *others) for v in members(fact.given | fact.left))
    kept = list(members(scope := reachable(upwards, given | goal.right, -1)))
    if len(kept) > MOST_CLOSED:
        raise LimitError(
            f"to tell whether {goal.named(graph.variables)} is spare takes a closure on "
            f"{len(kept)} variables, which grows exponentially, and the limit is {MOST_CLOSED}; "
            f"the ordered list implies the rest too, but may have some to spare"
        )

    def renumbered(fact: SetFact) -> SetFact:
        left, right, given = (
            mask_of(k for k, v in enumerate(kept) if part >> v & 1) for part in fact[:3]
        )
        return SetFact.of(left, right, given, True)

    inside = (f for f in (*earlier, *others) if f.right & scope and not (f.left | f.given) & ~scope)
    system = shipped_system(axioms)
    closure = new_closure(list(map(str, kept)), system, quickest_back_end(len(kept), system))
    chaining = Chaining(closure, system).assume(as_facts(list(map(renumbered, inside))))
    return chaining.holds(renumbered(goal))
