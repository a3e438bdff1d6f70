"""Keep the garbage collector out of loops that make millions of objects and no cycles."""

import gc
import threading
from collections.abc import Iterator
from contextlib import contextmanager

_lock = threading.Lock()
#: The thresholds to restore, once for each loop that is running in any thread.
_saved: list[tuple[int, int, int]] = []


@contextmanager
def rare_garbage_collection() -> Iterator[None]:
    """Otherwise a quarter of a large run goes on re-reading its trace, or a table's rows."""
    with _lock:
        _saved.append(usual := _saved[0] if _saved else gc.get_threshold())
        gc.set_threshold(max(usual[0], 500_000) if usual[0] else 0)
    try:
        yield
    finally:
        with _lock:
            _saved.pop()
            if not _saved:
                gc.set_threshold(*usual)
