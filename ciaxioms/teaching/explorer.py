"""One self-contained HTML page that steps through a run."""

import json
from dataclasses import replace
from importlib.resources import files
from typing import Any

from ciaxioms.errors import InputError, LimitError
from ciaxioms.files import PathLike
from ciaxioms.learning.algorithms import Algorithm
from ciaxioms.learning.learn import as_oracle
from ciaxioms.oracles.protocol import Scored
from ciaxioms.saving import require_writable, write_atomically
from ciaxioms.teaching.replay import replay

MOST_VARIABLES = 40
#: Up to here the closure is GSIMN-FCH's, by ASP. Beyond, complete inference is the quicker.
_CHAINED_UP_TO = 10


def explore(
    source: Any, out: PathLike | None = None, algorithm: str = "gsimn", **options: Any
) -> str:
    """The page's HTML, also written to ``out``. ``source`` and the options are as for `learn`."""
    if out is not None:
        require_writable(out, source)
    chosen = Algorithm.of(algorithm)
    oracle = as_oracle(source, chosen, **options)
    size = len(oracle.variables)
    if size < 2:
        raise InputError("there is nothing to explore with fewer than two variables")
    if size > MOST_VARIABLES:
        raise LimitError(
            f"the explorer draws at most {MOST_VARIABLES} variables, not {size}; "
            "choose some with --columns"
        )
    chosen.require_size(size)
    closure = Algorithm.of("gsimn-fch" if size <= _CHAINED_UP_TO else "gsimn-complete")
    if isinstance(oracle, Scored):  # noisy results can make single searches very long
        closure = replace(closure, budget=2)
    recorded = replay(oracle, chosen, closure)
    recorded["test"] = oracle.name if isinstance(oracle, Scored) else None
    # With "<" escaped, no name can close the script element that holds the data.
    data = json.dumps(recorded, separators=(",", ":"), allow_nan=False).replace("<", "\\u003c")
    page = _asset("explorer.html").replace("/* style */", _asset("explorer.css"))
    page = page.replace("/* script */", _asset("graph.js") + _asset("explorer.js"))
    page = page.replace("/* data */", data)
    if out is not None:
        write_atomically(out, page)
    return page


def _asset(name: str) -> str:
    return files("ciaxioms.teaching").joinpath(name).read_text(encoding="utf-8")
