"""Tell a graph's format from its content, or from its extension where content cannot."""

import re
from pathlib import Path

import networkx as nx

from ciaxioms.graphs.formats import arrows, dot, lists, structured
from ciaxioms.graphs.formats.bif import is_bif, read_bif
from ciaxioms.graphs.formats.sketch import Sketch
from ciaxioms.graphs.graph import Graph
from ciaxioms.support.escaping import CLASS_MARK
from ciaxioms.support.files import PathLike, decode, label, read_bytes

_REFUSED = {
    rb"\x89PNG": "a PNG picture",
    rb"%PDF": "a PDF document",
    rb"PK\x03\x04": "a workbook or a zip archive",
    rb"(?s).{0,1000}<svg\b": "an SVG picture",
    rb"(?is).{0,1000}<html\b": "a web page",
    rb"(?is).{0,3000}<(BIF|smile)\b": "XMLBIF or XDSL",
    rb"%%MatrixMarket": "a Matrix Market file",
    rb">>(graph|sparse)6<<": "graph6",
    rb"(?m)(c .*\n)*p (edge|col|tw) \d+ \d+": "a DIMACS graph",
    rb"(?i)\s*dl\s+n\s*=": "a UCINET DL file",
    rb"\s*(net\s*\{|LEDA\.GRAPH)": "a Hugin or LEDA file",
}


def read_graph(path: PathLike, encoding: str | None = None) -> "nx.Graph[str]":
    """The graph in a file, with its variables in order of first appearance.

    A graph with arrows is a ``DiGraph``.

    Args:
        path: An adjacency list or matrix, an edge list, lines such as ``a -- b`` or ``a -> b``,
            DOT, dagitty, GraphML, GML, GEXF, Pajek, SIF, TGF, JSON or BIF.
        encoding: Such as ``cp1251``. It is detected unless it is given.

    >>> from tempfile import TemporaryDirectory
    >>> with TemporaryDirectory() as folder:
    ...     _ = Path(folder, "graph.txt").write_text("a -> c <- b")
    ...     list(read_graph(Path(folder, "graph.txt")).edges)
    [('a', 'c'), ('b', 'c')]
    """
    return load_graph(path, encoding).to_networkx()


def load_graph(path: PathLike, encoding: str | None = None) -> Graph:
    sketch, content = Sketch(label(path)), read_bytes(path)
    for mark, kind in _REFUSED.items():
        if re.match(mark, content):
            sketch.fail(f"this is {kind}, which is not read as a graph; save it as GraphML or DOT")
    declared = re.match(rb'<\?xml[^>]*encoding=["\']((?i:iso|win|cp|latin)[\w-]*)', content)
    text = decode(content, sketch.source, encoding or (declared and declared[1].decode()))
    _read(sketch, text, Path(str(path).lower().removesuffix(".gz")).suffix)
    return Graph.from_networkx(sketch.finished())


def _read(sketch: Sketch, text: str, suffix: str) -> None:
    start = text.lstrip()[:2000]
    sketch.is_class = CLASS_MARK in start
    if suffix in (".graphml", ".gexf") or re.match(r"<[?!A-Za-z]", start):
        structured.read_xml(sketch, text)
    elif suffix == ".gml" or re.match(r"(?:(?:#|Creator\b|Version\b).*\n\s*)*graph\s*\[", start):
        structured.read_gml(sketch, text)
    elif re.match(r"(?i)(?:%.*\n)*\*(vertices|network)", start):
        structured.read_pajek(sketch, text)
    elif start.startswith("{") or suffix == ".json":
        structured.read_json(sketch, text)
    elif suffix == ".bif" or is_bif(text):
        nodes = read_bif(text, sketch.source)
        sketch.directed = True
        sketch.add(nodes)
        for name, node in nodes.items():
            for parent in node.parents:
                sketch.join(parent, name, directed=True)
    elif dot.is_dot(text):
        dot.read_dot(sketch, text)
    elif (
        suffix not in (".sif", ".tgf")
        and arrows.has_arrows(text)
        and not lists.heading_separator(text)
    ):
        arrows.read_arrows(sketch, text)
    else:
        lists.read_list(sketch, text, suffix)
