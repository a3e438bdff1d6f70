import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st

import ciaxioms as ci
from tests.helpers import ROOT, names, statements


def lettered(size, seed, directed):
    graph = ci.random_network(size, 2.5, seed, directed=directed)
    return nx.relabel_nodes(graph, dict(enumerate(names(size))))


@given(st.integers(0, 999), st.booleans(), statements(7))
def test_a_path_is_given_just_when_one_is_open(seed, directed, query):
    graph = lettered(7, seed, directed)
    found, given_set = ci.independence_test(graph, query), set(query.given)
    every = (
        p for x in query.left for p in nx.all_simple_paths(graph.to_undirected(), x, query.right)
    )

    def is_open(path):
        for a, b, c in zip(path, path[1:], path[2:], strict=False):
            if directed and graph.has_edge(a, b) and graph.has_edge(c, b):
                if given_set.isdisjoint({b, *nx.descendants(graph, b)}):
                    return False
            elif b in given_set:
                return False
        return True

    paths = list(filter(is_open, every))
    assert found.path in paths if paths else found.independent
    assert found.holds == (query.independent != bool(paths))


def test_the_command_reads_a_statement_off_a_graph(cli, write):
    path = write("g.txt", "a -> c <- b\nc -> d\n")
    assert cli("test", "--graph", path, "a _||_ b", "--json").json["independent"]
    assert cli("test", "--graph", path, "a _||_ b | d", "--json").json["path"] == ["a", "c", "b"]
    assert "its descendant d is given" in cli("test", "a _||_ b | d", "--graph", path).out
    assert "unknown variable 'e'" in cli("test", "--graph", path, "a _||_ e").err
    cyclic = write("c.txt", "a -> b -> c -> a")
    for arguments in (["test", "a _||_ b"], ["implied"], ["learn", "--algorithm", "pc"]):
        assert "the cycle a -> b -> c -> a" in cli(*arguments, "--graph", cyclic).err


def test_pgmpys_models_are_graphs():
    from pgmpy.models import DiscreteBayesianNetwork, DiscreteMarkovNetwork

    links = [("a", "c"), ("b", "c")]
    assert ci.independence_test(DiscreteBayesianNetwork(links), "a _||_ b").independent
    assert list(map(str, ci.implied(DiscreteMarkovNetwork(links)))) == ["a _||_ b | c"]
    assert ci.learn(DiscreteBayesianNetwork(links), "pc").arrows == links


@pytest.mark.parametrize(
    ("directed", "markov", "axioms"),
    [
        (True, "local", "semigraphoid"),
        (True, "ordered", "semigraphoid"),
        (False, "local", "graphoid"),
        (False, "pairwise", "graphoid"),
    ],
)
@pytest.mark.parametrize("seed", range(3))
def test_each_markov_property_gives_the_global_one(directed, markov, axioms, seed):
    graph = lettered(5, seed, directed)
    assert set(ci.implied(graph, markov, axioms).closure()) == set(ci.implied(graph, "all"))


def test_the_local_property_of_an_undirected_graph_needs_intersection(cli, write):
    facts = write("f.txt", cli("implied", "--graph", write("g.txt", "a -- b -- c -- d -- e")).out)
    found = cli("prove", facts, "a, b _||_ d, e | c", "--axioms", "all", "--json").json
    assert (found["weakest"], found["verdicts"]["probability"]) == (["graphoid"], "undetermined")


@pytest.mark.parametrize(
    ("weak", "strong", "size", "rules", "models"),
    [
        ("semigraphoid", "structural", 4, 5, 22_108),
        ("gaussoid", "dag", 4, 10, 185),
        ("gaussoid", "gaussian", 4, 5, 629),
        ("graphoid", "gaussoid", 4, 2, 679),
        (ROOT / "examples" / "studeny.lp", "pearl", 3, 3, 8),
    ],
)
def test_mined_rules_load_and_close_the_gap(cli, weak, strong, size, rules, models):
    found = cli(
        "mine", "--axioms", weak, "--against", strong, "--size", size, "--out", "m.lp", "--json"
    ).json
    assert (len(found["rules"]), ci.count_models("m.lp", size)) == (rules, models)
    assert f"established only for {size} variables" in " ".join(
        found["program"].replace("%", "").split()
    )
    for rule in found["rules"]:
        assert ci.count_models("m.lp", size, without=rule["name"]) > models
        assert rule["equivalence"] or strong != "structural"
