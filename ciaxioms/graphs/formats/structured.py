"""The graph formats that a library parses: GraphML, GEXF, GML, Pajek and JSON."""

import io
import json
import re
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import networkx as nx

from ciaxioms.graphs.formats.sketch import Sketch
from ciaxioms.support.errors import CiaxiomsError


def read_xml(sketch: Sketch, text: str) -> None:
    # The text is decoded already, so its declaration may no longer be true.
    content = io.BytesIO(re.sub(r"^\s*<\?xml[^>]*>", "", text).encode())
    with _naming(sketch, "GEXF" if "<gexf" in text[:2000] else "GraphML") as kind:
        _take(sketch, nx.read_gexf(content) if kind == "GEXF" else nx.read_graphml(content))


def read_gml(sketch: Sketch, text: str) -> None:
    # networkx takes an edge that is listed twice only in a multigraph.
    text = re.sub(r"\bmultigraph\s+[01]\b", "", text, count=1)
    text = re.sub(r"\bgraph\s*\[", r"\g<0> multigraph 1 ", text, count=1)
    with _naming(sketch, "GML"):
        _take(sketch, nx.parse_gml(text, label="id"))


def read_pajek(sketch: Sketch, text: str) -> None:
    with _naming(sketch, "Pajek"):
        if re.search(r"(?im)^\*(\w+list|matrix)", text):
            sketch.fail("of a Pajek file, only *Edges or *Arcs are read")
        sections = re.findall(r"(?im)^\*(?:edges|arcs).*\n(?=\s*\d)", text)
        if len(sections) > 1:
            sketch.fail("the Pajek file has both edges and arcs")
        lines = filter(None, map(str.strip, text.split("\n")))
        kept = [
            each for each in lines if each[0] != "*" or not each.lower().startswith(("*e", "*a"))
        ]
        vertices = next(place for place, each in enumerate(kept) if each.lower().startswith("*v"))
        kept.insert(
            vertices + 1 + int(kept[vertices].split()[1]), "".join(sections).strip() or "*edges"
        )
        _take(sketch, nx.parse_pajek(kept))


def read_json(sketch: Sketch, text: str) -> None:
    """What ``learn`` and the models write, or networkx's node-link data."""
    with _naming(sketch, "JSON"):
        stored = json.loads(text)
        if "nodes" in stored and isinstance(stored["nodes"], list):
            sketch.add(str(node["id"]) for node in stored["nodes"])
            for link in stored["links" if "links" in stored else "edges"]:
                sketch.join(str(link["source"]), str(link["target"]), bool(stored.get("directed")))
            return
        if "variables" not in stored or not {"edges", "arrows"} & stored.keys():
            sketch.fail('a graph in JSON needs "variables" and "edges", or "nodes" and "links"')
        sketch.add(map(str, stored["variables"]))
        sketch.is_class = "arrows" in stored
        arrows = stored.get("arrows", ())
        for x, y in arrows:
            sketch.join(str(x), str(y), directed=True)
        oriented = set(map(frozenset, arrows))
        for x, y in stored.get("edges", ()):
            if {x, y} not in oriented:
                sketch.join(str(x), str(y))


def _take(sketch: Sketch, parsed: Any) -> None:
    sketch.directed = parsed.is_directed()
    sketch.add(map(str, parsed))
    for x, y in parsed.edges():
        sketch.join(str(x), str(y), sketch.directed)
    # igraph and yEd number the nodes, and keep what people call them in an attribute.
    for key in ("name", "label"):
        labels = nx.get_node_attributes(parsed, key)
        if len(labels) == len(parsed) and all(map(_is_serial_number, parsed)):
            sketch.rename({str(node): str(text) for node, text in labels.items()})
            return
    if labels and all(isinstance(node, int) for node in parsed):
        sketch.rename({str(node): str(text) for node, text in labels.items()})


def _is_serial_number(node: object) -> bool:
    return bool(re.fullmatch(r"(n|v|node)?[0-9]+", str(node)))


@contextmanager
def _naming(sketch: Sketch, kind: str) -> Iterator[str]:
    try:
        yield kind
    except CiaxiomsError:
        raise
    except Exception as error:  # networkx lets many kinds of error out of a damaged file
        cause = f"it lacks {error}" if isinstance(error, KeyError) else error
        sketch.fail(f"not a valid {kind} file: {cause}")
