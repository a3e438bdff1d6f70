"""The theorem against the engines, which know nothing of it."""

from fractions import Fraction
from functools import cache
from itertools import combinations, product
from math import comb

import networkx as nx
import pytest

import ciaxioms as ci
from ciaxioms.engines.complete import CompleteEngine
from ciaxioms.engines.lemma import PlusEngine
from ciaxioms.graphs.graph import Graph
from ciaxioms.learning.grow_shrink import GrowShrink
from ciaxioms.learning.orderings import as_ordering
from ciaxioms.oracles.graph_oracle import GraphOracle
from ciaxioms.theorem import lowest_ratio
from ciaxioms.theorem.counts import IS_COMPLETE
from ciaxioms.theorem.predictions import OPEN_CASES, predictions
from ciaxioms.theorem.stack_machine import neighbours_in
from tests.helpers import graph_of, separated

ORDERINGS = ["paper", "random+moves"]


@cache
def all_graphs(size):
    pairs = list(combinations(range(size), 2))
    chosen = (edges for count in range(len(pairs) + 1) for edges in combinations(pairs, count))
    return [graph_of(size, edges) for edges in chosen]


def predicted_and_asked(graph, algorithm, ordering, seed):
    """Each query of a run, with its prediction if it is neither marginal nor propagated."""
    neighbours = neighbours_in(Graph.from_networkx(graph))
    expected = {}
    for each in predictions(neighbours, as_ordering(ordering, seed)):
        grows = each.case in ("marginal", "stack", "outsider", "pending")
        expected["grow" if grows else "shrink", *each.fact.triplet[:2]] = each
    for query in ci.learn(graph, algorithm, ordering=ordering, seed=seed).trace.queries:
        covered = query.phase != "marginal" and query.source != "propagated"
        yield expected.pop((query.phase, *query.triplet[:2])) if covered else None, query
    assert not expected


@pytest.mark.parametrize("ordering", ORDERINGS)
@pytest.mark.parametrize("algorithm", IS_COMPLETE)
def test_each_query_is_tested_just_when_the_theorem_says(algorithm, ordering):
    cases = set()
    for seed in range(12):
        size = 4 + seed % 4 if "fch" in algorithm else 5 + seed
        graph = ci.random_network(size, 1.5 + seed % 3, seed)
        for predicted, query in predicted_and_asked(graph, algorithm, ordering, seed):
            if predicted:
                missed = predicted.case == "forced" and not IS_COMPLETE[algorithm]
                assert (query.source == "tested") == (predicted.case in OPEN_CASES or missed)
                assert query.independent == predicted.fact.independent
                assert query.triplet == predicted.fact.triplet or predicted.case == "outsider"
                cases.add(predicted.case)
    assert len(cases) == 8


@pytest.mark.parametrize("ordering", ORDERINGS)
def test_the_two_graphs_fit_every_earlier_answer_and_disagree(ordering):
    for seed in range(10):
        graph, earlier = ci.random_network(5 + seed % 4, 1.5 + seed % 3, seed), []
        neighbours = neighbours_in(Graph.from_networkx(graph))
        for predicted, query in predicted_and_asked(graph, "gsimn", ordering, seed):
            if predicted and predicted.case in OPEN_CASES:
                edges = predicted.witness(neighbours)
                for extra in ([], [query.triplet[:2]]):
                    witness = graph_of(len(graph), [*edges, *extra])
                    assert separated(witness, query.triplet) == (not extra)
                    assert all(separated(witness, each) == answer for each, answer in earlier)
            earlier.append(query.fact)


@pytest.mark.parametrize("ordering", [*ORDERINGS, "fixed+moves"])
def test_the_counts_are_those_of_the_learners(ordering):
    for seed, topology in product(range(6), ["random", "tree", "grid", "scale-free"]):
        graph = ci.random_network(2 + 5 * seed, 1 + seed % 4, seed, topology)
        counts = ci.count_tests(graph, ordering, seed)
        for algorithm in ("gsimn", "gsimn-plus"):
            run = ci.learn(graph, algorithm, ordering=ordering, seed=seed)
            assert (run.tests, run.weighted_tests) == counts.of(algorithm)
        assert counts.ratio > 1 - 2 / len(graph)


@pytest.mark.parametrize(("size", "with_gsimn"), [(4, 0.4375), (5, 0.3245)])
def test_the_tests_of_gsimn_plus_form_a_full_decision_tree(size, with_gsimn):
    def total(algorithm):
        runs = (ci.learn(each, algorithm) for each in all_graphs(size) if nx.is_connected(each))
        return sum(Fraction(1, 2 ** (run.tests - comb(size, 2))) for run in runs)

    assert total("gsimn-plus") == 1
    assert float(total("gsimn")) == pytest.approx(with_gsimn, abs=5e-5)


@pytest.mark.parametrize("size", [2, 3, 4, 5])
def test_no_graph_has_a_lower_ratio_than_the_path(size):
    lowest = min(ci.count_tests(graph).ratio for graph in all_graphs(size))
    assert lowest == lowest_ratio.lowest_ratios(size)[size]


def test_the_path_reaches_the_lowest_ratio_and_nears_the_bound():
    lowest = lowest_ratio.lowest_ratios(300)
    for size in (3, 8, 50, 300):
        path = lowest_ratio.lowest_graph(size)
        assert nx.is_isomorphic(path.to_networkx(), nx.path_graph(size))
        assert ci.count_tests(path).ratio == lowest[size]
    assert 1.85 / 300 < 1 - lowest[300] < 2 / 300


def test_several_components_give_no_lower_ratio():
    """With w the path's misses over its tests, no split into paths has misses - w tests above 0."""
    counts = [None, *(ci.count_tests(lowest_ratio.lowest_graph(size)) for size in range(1, 61))]
    for size in range(3, 61):
        share, best = Fraction(counts[size].misses, counts[size].complete), [0]
        worth = [
            0,
            *(c.misses - share * (c.complete - comb(k, 2)) for k, c in enumerate(counts[1:], 1)),
        ]
        for total in range(1, size + 1):
            best.append(max(worth[part] + best[total - part] for part in range(1, total + 1)))
        assert best[size] == worth[size]


@pytest.mark.parametrize("size", [3, 4, 5, 6])
def test_the_mean_misses_on_trees(size):
    codes = product(range(size), repeat=size - 2)
    misses = [
        ci.count_tests(graph_of(size, nx.from_prufer_sequence(c).edges)).misses for c in codes
    ]
    assert Fraction(sum(misses), len(misses)) == Fraction((size - 2) * (size + 1), 2 * size)


def test_the_recurrence_for_random_graphs():
    p, size = Fraction(1, 3), 5
    q, chance, forced = 1 - p, {1: 1}, {1: 0}
    for n in range(2, size + 1):
        weights = {
            a: comb(n - 2, a - 1) * chance[a] * chance[n - a] * (1 - q**a) * q ** (a * (n - a - 1))
            for a in range(1, n)
        }
        chance[n] = sum(weights.values())
        steps = {a: forced[a] + forced[n - a] + p * q ** (a - 1) / (1 - q**a) for a in weights}
        forced[n] = sum(weights[a] * steps[a] for a in weights) / chance[n]
    total = sum(
        p ** graph.size() * q ** (10 - graph.size()) * ci.count_tests(graph).misses
        for graph in filter(nx.is_connected, all_graphs(size))
    )
    assert total / chance[size] == forced[size] - 1


class KeepsTheExaminationOrder(GrowShrink):
    def _examine_newest_member_next(self):
        pass


class KeepsTheGrowOrders(GrowShrink):
    def _final_grow_order(self, x, initial):
        self._promotions[x].clear()
        return super()._final_grow_order(x, initial)


def others_backwards(log_p):
    order = list(range(len(log_p)))
    return order, [order, *[order[::-1]] * (len(order) - 1)]


def number_tested(driver, graph, engine, **options):
    run = driver(GraphOracle(graph), engine(list(map(str, graph))), **options)
    return sum(query.source == "tested" for query in run)


@pytest.mark.parametrize(
    ("driver", "options", "edges", "plus", "complete"),
    [
        (KeepsTheExaminationOrder, {}, "AB AD BC", 11, 10),
        (KeepsTheGrowOrders, {"ordering": ci.Ordering(others_backwards, True)}, "AB AD BC", 12, 10),
        (GrowShrink, {"propagate": False}, "AB AC BD", 13, 12),
    ],
)
def test_each_assumption_is_needed(driver, options, edges, plus, complete):
    """These are the examples of the manual."""
    pairs = [["ABCDEFG".index(end) for end in pair] for pair in edges.split()]
    graph = graph_of(max(map(max, pairs)) + 1, pairs)
    counts = [
        number_tested(driver, graph, engine, **options) for engine in (PlusEngine, CompleteEngine)
    ]
    assert counts == [plus, complete]
    assert plus > complete


def test_a_counted_study_has_the_rows_of_the_engines(tmp_path):
    grid = {"sizes": [5, 9], "degrees": [2], "runs": 2, "orderings": ORDERINGS}
    counted = ci.run_study(kind="counted", out=tmp_path, **grid)
    columns = ["size", "run", "ordering", "algorithm", "tests", "weighted_tests"]
    assert counted.runs[columns].equals(ci.run_study(engine="saturation", **grid).runs[columns])
    assert "On 8 of them the ratio is at least" in ci.open_study(tmp_path).report
    assert len(ci.run_study(kind="counted", sizes=[300], degrees=[2], runs=1).runs) == 2


@pytest.mark.parametrize(
    ("settings", "assumption"),
    [
        ({"orderings": "fixed"}, "rearranged as in the paper"),
        ({"algorithms": "gsmn-no-propagation"}, "propagation"),
        ({"algorithms": "gsimn without line-22"}, "no rule is switched off"),
        ({"algorithms": "adaptive"}, "Algorithm 3"),
        ({"algorithms": "gsmn"}, "the engine of one of"),
        ({"graphs": nx.DiGraph(["ab"])}, "an undirected graph"),
    ],
)
def test_a_setting_outside_the_theorem_is_refused(settings, assumption):
    with pytest.raises(ci.InputError, match=f"the theorem assumes .*{assumption}"):
        ci.run_study(kind="counted", sizes=[4], **settings)


def test_a_study_fails_if_an_engine_differs_from_the_count(cli, monkeypatch):
    monkeypatch.setattr(PlusEngine, "_lemma", lambda *_: None)
    failed = cli("study", "figure7", "--sizes", 6, "--algorithms", "gsimn,gsimn-plus")
    assert (failed.status, "the theorem counts" in failed.err) == (4, True)
