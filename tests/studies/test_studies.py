import csv
import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import networkx as nx
import pandas as pd
import pytest
from scipy import stats

import ciaxioms as ci
from ciaxioms.studies.folder import Folder
from ciaxioms.studies.spec import load_spec, shipped_studies
from tests.helpers import graph_of

SMALL = {"sizes": "4-6", "degrees": "1,2", "runs": 2}


def stable(runs):
    return runs.drop(columns="seconds").reset_index(drop=True)


def stored_rows(folder):
    with (Path(folder) / "runs.csv").open() as file:
        return list(csv.DictReader(file))


@pytest.fixture(scope="module")
def small():
    return ci.run_study("figure7", jobs=1, **SMALL)


def test_each_row_can_be_reproduced_from_its_edges(small):
    assert len(small.runs) == 3 * 2 * 2 * 3
    for row in small.runs.itertuples():
        edges = [tuple(map(int, edge.split("-"))) for edge in row.edges.split()]
        result = ci.learn(graph_of(row.size, edges), row.algorithm)
        assert (result.tests, result.weighted_tests) == (row.tests, row.weighted_tests)


def test_the_summary_is_the_mean_of_ratios_with_students_interval():
    result = ci.run_study("figure7", sizes=[7], degrees=[2], runs=6)
    tests = result.runs.pivot(index="run", columns="algorithm", values="tests")
    ratios = tests["gsimn-fch"] / tests["gsimn"]
    cell = result.summary.set_index("algorithm").loc["gsimn-fch"]
    expected = [ratios.mean(), *stats.ttest_1samp(ratios, 1).confidence_interval()]
    assert cell[["ratio", "ratio_low", "ratio_high"]].tolist() == pytest.approx(expected)


@pytest.mark.workers
def test_rows_do_not_depend_on_jobs_or_on_other_cells(small):
    pd.testing.assert_frame_equal(
        stable(ci.run_study("figure7", jobs=3, **SMALL).runs), stable(small.runs)
    )
    alone = ci.run_study("figure7", sizes=[6], degrees=[2.0], runs=2).runs
    pd.testing.assert_frame_equal(
        stable(alone), stable(small.runs.query("size == 6 & degree == 2"))
    )
    reseeded = ci.run_study("figure7", sizes=[6], degrees=[2], runs=2, seed=1).runs
    assert reseeded["edges"].tolist() != alone["edges"].tolist()


def test_verdicts_follow_from_the_numbers(tmp_path):
    ci.run_study("figure7", sizes=[5, 9], degrees=[1], runs=1, out=tmp_path)

    def verdicts(tests_at_5, tests_at_9):
        runs = pd.read_csv(tmp_path / "runs.csv").assign(tests=100)
        runs.loc[runs["algorithm"] == "gsimn-fch", "tests"] = [tests_at_5, tests_at_9]
        runs.to_csv(tmp_path / "runs.csv", index=False)
        table = [line.split(" | ") for line in ci.open_study(tmp_path).report.splitlines()]
        return [cells[2] for cells in table if cells[1:2] == ["gsimn-fch"]]

    assert verdicts(95, 100) == ["holds", "not tested", "holds"]
    assert verdicts(96, 99) == ["does not hold", "not tested", "does not hold"]


def test_the_command_writes_its_files_and_keeps_other_specs_out(cli):
    command = ("study", "figure7", "--sizes", "3-5", "--runs", 1, "--cross-check", "--out", "o")
    assert "The paper says" in cli(*command).out
    written = {path.name: path.read_bytes() for path in Path("o").iterdir()}
    assert set(written) == {
        *("study.json", "runs.csv", "summary.csv", "report.md", "figure7.svg", "figure7.png"),
        ".lock",
    }
    refused = cli(*command, "--seed", 5)
    assert refused.status == 2
    assert "seed 0 there, 5 now" in refused.err
    assert cli(*command).status == 0
    assert {path.name: path.read_bytes() for path in Path("o").iterdir()} == written
    assert cli(*command, "--seed", 5, "--overwrite").status == 0
    assert Path("o/runs.csv").read_bytes() != written["runs.csv"]


def test_a_torn_last_row_is_redone_and_a_damaged_one_is_named(small, tmp_path):
    ci.run_study("figure7", out=tmp_path, **SMALL)
    path = tmp_path / "runs.csv"
    text = path.read_text()
    path.write_text(text[: text.rindex("-", 0, len(text) // 2)])
    resumed = ci.run_study("figure7", out=tmp_path, **SMALL)
    pd.testing.assert_frame_equal(stable(resumed.runs), stable(small.runs))
    for damage in ("", "gsimn-fch,about "):
        path.write_text(text.replace("gsimn-fch,", damage, 1))
        with pytest.raises(ci.InputError, match=r"runs\.csv:3: the row is damaged"):
            ci.run_study("figure7", out=tmp_path, **SMALL)


@pytest.mark.parametrize(
    "saved",
    [
        {"sep": ";", "decimal": ",", "encoding": "utf-8-sig", "lineterminator": "\r\n"},
        {"sep": "\t", "encoding": "utf-16", "quoting": csv.QUOTE_ALL, "float_format": "%.3E"},
    ],
)
def test_rows_that_a_spreadsheet_saved_again(tmp_path, saved):
    settings = {"sizes": 5, "degrees": "1.5,2", "runs": 1, "algorithms": "gsimn", "out": tmp_path}
    runs = ci.run_study(**settings).runs
    runs.to_csv(tmp_path / "runs.csv", index=False, **saved)
    pd.testing.assert_frame_equal(ci.open_study(tmp_path).runs, runs)
    pd.testing.assert_frame_equal(ci.run_study(**settings).runs, runs)


def test_foreign_and_busy_folders_are_left_alone(tmp_path):
    with (
        Folder(tmp_path).claimed(load_spec("figure7", **SMALL), overwrite=False),
        pytest.raises(ci.InputError, match="another study is running"),
    ):
        ci.run_study("figure7", out=tmp_path, **SMALL)
    (tmp_path / "study.json").unlink()
    (tmp_path / "runs.csv").write_text("mine")
    with pytest.raises(ci.InputError, match=r"without a study\.json"):
        ci.run_study("figure7", out=tmp_path, **SMALL)
    assert (tmp_path / "runs.csv").read_text() == "mine"


@pytest.mark.skipif(os.name != "posix", reason="needs process groups")
def test_ctrl_c_stops_the_workers_and_keeps_the_finished_runs(tmp_path):
    # The runs at n = 24 take minutes, so the process ends only if they are killed.
    command = [sys.executable, "-m", "ciaxioms", "study", "figure7", "--sizes", "4,24"]
    command += ["--degrees", "4", "--engine", "saturation", "--jobs", "1", "--out", str(tmp_path)]
    with subprocess.Popen(
        command, stderr=subprocess.PIPE, text=True, start_new_session=True
    ) as process:
        try:
            while not (tmp_path / "runs.csv").exists() or len(stored_rows(tmp_path)) < 13:
                assert process.poll() is None
                time.sleep(0.1)
            os.killpg(process.pid, signal.SIGINT)
            # The pipe closes only when the workers, which share it, are gone too.
            _, errors = process.communicate(timeout=40)
        finally:
            process.kill()
    assert process.returncode == 130
    assert "resume" in errors
    assert "Traceback" not in errors
    assert len(ci.open_study(tmp_path).runs) == 13


@pytest.mark.workers
def test_a_failing_run_and_a_dying_worker_are_recorded_and_retried(tmp_path):
    healed = tmp_path / "healed"

    def fragile(names):
        if len(names) == 4 and not healed.exists():
            raise MemoryError
        if len(names) == 5 and not healed.exists():
            os._exit(9)
        if len(names) == 6 and not healed.exists():
            sys.exit()
        return ci.new_engine("gsimn", names)

    settings = {"sizes": "4-7", "degrees": 2, "runs": 1, "algorithms": ["gsimn", fragile]}
    result = ci.run_study(out=tmp_path / "out", **settings)
    assert result.failures["size"].tolist() == [4, 5, 6]
    assert "MemoryError" in result.report
    assert "worker process died" in result.report
    assert result.summary["failed"].tolist() == [0, 1, 0, 1, 0, 1, 0, 0]
    healed.touch()
    assert ci.run_study(out=tmp_path / "out", **settings).failures.empty


@pytest.mark.workers
def test_own_graphs_and_orderings_are_named_and_fingerprinted(cli, write):
    write("=ring.adj", "a b e\nc b d\nd e\n")
    write("mine.py", "def backwards(p):\n    o = range(len(p))[::-1]\n    return o, [o] * len(p)\n")
    spec = write("s.toml", 'graphs = ["=ring.adj"]\norderings = ["random", "mine.py:backwards"]')
    assert cli("study", spec).status == 0
    rows = stored_rows("results/s")
    assert {(row["topology"], row["ordering"]) for row in rows} == {
        ("'=ring", "random"),
        ("'=ring", "backwards"),
    }
    assert cli("study", spec).status == 0
    write("=ring.adj", "a b\nc b d\nd e\n")
    assert "fingerprints" in cli("study", spec).err


def test_topologies_without_a_degree_run_once():
    runs = ci.run_study(
        sizes=9, runs=1, algorithms="gsimn", topologies="grid,tree", graphs=nx.star_graph(4)
    ).runs
    assert runs[["topology", "size", "degree"]].to_numpy().tolist() == [
        ["grid", 9, 2.67],
        ["tree", 9, 1.78],
        ["graph-1", 5, 1.6],
    ]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('sizes = "2-4"\nruns = 0', "s.toml:2: runs: expected a whole number of at least 1"),
        ('sizes = "2-4"\n\nrun = 3', "s.toml:3: unknown setting 'run'. Did you mean 'runs'?"),
        ('sizes = "4-2"', "s.toml:1: sizes: the range 4-2 must run upwards"),
        ("sizes = []", "s.toml:1: sizes: the list is empty"),
        ("sizes = [3]\ndegrees = [nan]", "s.toml:2: degrees: expected a number"),
        ('sizes = 3\nalgorithms = ["gsimm"]', "s.toml:2: algorithms: unknown algorithm 'gsimm'"),
        ("runs = 2\nsizes = 2-12\n", "s.toml:2: not valid TOML"),
        ("format = 99", "s.toml:1: format: format 99 needs a newer ciaxioms"),
        ("runs = 2", "s.toml: a study needs sizes"),
    ],
)
def test_a_malformed_spec_gets_file_line_and_cause(cli, write, text, message):
    finished = cli("study", write("s.toml", text))
    assert finished.status == 2
    assert message in finished.err


def test_an_oversized_study_is_refused_before_it_starts(cli):
    finished = cli("study", "figure7", "--sizes", "2-20")
    assert finished.status == 3
    assert "--engine saturation" in finished.err
    assert cli("study", "figure6", "--sizes", 100_000).status == 3
    assert not Path("results").exists()


@pytest.mark.parametrize("name", shipped_studies())
def test_shipped_specs_load_and_are_named_in_the_help(cli, name):
    assert load_spec(name).title
    assert f"{name}," in "".join(cli("study", "--help").out.split())
