"""A real Dask scheduler and workers, as separate processes on loopback."""

import json
import os
import subprocess
import sys
import time
from queue import SimpleQueue
from types import SimpleNamespace

import pandas as pd
import pytest

import ciaxioms as ci
from ciaxioms.studies import cluster as cluster_module
from ciaxioms.studies.kinds.real_data import REAL_DATA
from ciaxioms.studies.spec import load_spec
from ciaxioms.studies.workers import attempt

SETTINGS = {"sizes": "6-14", "degrees": "2,4", "runs": 6, "algorithms": "gsimn,gsimn-complete"}


@pytest.fixture
def cluster(tmp_path):
    def start(*arguments):
        command = [
            sys.executable,
            "-m",
            "dask",
            *arguments,
            "--host",
            "127.0.0.1",
            "--no-dashboard",
        ]
        command += ["--dashboard-address", "127.0.0.1:0"]
        processes.append(
            subprocess.Popen(command, cwd=tmp_path, env=environment, stderr=subprocess.DEVNULL)
        )

    processes, announcement = [], tmp_path / "scheduler.json"
    environment = os.environ | {"DASK_TEMPORARY_DIRECTORY": str(tmp_path)}
    try:
        start("scheduler", "--port", "0", "--scheduler-file", str(announcement))
        while not (announcement.exists() and announcement.read_text().endswith("}")):
            assert processes[0].poll() is None
            time.sleep(0.1)
        address = json.loads(announcement.read_text())["address"]
        for _ in range(2):
            start("worker", address, "--nthreads", "1", "--no-nanny")
        yield address, processes[1:]
    finally:
        for process in processes:
            process.kill()
            process.wait()


def test_a_cluster_that_loses_a_worker_gives_the_rows_of_a_local_run(cluster, tmp_path):
    from distributed import Client

    address, workers = cluster
    with Client(address, set_as_default=False) as client:
        client.wait_for_workers(2, timeout=120)

    def kill_a_worker_midway(done, total):
        if done == 10:
            workers[0].kill()

    remote = ci.run_study(
        scheduler=address, progress=kill_a_worker_midway, out=tmp_path / "out", **SETTINGS
    )
    assert workers[0].wait() != 0
    local = ci.run_study(**SETTINGS)
    pd.testing.assert_frame_equal(
        remote.runs.drop(columns="seconds"), local.runs.drop(columns="seconds")
    )


def test_a_bad_address_is_a_clear_error(cli):
    finished = cli("study", "figure7", "--sizes", 3, "--scheduler", "nonsense://127.0.0.1:1")
    assert finished.status == 2
    assert "cannot reach a Dask scheduler" in finished.err


def test_a_late_worker_of_another_version_is_refused():
    job = cluster_module._Job(None, None, None)
    job.version = "0.0.1"
    with pytest.raises(ci.InputError, match=r"has ciaxioms .*, not 0\.0\.1"):
        cluster_module._attempt(job)


def test_only_the_task_that_kills_a_worker_is_blamed():
    import dask
    from distributed import LocalCluster

    def deadly(names):
        return os._exit(9) if len(names) == 4 else ci.new_engine("gsimn", names)

    local = {"n_workers": 1, "threads_per_worker": 1, "dashboard_address": None, "silence_logs": 50}
    with (
        dask.config.set({"distributed.scheduler.allowed-failures": 0}),
        LocalCluster(host="127.0.0.1", **local) as nannied,
    ):
        settings = {"sizes": "4-8", "degrees": 2, "runs": 1, "algorithms": [deadly]}
        result = ci.run_study(scheduler=nannied.scheduler_address, **settings)
    assert result.failures["size"].tolist() == [4]


def test_a_study_says_that_it_waits_for_a_worker(caplog):
    done = SimpleQueue()
    deserted = SimpleNamespace(nthreads=lambda: done.put("a result"))
    assert cluster_module._next_done(deserted, done) == "a result"
    assert "the cluster has no worker" in caplog.text


def test_a_worker_notices_that_a_table_has_changed(tmp_path):
    def measured(spec):
        return attempt(REAL_DATA, spec, task)

    def saved(seed):
        ci.sample(ci.random_network(4, 1 + seed, seed), 600, log_odds=3).add_prefix("X").to_csv(
            path, index=False
        )
        return load_spec(None, kind="tables", datasets="t", data=tmp_path, algorithms="gsimn")

    path = tmp_path / "t.csv"
    first = saved(0)
    task = next(REAL_DATA.tasks(first))
    before, after = measured(first), measured(saved(1))
    assert before["learned_edges"] < after["learned_edges"]
    assert "is not the file that the study started with" in measured(first)["error"]
