"""Discrete distributions as a class of models.

Put two distributions side by side, independently, and a statement holds just when it holds in
both. So each dependence can have a table of its own, as long as every table has the independences.
"""

from collections.abc import Sequence
from functools import cache, partial
from itertools import combinations, permutations

from ciaxioms.semantics.distributions import witnesses
from ciaxioms.semantics.distributions.distribution_class import Distributions, Found, Method
from ciaxioms.semantics.distributions.joint_tables import Table, TableModel, independent_in, tidied
from ciaxioms.semantics.distributions.table_search import smallest_table, table_for
from ciaxioms.semantics.model_class import Model
from ciaxioms.semantics.structures import places, renamings, structure_of, structure_where
from ciaxioms.statements import SetFact
from ciaxioms.support.deadline import report_progress


class DiscreteDistributions(Distributions):
    name = axioms = "probability"
    summary, basic_axioms = "discrete distributions", "semigraphoid"
    within, place = ("structural",), 30
    other_rules = ("structural", "copy", "sets")
    methods = "the axioms, imsets, the rules on four variables with sets, or the copy lemma"
    constructions = (
        "linear codes, directed graphs with or without hidden variables, the "
        "witnesses on four variables, small tables, and their products"
    )

    @property
    def description(self) -> str:
        return "describes every discrete distribution"

    def structures(self, size: int) -> set[int]:
        found = {(1 << len(places(size))) - 1}
        for witness in _witnesses(size):
            found |= {witness & each for each in found}
        return found

    def exact(self, facts: Sequence[SetFact], size: int) -> Found | None:
        tables = witness_tables(facts, size)
        return None if tables is None else partial(_model, facts, tables)

    def refutations(self, size: int) -> list[Method]:
        from ciaxioms.semantics.refutations.set_rules import by_rules_on_sets

        return [partial(by_rules_on_sets, system=self.system)]

    def construct(self, facts: Sequence[SetFact], size: int, thorough: bool) -> Found | None:
        independences = [fact for fact in facts if fact.independent]
        tables: list[Table] = []
        for fact in facts:
            if not fact.independent and all(independent_in(each, fact) for each in tables):
                report_progress("constructing a distribution")
                wanted = [*independences, fact]
                table = table_for(wanted, size, False) or (
                    thorough and table_for(wanted, size, True)
                )
                if not table:
                    return None
                tables.append(table)
        return partial(_model, facts, tables)


def witness_tables(facts: Sequence[SetFact], size: int) -> list[Table] | None:
    """On at most four variables: the parts of a model, or None if the facts have no model."""
    needed = structure_of(
        (part for fact in facts if fact.independent for part in fact.parts()), size
    )
    denied = [structure_of(fact.parts(), size) for fact in facts if not fact.independent]
    fitting = {each: table for each, table in _witnesses(size).items() if not needed & ~each}
    tables = []
    while denied:
        gains = {each: sum(bool(parts & ~each) for parts in denied) for each in fitting}
        best = max(fitting, key=lambda each: gains[each] / len(fitting[each]), default=None)
        if best is None or not gains[best]:
            return None
        denied = [parts for parts in denied if not parts & ~best]
        tables.append(fitting[best])
    return tables


@cache
def _witnesses(size: int) -> dict[int, Table]:
    """The smallest table for each structure that some variables of a witness have."""
    found: dict[int, Table] = {}
    for table in witnesses.tables():
        for kept in combinations(range(4), size):
            margin = tidied(([row[v] for v in kept], weight) for row, weight in table.items())
            structure = structure_where(partial(independent_in, margin), size)
            for order, moved in zip(
                permutations(range(size)), renamings(structure, size), strict=True
            ):
                if moved not in found or len(margin) < len(found[moved]):
                    found[moved] = _placed(margin, order, size)
    return found


def _placed(table: Table, places: Sequence[int], size: int) -> Table:
    """With its variables at these places, among others that are constant."""
    rows = ((dict(zip(places, row, strict=True)), weight) for row, weight in table.items())
    return tidied(([values.get(v, 0) for v in range(size)], weight) for values, weight in rows)


def _model(
    facts: Sequence[SetFact],
    tables: list[Table],
    names: Sequence[str],
    used: Sequence[int],
    smallest: bool,
) -> Model:
    if smallest:
        dependences = [fact for fact in facts if not fact.independent]
        for spare in sorted(tables, key=len, reverse=True):
            rest = [each for each in tables if each is not spare]
            if not any(all(independent_in(each, fact) for each in rest) for fact in dependences):
                tables = rest
        # One table is easier to check than several with as many rows.
        most_rows = sum(map(len, tables)) - (len(tables) == 1)
        tables = [single] if (single := smallest_table(facts, len(used), most_rows)) else tables
    return TableModel(names, [_placed(table, used, len(names)) for table in tables])
