import io
import json
import re
from itertools import combinations

import networkx as nx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import ciaxioms as ci
from ciaxioms.graphs.graph import Graph
from ciaxioms.graphs.graph_sources import as_graph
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
    "r-arcs.txt": '     from to\n[1,] "a"  "b"\n[2,] "b"  "c"\n',
    "frame.txt": "  from to\n1    a  b\n2    b  c\n",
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
    "header.dot": "digraph /* a comment */ G { a\u00a0->\u00a0b; c -> b }",
    "labels.dot": 'digraph { x [label=<<b>a</b>>]; b [label="\\N"]; x -> b; c -> b }',
    "pydot.dot": "digraph { edge [dir=both, arrowtail=none, arrowhead=normal]; a -> b; c -> b }",
    "sets.dag": "dag { a b {a c} -> b }",
    "string.txt": '[1] "[a][b|a:c][c]"\n',
    "marks.csv": "a,b,c\n0,-1,0\n1,0,1\n0,-1,0\n",
    "pcalg.txt": "  a b c\na 0 2 0\nb 1 0 1\nc 0 2 0\n",
    "kinds.csv": "Node1,Interaction,Node2\na,-->,b\nc,-->,b\n",
    "lists.net": '*Network n\n*Vertices 3\n1 a\n2 "b" 0.1 0.2\n3 c\n*Arcslist\n1 2\n3 2\n*Edges\n',
    "matrix.paj": "*Vertices 3\n1 a\n2 b\n3 c\n*Matrix\n0 1 0\n0 0 0\n0 1 0\n"
    "*Partition p\n*Vertices 3\n1\n1\n2\n",
    "pgmpy.json": '{"nodes": ["a", "b", "c"], "arcs": [["a", "b"], ["c", "b"]]}',
    "d3.json": '{"directed": true, "nodes": [{"name": "a"}, {"name": "b"}, {"name": "c"}],'
    '"links": [{"source": 0, "target": 1}, {"source": 2, "target": 1}]}',
    "bootstrap.txt": "Graph Nodes:\na,b,c\n\nGraph Edges:\n1. a --> b dd nl\n"
    "2. c --> b [c --> b]:0.9;[no edge]:0.1;\n\nGraph Attributes:\nBIC: -12.5\n",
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


def links(path, **options):
    graph = as_graph(ci.read_graph(path, **options))
    return sorted(f"{x} {symbol} {y}" for x, symbol, y in graph.links())


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("saved_hyphens.adj", ["Q-1 -- Q-2", "Q-2 -- Q-3"]),
        ("typed_hub.adj", ["hub -- 1", "hub -- 2", "hub -- 3"]),
        ("typed_numbers.adj", ["1 -- 2", "1 -- 3", "1 -- 4", "1 -- 5"]),
        ("endpoints.txt", ["0 -> 2", "1 -> 2"]),
        ("model_string.txt", ["A -> C", "B -> C"]),
        ("tail.dot", ["a -> c", "b -> c"]),
        ("reopened.dot", ["a -> c", "b -> c"]),
        ("comments.net", ["a -- b", "b -- c"]),
        ("no_vertices.net", ["1 -> 3", "2 -> 3"]),
        ("arcs.csv", ["A -- C", "C -- B"]),
    ],
)
def test_other_tools_files(name, expected):
    assert links(FAULTS / name) == expected


@pytest.mark.parametrize(
    ("name", "text", "expected"),
    [
        ("g.txt", "[[ 0  0 -1]\n [ 0  0 -1]\n [ 1  1  0]]", ["0 -> 2", "1 -> 2"]),
        ("g.txt", "0 4\n5 0", ["0 -> 1", "0 <-> 1"]),
        ("g.dot", "digraph { Edge -> b }", ["Edge -> b"]),
        ("g.dag", "dag { Edge -> node <- graph }", ["Edge -> node", "graph -> node"]),
        ("g.dag", 'dag { "a-b" -> c }', ["a-b -> c"]),
        ("g.dot", "digraph { a -> b [dir=both, style=dashed] }", ["a <-> b"]),
        ("g.net", '*Vertices 3\n1 "a"\n2 "a"\n3 "b"\n*Arcs\n1 3\n2 3', ["1 -> 3", "2 -> 3"]),
        ("g.txt", "".join(f"v{k}\n" for k in range(20_000)) + "v1 -> v2", ["v1 -> v2"]),
    ],
    ids=lambda value: str(value)[:20],
)
def test_what_a_format_says_beyond_plain_edges(write, name, text, expected):
    assert links(write(name, text)) == expected


@pytest.mark.parametrize(
    ("name", "text", "then"),
    [
        ("g.csv", '"from","to"\n"a","c"\n"b","c"\n', ["a -> c", "b -> c"]),
        ("g.txt", "a c\nb c\n", ["a -> c", "b -> c"]),
        ("g.txt", "a b c\n0 0 0\n0 0 0\n1 1 0\n", ["a -> c", "b -> c"]),
        ("g.sif", "a pd c\nb pd c\n", ["a -> c", "b -> c"]),
        ("g.tgf", "1 a\n2 b\n#\n1 2\n", ["a -> b"]),
        ("g.txt", "Q-1\nQ-2\n", ["Q -- 1", "Q -- 2"]),
        ("g.txt", "a-b\nb-c\n", []),
        ("g.txt", "1 2 7\n3 4 9\n", ["1 -- 2", "3 -- 4"]),
    ],
)
def test_a_guess_is_announced_with_the_flag_that_overrules_it(cli, write, name, text, then):
    path = write(name, text)
    (other,) = re.findall(r"pass --graph-format (\S+)", cli("implied", "--graph", path).err)
    assert links(path) != then == links(path, graph_format=other)
    assert cli("implied", "--graph", path, "--graph-format", other).err == ""


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("g.txt", (FAULTS / "regression.txt").read_text(), "lavaan"),
        ("g.dag", (FAULTS / "hyphen.dag").read_text(), 'write "blood-pressure" in quotes'),
        ("g.dot", "digraph { a -> blood-pressure }", "goes in double quotes"),
        ("g.dot", "digraph { a -> 2b }", "badly delimited"),
        ("g.dot", "graph { a -- b } graph { c -- d }", "goes on after its graph"),
        ("g.txt", "graph TD\n  A --> B\n", "Mermaid"),
        ("g.txt", "\\node (a) {A};\n\\draw[->] (a) -- (b);\n", "TikZ"),
        ("g.txt", 'g <- dagitty("dag { a -> b }")\n', "a program in R"),
        ("g.txt", "MARKOV\n2\n2 2\n1\n2 0 1\n", "UAI"),
        ("g.txt", "# a\nb\nc\n# b\nd\n", "LGL"),
        ("g.txt", "[('a', 'c'), ('c', 'd')]", "as Python prints it"),
        ("g.txt", "a 1\nc {}\nc 0\n", "multiline list"),
        ("g.txt", "A _||_ B\n", "a list of facts"),
        ("g.net", "net\n{\n}\nnode A {}", "Hugin"),
        ("g.txt", "4 3\n0 1\n1 2\n2 3\n", "g.txt:1: this line looks like counts"),
        ("g.txt", "rain causes wet\nwet causes slip\n", "names the kind of edge"),
        ("g.txt", "1.5 2.5 0.1 7\n0.5 3.5 0.2 8\n", "g.txt:1: this line fits no format"),
        ("g.txt", "a b\nSee the notes (below).\n", "g.txt:2: unexpected '(below).'"),
        ("g.txt", "0 2 2\n1 0 0\n2 0 0\n", "--graph-format causal-learn or --graph-format pcalg"),
        ("g.txt", "Graph Nodes:\na;b\nGraph Edges:\n1. a --> c\n", "g.txt:4: 'c' is not among"),
        ("g.txt", "[a][b|c]", "the parent 'c' has no brackets"),
        ("g.net", "*Vertices 2\n*Arcs\n1 3\n", "g.net:3: '3' is not the number of a vertex"),
        ("g.gml", "digraph { a -> b }", "pass --graph-format dot"),
        ("g.adj", "# ciaxioms graph, format 9: adjacency\na b\n", "needs a newer ciaxioms"),
    ],
)
def test_what_fits_no_format_is_refused_by_name_or_line(cli, write, name, text, message):
    finished = cli("implied", "--graph", write(name, text))
    assert (finished.status, finished.out) == (2, "")
    assert message in finished.err


AWKWARD = [
    *("# of visits", "\\N", "<html>", "Q-1", "a -> b", "1", "0.5", "Edge", "source", "total", ""),
    *(" x ", "a\u00a0b", "o\u0308", "'=1", '"q"', "“q”", "a\nb", "\r", "&#1;", "sep=,", "hidden:"),
]
NAMES = st.sampled_from(AWKWARD) | st.text(
    st.characters(exclude_categories=["Cs", "Cc", "Cn"]), max_size=4
)


@pytest.mark.parametrize("extension", ["adj", "txt", "dot", "csv", "json", "graphml", "printed"])
@settings(max_examples=30)
@given(
    names=st.lists(NAMES, min_size=5, max_size=5, unique=True),
    pairs=st.lists(st.sampled_from(list(combinations(range(5), 2))), max_size=5),
    directed=st.booleans(),
)
def test_any_name_survives_every_format(tmp_path_factory, extension, names, pairs, directed):
    graph = nx.empty_graph(names, nx.DiGraph if directed else nx.Graph)
    graph.add_edges_from((names[x], names[y]) for x, y in pairs)
    result = ci.learn(graph, "pc" if directed else "gsimn")
    path = tmp_path_factory.getbasetemp() / f"names.{extension}"
    path.write_bytes(str(result).encode()) if extension == "printed" else result.save(path)
    read = ci.read_graph(path)
    assert (set(read), read.is_directed()) == (set(names), directed)
    assert read.edges == result.drawn.edges
