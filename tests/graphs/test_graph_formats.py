import io
import json

import networkx as nx
import pytest

import ciaxioms as ci
from ciaxioms.graphs.graph import Graph
from ciaxioms.rendering.graph_files import write_graph
from tests.helpers import FAULTS

PATH = nx.path_graph("abc")


def edges_of(graph):
    return {frozenset(edge) for edge in graph.edges}


def saved_by_networkx(writer):
    content = io.BytesIO()
    writer(PATH, content)
    return content.getvalue()


UNDIRECTED = {
    "weights.txt": "a b 0.5\nb c -2e-3\n",
    "whole-weights.txt": "a b 3\nb c 1\na c 0\n",
    "heading.txt": "from to\na b\nb c\n",
    "odd-heading.txt": "left right score\na b 3\nb c 1\n",
    "numbered-heading.csv": "Node1,Node2\na,b\nb,c\n",
    "r.csv": '"","from","to"\n"1","a","b"\n"2","b","c"\n',
    "semicolons.csv": "Source;Target;Weight\na;b;0,5\nb;c;1,5\n",
    "titled.csv": "Our links,,\nsource,target,weight\na,b,1\nb,c,2\nTotal,,3\n",
    "titled-matrix.csv": "Our links\n,a,b,c,\na,0,1,0,\nb,1,0,1,\nc,0,1,0,\n",
    "bare.csv": "a,b\nb,c\n",
    "matrix.csv": ",a,b,c\na,0,1,0\nb,1,0,1\nc,0,1,0\n",
    "matrix-top.txt": "a b c\n0 1 0\n1 0 1\n0 1 0\n",
    "matrix-side.txt": "a 0 1 0\nb 1 0 1\nc 0 1 0\n",
    "matrix-shuffled.tsv": "\tc\ta\tb\na\t0\t1\t.4\nb\t.2\t.4\t1\nc\t1\t0\t.2\n",
    "dashes.txt": "a -- b -- c\n",
    "model.txt": "a -- b, b -- c\n",
    "lists.txt": "a\nb — a, c  # both\n",
    "spaced.txt": "a - b\nb - c\n",
    "hyphens.txt": "a-b\nb-c\n",
    "hyphens-in-a-row.txt": "a-b b-c\n",
    "g.sif": "a pp b\nb pd c\n",
    "sif.txt": "a\tpp\tb\nb\tpp\tc\n",
    "g.tgf": "1 a\n2 b\n3 c\n#\n1 2 first\n2 3\n",
    "tgf.txt": "1 a\n2 b\n3 c\n#\n1 2\n2 3\n",
    "g.dot": '/* x */ strict graph "G" { rankdir=LR; node [shape=box]; a; b:n -- {a c} [w=1] }',
    "drawn.gv": "digraph { edge [dir=none]\n a -> b -> c; a -> c [style=invis] }",
    "links.json": json.dumps(nx.node_link_data(PATH, edges="links")),
    "g.edgelist": saved_by_networkx(nx.write_edgelist),
    "g.gexf": saved_by_networkx(nx.write_gexf),
    "g.net": saved_by_networkx(nx.write_pajek),
    "graphml.txt": saved_by_networkx(nx.write_graphml),
    "gml.txt": saved_by_networkx(nx.write_gml),
}
DIRECTED = {
    "arrows.txt": "a -> b\nb <- c\n",
    "unicode.txt": "a → b ← c\n",
    "sides.txt": "a\nb\na, c->b\n",
    "family.csv": "parent,child\na,b\nc,b\n",
    "gephi.csv": "Source,Target,Type\na,b,Directed\nc,b,Directed\n",
    "matrix.txt": "a b c\na 0 1 0\nb 0 0 0\nc 0 1 0\n",
    "g.dot": "digraph { a -> b; b -> c [dir=back] }",
    "dagitty.txt": 'dag {\nbb="0,0,1,1"\na [exposure,pos="-1.2,0.4"]\na -> b\nb <- c\n}\n',
    "tetrad.txt": "Graph Nodes:\na;b;c\n\nGraph Edges:\n1. a --> b\n2. c --> b\n",
}


@pytest.mark.parametrize("name", UNDIRECTED)
def test_a_path_in_each_undirected_format(write, name):
    graph = ci.read_graph(write(name, UNDIRECTED[name]))
    assert (graph.is_directed(), list(graph), edges_of(graph)) == (False, [*"abc"], edges_of(PATH))


@pytest.mark.parametrize("name", DIRECTED)
def test_a_collider_in_each_directed_format(write, name):
    graph = ci.read_graph(write(name, DIRECTED[name]))
    assert (list(graph), set(graph.edges)) == ([*"abc"], {("a", "b"), ("c", "b")})


@pytest.mark.parametrize(
    ("name", "path"),
    [
        ("weighted.txt", "abcd"),
        ("edges_header.tsv", "abc"),
        ("matrix.txt", "abc"),
        ("igraph.graphml", ["rain", "wet"]),
        ("igraph.gml", "ab"),
        ("dup.gml", "ab"),
    ],
)
def test_files_that_were_misread(cli, name, path):
    learned = cli("learn", "--graph", FAULTS / name, "--json").json
    assert learned["variables"] == list(path)
    assert learned["edges"] == list(map(list, nx.path_graph(path).edges))


@pytest.mark.parametrize(
    ("text", "edges"),
    [
        ("0 1 2\n3 1\n", ["01", "02", "31"]),
        ("0 1 2\n1 0 2\n2 0 1\n", ["01", "02", "12"]),
        ("1 2 5\n1 3 7\n", ["12", "13"]),
        ("1 2 0.5\n", ["12"]),
        ("0 1 0\n1 0 1\n0 1 0\n", ["01", "12"]),
        ("IL-6 TNF-a\n", [("IL-6", "TNF-a")]),
        ("from to\nto via\n", [("from", "to"), ("to", "via")]),
        ("a\n1 a\n2.5 a 1\n", ["1a", ("2.5", "a"), ("2.5", "1")]),
    ],
)
def test_names_that_look_like_something_else(write, text, edges):
    assert edges_of(ci.read_graph(write("g.txt", text))) == set(map(frozenset, edges))


@pytest.mark.parametrize("extension", ["adj", "dot", "csv", "json", "graphml", "printed"])
@pytest.mark.parametrize(
    "names",
    [
        ["a", "b", "c", "alone"],
        ["3", "0", "1", "0.5"],
        ["source", "target", "x-y", "pp"],
        ["=1+1", "'+a", 'b "c" \\N, d;', "é &amp; <i> -> #"],
    ],
)
def test_whatever_we_write_we_read_back(tmp_path, extension, names):
    graph = nx.path_graph(names[:3])
    graph.add_node(names[3])
    result, path = ci.learn(graph), tmp_path / f"g.{extension}"
    path.write_text(str(result)) if extension == "printed" else result.save(path)
    read = ci.read_graph(path)
    assert (list(read), edges_of(read)) == (names, edges_of(graph))


def test_lone_names_with_hyphens_read_back(tmp_path):
    write_graph(Graph(["a-b", "b-c"]), tmp_path / "g.adj")
    assert list(ci.read_graph(tmp_path / "g.adj")) == ["a-b", "b-c"]


def test_cyrillic_is_not_taken_for_korean_and_a_flag_settles_it(cli, write):
    content = (FAULTS / "cp1251.adj").read_bytes()
    expected = content.decode("cp1251").splitlines()[1].split()
    assert list(ci.read_graph(FAULTS / "cp1251.adj"))[:5] == expected
    for arguments in (
        ["learn", "--graph", write("g.adj", "αλφα b\n".encode("cp1253"))],
        ["sample", "--graph", "g.adj", "--rows", 1],
        ["check", write("f.txt", "not αλφα _||_ b\n".encode("cp1253"))],
    ):
        finished = cli(*arguments, "--encoding", "cp1253")
        assert ("αλφα" in finished.out, finished.err) == (True, "")


def test_a_control_character_gives_a_valid_file_or_a_refusal(cli, write, tmp_path):
    from xml.etree import ElementTree

    write("g.adj", '"a\\u0001" b\n')
    refused = cli("learn", "--graph", "g.adj", "--out", "g.graphml")
    assert (refused.status, refused.out) == (2, "")
    assert cli("learn", "--graph", "g.adj", "--out", "g.svg").status == 0
    assert "a␁" in ElementTree.parse(tmp_path / "g.svg").getroot().itertext()
