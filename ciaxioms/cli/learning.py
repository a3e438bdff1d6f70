"""``ciaxioms learn``."""

from typing import Annotated

from typer import Option

import ciaxioms as ci
from ciaxioms.cli.options import AsJson, CrossCheck, Without, print_json, split


def learn(
    graph: Annotated[str, Option(metavar="FILE", help="A known graph, to use as the oracle.")],
    algorithm: Annotated[
        str,
        Option(
            metavar="NAME",
            help="gsmn, gsmn-no-propagation, gsimn, gsimn-fch, "
            "gsimn-fch-restricted or gsimn-complete.",
        ),
    ] = "gsimn",
    engine: Annotated[
        str, Option(metavar="NAME", help="What computes a closure: asp or saturation.")
    ] = "asp",
    without: Without = None,
    cross_check: CrossCheck = False,
    trace: Annotated[bool, Option("--trace", help="Also print every query.")] = False,
    as_json: AsJson = False,
) -> None:
    """Learn a Markov network, and count the tests that it takes."""
    result = ci.learn(
        ci.read_graph(graph),
        algorithm,
        engine=engine,
        without=split(without),
        cross_check=cross_check,
    )
    if as_json:
        steps = {"trace": [step.to_dict() for step in result.trace]} if trace else {}
        print_json(result.to_dict() | steps)
        return
    if trace:
        print(*result.trace, "", sep="\n")
    print(result)
