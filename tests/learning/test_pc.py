from itertools import combinations

import networkx as nx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import ciaxioms as ci
from ciaxioms.learning.algorithms import Algorithm
from ciaxioms.learning.learn import run_learner
from ciaxioms.learning.learners import LEARNERS
from ciaxioms.oracles.graph_oracle import GraphOracle
from tests.helpers import DIRECTED, cases, dep, ind
from tests.semantics.test_real_models import all_dags

dags = st.builds(
    ci.random_network,
    st.integers(2, 7),
    st.sampled_from([1, 2, 3]),
    st.integers(0, 999),
    directed=st.just(True),
)


def pattern(graph):
    colliders = {(x, y, z) for z in graph for x, y in combinations(sorted(graph.pred[z]), 2)}
    skeleton = frozenset(map(frozenset, graph.edges))
    return skeleton, frozenset(each for each in colliders if frozenset(each[:2]) not in skeleton)


@pytest.mark.parametrize("case", cases("pc"))
def test_the_stored_cases(case):
    graph = nx.empty_graph(case["size"], nx.DiGraph)
    graph.add_edges_from(case["arrows"])
    assert {name: ci.learn(graph, name).tests for name in case["tests"]} == case["tests"]


def test_the_arrows_are_those_that_every_equivalent_graph_shares():
    classes = {}
    for graph in all_dags(4):
        classes.setdefault(pattern(graph), []).append(graph)
    for members in classes.values():
        assert set(ci.learn(members[0], "pc").arrows) == set.intersection(
            *(set(g.edges) for g in members)
        )


@pytest.mark.parametrize("seed", range(4))
def test_pc_agrees_with_causal_learn(seed):
    from causallearn.search.ConstraintBased.PC import pc

    def theirs(data, *arguments, **options):
        ends = pc(data, 0.01, *arguments, show_progress=False, **options).G.graph
        pairs = [(x, y) for x in range(9) for y in range(9) if ends[x, y]]
        return [(x, y) for x, y in pairs if x < y], [(x, y) for x, y in pairs if ends[y, x] == 1]

    table = ci.sample(ci.random_network(9, 2.5, seed), 400, gaussian=True, seed=seed)
    assert ci.learn(table, "pc", alpha=0.01).edges == theirs(table.to_numpy(), "fisherz")[0]
    truth = ci.random_network(9, 2.5, seed, directed=True)
    ours = ci.learn(truth, "pc")
    assert (ours.edges, ours.arrows) == theirs(table.to_numpy(), "d_separation", true_dag=truth)


@pytest.mark.parametrize("algorithm", DIRECTED[1:])
@settings(max_examples=15)
@given(graph=dags)
def test_inference_changes_no_answer_and_each_inference_is_a_test_saved(algorithm, graph):
    plain, result = ci.learn(graph, "pc"), ci.learn(graph, algorithm)
    assert [each.fact for each in result.trace.queries] == [
        each.fact for each in plain.trace.queries
    ]
    assert result.tests + sum(result.inferred.values()) == plain.tests


def test_the_walk_rules_are_sound_on_larger_graphs_and_beat_the_gaussoid_closure():
    tests = dict.fromkeys(["pc-plus", "pc-fch"], 0)
    for seed in range(12):
        graph = ci.random_network(10, 2 + seed % 3 / 2, seed, directed=True)
        results = {name: ci.learn(graph, name, engine="saturation") for name in tests}
        assert len({tuple(q.fact for q in each.trace.queries) for each in results.values()}) == 1
        tests = {name: tests[name] + results[name].tests for name in tests}
    assert tests["pc-plus"] < tests["pc-fch"]


@pytest.mark.parametrize("algorithm", ["pc-plus", "pc-complete"])
def test_the_prover_confirms_each_inference_from_its_premises(algorithm):
    from ciaxioms.semantics.directed.dag_search import DagSearch
    from ciaxioms.statements import SetFact

    # The walk rules hold even when variables may be hidden.
    search, count = DagSearch(6, hidden=(plus := algorithm == "pc-plus"), selection=plus), 0
    for seed in range(4 if algorithm == "pc-plus" else 1):
        for query in ci.learn(
            ci.random_network(6, 2.4, seed, directed=True), algorithm
        ).trace.queries:
            if query.source == "inferred":
                facts, count = [*query.premises, query.fact.negated()], count + 1
                assert search.fit(list(map(SetFact.from_fact, facts))) is None
    assert count > 20


def test_past_its_budget_a_query_is_undecided_and_tested():
    oracle = GraphOracle(ci.random_network(8, 3, 1, directed=True))
    hurried, full = (
        run_learner(oracle, Algorithm(LEARNERS["pc-complete"], budget=each)) for each in (0, 6)
    )
    assert (hurried.edges, full.undecided) == (full.edges, 0)
    assert hurried.tests - hurried.undecided <= full.tests < hurried.tests


@pytest.mark.parametrize("algorithm", ["pc-fch", "pc-complete"])
def test_a_result_that_clashes_is_left_out(algorithm):
    engine = ci.new_engine(algorithm, "ABCD")
    for fact in (dep(2, 3), ind(0, 1), ind(0, 2)):
        engine.tell(*fact)
    with pytest.raises(ci.Contradiction) as clash:
        engine.tell(*dep(0, 1, 2))
    assert set(clash.value.facts) == {ind(0, 1), ind(0, 2), dep(0, 1, 2)}
    assert engine.ask(ind(0, 1, 2).triplet).independent


@pytest.mark.parametrize("algorithm", DIRECTED)
def test_noise_never_stops_pc_or_makes_a_cycle(algorithm):
    for seed in range(5):
        result = ci.learn(
            ci.sample(ci.random_network(6, 3, seed), 200, seed=seed), algorithm, alpha=0.3
        )
        assert len(result.decisions) == 15
        assert nx.is_directed_acyclic_graph(nx.DiGraph(result.arrows))


@pytest.mark.parametrize("extension", ["adj", "dot", "csv", "json", "graphml", "printed"])
@pytest.mark.parametrize("arrows", [["ac", "bc", "de"], ["ab"], ["ac", "bc"]])
def test_an_equivalence_class_reads_back(tmp_path, extension, arrows):
    graph = nx.DiGraph(arrows)
    graph.add_node("on its own")
    result, path = ci.learn(graph, "pc"), tmp_path / f"g.{extension}"
    path.write_text(str(result)) if extension == "printed" else result.save(path)
    read = ci.read_graph(path)
    assert (set(read), set(read.edges)) == (set(graph), set(result.equivalence_class.edges))


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"algorithm": "pc-fch", "axioms": "pearl"}, "does not obey strong-union"),
        ({"algorithm": "pc", "axioms": "gaussoid"}, "only pc-fch"),
        ({"algorithm": "pc", "ordering": "random"}, "has no ordering"),
        ({"algorithm": "pc", "refine": True}, "cannot follow pc"),
        ({"algorithm": "gsimn"}, "learn it with the algorithm pc"),
    ],
)
def test_options_that_do_not_fit_are_refused(options, message):
    with pytest.raises(ci.InputError, match=message):
        ci.learn(nx.DiGraph(["ab"]), **options)


def test_the_studys_missed_inferences_are_minimal_and_its_shares_are_of_pcs_tests():
    study = ci.run_study("pc", sizes=[5], degrees=[2], runs=2, jobs=1)
    tests = study.runs.groupby("algorithm")["tests"].sum()
    assert len(study.gaps) == tests["pc-fch gaussoid"] - tests["pc-complete"] > 0
    assert f"{1 - tests['pc-plus'] / tests['pc']:.1%}" in study.findings[0]
    for gap in study.gaps.head(4).itertuples():
        answer = ci.KnowledgeBase(gap.premises, "dag", variables=range(5)).prove(gap.conclusion)
        assert (answer.verdict, len(answer.facts)) == ("proved", len(gap.premises))


def test_a_trace_searches_for_only_so_many_premises(monkeypatch, caplog):
    monkeypatch.setattr("ciaxioms.learning.trace.MOST_SEARCHES", 3)
    trace = ci.learn(ci.random_network(8, 5, directed=True), "pc-plus").trace
    listed = [bool(step.premises) for step in trace.abridged() if step.rule == "d-walk"]
    assert (listed[:3], any(listed[3:]), len(listed) > 3) == ([True] * 3, False, True)
    assert "left out" in caplog.text
