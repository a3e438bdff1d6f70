"""Search for a table by making each variable a function on one small sample space.

A space is some weighted outcomes, with the functions that may be chosen. Only the partition of
the outcomes that a function makes matters, so functions are numbered by their partitions.
"""

from collections.abc import Hashable, Iterable, Iterator, Sequence
from functools import cache
from itertools import combinations, product

from ciaxioms.semantics.distributions import witnesses
from ciaxioms.semantics.distributions.joint_tables import Table, are_independent, tidied
from ciaxioms.statements import SetFact, mask_of, members
from ciaxioms.statements.elementary import subsets
from ciaxioms.support.deadline import check_deadline

_CONSTANT = 0


class Space:
    def __init__(self, weights: Sequence[int], functions: Iterable[Sequence[Hashable]]) -> None:
        self._weights = weights
        self._partitions: list[tuple[int, ...]] = []
        self._numbers: dict[tuple[int, ...], int] = {}
        self._choices = list(dict.fromkeys(map(self._number, [[0] * len(weights), *functions])))
        self._together = cache(self._join)
        self._independent = cache(self._test)

    def table(self, facts: Sequence[SetFact], size: int, steps: int) -> Table | None:
        """One in which all the facts hold, if backtracking finds it in so many steps."""
        order = _most_constrained_first(facts, size)
        # A fact is checked as soon as its last variable is chosen.
        due: list[list[tuple[list[list[int]], bool]]] = [[] for _ in order]
        for fact in sorted(facts, key=lambda each: each.independent):
            sets = [list(members(part)) for part in fact[:3]]
            due[max(map(order.index, members(fact.variables)))].append((sets, fact.independent))
        chosen, remaining = [_CONSTANT] * size, iter(range(steps))

        def extend(depth: int) -> bool:
            if depth == size:
                return True
            check_deadline()
            for chosen[order[depth]], _ in zip(self._choices, remaining, strict=False):
                fits = all(self._holds(chosen, sets) == wanted for sets, wanted in due[depth])
                if fits and extend(depth + 1):
                    return True
            return False

        if not extend(0):
            return None
        rows = zip(*(self._partitions[each] for each in chosen), strict=True)
        return tidied(zip(rows, self._weights, strict=True))

    def _holds(self, chosen: list[int], sets: list[list[int]]) -> bool:
        joint = []
        for variables in sets:
            function = _CONSTANT
            for variable in variables:
                function = self._together(function, chosen[variable])
            joint.append(function)
        return self._independent(*joint)

    def _join(self, first: int, second: int) -> int:
        return self._number(
            list(zip(self._partitions[first], self._partitions[second], strict=True))
        )

    def _test(self, *functions: int) -> bool:
        return are_independent(self._weights, *(self._partitions[each] for each in functions))

    def _number(self, values: Sequence[Hashable]) -> int:
        levels: dict[Hashable, int] = {}
        partition = tuple(levels.setdefault(value, len(levels)) for value in values)
        if partition not in self._numbers:
            self._numbers[partition] = len(self._partitions)
            self._partitions.append(partition)
        return self._numbers[partition]


def _most_constrained_first(facts: Sequence[SetFact], size: int) -> list[int]:
    """A dependence's variables, then those that complete the most facts."""
    order = list(members(next((each.variables for each in facts if not each.independent), 0)))
    while len(order) < size:
        known = mask_of(order)
        unknown = [fact.variables & ~known for fact in facts]
        urgency = {
            v: sum(4.0 ** -rest.bit_count() for rest in unknown if rest >> v & 1)
            for v in range(size)
            if v not in order
        }
        order.append(max(urgency, key=urgency.__getitem__))
    return order


@cache
def equally_likely(outcomes: int) -> Space:
    """Any function at all on a few outcomes, those with the fewest values first."""
    partitions: list[tuple[int, ...]] = [(0,)]
    for _ in range(outcomes - 1):
        partitions = [(*each, value) for each in partitions for value in range(max(each) + 2)]
    return Space([1] * outcomes, sorted(partitions, key=lambda each: len(set(each))))


@cache
def linear(prime: int, dimension: int, pairs: bool = False) -> Space:
    """Sums of fair dice, modulo their number of sides; with ``pairs``, also two such sums."""
    points = list(product(range(prime), repeat=dimension))
    sums = [[sum(map(int.__mul__, form, point)) % prime for point in points] for form in points]
    both = [list(zip(*pair, strict=True)) for pair in combinations(sums, 2)] if pairs else []
    return Space([1] * len(points), [*sums, *both])


@cache
def lifted_witnesses() -> list[Space]:
    """Each variable is some of the four variables of a witness. The first witnesses are linear."""
    return [Space(list(table.values()), _projections(table)) for table in witnesses.tables()[4:]]


def _projections(table: Table) -> Iterator[list[tuple[int, ...]]]:
    for kept in sorted(subsets(0b1111), key=int.bit_count):
        yield [tuple(row[v] for v in members(kept)) for row in table]
