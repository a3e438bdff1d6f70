"""``ciaxioms explore`` and ``exercises``."""

import sys
from typing import Annotated, Any

from typer import Option

import ciaxioms as ci
from ciaxioms.cli.learning import Graph, Table, source_of
from ciaxioms.cli.reasoning import Axioms
from ciaxioms.cli.tables import with_table_flags
from ciaxioms.errors import InputError
from ciaxioms.saving import is_stream, require_writable, write_atomically


@with_table_flags
def explore(
    table: Table = None,
    graph: Graph = None,
    out: Annotated[str, Option(metavar="PAGE.html", help="The page to write.")] = "explorer.html",
    algorithm: Annotated[
        str, Option(metavar="NAME", help="The learner to step through.")
    ] = "gsimn",
    **options: Any,
) -> None:
    """Write a page that steps through a run, query by query. It works offline."""
    if not (out.lower().endswith((".html", ".htm")) or is_stream(out)):
        raise InputError(f"the explorer is a web page, so end {out} with .html")
    require_writable(out, table, graph)
    source = source_of(table, graph, options)
    ci.explore(source, out, algorithm, **options)
    print(f"Open {out} in a browser.", file=sys.stderr)


def exercises(
    seed: Annotated[int, Option(metavar="N", help="The same seed gives the same sheet.")],
    count: Annotated[int, Option(metavar="N", help="How many problems.")] = 5,
    steps: Annotated[int, Option(metavar="N", help="Steps in each proof, from 1 to 10.")] = 3,
    axioms: Axioms = "pearl",
    output: Annotated[
        str | None,
        Option(
            "--format", metavar="NAME", help="markdown or latex.  [default: by --out, or markdown]"
        ),
    ] = None,
    solutions: Annotated[bool, Option(help="Whether to add the worked solutions.")] = True,
    out: Annotated[
        str | None, Option(metavar="FILE", help="Where to write.  [default: standard output]")
    ] = None,
) -> None:
    """Make a problem sheet with worked solutions."""
    if out:
        require_writable(out, axioms)
    output = output or ("latex" if out and out.lower().endswith(".tex") else "markdown")
    sheet = ci.exercises(seed, count, steps, axioms, output, solutions)
    if out:
        write_atomically(out, sheet)
    else:
        print(sheet, end="")
