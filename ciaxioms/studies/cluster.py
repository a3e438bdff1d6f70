"""Run tasks on a Dask cluster, whose workers need the same version of ciaxioms."""

import platform
from collections.abc import Generator, Iterator, Sequence
from contextlib import suppress
from functools import cache
from itertools import islice
from queue import Empty, SimpleQueue
from typing import Any

from ciaxioms.studies.experiment import Experiment, Row, Task
from ciaxioms.studies.folder import current_versions
from ciaxioms.studies.spec import Spec
from ciaxioms.studies.workers import WORKER_DIED, attempt, failed
from ciaxioms.support.deadline import check_deadline
from ciaxioms.support.errors import CiaxiomsError, InputError
from ciaxioms.support.extras import require_extra
from ciaxioms.support.messages import logger

#: Enough to keep a large cluster busy, without handing its scheduler a million tasks at once.
_IN_FLIGHT = 1_000


def run_on_cluster(
    experiment: Experiment, spec: Spec, tasks: Sequence[Task], address: str
) -> Generator[Row, None, None]:
    """Dask moves the tasks of a lost worker to another, and gives up on one that keeps killing.

    It blames every task that the worker had been given, so each is tried again on its own.
    """
    distributed = require_extra("distributed", "cluster")
    try:
        client = distributed.Client(address, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"cannot reach a Dask scheduler at {address}: {error}") from None
    with client:
        _check_workers(client)
        suspects = []
        for task, row in _finished(client, experiment, spec, tasks, _IN_FLIGHT):
            if row is None:
                suspects.append(task)
            else:
                yield row
        for task, row in _finished(client, experiment, spec, suspects, 1):
            yield row or failed(task, WORKER_DIED)


def _finished(
    client: Any, experiment: Experiment, spec: Spec, tasks: Sequence[Task], at_once: int
) -> Iterator[tuple[Task, Row | None]]:
    """Each task with its row, or with None if Dask blames it for a worker's death."""
    from distributed import KilledWorker

    waiting = iter(tasks)
    running: dict[Any, Task] = {}
    done: SimpleQueue[Any] = SimpleQueue()
    while True:
        for task in islice(waiting, at_once - len(running)):
            future = client.submit(_attempt, _Job(experiment, spec, task), pure=False)
            running[future] = task
            future.add_done_callback(done.put)
        if not running:
            return
        try:
            future = _next_done(client, done)
            row = future.result()
        except KilledWorker:
            row = None
        except CiaxiomsError:
            raise
        except Exception as error:  # a run's own errors are already in its row
            raise InputError(
                f"the cluster failed ({type(error).__name__}: {error}). "
                "The finished runs are kept; run the command again to resume"
            ) from None
        yield running.pop(future), row


def _next_done(client: Any, done: "SimpleQueue[Any]") -> Any:
    staffed = True
    while True:
        with suppress(Empty):
            return done.get(timeout=min(check_deadline(), 1))
        if staffed and not client.nthreads():
            logger.warning("the cluster has no worker; waiting for one (Ctrl-C stops)")
        staffed = bool(client.nthreads())


class _Job:
    """Hides the arguments from Dask, which would search tuples and dictionaries for tasks."""

    def __init__(self, experiment: Experiment, spec: Spec, task: Task) -> None:
        self.arguments, self.version = (experiment, spec, task), _our_version()


def _attempt(job: _Job) -> Row:
    # A worker can join at any time, so each task checks the one that it lands on.
    _require_version(job.version, _our_version(), platform.node())
    return attempt(*job.arguments)


@cache
def _our_version() -> str:
    return current_versions()["ciaxioms"]


def _require_version(ours: str, theirs: str, worker: str) -> None:
    if theirs != ours:
        raise InputError(f"the worker at {worker} has ciaxioms {theirs}, not {ours}")


def _check_workers(client: Any) -> None:
    """Those that are there already, so that a mismatch is found before any work."""
    try:
        versions = client.run(current_versions)
    except Exception as error:
        raise InputError(f"the cluster's workers cannot import ciaxioms: {error}") from None
    for worker, theirs in versions.items():
        _require_version(_our_version(), theirs["ciaxioms"], worker)
