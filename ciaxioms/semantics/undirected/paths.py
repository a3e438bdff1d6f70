"""Graphs as lists of neighbour masks."""

from collections.abc import Iterator

from ciaxioms.statements import members

Graph = list[int]
Edge = tuple[int, int]


def edges(graph: Graph) -> Iterator[Edge]:
    for v, neighbours in enumerate(graph):
        for u in members(neighbours & (1 << v) - 1):
            yield u, v


def join(graph: Graph, u: int, v: int) -> None:
    graph[u] |= 1 << v
    graph[v] |= 1 << u


def cut(graph: Graph, u: int, v: int) -> None:
    graph[u] &= ~(1 << v)
    graph[v] &= ~(1 << u)


def neighbourhood(graph: Graph, variables: int) -> int:
    around = 0
    while variables:
        variable = variables.bit_length() - 1
        variables ^= 1 << variable
        around |= graph[variable]
    return around


def reachable(graph: Graph, sources: int, through: int) -> int:
    """The sources, and all that paths within ``through`` reach from them."""
    reached = frontier = sources
    while frontier:
        frontier = neighbourhood(graph, frontier) & through & ~reached
        reached |= frontier
    return reached


def shortest_path(graph: Graph, sources: int, targets: int, through: int) -> list[int]:
    """The variables on a shortest path, from a target back to a source; empty if there is none."""
    layers, reached = [sources], sources
    while not layers[-1] & targets:
        layers.append(neighbourhood(graph, layers[-1]) & (through | targets) & ~reached)
        if not layers[-1]:
            return []
        reached |= layers[-1]
    path = [(layers.pop() & targets).bit_length() - 1]
    while layers:
        path.append((layers.pop() & graph[path[-1]]).bit_length() - 1)
    return path
