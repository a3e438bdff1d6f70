"""Run tasks on a Dask cluster, whose workers need the same version of ciaxioms."""

from collections.abc import Generator, Sequence
from itertools import islice
from typing import Any

from ciaxioms.errors import CrossCheckError, InputError
from ciaxioms.extras import require_extra
from ciaxioms.files import logger
from ciaxioms.studies.experiment import Experiment, Row, Task
from ciaxioms.studies.folder import current_versions
from ciaxioms.studies.spec import Spec
from ciaxioms.studies.workers import WORKER_DIED, attempt, failed

#: Enough to keep a large cluster busy, without handing its scheduler a million tasks at once.
_IN_FLIGHT = 1_000


def run_on_cluster(
    experiment: Experiment, spec: Spec, tasks: Sequence[Task], address: str
) -> Generator[Row, None, None]:
    """Dask moves the tasks of a lost worker to another, and gives up on one that keeps killing."""
    distributed = require_extra("distributed", "cluster")
    try:
        client = distributed.Client(address, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"cannot reach a Dask scheduler at {address}: {error}") from None
    with client:
        _check_workers(client)
        waiting, running = iter(tasks), {}
        finished = distributed.as_completed(loop=client.loop)

        def start(count: int) -> None:
            for task in islice(waiting, count):
                future = client.submit(_attempt, _Job(experiment, spec, task), pure=False)
                running[future] = task
                finished.add(future)

        start(_IN_FLIGHT)
        for future in finished:
            task = running.pop(future)
            try:
                row = future.result()
            except distributed.KilledWorker:
                row = failed(task, WORKER_DIED)
            except CrossCheckError:
                raise
            except Exception as error:  # a run's own errors are already in its row
                raise InputError(
                    f"the cluster failed ({type(error).__name__}: {error}). "
                    "The finished runs are kept; run the command again to resume"
                ) from None
            yield row
            start(1)


class _Job:
    """Hides the arguments from Dask, which would search tuples and dictionaries for tasks."""

    def __init__(self, experiment: Experiment, spec: Spec, task: Task) -> None:
        self.arguments = experiment, spec, task


def _attempt(job: _Job) -> Row:
    return attempt(*job.arguments)


def _check_workers(client: Any) -> None:
    if not client.nthreads():
        logger.warning("the cluster has no worker yet; waiting for one")
        client.wait_for_workers(1)
    try:
        versions = client.run(current_versions)
    except Exception as error:
        raise InputError(f"the cluster's workers cannot import ciaxioms: {error}") from None
    ours = current_versions()["ciaxioms"]
    for worker, theirs in versions.items():
        if theirs["ciaxioms"] != ours:
            raise InputError(
                f"the worker at {worker} has ciaxioms {theirs['ciaxioms']}, not {ours}"
            )
