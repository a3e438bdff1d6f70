"""A real Dask scheduler and workers, as separate processes on loopback."""

import json
import os
import subprocess
import sys
import time

import pandas as pd
import pytest

import ciaxioms as ci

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
