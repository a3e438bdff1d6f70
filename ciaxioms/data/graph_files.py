"""Read an undirected graph from an adjacency list, GraphML or GML."""

import io
import re
from collections.abc import Callable
from pathlib import Path
from typing import Any

import networkx as nx

from ciaxioms.errors import InputError
from ciaxioms.files import PathLike, label, read_bytes, read_text
from ciaxioms.statements.named import QUOTED_NAME, unquote

_TOKEN = re.compile(rf'(?P<quoted>{QUOTED_NAME})|(?P<comment>#.*)|[^\s#"“”]+|(?P<stray>\S)')
#: Signs that a line is in some other format, and would silently be read as the wrong graph.
_FOREIGN = re.compile(r"[,;{}\[\]<>=]|:$|--|^[-–—]$")


def read_graph(path: PathLike) -> "nx.Graph[str]":
    """The graph in a file, with its variables in order of first appearance.

    ``.graphml`` and ``.gml`` go by extension. Anything else is an adjacency list: on each
    line a variable, then its neighbours.
    """
    suffix = Path(str(path).lower().removesuffix(".gz")).suffix
    if suffix == ".graphml":
        content = io.BytesIO(read_bytes(path))
        graph = _from_library(path, lambda: nx.read_graphml(content))
    elif suffix == ".gml":
        text = read_text(path)
        key = "label" if re.search(r"\bnode\s*\[[^\]]*\blabel\b", text) else "id"
        graph = _from_library(path, lambda: nx.parse_gml(text, label=key))
    else:
        graph = _parse_adjacency_list(read_text(path), label(path))
    if not graph:
        raise InputError(f"{label(path)}: the graph has no variables")
    return graph


def _parse_adjacency_list(text: str, source: str) -> "nx.Graph[str]":
    graph: nx.Graph[str] = nx.Graph()
    for number, line in enumerate(text.split("\n"), start=1):
        try:
            names = _names_in(line)
        except InputError as error:
            raise InputError(f"{source}:{number}: {error}") from None
        graph.add_nodes_from(names)
        graph.add_edges_from((names[0], neighbour) for neighbour in names[1:])
    return graph


def _names_in(line: str) -> list[str]:
    names = []
    for token in _TOKEN.finditer(line):
        if token["stray"]:
            raise InputError("a quotation mark is not closed")
        if token["quoted"]:
            names.append(unquote(token[0]))
        elif not token["comment"]:
            if _FOREIGN.search(token[0]):
                raise InputError(
                    f"unexpected {token[0][:40]!r}. A line is a variable, then its neighbours, "
                    "separated by spaces; put a name with punctuation in double quotes"
                )
            names.append(token[0])
    if names and names[0] in names[1:]:
        raise InputError(f"{names[0]!r} is listed as its own neighbour")
    return names


def _from_library(path: PathLike, parse: Callable[[], Any]) -> "nx.Graph[str]":
    try:
        parsed = parse()
    except Exception as error:  # networkx lets many kinds of error out of a damaged file
        raise InputError(f"{path}: not a valid graph file: {error}") from None
    if parsed.is_directed():
        raise InputError(f"{path}: the graph is directed, and a Markov network is undirected")
    for variable, _ in nx.selfloop_edges(parsed):
        raise InputError(f"{path}: {variable!r} is listed as its own neighbour")
    graph: nx.Graph[str] = nx.empty_graph([str(variable) for variable in parsed])
    graph.add_edges_from((str(x), str(y)) for x, y in parsed.edges())
    return graph
