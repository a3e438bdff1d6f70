from collections import Counter

import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st

import ciaxioms as ci
from ciaxioms.learning.grow_shrink import GrowShrink
from ciaxioms.learning.orderings import ORDERINGS
from ciaxioms.oracles.graph_oracle import GraphOracle
from tests.helpers import CLOSURES, GROW_SHRINK, cases, dep, graph_of, graphs, ind, separated

RUNS = [
    pytest.param(case, algorithm, engine, id=f"{number}-n{case['size']}-{algorithm}-{engine}")
    for number, case in enumerate(cases("learning"))
    for algorithm in case["expected"]
    if algorithm in GROW_SHRINK
    for engine in (["asp", "saturation"] if algorithm in CLOSURES else ["asp"])
    if not (algorithm in CLOSURES and engine == "asp" and case["size"] > 12)
]


@pytest.mark.parametrize(("case", "algorithm", "engine"), RUNS)
def test_counts_match_an_independent_implementation(case, algorithm, engine):
    result = ci.learn(graph_of(case["size"], case["edges"]), algorithm, engine=engine)
    counts = {"tests": result.tests, "weighted_tests": result.weighted_tests}
    assert counts == case["expected"][algorithm]
    assert result.edges == sorted(map(tuple, case["edges"]))


@pytest.mark.parametrize("algorithm", GROW_SHRINK)
@given(graph=graphs(), ordering=st.sampled_from(ORDERINGS))
def test_every_answer_is_true_and_the_graph_is_recovered(algorithm, graph, ordering):
    result = ci.learn(graph, algorithm, engine="saturation", ordering=ordering)
    assert nx.utils.graphs_equal(result.graph, graph)
    for query in result.trace.queries:
        # Propagation answers for the finished blanket, not for the set at hand.
        facts = query.premises if query.source == "propagated" else (query.fact, *query.premises)
        assert all(separated(graph, triplet) == answer for triplet, answer in facts)


class Recording(GraphOracle):
    def __init__(self, graph):
        super().__init__(graph)
        self.asked = []

    def test(self, triplet):
        self.asked.append(triplet)
        return super().test(triplet).independent


@pytest.mark.parametrize("algorithm", GROW_SHRINK)
def test_the_trace_lists_exactly_the_tests_that_ran(algorithm):
    oracle = Recording(ci.random_network(7, 2, seed=3))
    result = ci.learn(oracle, algorithm)
    tested = [query.triplet for query in result.trace.queries if query.source == "tested"]
    assert tested == oracle.asked
    marginal = Counter(triplet.ordered() for triplet in tested if not triplet.mask)
    assert list(marginal.values()) == [1] * 21


# Example 1 and Figures 2 to 5 of the paper.
EXAMPLE = [
    dep(5, 3),
    dep(5, 4, 3),
    ind(5, 1, 3, 4),
    dep(5, 6, 3, 4),
    ind(5, 2, 3, 4, 6),
    dep(5, 7, 3, 4, 6),
    ind(5, 0, 3, 4, 6, 7),
]


class ExampleOracle:
    variables = range(8)

    def test(self, triplet):
        return dict(EXAMPLE).get(triplet, False)


def example_orders(log_p):
    grow_orders = [list(range(8)) for _ in range(8)]
    grow_orders[5], grow_orders[7] = [3, 4, 1, 6, 2, 7, 0], [2, 6, 3, 0, 4, 1, 5]
    return [5, 3, 7, 0, 1, 6, 2, 4], grow_orders


def test_example_1_and_the_change_of_orders_in_figure_5():
    ordering = ci.Ordering(example_orders, moves=True)
    run = GrowShrink(ExampleOracle(), None, propagate=False, ordering=ordering)
    growing = [query for query in run if query.phase == "grow"]
    assert [query.fact for query in growing[:7]] == EXAMPLE
    assert [query.triplet[:2] for query in growing[7:14]] == [(7, y) for y in (3, 4, 6, 5, 2, 0, 1)]


@pytest.mark.parametrize("algorithm", ["gsimn", "gsimn-fch", "gsimn-fch-restricted"])
@pytest.mark.parametrize(
    ("fact", "rule"),
    [
        (dep(4, 7, 3), "d-triangle"),
        (ind(1, 7, 3, 4), "i-triangle"),
        (ind(7, 1, 3, 4), "i-triangle"),
        (dep(7, 3), "d-triangle"),
        (dep(7, 4, 3), "d-triangle"),
        (dep(7, 6, 3, 4), "d-triangle"),
        (dep(7, 5, 3, 4, 6), "d-strong-union"),
    ],
)
def test_the_inferences_of_figures_4_and_5(algorithm, fact, rule):
    engine = ci.new_engine(algorithm, 8)
    for known in EXAMPLE:
        engine.tell(*known)
    inference = engine.ask(fact.triplet)
    assert inference.independent == fact.independent
    assert inference.rule == rule or algorithm != "gsimn"
    assert engine.ask(ci.Triplet.of(0, 1)) is None


def test_gsimn_without_its_rules_is_gsmn():
    graph = ci.random_network(15, 4)
    bare = ci.learn(graph, without=["triangle", "strong-union"])
    assert bare.tests == ci.learn(graph, "gsmn").tests > ci.learn(graph).tests


def test_a_users_engine_and_names_of_any_type():
    def nothing_follows(names):
        assert names == ["(0, 0)", "(0, 1)", "(1, 0)", "(1, 1)"]
        return type("Engine", (), {"tell": lambda *_: None, "ask": lambda *_: None})()

    graph = nx.grid_2d_graph(2, 2)
    result = ci.learn(graph, nothing_follows)
    assert nx.utils.graphs_equal(result.graph, graph)
    assert result.tests == ci.learn(graph, "gsmn").tests
    assert str(result.trace[0]) == 'marginal  not "(0, 0)" _||_ "(0, 1)"  (tested)'


class Blunt(list):
    def ask(self, triplet):
        return False


@pytest.mark.parametrize(
    ("source", "options", "message"),
    [
        (nx.DiGraph([(0, 1)]), {}, "undirected"),
        (nx.Graph([(1, "1")]), {}, "both called '1'"),
        (nx.path_graph(3), {"algorithm": Blunt}, "an Inference or None, not False"),
        (nx.path_graph(3), {"engine": Blunt}, "as the algorithm"),
        (nx.path_graph(3), {"algorithm": "gsim"}, "Did you mean 'gsimn'"),
        (nx.path_graph(3), {"algorithm": "gsmn", "without": "triangle"}, "no rules"),
        (nx.path_graph(3), {"algorithm": "gsimn-fch", "without": "symmetry"}, "notation"),
        (nx.path_graph(3), {"algorithm": "gsimn-fch", "without": "union"}, "strong-union"),
        (nx.path_graph(3), {"ordering": lambda log_p: ([0, 0, 1], [[0, 1, 2]] * 3)}, "once"),
    ],
)
def test_bad_input_names_its_cause(source, options, message):
    with pytest.raises(ci.InputError, match=message):
        ci.learn(source, **options)


@pytest.mark.parametrize(
    ("size", "options", "advice"),
    [
        (15, {}, "engine='saturation'"),
        (15, {"engine": "saturation", "cross_check": True}, "without the cross-check"),
        (25, {"engine": "saturation"}, "gsimn-complete"),
        (40, {}, "gsimn-complete"),
    ],
)
def test_a_size_past_a_limit_is_refused_before_any_test(size, options, advice):
    oracle = Recording(nx.path_graph(size))
    with pytest.raises(ci.LimitError, match=advice):
        ci.learn(oracle, "gsimn-fch", **options)
    assert not oracle.asked
