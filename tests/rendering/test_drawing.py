from itertools import combinations

import networkx as nx
import numpy as np
import pytest
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.patches import FancyBboxPatch, PathPatch, Polygon

import ciaxioms as ci


def parts(picture, kind):
    return [each for each in picture.figure.axes[0].get_children() if type(each) is kind]


def graphs():
    alarm = ci.BayesianNetwork("alarm")
    yield from (alarm.dag, alarm.moral_graph, nx.complete_graph(7), ci.random_network(70, 3))
    yield from (ci.random_network(20, degree, 1) for degree in (1, 4))


@pytest.mark.parametrize("graph", list(graphs()), ids=str)
def test_no_edge_passes_under_a_variable_and_every_name_fits_its_box(graph):
    picture = ci.draw(graph)
    boxes, edges = parts(picture, FancyBboxPatch), parts(picture, PathPatch)
    assert (len(boxes), len(edges)) == (len(graph), graph.number_of_edges())
    extents = [box.get_bbox() for box in boxes]
    assert not any(a.overlaps(b) for a, b in combinations(extents, 2))
    for edge in edges:
        points = np.vstack(
            [curve(np.linspace(0, 1, 30)) for curve, _ in edge.get_path().iter_bezier()]
        )
        assert not any(box.padded(-0.02).count_contains(points) for box in extents)
    renderer = FigureCanvasAgg(picture.figure).get_renderer()
    for box, text in zip(boxes, picture.figure.axes[0].texts, strict=True):
        assert text.get_window_extent(renderer).width < box.get_window_extent(renderer).width


def test_an_equivalence_class_has_heads_only_where_the_direction_is_known(tmp_path):
    picture = ci.draw(ci.learn(nx.DiGraph(["ac", "bc", "de"]), "pc"), out=tmp_path / "g.png")
    assert (len(parts(picture, PathPatch)), len(parts(picture, Polygon))) == (3, 2)
    assert (tmp_path / "g.png").read_bytes().startswith(b"\x89PNG")


@pytest.mark.parametrize(
    "graph", [nx.Graph(), nx.empty_graph(1), nx.DiGraph(["ab", "bc", "ca", "aa"])]
)
def test_any_graph_can_be_drawn(graph):
    assert "<svg" in ci.draw(graph)._repr_svg_()


@pytest.mark.parametrize(("query", "heads"), [("a _||_ c | b", 3), ("a _||_ c", 2)])
def test_of_two_edges_between_one_pair_only_the_open_one_is_marked(write, query, heads):
    picture = ci.draw(write("graph.txt", "a -> b -> c\nb <-> c"), query)
    assert sum(each.get_linewidth() > 2 for each in parts(picture, PathPatch)) == 2
    assert sum(each.get_linewidth() > 2 for each in parts(picture, Polygon)) == heads
