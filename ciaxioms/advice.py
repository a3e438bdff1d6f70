"""Messages are written for the command line. In Python they name keywords in place of flags."""

import logging
import re
import shlex
import sys
from collections.abc import Iterator
from contextlib import contextmanager

_SWITCHES = "header skip-bad-rows merge-similar overwrite cross-check refine"
_LISTS = "categorical continuous columns drop na"
_OTHERS = (
    "alpha axioms bins data decimal encoding engine missing rows separator sheet skip test weights"
)
_WORDS = "category|drop|none|chi2|fisher-z|asp|saturation|complete"
_FLAG = re.compile(
    rf"(?<![\w'\"-])--(no-)?({'|'.join(f'{_SWITCHES} {_LISTS} {_OTHERS}'.split())})(?![\w-])"
    rf"(?:=(\S+)| ({_WORDS})\b| (?:N|DIR|NAME|COLUMN)\b| (''|'[^']+'$|\S+$))?"
)
_on_the_command_line = False


@contextmanager
def naming_flags() -> Iterator[None]:
    global _on_the_command_line
    before, _on_the_command_line = _on_the_command_line, True
    try:
        yield
    finally:
        _on_the_command_line = before


def worded(message: str) -> str:
    """
    >>> worded("(--no-header overrules) --missing category keeps them; pass --categorical a,b")
    "(header=False overrules) missing='category' keeps them; pass categorical=['a', 'b']"
    """
    return message if _on_the_command_line else _FLAG.sub(_keyword, message)


def _keyword(found: re.Match[str]) -> str:
    denied, flag, attached, word, last = found.groups()
    name, after = flag.replace("-", "_"), found[0].partition(flag)[2]
    if flag in _SWITCHES.split():
        return f"{name}={not denied}{after}"
    is_value = (
        last and flag in _LISTS.split() and not last.endswith(")") and last.count("'") in (0, 2)
    )
    if attached or is_value:
        return f"{name}={''.join(shlex.split(attached or last)).split(',')}"
    return f"{name}={word!r}" if word else f"{name}=..." + (after if last else "")


class _Wording(logging.Filter):
    def filter(self, record: logging.LogRecord) -> bool:
        record.msg, record.args = worded(record.getMessage()), None
        # Python would print it to standard error, which a notebook shows in red like a failure.
        if "ipykernel" in sys.modules and not logger.hasHandlers():
            print(record.msg)
            return False
        return True


logger = logging.getLogger("ciaxioms")
logger.addFilter(_Wording())
