import ast
import subprocess
import sys

import networkx as nx

from tests.helpers import ROOT

#: A part may import only those before it.
LAYERS = [
    *("errors", "files", "escaping", "extras", "deadline", "garbage", "compiled", "statements"),
    *("proofs", "engines", "data", "oracles", "rendering", "reasoning", "learning"),
    *("teaching", "studies", "cli", "__main__"),
]


def imports():
    graph = nx.DiGraph()
    for path in (ROOT / "ciaxioms").rglob("*.py"):
        module = ".".join(path.relative_to(ROOT).with_suffix("").parts)
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.ImportFrom) and node.module.startswith("ciaxioms."):
                graph.add_edge(module, node.module)
    return graph


def test_imports_point_one_way():
    def layer(module):
        return LAYERS.index(module.split(".")[1])

    assert [edge for edge in imports().edges if layer(edge[0]) < layer(edge[1])] == []


def test_the_checkers_share_no_reasoning_with_what_they_check():
    graph = imports()
    used = nx.descendants(graph, "ciaxioms.proofs.checker")
    assert not [module for module in used if module.split(".")[1] in ("engines", "reasoning")]
    used = nx.descendants(graph, "ciaxioms.engines.saturation")
    assert used.isdisjoint(
        f"ciaxioms.engines.{name}" for name in ("asp", "variants", "axiom_files")
    )


def test_a_small_proof_loads_no_numerical_library():
    script = (
        "import sys, ciaxioms.cli; assert ciaxioms.KnowledgeBase('A _||_ B').prove('B _||_ A');"
        "assert not {'numpy', 'networkx', 'numba', 'sympy'} & sys.modules.keys()"
    )
    subprocess.run([sys.executable, "-c", script], check=True)
