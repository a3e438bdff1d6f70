"""``ciaxioms explore``, ``verify`` and ``exercises``."""

import sys
from pathlib import Path
from typing import Annotated, Any

from typer import Argument, Context, Exit, Option

import ciaxioms as ci
from ciaxioms.cli.learning import Graph, Table, source_of
from ciaxioms.cli.options import AsJson, Without, print_json, split
from ciaxioms.cli.reasoning import Axioms, Facts
from ciaxioms.cli.table_flags import with_table_flags
from ciaxioms.support.errors import InputError
from ciaxioms.support.files import read_text
from ciaxioms.support.saving import is_stream, require_writable, write_atomically


@with_table_flags
def explore(
    table: Table = None,
    graph: Graph = None,
    out: Annotated[str, Option(metavar="PAGE.html", help="The page to write.")] = "explorer.html",
    algorithm: Annotated[
        str, Option(metavar="NAME", help="The learner to step through.")
    ] = "gsimn",
    driver: Annotated[
        str | None, Option(metavar="FILE.py:FUNCTION", help="Run your own algorithm instead.")
    ] = None,
    axioms: Annotated[
        str | None, Option(metavar="NAME", help="To audit a driver under.  [default: hidden]")
    ] = None,
    **options: Any,
) -> None:
    """Write a page that steps through a run, query by query. It works offline."""
    if not (out.lower().endswith((".html", ".htm")) or is_stream(out)):
        raise InputError(f"the explorer is a web page, so end {out} with .html")
    require_writable(out, table, graph)
    source = source_of(table, graph, options)
    ci.explore(source, out, algorithm, driver=driver, axioms=axioms, **options)
    print(f"Open {out} in a browser.", file=sys.stderr)


def verify(
    context: Context,
    facts: Facts,
    proof: Annotated[
        str, Argument(metavar="PROOF", help="Numbered steps, each with its reason; or our JSON.")
    ],
    axioms: Axioms = "pearl",
    without: Without = None,
    goal: Annotated[
        str | None, Option(metavar="STATEMENT", help="What the last step must be.")
    ] = None,
    as_json: AsJson = False,
    allow_search: Annotated[
        bool, Option("--allow-search", help='Accept a step "by search" that the solver confirms.')
    ] = False,
) -> None:
    """Mark a proof: accept it, or name its first bad step.

    The exit status is 1 if there is one. Without --axioms, a file from prove --out is checked
    under the system that it names.
    """
    from ciaxioms.reasoning.knowledge_base import system_of

    if facts == proof == "-":
        raise InputError("only one of the two files can be standard input")
    chosen = context.get_parameter_source("axioms")
    if chosen and chosen.name == "DEFAULT" and Path(proof).is_file():
        axioms = system_of(read_text(proof))
    known = ci.KnowledgeBase.from_file(facts, axioms, without=split(without))
    marking = known.verify(Path(proof), goal, allow_search=allow_search)
    if as_json:
        print_json(marking.to_dict())
    else:
        print(marking)
    raise Exit(int(not marking.valid))


def exercises(
    seed: Annotated[
        int | None, Option(metavar="N", help="The same seed gives the same sheet.  [default: any]")
    ] = None,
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
    kinds: Annotated[
        list[str] | None,
        Option(
            metavar="A,B", help="prove, counterexample, separation, d-separation.  [default: all]"
        ),
    ] = None,
) -> None:
    """Make a problem sheet with worked solutions."""
    from ciaxioms.teaching.exercises import new_seed

    if out:
        require_writable(out, axioms)
    output = output or ("latex" if out and out.lower().endswith(".tex") else "markdown")
    if seed is None:
        print(
            f"The seed is {(seed := new_seed())}; pass --seed {seed} to get this sheet again.",
            file=sys.stderr,
        )
    sheet = ci.exercises(seed, count, steps, axioms, output, solutions, split(kinds) or None)
    if out:
        write_atomically(out, sheet)
    else:
        print(sheet, end="")
