"""PC's arrows: conflicts, the order of columns, and what the user knows."""

import random

import networkx as nx
import pytest

import ciaxioms as ci
from tests.helpers import FAULTS
from tests.learning.test_pc import all_dags, pattern


def test_a_hidden_cause_is_a_conflict_and_not_an_arrow(cli):
    learned = cli("learn", FAULTS / "confounded.csv", "--algorithm", "pc", "--json").json
    assert (learned["arrows"], learned["fits_a_dag"]) == ([["a", "b"], ["d", "c"]], False)
    assert learned["clashes"] == [["a _||_ c", "b _||_ d", "not b _||_ c"]]
    assert "hidden common cause" in learned["conflicts"][0]
    assert "no directed graph" in cli("learn", FAULTS / "confounded.csv", "--algorithm", "pc").out


@pytest.mark.parametrize("seed", range(8))
def test_the_order_of_columns_changes_no_arrow(seed):
    table = ci.sample(ci.random_network(9, 4, seed), 400, gaussian=True, seed=seed)
    first = ci.learn(table, "pc")
    for turn in range(3):
        other = ci.learn(table[random.Random(turn).sample(list(table), 9)], "pc")
        assert (set(other.arrows), other.fits_a_dag) == (set(first.arrows), first.fits_a_dag)


def test_a_square_with_no_collider_fits_no_directed_graph():
    square = ci.learn(ci.sample(nx.cycle_graph(4), 20_000, gaussian=True), "pc", alpha=0.001)
    assert (len(square.edges), square.arrows, square.fits_a_dag) == (4, [], False)
    assert ci.learn(nx.DiGraph(["ab", "bc"]), "pc").fits_a_dag


def test_with_a_required_arrow_it_finds_what_all_the_fitting_graphs_share():
    classes = {}
    for graph in all_dags(4):
        classes.setdefault(pattern(graph), []).append(graph)
    for members in classes.values():
        for x, y in members[-1].edges:
            fitting = (set(each.edges) for each in members if each.has_edge(x, y))
            learned = ci.learn(members[-1], "pc", knowledge=f"{x} -> {y}")
            assert (set(learned.arrows), learned.clashes) == (set.intersection(*fitting), [])


@pytest.mark.parametrize(
    "text",
    [
        "a -> b",
        "not b -> a  # a comment",
        "tier: a\ntier: b, c",
        "tier 5: b\ntier 2: a",
        "/knowledge\naddtemporal\n\n1  a\n2  b c\n\nforbiddirect\n\nrequiredirect",
        "/knowledge\nforbiddirect\nb a\n",
    ],
)
def test_each_way_to_say_it(cli, write, text):
    flags = "--graph", write("g.txt", "a <- b -> c"), "--knowledge", write("k.txt", text)
    learned = cli("learn", "--algorithm", "pc", *flags, "--json").json
    assert learned["arrows"] == [["a", "b"], ["b", "c"]]


@pytest.mark.parametrize(
    ("text", "edges", "said"),
    [
        ("a -> b", 3, "separate a from b, but the knowledge requires"),
        ("not a -> c", 2, "ask for a -> c, which the knowledge forbids"),
        ("tier*: a, c", 1, "join a and c, which the knowledge forbids"),
    ],
)
def test_knowledge_overrules_the_tests_and_says_so(text, edges, said):
    learned = ci.learn(nx.DiGraph(["ac", "bc"]), "pc", knowledge=text)
    assert (len(learned.edges), len(learned.decisions)) == (edges, 3)
    assert said in learned.conflicts[0]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("a -> b\n\nnot a -> b", "lines 1 and 3 contradict each other: a -> b is required and"),
        ("a -> b -> c\nc -> a", "lines 1 and 2 .* is a cycle"),
        ("tier: a\ntier: b\nb -> a", "lines 1, 2 and 3"),
        ("tier: a\ntier: b\nb -> c\nc -> a", "lines 1, 2, 3 and 4 .* to an earlier tier"),
        ("tier: a\ntier: a", "lines 1 and 2 .* a is in two tiers"),
        ("a -> bb", "knowledge:1: unknown variable 'bb'"),
        ("a b", "knowledge:1: expected"),
    ],
)
def test_bad_knowledge_names_its_lines(text, message):
    with pytest.raises(ci.InputError, match=message):
        ci.learn(nx.DiGraph(["ab", "bc"]), "pc", knowledge=text)
