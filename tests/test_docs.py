"""Run the examples in the README and the docs.

A fenced block's first word says how: ``console`` and ``pycon`` are checked against the output
that they show, and ``sh`` must succeed. A second word is a file name to save the block under.
"""

import doctest
import inspect
import re
import runpy
import shlex
import shutil
import subprocess
from pathlib import Path

import pytest

import ciaxioms as ci
from ciaxioms.studies.spec import load_spec, shipped_studies
from tests.helpers import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
BLOCK = re.compile(r"^```(\w+)(?: (\S+))?\n(.*?)^```$", re.MULTILINE | re.DOTALL)
LOOSELY = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE

#: A whole study takes minutes, so each runs on a corner of its grid.
CORNERS = {
    "exact": ["--sizes", "4", "--runs", "1"],
    "counted": ["--sizes", "4", "--runs", "1"],
    "sampled": ["--sizes", "6", "--degrees", "2", "--rows", "100", "--runs", "1"],
    "bayesian": ["--rows", "50", "--runs", "1", "--algorithms", "gsmn"],
    "directed": ["--sizes", "4", "--runs", "1"],
    "errors": ["--sizes", "6", "--rows", "100", "--runs", "1", "--algorithms", "gsimn"],
    "audit": ["--sizes", "4", "--degrees", "2", "--runs", "1", "--axioms", "hidden"],
    "tables": ["--runs", "1"],
}


def run_quietly(cli, line):
    program, *arguments = shlex.split(line, comments=True)
    if program == "make":
        subprocess.run(["make", "--dry-run", "-C", ROOT, *arguments], check=True)
        return
    assert program == "ciaxioms", line
    if arguments[0] == "study":
        arguments += CORNERS[load_spec(arguments[1]).kind]
    if "--data" in arguments:
        folder = Path(arguments[arguments.index("--data") + 1])
        folder.mkdir(exist_ok=True)
        ci.sample(ci.random_network(4), 90).add_prefix("X").to_csv(folder / "car.csv", index=False)
    finished = cli(*arguments)
    assert finished.status == 0, finished.err


def run_and_compare(cli, transcript):
    line, _, expected = transcript.partition("\n")
    program, *arguments = shlex.split(line, comments=True)
    assert program == "ciaxioms", line
    finished = cli(*arguments)
    shown = re.sub(r"(?m)^still working.*\n", "", finished.err) + finished.out
    assert doctest.OutputChecker().check_output(expected, shown, LOOSELY), f"$ {line}\n{shown}"


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)
def test_the_examples_do_what_the_page_shows(page, cli):
    shutil.copytree(ROOT / "examples", "examples")
    names = {}
    for kind, file_name, body in BLOCK.findall(page.read_text(encoding="utf-8")):
        if file_name:
            Path(file_name).write_text(body, encoding="utf-8")
        elif kind == "sh":
            for line in body.splitlines():
                run_quietly(cli, line)
        elif kind == "console":
            for transcript in re.split(r"^\$ ", body, flags=re.MULTILINE)[1:]:
                run_and_compare(cli, transcript)
        elif kind == "pycon":
            example = doctest.DocTestParser().get_doctest(body, names, page.name, None, 0)
            report = []
            doctest.DocTestRunner(optionflags=LOOSELY).run(
                example, out=report.append, clear_globs=False
            )
            assert not report, "".join(report)
            names = example.globs
        else:
            assert kind == "prolog", f"a {kind} block is neither run nor saved"
            shipped = "".join(
                path.read_text() for path in [*ROOT.glob("asp/*.lp"), *ROOT.glob("examples/*.lp")]
            )
            assert all(line in shipped for line in body.splitlines()), "not quoted from a file"


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)
def test_links_lead_somewhere(page):
    for target in re.findall(r"\]\(([^)#]+)[^)]*\)", page.read_text(encoding="utf-8")):
        assert (page.parent / target).exists(), target


def test_the_api_page_names_everything_public():
    page = (ROOT / "docs" / "python.md").read_text(encoding="utf-8")
    assert [name for name in ci.__all__ if f"`{name}" not in page] == []


@pytest.mark.workers
def test_the_own_engine_example(capsys):
    study = runpy.run_path(str(ROOT / "examples" / "own_engine.py"), run_name="__main__")["study"]
    assert study.failures.empty
    assert (study.summary.query("algorithm == 'Memory'")["ratio"] > 1).all()


@pytest.mark.parametrize("name", shipped_studies())
def test_the_stored_results_open_and_are_of_the_shipped_spec(name):
    stored = ci.open_study(ROOT / "studies" / "results" / name)
    assert set(stored.spec.differences(load_spec(name))) <= {"fingerprints"}
    assert stored.failures.empty
    assert stored.findings[0] in (stored.folder / "report.md").read_text(encoding="utf-8")


def test_the_notebooks_are_made_from_the_lessons_and_store_what_they_print():
    import nbformat

    def printed(cell):
        text = "".join(each.get("text", "") for each in cell.get("outputs", ()))
        return re.sub(r"(?m)^(still working|Writing|Overwriting) .*\n|\d+\.\d+", "", text)

    course = runpy.run_path(str(ROOT / "docs" / "course" / "notebooks.py"))
    whole, kept = nbformat.v4.new_notebook(nbformat_minor=4), []
    for page in sorted((ROOT / "docs" / "course").glob("*.md")):
        stored, made = nbformat.read(page.with_suffix(".ipynb"), 4), course["notebook"](page)
        assert [c.source for c in stored.cells] == [c.source for c in made.cells], "make notebooks"
        assert any("picture" in cell.metadata for cell in made.cells), page.name
        # One kernel runs them all, to save its start-up. Each begins with no names defined.
        fresh = nbformat.v4.new_code_cell("%reset -f")
        del fresh["id"]
        whole.cells += [fresh, *made.cells]
        kept += ["", *map(printed, stored.cells)]
    course["execute"](whole)
    assert list(map(printed, whole.cells)) == kept, "make notebooks"
    outputs = [output for cell in whole.cells for output in cell.get("outputs", ())]
    assert [each.text for each in outputs if each.get("name") == "stderr"] == []
    assert any("(test=... overrules)" in each.get("text", "") for each in outputs)
    assert sum("<img" in each.get("data", {}).get("text/html", "") for each in outputs) >= 5


@pytest.mark.parametrize("name", [n for n in ci.__all__ if inspect.isfunction(getattr(ci, n))])
def test_a_public_function_explains_its_arguments_and_has_an_example(name):
    function = getattr(ci, name)
    explained = re.findall(r"(?m)^ {4}(\w+): ", inspect.getdoc(function))
    assert explained == list(inspect.signature(function).parameters)
    assert ">>> " in function.__doc__
