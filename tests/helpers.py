"""Cases, generators and reference answers that several test modules share."""

import json
from itertools import combinations
from pathlib import Path

import networkx as nx
import pytest
from hypothesis import strategies as st

from ciaxioms import Fact, Statement, Triplet
from ciaxioms.learning.grow_shrink import GrowShrink
from ciaxioms.learning.learners import LEARNERS
from ciaxioms.learning.pc import PC
from ciaxioms.semantics.classes.axiom_lists import ClauseModels
from ciaxioms.semantics.registry import named_classes
from ciaxioms.statements import all_triplets

ROOT = Path(__file__).parent.parent
FAULTS = ROOT / "tests" / "faults"
SHARED_DATA = ROOT.parent / "shared" / "data"
needs_shared_data = pytest.mark.skipif(
    not SHARED_DATA.is_dir(), reason="needs the public data sets"
)


def cases(name):
    return json.loads((ROOT / "tests" / "cases" / f"{name}.json").read_text())


def graph_of(size, edges):
    graph = nx.empty_graph(size)
    graph.add_edges_from(edges)
    return graph


def separated(graph, triplet):
    """Vertex separation by networkx, which shares nothing with our oracle."""
    return not nx.has_path(nx.restricted_view(graph, triplet.given, []), triplet.x, triplet.y)


def ind(x, y, *given):
    return Fact(Triplet.of(x, y, given), True)


def dep(x, y, *given):
    return Fact(Triplet.of(x, y, given), False)


def names(size):
    return [chr(ord("A") + variable) for variable in range(size)]


@st.composite
def graphs(draw, smallest=2, largest=8):
    size = draw(st.integers(smallest, largest))
    pairs = st.sampled_from(list(combinations(range(size), 2)))
    return graph_of(size, draw(st.lists(pairs, max_size=2 * size)))


@st.composite
def true_facts(draw, smallest=3, largest=8):
    """A graph, and some facts read off it."""
    graph = draw(graphs(smallest, largest))
    triplets = st.sampled_from(list(all_triplets(len(graph))))
    chosen = draw(st.lists(triplets, min_size=2, max_size=14))
    return graph, [Fact(triplet, separated(graph, triplet)) for triplet in chosen]


@st.composite
def any_facts(draw, smallest=3, largest=8):
    """A size, and facts that need not be consistent."""
    size = draw(st.integers(smallest, largest))
    facts = st.builds(Fact, st.sampled_from(list(all_triplets(size))), st.booleans())
    return size, draw(st.lists(facts, min_size=2, max_size=10))


@st.composite
def statements(draw, size):
    """Mostly elementary, sometimes with a set on either side."""
    variables = draw(st.permutations(names(size)))
    places = ["left", "right", *(draw(st.sampled_from(_PLACES)) for _ in range(size - 2))]
    left, right, given = (
        [name for name, place in zip(variables, places, strict=True) if place == wanted]
        for wanted in ("left", "right", "given")
    )
    return Statement(left, right, given, draw(st.sampled_from([True, True, False])))


_PLACES = ["out"] * 5 + ["given"] * 5 + ["left", "right"]


@st.composite
def problems(draw, largest):
    """A size, some facts and a query."""
    size = draw(st.integers(3, largest))
    return size, draw(st.lists(statements(size), min_size=1, max_size=6)), draw(statements(size))


SYSTEMS = [name for name, kind in named_classes().items() if issubclass(kind, ClauseModels)]
SYSTEMS.sort(key=lambda name: name != "pearl")
ALGORITHMS = list(LEARNERS)
GROW_SHRINK = [name for name in LEARNERS if LEARNERS[name].driver is GrowShrink]
DIRECTED = [name for name in LEARNERS if LEARNERS[name].driver is PC]
CLOSURES = [name for name in LEARNERS if LEARNERS[name].closes_under]
