"""A verdict says what it is about, and a count counts what it says."""

import networkx as nx
import pytest
from hypothesis import given

import ciaxioms as ci
from tests.helpers import FAULTS, graphs


@pytest.mark.parametrize("output", ["text", "latex", "dot"])
def test_a_collider_clashes_only_among_undirected_graphs(cli, output):
    finished = cli("check", FAULTS / "collider.txt", "--format", output)
    assert finished.status == 1
    for words in ("contradictory", "pearl", "undirected graphs", "uses Strong Union"):
        assert words in finished.out
    assert output != "text" or finished.out.startswith(
        "contradictory: the facts on lines 1, 2 clash\n"
    )


def test_composition_is_called_by_its_name(cli):
    shown = cli("prove", FAULTS / "xor.txt", "X _||_ Y, Z").out
    assert "Composition, from 1, 2" in shown
    assert "Decomposition" not in shown
    assert "uses Composition, which a distribution need not obey" in shown


def test_a_proof_that_holds_in_every_distribution_needs_no_note():
    assert ci.KnowledgeBase("X _||_ Y, Z").prove("X _||_ Y").notes == []


@pytest.mark.parametrize("axioms", ["semigraphoid", "structural"])
def test_a_new_variable_is_noted_and_a_listed_model_is_no_distribution(axioms):
    facts = ci.KnowledgeBase.from_file(FAULTS / "marginal.txt", axioms)
    answer = facts.prove("X _||_ Y | Z")
    assert answer.verdict == "undetermined"
    assert "Z is new" in answer.notes[0]
    assert "need not be that of any distribution" in answer.notes[1]
    assert axioms in answer._repr_latex_()
    assert facts.variables == ["X", "Y"]
    with pytest.raises(ci.InputError, match="unknown variable 'Z'"):
        ci.KnowledgeBase(str(facts), axioms).prove("X _||_ Y | Z")


def test_rules_that_are_off_are_named():
    facts = ci.KnowledgeBase("A _||_ B", without="transitivity")
    scope = "Under pearl without transitivity, which describes whatever obeys strong-union, inter"
    assert scope in str(facts.check())
    assert scope in str(facts.closure())


@pytest.mark.parametrize("algorithm", ["gsimn", "gsimn-plus", "gsimn-fch", "gsimn-complete"])
@given(graph=graphs(largest=6))
def test_each_statement_is_tested_or_inferred_once_and_then_recalled(algorithm, graph):
    result, seen = ci.learn(graph, algorithm), set()
    for step in (step for step in result.trace if step.source != "propagated"):
        assert (step.source == "recalled") == (step.statement in seen)
        assert step.statement not in step.premises
        seen.add(step.statement)
    assert result.tests + sum(result.inferred.values()) == len(seen)
    assert len(seen) + result.recalled + result.propagated == len(result.trace)


def test_gsmn_pays_for_a_repeat_that_gsimn_recalls():
    gsmn, gsimn = (ci.learn(nx.cycle_graph(5), name) for name in ("gsmn", "gsimn"))
    repeats = gsimn.recalled - gsmn.recalled
    assert repeats > 0
    assert gsmn.tests == gsimn.tests + sum(gsimn.inferred.values()) + repeats
