"""Separation, for every kind of graph.

Two sets of variables are *separated* by a given set when no open path joins them. A variable inside
a path is a *collider* if both its links have an arrowhead at it:

    a -> c <- b      a <-> c <- b      c is a collider
    a -> c -> b      a -- c -- b       c is not

A path is *open* when each collider is given or has a given descendant, and no other variable on it
is given. With only plain edges this is vertex separation, with arrows d-separation, and with
two-headed edges too it is m-separation.

Descendants need no care if a variable may be visited twice: such a *walk* can go down to the given
descendant and come back. So one breadth-first search serves (Shachter's "Bayes ball", 1998).
"""

from typing import Any

from ciaxioms.graphs.adjacency import reachable
from ciaxioms.graphs.graph import Graph, Masks
from ciaxioms.statements import SetFact, Statement, members
from ciaxioms.support.deadline import check_deadline


class OpenWalks:
    """The open walks from some sources, followed only as far as the questions so far have needed.

    A walk may leave some variables ``by_tail``, that is, by a link with no arrowhead at them, and
    some ``by_head``. ``colliders`` are the variables at which two arrowheads may meet.

    >>> collider = Masks.of_parents([0, 0, 0b011])
    >>> [OpenWalks(collider, 0b001, given).reach(1) for given in (0, 0b100)]
    [False, True]
    """

    __slots__ = ("_colliders", "_given", "_graph", "by_head", "by_tail", "newest")

    def __init__(self, graph: Masks, sources: int, given: int, colliders: int = 0) -> None:
        self._graph, self._given, self._colliders = graph, given, colliders | given
        self.by_tail = self.by_head = sources
        #: What the last step added to each of those two.
        self.newest = sources, sources

    def restart(self, sources: int, given: int) -> None:
        """Quicker than making a new one."""
        self.by_tail = self.by_head = sources
        self.newest, self._given, self._colliders = (sources, sources), given, given

    def reach(self, target: int) -> bool:
        """Whether one of them gets to this variable, which is not given."""
        neighbours, parents, children, spouses = self._graph
        if parents is children:  # one list of zeros: with no arrowhead, a flood is twice as quick
            reached, (waiting, _), goal, given = (
                self.by_tail,
                self.newest,
                neighbours[target],
                self._given,
            )
            while waiting and not reached & goal:
                variable = waiting.bit_length() - 1
                fresh = neighbours[variable] & ~(reached | given)
                reached |= fresh
                waiting ^= fresh | 1 << variable
            self.by_tail, self.newest = reached, (waiting, 0)
            return reached & goal != 0
        tails, heads = neighbours[target] | parents[target], children[target] | spouses[target]
        while not (self.by_tail & tails or self.by_head & heads):
            if not self.step():
                return False
        return True

    def step(self) -> bool:
        """Make each walk one link longer. False if they have all ended."""
        (neighbours, parents, children, spouses), (tails, heads) = self._graph, self.newest
        at_a_tail = at_a_head = 0
        while tails:
            variable = tails.bit_length() - 1
            tails ^= 1 << variable
            at_a_tail |= neighbours[variable]
            at_a_head |= children[variable]
        while heads:
            variable = heads.bit_length() - 1
            heads ^= 1 << variable
            at_a_tail |= parents[variable]
            at_a_head |= spouses[variable]
        tails = (at_a_tail | at_a_head) & ~(self._given | self.by_tail)
        heads = (at_a_tail & ~self._given | at_a_head & self._colliders) & ~self.by_head
        self.by_tail |= tails
        self.by_head |= heads
        self.newest = tails, heads
        return bool(tails or heads)


def separated(graph: Masks, fact: SetFact) -> bool:
    """Whether no open path joins the two sides, whatever the fact claims."""
    walks, right = OpenWalks(graph, fact.left, fact.given), fact.right
    if right & right - 1:
        return not any(map(walks.reach, members(right)))
    return not walks.reach(right.bit_length() - 1)


def open_path(graph: Graph, statement: Statement) -> list[Any] | None:
    """A shortest open path from the left side to the right: variables and symbols in turn.

    >>> open_path(Graph("abc", arrows=["ac"], bidirected=["bc"]), Statement("a", "b", "c"))
    ['a', '->', 'c', '<->', 'b']
    """
    left, right, given, _ = graph.numbered(statement)
    # With every open collider known beforehand, a shortest walk repeats no variable.
    colliders = reachable(graph.masks.parents, given, -1)
    walks, layers = OpenWalks(graph.masks, right, given, colliders), []
    while not walks.by_tail & left:
        check_deadline()
        layers.append([{graph.variables[v] for v in members(each)} for each in walks.newest])
        if not walks.step():
            return None
    # The layers count the steps from the right side, so the path goes down through them.
    path, by_head = [next(v for v in statement.left if walks.by_tail & graph.mask([v]))], False
    for by_tails, by_heads in reversed(layers):
        here = graph.mask(path[-1:])
        may_use_tail, may_use_head = not here & given, here & (colliders if by_head else ~given)
        path += next(
            (symbol, other)
            for symbol, ends in graph.around.items()
            if (may_use_head if symbol[0] == "<" else may_use_tail)
            for other in ends.get(path[-1], ())
            if other in (by_heads if symbol[-1] == ">" else by_tails)
        )
        by_head = path[-2].endswith(">")
    return path
