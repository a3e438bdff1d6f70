"""Keep the garbage collector out of loops that make millions of objects and no cycles."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager


@contextmanager
def rare_garbage_collection() -> Iterator[None]:
    """Otherwise a quarter of a large run goes on re-reading its trace, or a table's rows."""
    thresholds = gc.get_threshold()
    gc.set_threshold(max(thresholds[0], 500_000) if thresholds[0] else 0)
    try:
        yield
    finally:
        gc.set_threshold(*thresholds)
