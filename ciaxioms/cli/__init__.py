"""The command line: parse arguments, call the library, print.

Commands import the library inside their bodies, so that ``--help`` answers at once.
"""

import io
import logging
import sys
from typing import Annotated

import typer

import ciaxioms
from ciaxioms.cli import learning, reasoning, sampling, studies, teaching
from ciaxioms.errors import CiaxiomsError, LimitError

app = typer.Typer(
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
)
for command in (
    reasoning.prove,
    reasoning.check,
    reasoning.closure,
    reasoning.count,
    reasoning.rules,
    learning.learn,
    learning.test,
    sampling.sample,
    studies.study,
    teaching.explore,
    teaching.exercises,
):
    app.command()(command)


def _show_version(wanted: bool) -> None:
    if wanted:
        print(f"ciaxioms {ciaxioms.__version__}")
        raise typer.Exit


@app.callback()
def _introduce(
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, help="Show the version.")
    ] = False,
) -> None:
    """Reason about conditional independence, and learn Markov networks with few tests."""


class _StandardError(logging.Handler):
    """Looks the stream up each time, because a progress bar replaces it while it is drawn."""

    def emit(self, record: logging.LogRecord) -> None:
        print(record.getMessage(), file=sys.stderr)


def main(arguments: list[str] | None = None) -> None:
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    logger, handler = logging.getLogger("ciaxioms"), _StandardError()
    logger.addHandler(handler)
    try:
        app(arguments, prog_name="ciaxioms")
    except CiaxiomsError as error:
        print(f"error: {error}", file=sys.stderr)
        sys.exit(error.exit_status)
    except MemoryError:
        print("error: out of memory", file=sys.stderr)
        sys.exit(LimitError.exit_status)
    finally:
        logger.removeHandler(handler)
