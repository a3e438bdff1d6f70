"""d-separation on bit masks. A graph is a list with the mask of each variable's parents.

A path is *open* when none of its variables is given, except that each *collider*, where two arrows
meet head to head, must be given or have a given descendant. With no open path, two sets are
d-separated.
"""

from collections.abc import Hashable
from typing import Any

from ciaxioms.statements.elementary import mask_of, members

Dag = list[int]


def children_of(parents: Dag) -> Dag:
    children = [0] * len(parents)
    for child, mask in enumerate(parents):
        for parent in members(mask):
            children[parent] |= 1 << child
    return children


def connected_to(parents: Dag, children: Dag, sources: int, given: int) -> int:
    """The variables that an open path joins to the sources, by Shachter's Bayes ball.

    >>> collider = [0, 0, 0b011]
    >>> [connected_to(collider, children_of(collider), 1, given) >> 1 & 1 for given in (0, 0b100)]
    [0, 1]
    """
    risen = fallen = 0
    rising = falling = sources
    while rising or falling:
        risen, fallen = risen | rising, fallen | falling
        from_child = from_parent = 0
        while rising:
            variable = rising.bit_length() - 1
            rising ^= 1 << variable
            from_child |= parents[variable]
        while falling:
            variable = falling.bit_length() - 1
            falling ^= 1 << variable
            from_parent |= children[variable]
        rising = (from_child & ~given | from_parent & given) & ~risen
        falling = (from_child | from_parent) & ~given & ~fallen
    return fallen


def parents_first(parents: Dag) -> list[int]:
    """The variables in an order in which every arrow points forwards; fewer if there is a cycle."""
    order: list[int] = []
    done = 0
    while ready := [v for v, mask in enumerate(parents) if not (done >> v & 1 or mask & ~done)]:
        order += ready
        done |= mask_of(ready)
    return order


def link_symbol(graph: Any, x: Hashable, y: Hashable) -> str:
    """How to write the link between two neighbours in a networkx graph."""
    forward, back = graph.has_edge(x, y), graph.has_edge(y, x)
    return "--" if forward and back else "->" if forward else "<-"
