"""Files as users of each format stored them. They are never regenerated, and must always open."""

import json
import re
import shutil

import pytest

import ciaxioms as ci
from ciaxioms.graphs.graph_sources import as_graph
from tests.helpers import ROOT


@pytest.fixture(
    params=sorted((ROOT / "tests" / "stored").glob("format-*")), ids=lambda path: path.name
)
def stored(request, tmp_path):
    return shutil.copytree(request.param, tmp_path / "stored")


def test_facts_and_their_proof(stored):
    facts = ci.KnowledgeBase.from_file(stored / "facts.txt")
    answer = json.loads((stored / "answer.json").read_text())
    assert str(ci.check_proof(ci.Proof.from_dict(answer["proof"]), facts)) == answer["query"]
    assert facts.prove(answer["query"]).verdict == answer["verdict"]


def test_a_study_opens_and_resumes_to_the_same_rows(stored):
    whole = ci.open_study(stored / "study")
    assert (len(whole.runs), len(whole.summary)) == (8, 4)
    assert not whole.gaps.empty
    path = stored / "study" / "runs.csv"
    path.write_text("".join(path.read_text().splitlines(keepends=True)[:4]))
    resumed = ci.run_study(stored / "spec.toml", out=stored / "study")
    columns = ["size", "run", "algorithm", "tests", "weighted_tests", "edges"]
    assert resumed.runs[columns].equals(whole.runs[columns])


def test_a_share_is_given_only_once_repeats_are_told_from_inferences(stored):
    opened, fresh = ci.open_study(stored / "study"), ci.run_study(stored / "spec.toml")
    share = next(line for line in fresh.findings[0].splitlines() if "could save" in line)
    assert (share in opened.findings[0]) == opened.runs["recalled"].notna().all()
    resumed = ci.run_study(stored / "spec.toml", out=stored / "study")
    assert resumed.runs[["inferred", "recalled"]].equals(fresh.runs[["inferred", "recalled"]])
    assert resumed.runs["seconds"].equals(opened.runs["seconds"])
    assert share in resumed.findings[0]


def test_a_folder_from_a_later_release_is_refused(stored):
    path = stored / "study" / "study.json"
    path.write_text(json.dumps(json.loads(path.read_text()) | {"format": 99}))
    with pytest.raises(ci.InputError, match="needs a newer ciaxioms"):
        ci.open_study(stored / "study")


def test_every_saved_graph_opens_as_it_was(stored):
    expected = json.loads((stored / "graphs.json").read_text(encoding="utf-8"))
    for path in sorted((stored / "graphs").iterdir()):
        graph, saved = as_graph(path), expected[path.stem]
        assert sorted(graph.variables) == sorted(saved["variables"]), path.name
        assert sorted(map(sorted, graph.edges)) == sorted(map(sorted, saved["edges"])), path.name
        assert sorted(map(list, graph.arrows)) == saved["arrows"], path.name
        assert graph.directed == saved.get("class", False), path.name


def test_every_printed_proof_is_still_accepted(stored):
    for path in sorted((stored / "proofs").glob("*.txt")):
        axioms = path.suffixes[0][1:]
        assert ci.verify(path.with_suffix(".facts"), path, axioms, allow_search=True), path.name


def test_a_seed_still_gives_its_problems(stored):
    """The first release had only one kind of problem."""
    saved = (stored / "sheet.md").read_text(encoding="utf-8")
    again = ci.exercises(7, 4, 2, kinds=None if "counterexample" in saved else "prove")

    def problems(sheet):
        posed = sheet[sheet.index("## Problem 1") : sheet.index("# Solutions")]
        return re.findall(r"(?s)```.*?```|`.*?`", posed)

    assert problems(again) == problems(saved) != []
