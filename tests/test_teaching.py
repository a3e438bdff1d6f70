import base64
import re
import shutil
import subprocess
from xml.etree import ElementTree

import networkx as nx
import pytest

import ciaxioms as ci


@pytest.mark.parametrize(
    ("axioms", "steps"), [("pearl", 1), ("pearl", 6), ("semigraphoid", 3), ("gaussoid", 2)]
)
def test_a_sheets_problems_have_solutions_of_the_chosen_length(axioms, steps):
    sheet = ci.exercises(7, count=3, steps=steps, axioms=axioms)
    problems = re.findall(r"```\n([^`]*)```\n\nDoes `(.*)` hold", sheet)
    assert len(set(problems)) == 3
    for facts, query in problems:
        answer = ci.KnowledgeBase(facts, axioms).prove(query)
        assert len(answer.proof.steps) == len(facts.splitlines()) + steps
        assert str(answer).partition("\n")[2] in sheet


def test_a_seed_fixes_the_sheet(cli):
    first, same, other = (cli("exercises", "--seed", seed).out for seed in (1, 1, 2))
    assert first == same
    assert first.partition("\n")[2] != other.partition("\n")[2]
    assert "Solution" not in cli("exercises", "--seed", 1, "--no-solutions").out
    assert cli("exercises", "--seed", 1, "--steps", 99).status == 2


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex")
def test_a_latex_sheet_compiles(cli):
    assert cli("exercises", "--seed", 1, "--out", "sheet.tex").status == 0
    subprocess.run(["pdflatex", "-halt-on-error", "sheet.tex"], check=True)


def test_the_explorer_refuses_too_many_variables():
    with pytest.raises(ci.LimitError, match="at most 40"):
        ci.explore(nx.path_graph(41))


def test_notebooks_get_mathematics():
    facts = ci.KnowledgeBase(["X1 _||_ b_c | C", "not b_c _||_ D | C"])
    first = r"X_{1} \mathrel{\perp\!\!\!\perp} \mathit{b\_c} \mid C"
    assert facts.facts[0]._repr_latex_() == f"${first}$"
    assert first in facts._repr_latex_()
    assert r"\text{Transitivity, from 1, 2}" in facts.prove("X1 _||_ D | C")._repr_latex_()
    assert first in facts.prove("X1 _||_ D | C").proof._repr_latex_()
    assert r"\not\!\perp" in facts.closure()._repr_latex_()


def test_notebooks_get_pictures_with_names_as_text():
    page = ci.learn(nx.path_graph(["<b>", "y"]))._repr_html_()
    picture = ElementTree.fromstring(base64.b64decode(re.search(r'base64,([^"]*)', page)[1]))
    assert [text.text for text in picture.iterfind(".//{*}text")] == ["<b>", "y"]
    assert "<b>" not in page
    study = ci.run_study(
        graphs={"<i>": nx.path_graph(3), "b": nx.path_graph(4)}, runs=1
    )._repr_html_()
    assert ("<table>" in study, "<img" in study, "<i>" in study) == (True, True, False)
