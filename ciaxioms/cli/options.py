"""Options and output that several commands share."""

import csv
import json
from pathlib import Path
from typing import Annotated, Any

from typer import Option

from ciaxioms.errors import InputError

AsJson = Annotated[bool, Option("--json", help="Print one JSON object.")]
CrossCheck = Annotated[
    bool, Option("--cross-check", help="Run both closure engines, and fail if they ever differ.")
]
Without = Annotated[
    list[str] | None,
    Option(
        metavar="RULE",
        help="Switch off an axiom (intersection) or one direction of it (d-intersection). "
        "Can be repeated.",
    ),
]


def split(values: list[str] | None) -> list[str]:
    """The values of an option that can be repeated or comma-separated. Quotes protect a comma."""
    rows = csv.reader((value.replace("\n", " ") for value in values or ()), skipinitialspace=True)
    return [part.strip() for row in rows for part in row if part.strip()]


def refuse_to_overwrite(out: str | None, *inputs: str | None) -> None:
    for source in filter(None, inputs):
        if out and Path(out).resolve() == Path(source).resolve():
            raise InputError(f"writing {out} would destroy {source}; choose another name")


def print_json(content: Any) -> None:
    print(json.dumps(content, allow_nan=False))
