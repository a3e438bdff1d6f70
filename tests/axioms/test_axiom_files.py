import pytest
from clingo.ast import ASTType
from hypothesis import given, settings
from hypothesis import strategies as st

import ciaxioms as ci
from ciaxioms.axioms.syntax import parse, without_comments
from tests.axioms.test_logic_programs import models
from tests.helpers import FAULTS, ROOT

STUDENY = ROOT / "examples" / "studeny.lp"
FACTS = ["A _||_ B | C, D", "C _||_ D | A", "C _||_ D | B", "A _||_ B"]
RULE = "ind(I,J,K+L) :- axiom(a), ind(I,J,K), apart(I,J,L,K)."


@pytest.mark.parametrize("engine", ["asp", "complete"])
def test_a_users_rule_works_forwards_and_backwards(engine):
    answer = ci.KnowledgeBase(FACTS, STUDENY).prove("C _||_ D | A, B", engine)
    assert answer.proof.steps[-1].rule == "studeny"
    denying = ci.KnowledgeBase([*FACTS[:3], "not C _||_ D | A, B"], STUDENY)
    assert ci.check_proof(denying.prove(FACTS[3], engine).proof, denying) == ci.Statement(
        "A", "B", independent=False
    )


def test_the_saturation_engine_says_that_it_cannot_run_it():
    with pytest.raises(ci.InputError, match="use the asp engine"):
        ci.KnowledgeBase(FACTS, STUDENY).closure("saturation")


@pytest.mark.parametrize(
    "rule",
    [
        RULE,
        "not ind(I,J,K) :- axiom(a), not ind(I,J,K+L), apart(I,J,L,K).",
        ":- axiom(a), ind(I,J,K), dep(I,L,K), apart(I,J,L,K).",
        "ind(I,J,K) :- axiom(a), ind(I,J,0), apart(I,J,K).",
        "ind(I,J,L) :- axiom(a), apart(I,J,L,K).",
        "ind(I,L,0); ind(J,L,K) :- axiom(a), ind(I,J,L), apart(I,J,L,K).",
    ],
)
def test_a_file_means_what_it_means_to_plain_clingo(write, rule):
    path = write("own.lp", f"% größe\r\naxiom(a).\r\n{rule}\r\n".encode("utf-16"))
    plain = write("plain.lp", f"axiom(a). {rule}")
    assert ci.count_models(path, 3) == len(models(3, "models.lp", plain))
    facts = ci.KnowledgeBase(["A _||_ B", "A _||_ B | C", "not A _||_ D"], path)
    if facts.check():
        derived = set(facts.closure())
        assert derived <= set(facts.closure("complete"))
        assert all(facts.prove(statement, "asp") for statement in derived)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (f"axiom(a).\n{RULE[:-1]}\nfoo bar", r"own.lp:3:1-4: error: syntax error"),
        (f"axiom(b).\n{RULE}", "own.lp:1: no rule is named 'b'"),
        (RULE, "no axiom is switched on"),
        ("axiom(a).\nind(I,J,K) :- axiom(a), ind(J,I,K).", "own.lp:2: a rule needs"),
        ("axiom(a).\n" + RULE.replace("K+L", "K*L"), "own.lp:2: in ind"),
        ("axiom(a).\n" + RULE.replace("K+L", "K+I"), "appears twice"),
        ("axiom(a).\n" + RULE.replace("K+L", "@f(K)"), "own.lp:2: in ind"),
        ('#include "absent.lp".', "cannot find the included file"),
        ("axiom(größe).", "only in a comment"),
        ("#const n = 99.", "not #const"),
    ],
)
def test_a_broken_file_gets_its_line_and_cause(write, text, message):
    with pytest.raises(ci.InputError, match=message):
        ci.KnowledgeBase((), write("own.lp", text))


@pytest.mark.parametrize("included", [False, True])
def test_a_script_is_refused_and_not_run(write, tmp_path, included):
    script = f'#script (python)\nopen(r"{tmp_path}/ran", "w")\n#end.\naxiom(a).\n{RULE}'
    path = write("script.lp", script)
    with pytest.raises(ci.InputError, match="may not hold a script"):
        ci.KnowledgeBase((), write("own.lp", '#include "script.lp".') if included else path)
    assert not (tmp_path / "ran").exists()


def test_comments_nest_and_must_be_closed():
    assert ci.count_models(FAULTS / "nested.lp", 3) == ci.count_models("semigraphoid", 3)
    with pytest.raises(ci.InputError, match=r"unclosed\.lp:2: .* not closed"):
        ci.count_models(FAULTS / "unclosed.lp", 3)


@settings(max_examples=500)
@given(st.lists(st.sampled_from(["%*", "*%", "%", "\n", "a.", "b.", 'c("%*").']), max_size=8))
def test_comments_are_what_clingo_takes_for_comments(pieces):
    def rules(text):
        return [str(each) for each in parse(text, "own.lp") if each.ast_type == ASTType.Rule]

    def or_refusal(read):
        try:
            return read(" ".join(pieces))
        except ci.InputError:
            return None

    assert or_refusal(lambda text: rules(without_comments(text, "own.lp"))) == or_refusal(rules)
