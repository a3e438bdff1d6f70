"""Directed graphs, discrete distributions and Gaussians, against lists of all their models."""

import subprocess
import sys
from fractions import Fraction
from functools import cache, reduce
from itertools import combinations, permutations, product
from operator import and_

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from sympy import Matrix

import ciaxioms as ci
from ciaxioms.axioms.instances import instances
from ciaxioms.axioms.loading import shipped_system
from ciaxioms.graphs.graph import Masks
from ciaxioms.graphs.separation import separated
from ciaxioms.oracles.graph_oracle import GraphOracle
from ciaxioms.semantics.directed.dag_search import DagSearch, as_dag
from ciaxioms.statements import Fact, SetFact, all_triplets, mask_of
from tests.helpers import FAULTS, ROOT, cases, names, statements

TRIPLETS = list(all_triplets(4))
WITNESSES = cases("four-variables")


def independent_in_rows(rows, left, right, given):
    table = np.zeros([4] * len(rows[0][0]), int)
    for values, weight in rows:
        table[tuple(values)] = weight

    def margin(*kept):
        return table.sum(tuple(set(range(table.ndim)).difference(*kept)), keepdims=True)

    both = margin(left, right, given) * margin(given)
    return np.array_equal(both, margin(left, given) * margin(right, given))


def independent_in_matrix(matrix, left, right, given):
    return Matrix(matrix).extract([*left, *given], [*right, *given]).rank() == len(given)


def all_dags(size):
    pairs = list(combinations(range(size), 2))
    for ways in product((0, 1, -1), repeat=len(pairs)):
        graph = nx.empty_graph(size, nx.DiGraph)
        graph.add_edges_from(pair[::way] for pair, way in zip(pairs, ways, strict=True) if way)
        if nx.is_directed_acyclic_graph(graph):
            yield graph


@cache
def structures(axioms):
    """Every model on four variables, as a bit for each triplet. None of our searches is used."""
    if axioms == "dag":
        return {
            mask_of(
                k for k, t in enumerate(TRIPLETS) if nx.is_d_separator(g, t.x, t.y, set(t.given))
            )
            for g in all_dags(4)
        }
    discrete = axioms == "probability"
    independent = independent_in_rows if discrete else independent_in_matrix
    found = set()
    for witness in WITNESSES["distributions" if discrete else "covariances"]:
        true = [t for t in TRIPLETS if independent(witness, [t.x], [t.y], t.given)]
        for new in permutations(range(4)):
            moved = (ci.Triplet.of(new[t.x], new[t.y], (new[v] for v in t.given)) for t in true)
            found.add(mask_of(TRIPLETS.index(each.ordered()) for each in moved))
    if not discrete:
        return found
    products = {2**24 - 1}
    for each in found:
        products |= {each & other for other in products}
    return products


def by_brute_force(axioms, facts, query):
    def where(statement):
        fact = SetFact.from_statement(statement, {name: k for k, name in enumerate("ABCD")})
        parts = mask_of(map(TRIPLETS.index, fact.parts()))
        return (models & parts == parts) == statement.independent

    models = np.array(list(structures(axioms)))
    answers = frozenset(where(query)[reduce(and_, map(where, facts))].tolist())
    return ["contradictory", "refuted", "proved", "undetermined"][
        2 * (True in answers) + (False in answers)
    ]


def holds_in(model, statement):
    """From the JSON alone."""
    sets = [
        list(map(model["variables"].index, part))
        for part in (statement.left, statement.right, statement.given)
    ]
    if "arrows" in model:
        graph = nx.empty_graph(model["variables"], nx.DiGraph)
        graph.add_edges_from(model["arrows"])
        found = nx.is_d_separator(
            graph, set(statement.left), set(statement.right), set(statement.given)
        )
    elif "parts" in model:
        found = all(independent_in_rows(rows, *sets) for rows in model["parts"])
    else:
        matrix = [list(map(Fraction, row)) for row in model["covariance"]]
        assert Matrix(matrix).is_positive_definite
        found = independent_in_matrix(matrix, *sets)
    return found == statement.independent


def assert_evidence(answer, facts, query):
    models = answer.to_dict()["models"]
    assert all(holds_in(model, fact) for model in models for fact in facts)
    if answer.verdict == "undetermined":
        assert [holds_in(model, query) for model in models] == [True, False]
    if answer.replayed:
        shown = {"proved": query, "refuted": query.negated(), "contradictory": None}
        assert ci.check_proof(answer.proof, facts) == shown[answer.verdict]


@pytest.mark.parametrize("case", cases("models"))
def test_the_stored_cases(case):
    facts = ci.KnowledgeBase(case["facts"], case["axioms"], variables=case["variables"])
    assert facts.prove(case["query"]).verdict == case["complete"]


@pytest.mark.parametrize("axioms", ["dag", "probability", "gaussian"])
@settings(max_examples=40)
@given(facts=st.lists(statements(4), min_size=1, max_size=5), query=statements(4))
def test_verdicts_on_four_variables_are_those_of_brute_force(axioms, facts, query):
    answer = ci.KnowledgeBase(facts, axioms, variables="A,B,C,D").prove(query)
    assert answer.verdict == by_brute_force(axioms, facts, query)
    assert_evidence(answer, facts, query)


@pytest.mark.parametrize("axioms", ["dag", "probability", "gaussian"])
@settings(max_examples=15)
@given(facts=st.lists(statements(5), min_size=2, max_size=6), query=statements(5))
def test_evidence_past_four_variables(axioms, facts, query):
    assert_evidence(ci.KnowledgeBase(facts, axioms).prove(query), facts, query)


@pytest.mark.parametrize(
    ("axioms", "size", "count", "classes"),
    [
        ("dag", 4, 185, 20),
        ("dag", 5, 8_782, 142),
        ("probability", 4, 18_478, 1_098),
        (ROOT / "asp" / "probability.lp", 4, 18_478, None),
        ("gaussian", 4, 629, 53),
        (ROOT / "asp" / "gaussian.lp", 4, 629, None),
        ("semigraphoid", 4, 26_424, 1_512),
        ("pearl", 5, 1_024, 34),
    ],
)
def test_published_counts(axioms, size, count, classes):
    assert ci.count_models(axioms, size) == count
    assert classes is None or ci.count_models(axioms, size, up_to_symmetry=True) == classes


def test_count_lists_models(cli):
    assert (
        cli("count", "--axioms", "dag", "--size", 2, "--list").out
        == "(no independence)\nA _||_ B\n"
    )
    listed = cli("count", "--size", 3, "--list", "--up-to-symmetry", "--json").json
    assert (listed["count"], list(map(len, listed["models"]))) == (4, [0, 1, 4, 6])


def test_a_student_sees_the_four_rows_of_xor():
    facts = ci.KnowledgeBase(["A _||_ B", "A _||_ C", "B _||_ C"], "probability")
    (rows,) = facts.prove("A _||_ B, C").models[1].parts
    assert rows == [[[a, b, a ^ b], 1] for a in (0, 1) for b in (0, 1)]


def test_what_only_distributions_obey_is_proved_by_name_given_any_set(cli):
    ingleton = cli("prove", FAULTS / "ingleton.txt", "Z _||_ U", "--axioms", "probability").out
    assert "Studený's I:1, from 1, 2, 3, 4\nThe checker replayed every step." in ingleton
    facts = ["X _||_ Y | K", "X _||_ Y | Z, K", "Z _||_ U | X, K", "Z _||_ U | Y, K"]
    assert ci.KnowledgeBase(facts, "probability").prove("Z _||_ U | K").replayed


def test_a_directed_graph_gets_a_derivation_where_there_is_one():
    answer = ci.KnowledgeBase.from_file(FAULTS / "ingleton.txt", "dag").prove("Z _||_ U")
    assert answer.replayed


def test_a_question_that_no_method_settles_is_open(cli, write, monkeypatch):
    monkeypatch.setattr("ciaxioms.semantics.classes.probability.table_for", lambda *_: None)
    path = write("f.txt", "A _||_ B | C, D, E\nnot A _||_ B")
    finished = cli("check", path, "--axioms", "probability", "--json")
    assert finished.json["verdict"] == "open"
    assert "No proof was found" in finished.json["notes"][0]


def test_the_rules_for_directed_graphs_hold_in_larger_ones():
    clauses = instances(5, shipped_system("d-separation"))
    for seed in range(40):
        oracle = GraphOracle(ci.random_network(6, 2 + seed % 2, seed, directed=True))
        true = {Fact(each, oracle.test(each).independent) for each in all_triplets(5)}
        assert not any(clause.isdisjoint(true) for clause in clauses)


@settings(max_examples=25)
@given(st.lists(statements(4), min_size=3, max_size=8))
def test_a_graph_with_hidden_variables_fits_its_facts(listed):
    facts = [
        SetFact.from_statement(each, {n: k for k, n in enumerate(names(4))}) for each in listed
    ]
    if (links := DagSearch(4, hidden=True, selection=True).fit(facts)) is None:
        assert DagSearch(4).fit(facts) is None
        return
    parents, selected = as_dag(links, 4)
    for left, right, given_set, independent in facts:
        asked = SetFact(left, right, given_set | selected, independent)
        assert separated(Masks.of_parents(parents), asked) == independent


def test_plain_clingo_runs_the_encoding():
    command = [sys.executable, "-m", "clingo", ROOT / "asp" / "dags.lp", "0", "-q"]
    assert "Models       : 25\n" in subprocess.run(command, capture_output=True, text=True).stdout


@pytest.mark.parametrize(
    ("facts", "query", "weakest", "counterexample"),
    [
        (["A _||_ B, C"], "A _||_ B", ["semigraphoid"], None),
        (["A _||_ B | C", "A _||_ C | B"], "A _||_ B", ["graphoid"], "parts"),
        (["A _||_ B"], "A _||_ B | C", ["pearl"], "parts"),
        (["A _||_ B", "not A _||_ C", "not B _||_ C"], "A _||_ B | C", ["gaussoid"], "parts"),
        (["A _||_ B | C"], "A _||_ B", [], "parts"),
    ],
)
def test_every_system_at_once(cli, write, facts, query, weakest, counterexample):
    path = write("f.txt", "\n".join(facts))
    found = cli("prove", path, query, "--axioms", "all", "--json").json
    alone = {name: ci.KnowledgeBase(facts, name).prove(query).verdict for name in found["verdicts"]}
    assert (found["verdicts"], len(alone), found["weakest"]) == (alone, 10, weakest)
    assert [counterexample in model for model in found["models"][-1:]] == [True] * bool(
        counterexample
    )
    assert bool(found["proof"]) == bool(weakest)
    for output in ("text", "latex", "dot"):
        assert "gaussoid" in cli("prove", path, query, "--axioms", "all", "--format", output).out


@pytest.mark.parametrize(
    ("arguments", "status", "message"),
    [
        (["count", "--axioms", "dag", "--size", 6], 3, "at most 5"),
        (["count", "--axioms", "dags", "--size", 3], 2, "Did you mean 'dag'"),
        (["check", FAULTS / "sets12.txt", "--axioms", "probability"], 3, "limit of 10"),
        (["closure", FAULTS / "xor.txt", "--axioms", "all"], 2, "only by prove and plain check"),
        (["mine", "--axioms", "gaussoid", "--against", "dag", "--size", 5], 3, "at most 4"),
    ],
)
def test_what_cannot_be_done_is_refused(cli, arguments, status, message):
    finished = cli(*arguments)
    assert (finished.status, message in finished.err) == (status, True)
