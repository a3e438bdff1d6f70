"""A model that is no more than a list of the statements that hold."""

from collections.abc import Sequence
from functools import cached_property
from itertools import islice
from typing import Any

from ciaxioms.semantics.model_class import Model
from ciaxioms.statements import Statement, members
from ciaxioms.statements.bitmaps import Bitmaps, facts_in, implies, require_listable

_SHOWN, _SHOWN_IN_LATEX = 20, 24


class ListedModel(Model):
    """The elementary independences that are true. All others are false.

    Under structural implication, ``function`` is the supermodular function that has them.
    """

    caveat = "A list of statements that obeys the axioms need not be that of any distribution."

    def __init__(
        self, variables: Sequence[str], bitmaps: Bitmaps, function: Sequence[int] | None = None
    ) -> None:
        super().__init__(variables)
        self._bitmaps = {key: bitmap for key, bitmap in bitmaps.items() if key[2]}
        self.function = function and {
            tuple(variables[each] for each in members(subset)): value
            for subset, value in enumerate(function)
        }

    @cached_property
    def independent(self) -> list[Statement]:
        require_listable(self.count, "the model")
        return self.listed(None)

    @property
    def count(self) -> int:
        return sum(bitmap.bit_count() for bitmap in self._bitmaps.values())

    def listed(self, most: int | None) -> list[Statement]:
        facts = islice(facts_in(self._bitmaps), most)
        return [Statement.from_fact(fact, self.variables) for fact in facts]

    def _independent(self, statement: Statement) -> bool:
        fact = self._numbered(statement)
        return implies(self._bitmaps, fact._replace(independent=True))

    def to_dict(self) -> dict[str, Any]:
        content: dict[str, Any] = {
            "variables": self.variables,
            "independent": list(map(str, self.independent)),
        }
        if isinstance(self.function, dict):
            content["function"] = [[list(subset), value] for subset, value in self.function.items()]
        return content

    def to_latex(self) -> str:
        statements = r";\; ".join(map(Statement.to_latex, self.listed(_SHOWN_IN_LATEX)))
        statements += r";\; \dots" if self.count > _SHOWN_IN_LATEX else ""
        return rf"\text{{the model }} \{{{statements}\}}"

    def __str__(self) -> str:
        if not (count := self.count):
            return "the model with no independence"
        shown = map(str, self.listed(_SHOWN))
        more = [f"and {count - _SHOWN:,} more"] if count > _SHOWN else []
        return "\n    ".join(["the model whose only elementary independences are", *shown, *more])
