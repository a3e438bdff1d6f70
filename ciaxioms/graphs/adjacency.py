"""One kind of link as a list of bit masks: each variable's neighbours, or its parents."""

from collections.abc import Iterator, Sequence

from ciaxioms.statements import mask_of, members

Adjacency = list[int]
Edge = tuple[int, int]


def edges(graph: Adjacency) -> Iterator[Edge]:
    for v, neighbours in enumerate(graph):
        for u in members(neighbours & (1 << v) - 1):
            yield u, v


def join(graph: Adjacency, u: int, v: int) -> None:
    graph[u] |= 1 << v
    graph[v] |= 1 << u


def cut(graph: Adjacency, u: int, v: int) -> None:
    graph[u] &= ~(1 << v)
    graph[v] &= ~(1 << u)


def neighbourhood(graph: Sequence[int], variables: int) -> int:
    around = 0
    while variables:
        variable = variables.bit_length() - 1
        variables ^= 1 << variable
        around |= graph[variable]
    return around


def reachable(graph: Sequence[int], sources: int, through: int) -> int:
    """The sources, and all that paths within ``through`` reach from them."""
    reached = frontier = sources
    while frontier:
        frontier = neighbourhood(graph, frontier) & through & ~reached
        reached |= frontier
    return reached


def shortest_path(graph: Adjacency, sources: int, targets: int, through: int) -> list[int]:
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


def reversed_arrows(parents: Adjacency) -> Adjacency:
    """Each variable's children from its parents, or the other way round."""
    children = [0] * len(parents)
    for child, mask in enumerate(parents):
        for parent in members(mask):
            children[parent] |= 1 << child
    return children


def parents_first(parents: Adjacency) -> list[int]:
    """The variables in an order in which every arrow points forwards; fewer if there is a cycle."""
    order: list[int] = []
    done = 0
    while ready := [v for v, mask in enumerate(parents) if not (done >> v & 1 or mask & ~done)]:
        order += ready
        done |= mask_of(ready)
    return order
