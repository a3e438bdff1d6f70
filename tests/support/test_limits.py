"""Time, size and output: nothing runs on, fills memory or is lost in silence."""

import gc
import gzip
import logging
import os
import signal
import stat
import subprocess
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from types import SimpleNamespace

import networkx as nx
import pytest

import ciaxioms as ci
from ciaxioms.cli import load_ipython_extension
from ciaxioms.support import deadline, files
from ciaxioms.support.deadline import time_limit
from ciaxioms.support.garbage import rare_garbage_collection
from tests.helpers import FAULTS

COMMAND = [sys.executable, "-m", "ciaxioms"]
posix = pytest.mark.skipif(os.name != "posix", reason="needs signals, pipes and modes")


def test_a_timeout_does_not_wait_for_work_that_cannot_check_it():
    release, checked = threading.Event(), []

    def work():
        release.wait()
        try:
            deadline.check_deadline()
        except ci.LimitError as error:
            checked.append(error)

    with pytest.raises(ci.LimitError):
        deadline.within(0.05, work)
    assert deadline.work_was_abandoned(grace=0)
    release.set()
    assert not deadline.work_was_abandoned(grace=60)
    assert checked


def test_long_work_reports_its_progress(monkeypatch, caplog):
    monkeypatch.setattr(deadline, "_FIRST_REPORT", 0)
    caplog.set_level(logging.INFO, "ciaxioms")

    def work():
        deadline.report_progress("halfway")
        while not caplog.text:
            time.sleep(0.01)

    deadline.within(60, work)
    assert "still working after 0 s: halfway" in caplog.text


@posix
def test_a_timeout_and_ctrl_c_end_grounding():
    command = [*COMMAND, "prove", FAULTS / "twelve.txt", "A _||_ G | H", "--axioms", "gaussoid"]
    timed = subprocess.run([*command, "--timeout", "1"], capture_output=True, text=True)
    assert (timed.returncode, timed.stdout) == (3, "")
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as process:
        assert "still working" in process.stderr.readline()
        process.send_signal(signal.SIGINT)
        assert "Traceback" not in process.stderr.read()
    assert process.returncode == 130


@pytest.mark.parametrize(
    "arguments",
    [
        ["learn", "--graph", FAULTS / "matrix.txt"],
        ["sample", "--size", 5],
        ["exercises", "--seed", 1],
        ["study", "figure7", "--sizes", 3],
    ],
)
def test_every_command_takes_a_timeout(cli, arguments):
    finished = cli(*arguments, "--timeout", 1e-9)
    assert (finished.status, finished.out) == (3, "")


def test_wide_sets_are_not_taken_apart():
    facts = ci.KnowledgeBase.from_file(FAULTS / "wide_sets.txt")
    assert facts.check().models[0].edges == [("A0", "B0")]


def test_a_huge_model_is_found_without_proofs_and_is_not_listed(monkeypatch):
    from ciaxioms.closures import saturation
    from ciaxioms.semantics.classes import axiom_lists as clauses

    sides = (FAULTS / "sets12.txt").read_text().strip().split(" _||_ ")
    facts = ci.KnowledgeBase(
        [ci.Statement(*(side.split(", ")[:8] for side in sides))], "semigraphoid"
    )
    monkeypatch.setattr(clauses, "_CHAINED_UP_TO", 15)
    monkeypatch.setattr("ciaxioms.statements.bitmaps.MOST_LISTED", 1000)
    planes, empty_tables = [], saturation._empty_tables
    monkeypatch.setattr(
        saturation, "_empty_tables", lambda *given: planes.append(given[1]) or empty_tables(*given)
    )
    answer = facts.check()
    assert (answer.verdict, planes) == ("consistent", [1])
    with pytest.raises(ci.LimitError, match="at most 1,000 are listed"):
        answer.to_dict()


def test_many_true_facts_are_consistent():
    facts = ci.KnowledgeBase.from_file(FAULTS / "many_facts.txt")
    (model,) = facts.check().models
    assert all(map(model.holds, facts))


def test_sizes_past_a_limit_are_refused_before_the_work(cli, write):
    wide = [f"v{number}" for number in range(20_000)]
    rule = "axiom(a). ind(I,J,K{}) :- axiom(a), apart(I,J,K)."
    for arguments in (
        ["study", "figure6", "--runs", 100_000_000],
        ["study", "figure6", "--runs", 10**25],
        ["study", "figures8-11", "--rows", 10**9],
        ["study", "figure7", "--jobs", 10**6],
        ["learn", "--graph", write("g.adj", "\n".join(wide))],
        ["learn", write("t.csv", ",".join(wide) + "\n" + "0," * 19_999 + "1\n")],
        ["learn", "--graph", write("h.adj", "\n".join(wide[:2000])), "--out", "g.svg"],
        ["sample", "--graph", "g.adj"],
        ["rules", "--axioms", write("long.lp", rule.format("+0" * 50_000))],
        ["rules", "--axioms", write("pools.lp", rule.format("+(0;0)" * 60))],
    ):
        finished = cli(*arguments)
        assert (finished.status, finished.out) == (3, ""), arguments
    with pytest.raises(ci.LimitError):
        ci.KnowledgeBase(variables=range(10**12))
    with pytest.raises(ci.LimitError):
        files.read_bytes(write("bomb.gz", gzip.compress(bytes(10**6))), most=10**5)


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs a full device")  # noqa: PTH110
@pytest.mark.parametrize("unbuffered", ["", "1"])
@pytest.mark.parametrize("arguments", [["check", FAULTS / "collider.txt"], ["--help"]])
def test_a_full_disk_is_one_line_and_status_2(arguments, unbuffered):
    with open("/dev/full", "w") as full:  # noqa: PTH123
        environment = os.environ | {"PYTHONUNBUFFERED": unbuffered}
        done = subprocess.run([*COMMAND, *arguments], stdout=full, stderr=-1, env=environment)
    assert (done.returncode, len(done.stderr.splitlines())) == (2, 1)


@posix
def test_a_write_that_is_taken_in_part_is_noticed(tmp_path):
    import resource

    with (tmp_path / "t.csv").open("w") as file:
        done = subprocess.run(
            [*COMMAND, "sample", "--size", "5"],
            stdout=file,
            env=os.environ | {"PYTHONUNBUFFERED": "1", "PYTHONDONTWRITEBYTECODE": "1"},
            preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (1000, 1000)),
        )
    assert done.returncode == 2


@posix
def test_a_closed_pipe_is_a_quiet_end():
    reading, writing = os.pipe()
    os.close(reading)
    done = subprocess.run([*COMMAND, "check", FAULTS / "collider.txt"], stdout=writing, stderr=-1)
    os.close(writing)
    assert (done.returncode, done.stderr) == (141, b"")


def test_a_fault_of_ours_is_not_status_1(cli, monkeypatch):
    monkeypatch.setattr(ci.KnowledgeBase, "check", lambda _: 1 / 0)
    assert cli("check", FAULTS / "collider.txt").status == 4


@posix
def test_a_private_file_stays_private_and_a_fifo_is_written_through(cli, write, tmp_path):
    private = write("t.csv", "old")
    private.chmod(0o600)
    assert cli("sample", "--size", 3, "--out", private).status == 0
    assert stat.S_IMODE(private.stat().st_mode) == 0o600
    os.mkfifo(fifo := tmp_path / "pipe.csv")
    received = []
    reader = threading.Thread(target=lambda: received.append(fifo.read_text()), daemon=True)
    reader.start()
    assert cli("sample", "--size", 3, "--out", fifo).status == 0
    reader.join(60)
    assert (received, fifo.is_fifo()) == ([private.read_text()], True)


def test_no_input_is_overwritten(cli, write, monkeypatch, tmp_path):
    table, graph = write("t.csv", "a,b\n0,1\n1,0\n"), write("g.html", "a b\n")
    (tmp_path / "link.csv").hardlink_to(table)
    with table.open() as redirected:
        monkeypatch.setattr("sys.stdin", redirected)
        for arguments in (
            ["learn", "-", "--out", table],
            ["learn", table, "--out", "link.csv"],
            ["explore", "--graph", graph, "--out", graph],
        ):
            assert "would destroy" in cli(*arguments).err
    assert (table.read_text(), graph.read_text()) == ("a,b\n0,1\n1,0\n", "a b\n")


@pytest.mark.parametrize("command", ["learn", "explore", "sample"])
def test_a_bad_out_is_found_before_the_input_is_read(cli, write, tmp_path, command):
    name = "out.html" if command == "explore" else "out.csv"
    write("file", "")
    (tmp_path / name).mkdir()
    for out in (f"file/{name}", name, "x" * 300 + name):
        assert "cannot write it" in cli(command, "--graph", "absent.adj", "--out", out).err


def test_overlapping_loops_restore_the_collector():
    before, first, second = gc.get_threshold(), rare_garbage_collection(), rare_garbage_collection()
    first.__enter__(), second.__enter__()
    first.__exit__(None, None, None), second.__exit__(None, None, None)
    assert gc.get_threshold() == before


def test_a_users_matplotlib_settings_leave_figures_alone():
    import matplotlib

    from ciaxioms.rendering.figures import figure_bytes
    from tests.helpers import ROOT

    def drawn():
        figure = ci.open_study(ROOT / "studies/results/figure7-13").figures["figure7"]
        return figure_bytes(figure, "svg"), ci.draw(nx.path_graph(3))._repr_svg_()

    with matplotlib.rc_context({"axes.formatter.use_mathtext": True, "text.color": "white"}):
        customised = drawn()
    assert customised == drawn()


def test_a_damaged_or_unwritable_cache_only_costs_time(write, tmp_path, monkeypatch):
    import runpy

    from numba.core.caching import IndexDataCacheFile

    source = write(
        "kernel.py", "from ciaxioms.support.compiled import compiled\n@compiled\ndef f(x): return x"
    )
    assert runpy.run_path(source)["f"](1) == 1
    (index,) = tmp_path.rglob("*.nbi")
    index.write_bytes(b"")
    assert runpy.run_path(source)["f"](2) == 2
    assert index.stat().st_size

    def disk_full(*_):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(IndexDataCacheFile, "save", disk_full)
    assert runpy.run_path(source)["f"](0.5) == 0.5


def test_a_part_of_a_wide_fact_is_proved_without_a_closure(monkeypatch):
    from ciaxioms.reasoning.strategies.simplest import simplest_proof

    facts = ci.KnowledgeBase.from_file(FAULTS / "sets12.txt", "semigraphoid")
    monkeypatch.setattr("ciaxioms.reasoning.problem.new_closure", None)
    proof = simplest_proof(facts._problem, ci.Statement("A0", "B0", "A1"))
    assert [step.rule for step in proof.steps] == ["fact", "decomposition"]


def test_a_timeout_ends_a_layout():
    graph = ci.random_network(110, 26)
    with pytest.raises(ci.LimitError, match="timeout"), time_limit(0.5):
        ci.draw(graph)


def test_learning_in_python_takes_a_timeout():
    with pytest.raises(ci.LimitError, match="timeout"):
        ci.learn(ci.random_network(30, 20, directed=True), "pc", timeout=0.2)


@pytest.mark.parametrize(
    "arguments",
    [
        ["exercises", "--count", 51],
        ["exercises", "--steps", 11],
        ["study", "figure7", "--sizes", "2-20000"],
    ],
)
def test_a_number_past_its_limit_has_status_3(cli, arguments):
    assert cli(*arguments).status == 3


def test_drawing_from_two_threads_leaves_the_settings_alone():
    import matplotlib

    before = dict(matplotlib.rcParams)
    with ThreadPoolExecutor(2) as pool:
        pictures = set(pool.map(lambda _: ci.draw(nx.path_graph(3))._repr_svg_(), range(8)))
    assert (len(pictures), dict(matplotlib.rcParams)) == (1, before)


def test_the_notebook_command_keeps_backslashes():
    registered = []
    load_ipython_extension(SimpleNamespace(register_magic_function=lambda *a: registered.extend(a)))
    with pytest.raises(ci.InputError, match=r"C:\\data\\facts.txt"):
        registered[0](r"check C:\data\facts.txt")
