"""Call a user's function in a process of its own, which can be killed if it hangs.

Dask's workers may not use ``multiprocessing``, so this is a plain subprocess. It serves call after
call, since loading a library can take longer than a run.
"""

import atexit
import os
import pickle
import subprocess
import sys
import threading
from collections.abc import Callable
from concurrent.futures import Future
from contextlib import suppress
from typing import IO, Any, TypeVar

import cloudpickle

from ciaxioms.studies.workers import obey_only_parent
from ciaxioms.support.errors import CiaxiomsError

Result = TypeVar("Result")

_START = "import sys, pickle; sys.path[:] = pickle.load(sys.stdin.buffer)\n"
_START += f"from {__name__} import _serve; _serve()"
_mine = threading.local()


class DriverFailed(CiaxiomsError):
    """The user's function raised an error, hung, or ended its process."""


def call_apart(function: Callable[[], Result], seconds: float) -> Result:
    process: subprocess.Popen[bytes] = getattr(_mine, "process", None) or _started()
    assert process.stdin and process.stdout
    _mine.process = None  # until it has answered
    try:
        _send(process.stdin, cloudpickle.dumps(function))
        failure, result = _next_from(process.stdout).result(seconds)
        _mine.process = process
    except TimeoutError:
        raise DriverFailed(f"it was stopped after {seconds:g} s; patience allows more") from None
    except (EOFError, OSError, pickle.UnpicklingError):
        raise DriverFailed(f"its process ended with status {process.wait()}") from None
    finally:
        if _mine.process is None:
            _end(process)
    if failure:
        raise DriverFailed(failure)
    return result  # type: ignore[no-any-return]


def _started() -> "subprocess.Popen[bytes]":
    # With a fixed hash seed, a driver that goes through a set of names repeats exactly.
    process = subprocess.Popen(
        [sys.executable, "-P", "-c", _START],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        env=os.environ | {"PYTHONHASHSEED": "0"},
    )
    assert process.stdin and process.stdout
    atexit.register(_end, process)
    _send(process.stdin, sys.path)
    pickle.load(process.stdout)  # it is ready, so the time that it took is not the driver's
    return process


def _end(process: "subprocess.Popen[bytes]") -> None:
    process.kill()
    process.wait()
    with suppress(OSError):
        assert process.stdin
        process.stdin.close()


def _send(stream: IO[bytes], message: object) -> None:
    pickle.dump(message, stream)
    stream.flush()


def _next_from(stream: IO[bytes]) -> Future[Any]:
    message = Future[Any]()

    def read() -> None:
        try:
            message.set_result(pickle.load(stream))
        except Exception as error:
            message.set_exception(error)

    threading.Thread(target=read, daemon=True).start()
    return message


def _serve() -> None:
    obey_only_parent(os.getppid())
    # What the function prints or reads must not mix with the messages.
    calls, replies = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    _send(replies, "ready")
    with suppress(EOFError):
        while True:
            call = pickle.load(calls)
            try:
                reply = "", pickle.loads(call)()
            except BaseException as error:
                reply = f"{type(error).__name__}: {error}", None
            sys.stdout.flush()
            _send(replies, reply)
