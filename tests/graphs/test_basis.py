"""Lists of a graph's independences, confirmed by the prover and by networkx."""

import random
from itertools import combinations

import networkx as nx
import pytest

import ciaxioms as ci
from ciaxioms.graphs.graph import Graph
from ciaxioms.statements import Fact, Statement, all_triplets


def random_graph(seed, size=5):
    """With arrows, and by turns two-headed edges, a hidden variable, selection or no direction."""
    rng, kind = random.Random(seed), seed % 5
    names = [f"v{k}" for k in range(size + (kind in (2, 3)))]
    pairs = list(combinations(rng.sample(names, len(names)), 2))
    if kind == 4:
        return Graph(names, rng.sample(pairs, size))
    arrows = rng.sample(pairs, rng.randint(0, size) if kind else size)
    spouses = rng.sample(pairs, rng.randint(2, size)) if kind else []
    role = {2: {"hidden": names[-1:]}, 3: {"selected": names[-1:]}}.get(kind, {})
    return Graph(names, (), arrows, spouses, directed=True, **role)


def separations(graph):
    """By networkx, on the graph with its hidden variables written out."""
    written, found = graph.to_networkx(), set()
    for triplet in all_triplets(len(graph.observed)):
        each = Statement.from_fact(Fact(triplet, True), graph.observed)
        (x,), (y,), given = each.left, each.right, {*each.given, *graph.selected}
        if graph.directed:
            apart = nx.is_d_separator(written, x, y, given)
        else:
            apart = not nx.has_path(nx.restricted_view(written, given, []), x, y)
        found |= {each} if apart else set()
    return found


def closure(facts, axioms, names):
    closed = ci.KnowledgeBase(facts, axioms, variables=names).closure("saturation")
    return {each for each in closed if each.independent}


def check_minimal(graph):
    listed, truth = ci.implied(graph, "minimal"), separations(graph)
    axioms = repr(listed).split()[-1].strip(">")
    assert listed.variables == graph.observed
    assert closure(listed.facts, axioms, graph.observed) == truth
    for spare in listed.facts:
        assert closure([f for f in listed.facts if f != spare], axioms, graph.observed) < truth


@pytest.mark.parametrize("seed", range(40))
def test_a_minimal_list_implies_all_and_has_none_to_spare(seed):
    check_minimal(random_graph(seed, 5 + seed % 2))


@pytest.mark.parametrize("size", [4, 5, 6])
def test_a_ring_of_hidden_causes(size):
    check_minimal(Graph("abcdef"[:size], bidirected=nx.cycle_graph("abcdef"[:size]).edges))


def test_selection_can_need_intersection():
    ring = list(nx.cycle_graph("abcd").edges)
    arrows = [(end, x + y) for x, y in ring for end in (x, y)]
    effects = [x + y for x, y in ring]
    graph = Graph([*"abcde", *effects], arrows=[*arrows, "ae"], selected=effects)
    assert "under graphoid" in repr(ci.implied(graph, "minimal"))
    check_minimal(graph)


@pytest.mark.parametrize("seed", range(15))
def test_the_other_lists_are_about_observed_variables_and_imply_the_rest(seed):
    graph = random_graph(seed)
    truth = separations(graph)
    assert set(ci.implied(graph, "all")) == truth
    for markov, axioms in (("pairwise", "compositional-graphoid"), ("local", "graphoid")):
        assert closure(ci.implied(graph, markov).facts, axioms, graph.observed) == truth


def test_an_exponential_list_is_refused():
    names = [f"v{k}" for k in range(30)]
    pairs = [pair for k, pair in enumerate(combinations(names, 2)) if k % 3]
    with pytest.raises(ci.LimitError, match="exponentially"):
        ci.implied(Graph(names, bidirected=pairs), "minimal")
