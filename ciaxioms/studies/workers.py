"""Run tasks in worker processes, and hand back each row as soon as it is finished."""

import os
import signal
import threading
import time
import warnings
from collections import deque
from collections.abc import Generator, Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, Future, wait
from contextlib import contextmanager

import loky

from ciaxioms.studies.experiment import Experiment, Row, Task
from ciaxioms.studies.spec import Spec
from ciaxioms.support.deadline import check_deadline
from ciaxioms.support.errors import CrossCheckError

WORKER_DIED = "the worker process died, perhaps for lack of memory"
_ONE_THREAD = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")


def attempt(experiment: Experiment, spec: Spec, task: Task) -> Row:
    """A task's row. Failure is a result too, unless it shows that our engines disagree."""
    try:
        return {**task.row, **experiment.measure(spec, task)}
    except CrossCheckError as error:
        place = ", ".join(f"{column} {value}" for column, value in task.row.items())
        raise CrossCheckError(f"{error} ({place})") from None
    except BaseException as error:  # even sys.exit() in a user's function ends only its run
        return failed(task, f"{type(error).__name__}: {error}")


def failed(task: Task, cause: str) -> Row:
    return {**task.row, "error": " ".join(cause.split()).rstrip(":")}


def run_locally(
    experiment: Experiment, spec: Spec, tasks: Sequence[Task], jobs: int | None
) -> Generator[Row, None, None]:
    """Each worker is its own pool, so that a death is blamed on the right task alone."""
    waiting = deque(tasks)
    pools = [_new_pool() for _ in range(min(jobs or loky.cpu_count(), len(tasks)))]
    running: dict[Future[Row], tuple[int, Task]] = {}

    def start_next(slot: int) -> None:
        if waiting:
            task = waiting.popleft()
            running[pools[slot].submit(attempt, experiment, spec, task)] = slot, task

    try:
        for slot in range(len(pools)):
            with _interrupts_held():
                start_next(slot)
        while running:
            for future in wait(running, min(check_deadline(), 1), FIRST_COMPLETED).done:
                slot, task = running.pop(future)
                try:
                    row = future.result()
                except loky.BrokenProcessPool as error:
                    # With a cause, the worker was sound but could not load the user's code.
                    cause = str(error.__cause__ or WORKER_DIED).strip('"\n').splitlines()[-1]
                    row, pools[slot] = failed(task, cause), _new_pool()
                yield row
                start_next(slot)
    finally:
        for pool in pools:
            pool.shutdown(kill_workers=True)


def _new_pool() -> loky.ProcessPoolExecutor:
    # loky replaces a worker that has grown, between tasks. That is welcome, and needs no warning.
    warnings.filterwarnings("ignore", "A worker (was restarted|stopped) while", module="loky")
    # loky starts fresh interpreters as "spawn" does, but needs no __main__ guard in a script.
    return loky.ProcessPoolExecutor(
        max_workers=1, initializer=obey_only_parent, initargs=(os.getpid(),), env=_ONE_THREAD
    )


def obey_only_parent(parent: int) -> None:
    """Leave Ctrl-C to the parent, which stops the workers, and do not outlive it."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)

    def watch() -> None:
        while os.getppid() == parent:
            time.sleep(0.5)
        os._exit(1)

    if os.name == "posix":
        threading.Thread(target=watch, daemon=True).start()


@contextmanager
def _interrupts_held() -> Iterator[None]:
    """A worker inherits the blocked signal, so Ctrl-C cannot break its start-up."""
    if os.name != "posix":
        yield
        return
    before = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)
