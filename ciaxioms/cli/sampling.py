"""``ciaxioms sample``."""

import sys
from typing import Annotated, Any

from typer import Option

import ciaxioms as ci
from ciaxioms.graphs.graph import Graph
from ciaxioms.support.errors import InputError
from ciaxioms.support.saving import is_stream, require_writable, write_atomically


def sample(
    size: Annotated[
        int | None, Option(metavar="N", help="A random network of N variables.")
    ] = None,
    graph: Annotated[str | None, Option(metavar="FILE", help="Or this network.")] = None,
    bif: Annotated[
        str | None, Option(metavar="FILE|NAME", help="Or a Bayesian network, such as alarm.")
    ] = None,
    degree: Annotated[float, Option(metavar="D", help="With --size: the average degree.")] = 2,
    topology: Annotated[
        str,
        Option(metavar="NAME", help="With --size: random, grid, tree, scale-free, small-world."),
    ] = "random",
    rows: Annotated[int, Option(metavar="N", help="How many rows.")] = 1000,
    log_odds: Annotated[
        float, Option("--log-odds", metavar="X", help="The strength of each edge, θ.")
    ] = 1.0,
    gaussian: Annotated[bool, Option("--gaussian", help="Normal variables, not binary.")] = False,
    seed: Annotated[int, Option(metavar="N", help="The same seed gives the same table.")] = 0,
    out: Annotated[
        str | None, Option(metavar="FILE.csv", help="Where to write.  [default: standard output]")
    ] = None,
    graph_out: Annotated[
        str | None,
        Option(metavar="FILE", help="Save the true network (the moral graph for --bif)."),
    ] = None,
) -> None:
    """Draw a table from a random or a given network."""
    from ciaxioms.rendering.graph_files import extension_of, require_savable, write_graph
    from ciaxioms.tables.csv_writing import table_blocks

    if [size, graph, bif].count(None) != 2:
        raise InputError("give one of --size N, --graph FILE and --bif FILE")
    if bif and gaussian:
        raise InputError("a BIF file has its own distribution, so --gaussian does not apply")
    if out and not (out.lower().endswith(".csv") or is_stream(out)):
        raise InputError(f"the table is written as CSV, so end {out} with .csv")
    if out:
        require_writable(out, graph, bif, graph_out)
    if graph_out:
        require_writable(graph_out, graph, bif)
        extension_of(graph_out)
    if bif:
        bayesian = ci.BayesianNetwork(bif)
        network, table = bayesian.moral_graph, bayesian.sample(rows, seed)
    else:
        network = ci.read_graph(graph) if graph else _named(size or 0, degree, seed, topology)
        require_savable(list(network), extension_of(graph_out) if graph_out else "")
        table = ci.sample(network, rows, log_odds=log_odds, gaussian=gaussian, seed=seed)
    if graph_out:
        write_graph(Graph.from_networkx(network), graph_out)
    if out:
        write_atomically(out, table_blocks(table))
    else:
        for block in table_blocks(table):
            sys.stdout.write(block)


def _named(size: int, degree: float, seed: int, topology: str) -> Any:
    """A random network on X0, X1 and so on, since a header of bare numbers looks like data."""
    import networkx as nx

    return nx.relabel_nodes(ci.random_network(size, degree, seed, topology), "X{}".format)
