import gzip

import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st

import ciaxioms as ci
from ciaxioms.graphs.random_graphs import TOPOLOGIES
from ciaxioms.oracles.graph_oracle import GraphOracle
from ciaxioms.statements import all_triplets
from tests.helpers import graphs, separated

CLEAN = '# a comment\nGröße b "M. Work"  # another\nb c\nalone\n'


@given(graphs(largest=6), st.randoms(use_true_random=False))
def test_the_oracle_is_vertex_separation(graph, generator):
    oracle, triplets = GraphOracle(graph), list(all_triplets(len(graph)))
    triplets.sort(key=lambda triplet: (triplet.x, triplet.mask, generator.random()))
    for triplet in triplets:
        assert oracle.test(triplet).independent == separated(graph, triplet)


@pytest.mark.parametrize(
    ("size", "degree", "edges"), [(2, 8, 1), (5, 1, 2), (12, 4, 24), (6, 8, 15), (100, 0.58, 29)]
)
def test_the_papers_networks_have_the_stated_edge_count(size, degree, edges):
    assert ci.random_network(size, degree).number_of_edges() == edges


@pytest.mark.parametrize("topology", TOPOLOGIES)
@pytest.mark.parametrize("size", [1, 2, 3, 16])
def test_a_seed_fixes_the_network(topology, size):
    first, same, other = (ci.random_network(size, 4, seed, topology) for seed in (1, 1, 2))
    assert list(first) == list(range(size))
    assert first.edges == same.edges
    assert size < 16 or first.edges != other.edges


def test_topologies_have_their_shapes():
    assert nx.is_tree(ci.random_network(20, topology="tree"))
    assert nx.is_isomorphic(ci.random_network(12, topology="grid"), nx.grid_2d_graph(3, 4))


@pytest.mark.parametrize(
    "content",
    [
        CLEAN,
        CLEAN.encode("utf-8-sig"),
        CLEAN.encode("utf-16"),
        CLEAN.encode("utf-16-be"),
        CLEAN.encode("cp1252"),
        gzip.compress(CLEAN.encode(), mtime=0),
        CLEAN.replace("\n", "\r\n"),
        CLEAN.replace("\n", "\r"),
        CLEAN.replace("b c", " b\u00a0\tc \n"),
        CLEAN.replace("ö", "o\u0308"),
        CLEAN.replace('"M. Work"', "“M. Work”"),
    ],
)
def test_an_adjacency_list_reads_the_same_however_it_was_saved(write, content):
    graph = ci.read_graph(write("graph.adj", content))
    assert list(graph) == ["Größe", "b", "M. Work", "c", "alone"]
    assert list(graph.edges) == [("Größe", "b"), ("Größe", "M. Work"), ("b", "c")]


@pytest.mark.parametrize("suffix", ["graphml", "gml"])
def test_other_formats_go_by_extension(tmp_path, suffix):
    graph = nx.Graph([("z", "a b"), ("a b", "m")])
    getattr(nx, f"write_{suffix}")(graph, tmp_path / f"g.{suffix}")
    read = ci.read_graph(tmp_path / f"g.{suffix}")
    assert (list(read), list(read.edges)) == (list(graph), list(graph.edges))


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("g.adj", "a b\nc c\n", "g.adj:2: 'c' is listed as its own neighbour"),
        ("g.adj", "a b\n\nb, c\n", "g.adj:3: unexpected 'b,'"),
        ("g.adj", "a -- b\nb c\n", "g.adj:2: unexpected 'c'"),
        ("g.adj", "a -- b\nb -> c\n", "the graph is directed"),
        ("g.adj", "a <-> b\n", "the graph is directed"),
        ("g.txt", "a b 0.5\nb c .7\nc d x\n", "g.txt:3: the third cell of an edge is its weight"),
        ("g.dot", "graph {\na -- b\nb -- }", "g.dot:3: not valid DOT"),
        ("g.dot", "graph {" + "{" * 10_000, "nested at most"),
        ("g.csv", "a,b,c,d\n1,0,1,1\n0,0,1,1\n", "a table of data is no graph"),
        ("g.json", "{}", "a graph in JSON needs"),
        ("g.svg", "<?xml?><svg/>", "an SVG picture"),
        ("g.adj", 'a "b\n', "g.adj:1: a quotation mark is not closed"),
        ("g.adj", "# nothing\n", "g.adj: the graph has no variables"),
        ("g.adj", b"\x89PNG\r\n\x1a\n\0\0abcdefgh", "a PNG picture"),
        ("g.graphml", "<graphml>\n<oops", "line 2"),
        ("g.gml", "graph [ directed 1 node [ id 0 ] ]", "directed"),
    ],
)
def test_a_malformed_graph_gets_file_line_and_cause(cli, write, name, content, message):
    finished = cli("learn", "--graph", write(name, content))
    assert (finished.status, finished.out) == (2, "")
    assert message in finished.err


def test_learn_from_the_command_line(cli, write):
    path = write("ring.adj", "a b d\nc b d\n")
    learned = cli("learn", "--graph", path, "--algorithm", "gsimn-fch", "--cross-check", "--json")
    assert learned.json["variables"] == ["a", "b", "d", "c"]
    assert learned.json["edges"] == [["a", "b"], ["a", "d"], ["b", "c"], ["d", "c"]]
    longer = write("five.adj", "a b e\nc b d\nd e\n")
    assert "inferred by d-triangle from" in cli("learn", "--graph", longer, "--trace").out
    assert cli("learn", "--graph", "missing.adj").status == 2
