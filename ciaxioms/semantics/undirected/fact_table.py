"""Facts laid out so that one pass over a graph checks all of them.

Each fact has a bit. For each variable, an integer holds the facts that it is on the left of,
another those it is on the right of, and a third those that paths may pass through it in.
Searching from every fact's left side at once is then a flood of bits along the edges.
"""

from functools import lru_cache

from ciaxioms.graphs.adjacency import Adjacency
from ciaxioms.statements import SetFact, members


class FactTable:
    def __init__(self, size: int) -> None:
        self.size = size
        self.facts: list[SetFact] = []
        self.left, self.right, self.open = [0] * size, [0] * size, [0] * size
        self.independent = 0

    def extended(self, facts: list[SetFact]) -> "FactTable":
        """A copy with more facts."""
        table = FactTable(self.size)
        table.facts, table.independent = self.facts + facts, self.independent
        table.left, table.right = self.left[:], self.right[:]
        first = len(self.facts)
        added = ((1 << len(facts)) - 1) << first
        table.open = [bits | added for bits in self.open]
        for index, fact in enumerate(facts, start=first):
            bit = 1 << index
            table.independent |= bit * fact.independent
            for column, part in zip((table.left, table.right, table.open), fact[:3], strict=True):
                for variable in members(part):
                    column[variable] ^= bit
        return table

    def flood(self, graph: Adjacency, seeds: list[int]) -> list[int]:
        """For each variable, the facts in which it is reached from their seeds."""
        reached, passable = seeds[:], self.open
        order = _breadth_first(graph)
        changed, waiting = True, [True] * self.size
        # Inwards, then outwards: on a tree, two sweeps carry every bit everywhere.
        while changed:
            changed = False
            order.reverse()
            for u, neighbours in order:
                if waiting[u]:
                    waiting[u], bits = False, reached[u]
                    for v in neighbours:
                        if (more := bits & passable[v] | reached[v]) != reached[v]:
                            reached[v] = more
                            changed = waiting[v] = True
        return reached

    def broken(self, from_left: list[int]) -> int:
        """The facts that are false in a graph, given its flood from the left sides."""
        joined = 0
        for reached, right in zip(from_left, self.right, strict=True):
            joined |= reached & right
        every_fact = (1 << len(self.facts)) - 1
        dependent = every_fact & ~self.independent
        return joined & self.independent | dependent & ~joined

    def fits(self, graph: Adjacency) -> bool:
        return not self.broken(self.flood(graph, self.left))


def _breadth_first(graph: Adjacency) -> list[tuple[int, tuple[int, ...]]]:
    """The variables that have edges, each with its neighbours."""
    order: list[tuple[int, tuple[int, ...]]] = []
    seen = [False] * len(graph)
    for root, around in enumerate(graph):
        if around and not seen[root]:
            seen[root], queue = True, [root]
            for u in queue:
                order.append((u, neighbours := _listed(graph[u])))
                for v in neighbours:
                    if not seen[v]:
                        seen[v] = True
                        queue.append(v)
    return order


@lru_cache(maxsize=4096)
def _listed(neighbours: int) -> tuple[int, ...]:
    return tuple(members(neighbours))
