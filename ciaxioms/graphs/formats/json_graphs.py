"""Graphs in JSON: what ``learn`` and the models write, node-link data, and pgmpy's examples."""

import json
import re
from typing import Any

from ciaxioms.graphs.formats.sketch import HEAD, Format, Sketch


def read(sketch: Sketch, text: str) -> None:
    with sketch.using_a_library("JSON"):
        stored = json.loads(text)
        keys = stored.keys() if isinstance(stored, dict) else set()
        if "variables" in keys and keys & {"edges", "arrows"}:
            _read_ours(sketch, stored)
        elif "nodes" in keys and (links := [k for k in ("links", "edges", "arcs") if k in keys]):
            _read_node_link(sketch, stored, links[0])
        elif "edgesSet" in keys:
            sketch.fail("this is Tetrad's JSON, which is not read; have Tetrad save it as text")
        else:
            sketch.fail('a graph in JSON needs "variables" and "edges", or "nodes" and "links"')


def _read_ours(sketch: Sketch, stored: Any) -> None:
    sketch.require_version(stored.get("format", 1))
    sketch.add(map(str, stored["variables"]))
    sketch.is_class = "arrows" in stored
    arrows = stored.get("arrows", ())
    for x, y in arrows:
        sketch.join(str(x), str(y), directed=True)
    for x, y in stored.get("bidirected", ()):
        sketch.link(str(x), HEAD, HEAD, str(y))
    oriented = set(map(frozenset, arrows))
    for x, y in stored.get("edges", ()):
        if {x, y} not in oriented:
            sketch.join(str(x), str(y))


def _read_node_link(sketch: Sketch, stored: Any, key: str) -> None:
    nodes = [node if isinstance(node, dict) else {"id": node} for node in stored["nodes"]]
    names = [str(node["id"] if "id" in node else node["name"]) for node in nodes]
    sketch.add(names)
    for name, node in zip(names, nodes, strict=True):
        sketch.describe(name, {k: v for k, v in node.items() if k not in ("selected", "hidden")})
    sketch.directed = sketch.pairs_up_arrows = bool(stored.get("directed", key == "arcs"))
    if "directed" not in stored and key != "arcs":
        sketch.tell('read with undirected edges; for arrows, add "directed": true')
    links = stored[key]
    pairs = [(e["source"], e["target"]) if isinstance(e, dict) else tuple(e) for e in links]
    # D3 can give an end by its place in the list of nodes.
    by_place = not any(str(end) in sketch.variables for pair in pairs for end in pair)
    for pair in pairs:
        x, y = (names[end] if by_place and isinstance(end, int) else str(end) for end in pair)
        if strangers := {x, y} - sketch.variables.keys():
            sketch.fail(f"a link ends at {min(strangers)!r}, which is not among the nodes")
        sketch.join(x, y, sketch.directed)


JSON = Format("json", "JSON", read, re.compile(r'\s*\{\s*["}]').match, (".json",))
