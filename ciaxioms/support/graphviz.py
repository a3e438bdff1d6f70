"""Run Graphviz in a process of its own, which a time limit or Ctrl-C can end.

Its code holds Python's lock, prints its errors, and can crash on a damaged file.
"""

import json
import subprocess
import sys
from contextlib import suppress
from tempfile import TemporaryFile
from typing import Any

from ciaxioms.support.deadline import check_deadline

_PROGRAM = """
import json, sys, pygraphviz
graph = pygraphviz.AGraph().from_string(sys.stdin.buffer.read().decode())
if sys.argv[1:]:
    json.dump(graph.draw(format="plain", prog=sys.argv[1]).decode(), sys.stdout)
else:
    about = lambda item, keys: {key: item.attr[key] for key in keys if item.attr[key]}
    node_keys, edge_keys = list(graph.node_attr), list(graph.edge_attr)
    nodes = [(node, about(node, node_keys)) for node in graph]
    edges = [(*edge, about(edge, edge_keys)) for edge in graph.edges_iter()]
    json.dump({"directed": graph.directed, "nodes": nodes, "edges": edges}, sys.stdout)
"""


class GraphvizError(Exception):
    """Graphviz's own words on what is wrong."""


def run_graphviz(dot: str, layout: str | None = None) -> Any:
    """The nodes and edges with their attributes; or with a ``layout``, its plain output."""
    command, pipe = [sys.executable, "-P", "-c", _PROGRAM, *filter(None, [layout])], subprocess.PIPE
    with TemporaryFile() as source:
        source.write(dot.encode())
        source.seek(0)
        with subprocess.Popen(command, stdin=source, stdout=pipe, stderr=pipe) as process:
            try:
                output, errors = _outcome(process)
            finally:
                process.kill()
    complaints = errors.decode(errors="replace").strip()
    if process.returncode or (not layout and "syntax" in complaints):
        raise GraphvizError(complaints.split("\n")[0] or "Graphviz crashed")
    return json.loads(output)


def _outcome(process: "subprocess.Popen[bytes]") -> tuple[bytes, bytes]:
    while True:
        with suppress(subprocess.TimeoutExpired):
            return process.communicate(timeout=min(check_deadline(), 0.05))
