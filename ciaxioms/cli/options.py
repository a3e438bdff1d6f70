"""Options and output that several commands share."""

import json
from typing import Annotated, Any

from typer import Option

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
    """The values of an option that can be repeated or comma-separated."""
    return [part.strip() for value in values or () for part in value.split(",") if part.strip()]


def print_json(content: Any) -> None:
    print(json.dumps(content, allow_nan=False))
