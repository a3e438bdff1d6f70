"""A discrete distribution as tables of whole weights."""

from collections import Counter
from collections.abc import Hashable, Iterable, Sequence
from fractions import Fraction
from itertools import product
from math import gcd
from typing import Any

from ciaxioms.semantics.model_class import Model
from ciaxioms.statements import SetFact, Statement, members, quote
from ciaxioms.support.escaping import aligned, caption, html_table, latex_name

#: The weight of each row of values. Rows that are left out never occur.
Table = dict[tuple[int, ...], int]
_NO_CHANGE = "At each value of the given variables, one side leaves the other's chances unchanged."


def are_independent(weights: Iterable[int], *columns: Iterable[Hashable]) -> bool:
    """Whether the first column is independent of the second given the third.

    >>> first, second, same = [0, 0, 1, 1], [0, 1, 0, 1], [1, 0, 0, 1]
    >>> [are_independent([1] * 4, first, second, given) for given in ([0] * 4, same)]
    [True, False]
    """
    xyz, xz, yz, zs = (Counter[Any]() for _ in range(4))
    for weight, x, y, z in zip(weights, *columns, strict=True):
        xyz[x, y, z] += weight
        xz[x, z] += weight
        yz[y, z] += weight
        zs[z] += weight
    # If this holds in every row that occurs, those rows already use up all the probability.
    return all(weight * zs[z] == xz[x, z] * yz[y, z] for (x, y, z), weight in xyz.items())


def independent_in(table: Table, fact: SetFact) -> bool:
    sets = (list(members(part)) for part in fact[:3])
    columns = [[tuple(row[v] for v in variables) for row in table] for variables in sets]
    return are_independent(table.values(), *columns)


def tidied(rows: Iterable[tuple[Sequence[Any], int]]) -> Table:
    """Equal rows merged and sorted, values numbered from 0, and weights in lowest terms."""
    merged: Counter[tuple[int, ...]] = Counter()
    for values, weight in rows:
        merged[tuple(values)] += weight
    occurring = {row: weight for row, weight in sorted(merged.items()) if weight}
    levels, common = (
        [sorted(set(each)) for each in zip(*occurring, strict=True)],
        gcd(*merged.values()),
    )
    return {
        tuple(map(list.index, levels, row)): weight // common for row, weight in occurring.items()
    }


def _deciding_rows(table: Table, fact: SetFact, names: Sequence[str]) -> tuple[list[int], str]:
    """For a dependence: rows in which learning one side changes the chances of the other."""

    def agreeing(row: tuple[int, ...], variables: int) -> list[tuple[int, ...]]:
        return [each for each in table if all(each[v] == row[v] for v in members(variables))]

    def chance(row: tuple[int, ...], given: int) -> Fraction:
        sets = given | fact.left, given
        return Fraction(*(sum(map(table.__getitem__, agreeing(row, each))) for each in sets))

    row = next(r for r in table if chance(r, fact.given) != chance(r, fact.given | fact.right))
    left, right, given = (
        " and ".join(f"{quote(names[v])} = {row[v]}" for v in members(part)) for part in fact[:3]
    )
    why = (
        f"In {f'the rows with {given}' if given else 'all the rows'}, the chance of {left} is "
        f"{chance(row, fact.given)}. In the marked rows, which {'also ' * bool(given)}have "
        f"{right}, it is {chance(row, fact.given | fact.right)}."
    )
    return list(map(list(table).index, agreeing(row, fact.given | fact.right))), why


class TableModel(Model):
    """``parts`` are independent tables, each a list of values with a whole weight.

    A variable is the tuple of its values in the parts, so two sets are independent just when
    they are in each part.
    """

    form = "table"

    def __init__(self, variables: Sequence[str], tables: Sequence[Table]) -> None:
        super().__init__(variables)
        self._tables = list(tables) or [{(0,) * len(variables): 1}]
        self.parts = [
            [[list(row), weight] for row, weight in each.items()] for each in self._tables
        ]

    def _independent(self, statement: Statement) -> bool:
        fact = self._numbered(statement)
        return all(independent_in(table, fact) for table in self._tables)

    def to_dict(self) -> dict[str, Any]:
        return {"variables": self.variables, "parts": self.parts}

    def to_latex(self) -> str:
        arrays = []
        for names, rows in self._grids():
            header = [*map(latex_name, names), r"\text{weight}"]
            body = r" \\ ".join(" & ".join(row) for row in rows)
            layout = "c" * len(names) + "|r"
            arrays.append(
                rf"\begin{{array}}{{{layout}}} {' & '.join(header)} \\ \hline {body} \end{{array}}"
            )
        return rf"\text{{{self._introduction()}}}" + "".join(rf" \quad {each}" for each in arrays)

    def to_html(self, query: Statement | None = None) -> str:
        fact = query and self._numbered(query)
        varied = (table for table in self._tables if len(table) > 1)
        parts, why = [f"<p>{self._introduction()}</p>"], None
        for table, (names, rows) in zip(varied, self._grids(), strict=True):
            marked: list[int] = []
            if fact and not why and not independent_in(table, fact):
                marked, why = _deciding_rows(table, fact, self.variables)
            cells = set(product(marked, range(len(names) + 1)))
            parts.append(html_table([*names, "weight"], rows, cells))
        if fact:
            why = why or _NO_CHANGE
            parts.append(caption(why))
        return "".join(parts)

    def __str__(self) -> str:
        blocks = []
        for names, rows in self._grids():
            cells = [[*map(quote, names), "weight"], *rows]
            blocks.append("".join(f"\n    {line}" for line in aligned(cells)))
        return self._introduction() + "\n".join(blocks)

    @property
    def caveat(self) -> str | None:  # type: ignore[override]
        if len(self._tables) > 1:
            return (
                "Draw a row from each table, with chances in proportion to the weights. A variable "
                "is the list of its values in those rows."
            )
        return None

    def _introduction(self) -> str:
        grids = self._grids()
        if not grids:
            return "the distribution in which every variable is constant"
        shown = {name for names, _ in grids for name in names}
        others = " (the other variables are constant)" if len(shown) < len(self.variables) else ""
        tables = f" of these {len(grids)} independent tables" if len(grids) > 1 else ""
        return f"the distribution{tables}{others}"

    def _grids(self) -> list[tuple[list[str], list[list[str]]]]:
        """For each table, the variables that vary in it, and its rows with their weights."""
        grids = []
        for table in self._tables:
            varied = [v for v in range(len(self.variables)) if len({row[v] for row in table}) > 1]
            rows = [[*(str(row[v]) for v in varied), str(weight)] for row, weight in table.items()]
            grids += [([self.variables[v] for v in varied], rows)] if varied else []
        return grids
