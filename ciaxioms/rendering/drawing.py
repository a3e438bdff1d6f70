"""Draw a network so that its names can be read."""

from math import sqrt
from typing import Any

import networkx as nx
import numpy as np
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure
from numpy.typing import NDArray

from ciaxioms.escaping import visible
from ciaxioms.rendering.figures import COLOURS, style
from ciaxioms.rendering.graphs import require_drawable

# Lengths are in inches.
_PER_CHARACTER, _BOX_HEIGHT, _GAP, _LARGEST_SIDE = 0.078, 0.26, 0.16, 40
_LONGEST_NAME = 32


def draw_graph(graph: "nx.Graph[Any]") -> Figure:
    require_drawable(len(graph))
    labels = {node: _shortened(visible(str(node))) for node in graph}
    places, width, height = _arrange(graph, labels)
    shrink = min(1, _LARGEST_SIDE / max(width, height))
    with style():
        figure = Figure(figsize=(width * shrink, height * shrink))
        figure.set_layout_engine("none")
        axes = figure.add_axes((0, 0, 1, 1), xlim=(0, width), ylim=(height, 0))
        axes.set_axis_off()
        lines = [(places[x], places[y]) for x, y in graph.edges]
        axes.add_collection(LineCollection(lines, colors="#707070", linewidths=1.1 * shrink))
        box = {"boxstyle": "round,pad=0.35", "facecolor": "#eaf3fa", "edgecolor": COLOURS[0]}
        for node, (x, y) in places.items():
            axes.text(x, y, labels[node], ha="center", va="center", size=9 * shrink, bbox=box)
    return figure


def _shortened(name: str) -> str:
    return name if len(name) <= _LONGEST_NAME else f"{name[:20]}…{name[-11:]}"


def _arrange(graph: "nx.Graph[Any]", labels: dict[Any, str]) -> tuple[dict[Any, Any], float, float]:
    """Lay each component out alone, then set them in rows, the largest first."""
    order = {node: index for index, node in enumerate(graph)}
    parts = []
    for component in sorted(nx.connected_components(graph), key=len, reverse=True):
        nodes = sorted(component, key=order.__getitem__)
        boxes = np.array(
            [(len(labels[node]) * _PER_CHARACTER + 0.15, _BOX_HEIGHT) for node in nodes]
        )
        points = _component_layout(graph, nodes, boxes + _GAP)
        points -= (points - boxes / 2).min(axis=0)
        parts.append((nodes, points, (points + boxes / 2).max(axis=0) + 2 * _GAP))
    row_width = max([5.0, sqrt(sum(size.prod() for *_, size in parts)), *(p[2][0] for p in parts)])
    places: dict[Any, Any] = {}
    left, top, bottom, right = 0.0, 0.0, 0.1, 0.1
    for nodes, points, (width, height) in parts:
        if left + width > row_width:
            left, top = 0.0, bottom
        places.update(zip(nodes, points + np.array([left + _GAP, top + _GAP]), strict=True))
        left, bottom, right = left + width, max(bottom, top + height), max(right, left + width)
    return places, right, bottom


def _component_layout(
    graph: "nx.Graph[Any]", nodes: list[Any], boxes: NDArray[Any]
) -> NDArray[Any]:
    if len(nodes) == 1:
        return np.zeros((1, 2))
    part: nx.Graph[Any] = nx.empty_graph(nodes)
    part.add_edges_from(graph.edges(nodes))
    layout = nx.kamada_kawai_layout(part) if len(nodes) <= 300 else nx.spring_layout(part, seed=0)
    points = np.array([layout[node] for node in nodes])
    usual_edge = np.median([np.linalg.norm(layout[x] - layout[y]) for x, y in part.edges])
    points *= np.array([max(1.3 * boxes[:, 0].mean(), 0.9), 0.9]) / usual_edge
    # Push overlapping boxes apart, up and down, where they are thinnest.
    needed = (boxes[:, None] + boxes[None]) / 2
    tie_break = np.sign(np.subtract.outer(np.arange(len(nodes)), np.arange(len(nodes)))) * 1e-9
    for _ in range(200):
        offsets = points[:, None] - points[None]
        overlap = (needed - np.abs(offsets)).clip(0)
        push = np.sign(offsets[..., 1] + tie_break) * overlap[..., 1] * (overlap[..., 0] > 0)
        if np.abs(push).max() < 0.01:
            break
        points[:, 1] += push.sum(axis=1) / 3
    return points
