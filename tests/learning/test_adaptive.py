from itertools import combinations

import pytest
from hypothesis import given, settings

import ciaxioms as ci
from tests.helpers import graphs


@given(graphs(2, 14))
def test_it_recovers_any_graph_and_says_what_settled_each_pair(graph):
    result = ci.learn(graph, "adaptive")
    assert set(map(frozenset, result.edges)) == set(map(frozenset, graph.edges))
    assert list(result.decisions) == list(combinations(graph, 2))


@settings(max_examples=25)
@given(graphs(3, 7))
def test_the_prover_confirms_that_its_tests_leave_only_one_graph(graph):
    facts = ci.learn(graph, "adaptive").tested_facts()
    for x, y in combinations(graph, 2):
        no_edge = ci.Statement(str(x), str(y), (v for v in graph if v not in (x, y)))
        assert facts.prove(no_edge).verdict == ("refuted" if graph.has_edge(x, y) else "proved")


@pytest.mark.parametrize("degree", [2, 4, 8])
def test_it_needs_a_quarter_of_gsimns_tests(degree):
    graph = ci.random_network(100, degree)
    ours, gsimn = ci.learn(graph, "adaptive"), ci.learn(graph)
    assert ours.tests <= gsimn.tests / 4
    assert ours.weighted_tests <= 0.6 * gsimn.weighted_tests


def test_noise_never_stops_it():
    for seed in range(10):
        table = ci.sample(ci.random_network(9, 3, seed), 150, seed=seed)
        assert len(ci.learn(table, "adaptive", alpha=0.3).decisions) == 36
