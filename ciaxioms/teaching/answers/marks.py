"""An answer to one problem, and the mark that it earns."""

from typing import NamedTuple


class Attempt(NamedTuple):
    text: str
    #: Where it starts, for messages.
    source: str = "answer"
    line: int = 1


class Mark(NamedTuple):
    """From 0 to 1. It is ``flagged`` if some of the answer could not be read or checked."""

    earned: float
    feedback: str
    flagged: bool = False
