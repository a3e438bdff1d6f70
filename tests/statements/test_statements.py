import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import ciaxioms as ci
from ciaxioms import Triplet
from ciaxioms.statements.parsing import parse_statement
from ciaxioms.support.files import tidy

FACTS = '# café\nvariables: A, B, C, D, "M. Work"  # all\nA ⊥ B | C\n\nnot B _||_ D | C\n'


@pytest.mark.parametrize(
    "text",
    [
        "A _||_ B, C | D",
        "A_||_B,C|D",
        "  C , B\t_|_ A | D  # why",
        "(A ⟂ B, C | D)",
        "A ⊥ {B, C} ∣ {D}",
        "A ⊥⊥ B, C | D",
        '"A" ⫫ “B”, C | D',
        "not A _/||_ B, C | D",
    ],
)
def test_ways_to_write_an_independence(text):
    assert parse_statement(text) == ci.Statement("A", ["B", "C"], "D")


@pytest.mark.parametrize(
    "text",
    [
        "not A _||_ B",
        "NOT (A ⟂ B)",
        "¬(A ⊥ B | ∅)",
        "A _/||_ B |",
        "A⊥̸B",
        "A ⟂̸ B",
        "A ⫫̸ B",
        "A ̸⊥ B",
    ],
)
def test_ways_to_write_a_dependence(text):
    assert parse_statement(text) == ci.Statement("A", "B", independent=False)


@given(
    st.lists(
        st.text(min_size=1).map(tidy) | st.sampled_from(["not", "a_", "_", "variables"]),
        min_size=3,
        max_size=3,
        unique=True,
    ),
    st.booleans(),
)
def test_any_name_survives_printing_and_reading(names, independent):
    statement = ci.Statement(*names, independent)
    facts = ci.KnowledgeBase(str(ci.KnowledgeBase([statement])))
    assert facts.facts == [statement]


@pytest.mark.parametrize(
    "content",
    [
        FACTS,
        FACTS.encode("utf-8-sig"),
        FACTS.replace("\n", "\r\n").encode("utf-16"),
        FACTS.encode("utf-16-le"),
        FACTS.replace("\n", " \r").replace(" | ", "\u00a0|\t").rstrip(),
    ],
)
def test_a_facts_file_reads_the_same_however_it_was_saved(cli, write, content):
    answer = cli("prove", write("facts.txt", content), 'A _||_ D | C, "M. Work"', "--json").json
    assert answer["verdict"] == "proved"
    assert [fact["line"] for fact in answer["facts"]] == [3, 5]


@pytest.mark.parametrize(
    ("line", "cause", "column"),
    [
        ("A _||_ | C", "expected a variable, not '|'", 7),
        ("A B _||_ C", "goes in double quotes", 2),
        ("A _||_ B | C,", "expected a variable, but the line ends", 13),
        ("(A _||_ B", "expected a comma or )", 9),
        ('A _||_ "B', "quotation mark is not closed", 7),
        ("A _||_ B | C | D", "expected a comma or the end of the line", 13),
        ("A _||_ b", "unknown variable 'b'. Did you mean 'B'?", 7),
    ],
)
def test_a_syntax_error_shows_the_line_with_a_caret(cli, write, line, cause, column):
    finished = cli("check", write("f.txt", f"variables: A, B, C, D\n{line}\n"))
    message, shown, caret = finished.err.splitlines()
    assert finished.status == 2
    assert "f.txt:2: " in message
    assert cause in message
    assert (shown, caret) == (f"  {line}", f"  {' ' * column}^")


def test_overlapping_sets_are_named():
    with pytest.raises(ci.InputError, match=r"facts:2: .* B, C are on the right and after the bar"):
        ci.KnowledgeBase(["A _||_ B", "A _||_ B, C | C, B"])


def test_a_malformed_fact_adds_nothing():
    facts = ci.KnowledgeBase("A _||_ B")
    with pytest.raises(ci.InputError):
        facts.add("A _||_ C", "oops")
    assert (len(facts), facts.variables) == (1, ["A", "B"])


def test_commands_and_their_exit_statuses(cli, write):
    facts = write("facts.txt", FACTS)
    clashing = write("clash.txt", FACTS + "A _||_ C\nnot A _||_ D | C\n")
    assert cli("check", facts).status == 0
    assert "lines 3, 5, 7 clash" in cli("check", clashing).out
    assert cli("check", clashing).status == 1
    assert cli("prove", clashing, "A _||_ B", "--json").json["verdict"] == "contradictory"
    assert cli("closure", clashing, "--json").json["verdict"] == "contradictory"
    assert "A _||_ D | C" in cli("closure", facts, "--json").json["independent"]
    assert cli("count", "--axioms", "gaussoid", "--size", 3).out == "11\n"
    assert cli("count", "--axioms", "gaussoid", "--size", 9).status == 3
    assert "Did you mean 'M. Work'?" in cli("prove", facts, 'A _||_ "M Work"').err
    models = cli("prove", facts, "A _||_ C", "--gaussian", "--json").json["models"]
    assert [len(model["covariance"]) for model in models] == [5, 5]
    assert cli("prove", facts, "A _||_ D | C", "--format", "dot").out.startswith("digraph")


@pytest.mark.parametrize("axioms", ["pearl", "gaussoid", "structural"])
def test_a_timeout_gives_status_3_and_no_verdict(cli, write, axioms):
    finished = cli("prove", write("f", FACTS), "A _||_ C", "--axioms", axioms, "--timeout", 1e-9)
    assert (finished.status, finished.out) == (3, "")
    assert "timeout" in finished.err


def test_a_triplet_takes_numpys_integers():
    given = np.array([2, 70, 200], np.uint8)
    assert Triplet.of(np.int64(0), 1, given) == Triplet.of(0, 1, [2, 70, 200])
