"""Standard output that is never cut short in silence, and an error stream that cannot fail."""

import io
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import Any

from ciaxioms.support.errors import InputError


class ReaderLeft(Exception):
    """The program at the other end of a pipe has read all that it wants."""


class _Guarded:
    """Raises our own errors, since typer and rich would turn an ``OSError`` into status 1."""

    def __init__(self, stream: Any, essential: bool) -> None:
        self._stream, self._essential = stream, essential

    def write(self, text: str) -> int:
        with self._translating():
            self._stream.write(text)
        return len(text)

    def flush(self) -> None:
        with self._translating():
            self._stream.flush()

    def __getattr__(self, name: str) -> Any:
        if name == "buffer":  # or typer would write there directly
            raise AttributeError(name)
        return getattr(self._stream, name)

    @contextmanager
    def _translating(self) -> Iterator[None]:
        try:
            yield
        except OSError as error:
            # Python flushes once more as it exits, which must not fail again.
            with suppress(OSError), open(os.devnull, "wb") as nowhere:  # noqa: PTH123
                os.dup2(nowhere.fileno(), self._stream.fileno())
            if self._essential and isinstance(error, BrokenPipeError):
                raise ReaderLeft from None
            if self._essential:
                raise InputError(f"cannot write to standard output: {error.strerror}") from None


@contextmanager
def guarded_streams() -> Iterator[None]:
    original = sys.stdout, sys.stderr
    output = sys.stdout
    if isinstance(output, io.TextIOWrapper):
        # An unbuffered stream takes part of a write without a word, where a buffered one tries on.
        if isinstance(output.buffer, io.RawIOBase):
            output = open(output.fileno(), "w", 1, output.encoding, closefd=False)  # noqa: SIM115
        encoding = output.encoding if output.isatty() else "utf-8"
        output.reconfigure(encoding=encoding, errors="backslashreplace")
    sys.stdout = _Guarded(output, essential=True) if output else None
    sys.stderr = _Guarded(sys.stderr or io.StringIO(), essential=False)
    try:
        yield
    finally:
        sys.stdout, sys.stderr = original
