import re

import pytest
from hypothesis import given
from hypothesis import strategies as st

import ciaxioms as ci
from ciaxioms.statements.parsing import parse_statement
from tests.helpers import FAULTS


@pytest.mark.parametrize(
    ("pasted", "meant"),
    [
        (r"X \perp Y \mid Z", "X _||_ Y | Z"),
        (r"$X \perp\!\!\!\perp Y \,|\, Z$", "X _||_ Y | Z"),
        (r"\[ \left( X \indep \{Y, W\} \;\middle\vert\; Z \right) \]", "X _||_ Y, W | Z"),
        (r"X &\not\perp Y \mid \emptyset \\ % why", "not X _||_ Y"),
        (r"\neg (X \bot_{P} Y \cup W)", "not X _||_ Y, W"),
        (r"X_{1} \nperp \alpha \mid \text{my age}, Z_{ab}", 'not X1 _||_ α | "my age", Z_ab'),
        ("X_1 ⊥_d X_2 | ().", "X_1 _||_ X_2"),
        ("I(A;B|C)=0", "A _||_ B | C"),
        ("I(A, D ; B) > 0", "not A, D _||_ B"),
        ("I(A, B | C)", "A _||_ B | C"),
        ("⟨A, {B, D} | C⟩", "A _||_ B, D | C"),
        ("[1 _||_ 2 | {3, 4}]", "1 _||_ 2 | 3, 4"),
        ("(12|34)", "1 _||_ 2 | 3, 4"),
        ("not [12|]", "not 1 _||_ 2"),
        ("12|∅", "1 _||_ 2"),
        ("X ⊥ (Y, W) | Z", "X _||_ Y, W | Z"),
        ("(X, V) ⊥ (Y, W)", "X, V _||_ Y, W"),
        ("((X, V) ⊥ Y | (Z))", "X, V _||_ Y | Z"),
        ("X ⊥ Y | Ø", "X _||_ Y"),
        ('X ⊥ Ø | "ø"', 'X _||_ "Ø" | "ø"'),
    ],
)
def test_notations_that_people_paste(pasted, meant):
    assert str(parse_statement(pasted)) == meant


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("I(X, Z, Y)", "which of three sets"),
        ("I(A;B|C)", "expected = 0"),
        (r"X \perp Y \mid V \setminus X", r"command \\setminus is not known"),
        ("(X ⊥ Y]", r"expected a comma or \)"),
        ("A ⊥ B | 50% off", "not '%'"),
    ],
)
def test_what_is_not_read_is_named(text, cause):
    with pytest.raises(ci.InputError, match=cause):
        parse_statement(text)


NAMES = st.text("aB1_ -%\\^~{}#é,αΩ", min_size=1, max_size=5) | st.sampled_from(["X12", "I", "not"])


@given(st.lists(NAMES, min_size=3, max_size=3, unique=True), st.booleans())
def test_our_own_latex_reads_back(names, independent):
    statement = ci.Statement(*names, independent)
    assert parse_statement(statement.to_latex()) == statement


def test_pgmpy_in_latex_and_with_integer_names():
    from pgmpy.independencies import Independencies

    theirs = Independencies(["X_1", ["B", "C"], "D"], ["B", "C"])
    assert ci.KnowledgeBase(theirs.latex_string()).to_pgmpy() == theirs
    numbered = Independencies([[1], [2], [3]])
    facts = ci.KnowledgeBase(numbered, "semigraphoid")
    assert facts.to_pgmpy() == facts.closure().to_pgmpy() == numbered


def test_a_subscript_means_the_variable_that_is_in_use():
    assert ci.KnowledgeBase([r"X_{1} \perp X_{10}", r"X_1 \perp Y"]).variables == [
        "X10",
        "X_1",
        "Y",
    ]
    assert ci.KnowledgeBase(r"X_{1} \perp X_{2}").prove("X_2 _||_ X1")


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        ((FAULTS / "contraction.txt").read_text(), "facts:2: YZ is read as one .* write Y, Z;"),
        ("1 ⊥ 2 | 34", "34 is read as one .* write 3, 4;"),
        ("X1 ⊥ X2\nX3 ⊥ age | X1X2", "write X1, X2;"),
        ("X ⊥ Y | φ", "the empty set"),
        ('X ⊥ W | "YZ"', None),
        ("variables: X, W, YZ\nX ⊥ W | YZ", None),
        ("1 ⊥ 10 | 23\n2 ⊥ 3", None),
        ("X1 ⊥ X12 | X2\nage ⊥ BMI", None),
    ],
)
def test_an_ambiguous_name_gets_a_warning(caplog, text, warning):
    ci.KnowledgeBase(text)
    assert re.search(warning, caplog.text) if warning else not caplog.text


def test_the_files_that_were_refused_or_misread():
    def facts(name):
        return list(map(str, ci.KnowledgeBase.from_file(FAULTS / name)))

    assert facts("emptyset.txt") == ["X _||_ Y", "X _||_ Z | Y"]
    assert facts("latex.txt") + facts("parens.txt") == ["X _||_ Y | Z", "X _||_ Y, W | Z"]


@pytest.mark.parametrize(
    "text", ['A _||_ "' + '\\"' * 15_000, "A _||_ " + "b" * 10**7, "b" * 5000 + " ⊥ a"]
)
def test_a_huge_line_gets_a_short_error(cli, write, text):
    for command in (["check"], ["learn", "--graph"]):
        finished = cli(*command, write("f.txt", text))
        assert finished.status in (2, 3)
        assert len(finished.err) < 500
