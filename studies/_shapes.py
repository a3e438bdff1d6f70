"""The section of a report that ranks the shapes of a learner's missed inferences."""

import re
from collections.abc import Iterator

import pandas as pd

from ciaxioms.engines.engine import Contradiction
from ciaxioms.engines.lemma import PlusEngine
from ciaxioms.engines.triangle import TriangleEngine
from ciaxioms.statements import Fact, SetFact
from ciaxioms.statements.parsing import parse_statement
from ciaxioms.studies.reports import layout

_SHAPES_SHOWN, _OTHERS_SHOWN = 8, 3


def facts_of(shape: str) -> tuple[int, list[Fact]]:
    """The number of its variables; and its premises, then its conclusion."""
    statements = list(map(parse_statement, re.split("; | => ", shape)))
    names = sorted({name for statement in statements for name in statement.variables})
    numbers = {name: number for number, name in enumerate(names)}
    facts = (SetFact.from_statement(statement, numbers).elementary for statement in statements)
    return len(names), list(filter(None, facts))


def is_lemma_2(shape: str) -> bool:
    """Whether one step of the lemma, for a variable or a set, gives a shape's conclusion.

    >>> is_lemma_2("not A _||_ B; A _||_ C | B => not A _||_ B | C")
    True
    """
    size, (*premises, conclusion) = facts_of(shape)
    engine = PlusEngine(list(map(str, range(size))), without=TriangleEngine.RULES)
    try:
        for premise in premises:
            engine.tell(*premise)
    except Contradiction:
        return False
    return engine.ask(conclusion.triplet) is not None


def ranked_shapes(gaps: pd.DataFrame) -> Iterator[str]:
    counts = gaps["shape"].value_counts()
    lemmas = set(filter(is_lemma_2, counts.index))
    lemma = gaps["shape"].isin(lemmas).sum()
    yield (
        f"## What GSIMN misses\n\nOn up to {gaps['size'].max()} variables, {len(gaps):,} missed "
        f"inferences have {len(counts):,} shapes, up to renaming. Of those inferences, {lemma:,} "
        f"({lemma / len(gaps):.1%}) are the paper's Lemma 2, for one variable or for a set. The "
        "commonest shapes follow, then the shortest of any others, each with its smallest example."
    )
    others = [shape for shape in counts.index[_SHAPES_SHOWN:] if shape not in lemmas]
    for shape in [*counts.index[:_SHAPES_SHOWN], *sorted(others, key=len)[:_OTHERS_SHOWN]]:
        yield shape_section(gaps, shape)


def shape_section(gaps: pd.DataFrame, shape: str, remark: str = "") -> str:
    """A shape's rank and share among the gaps, with its smallest example."""
    counts = gaps["shape"].value_counts()
    example = gaps[gaps["shape"] == shape].nsmallest(1, "size").iloc[0]
    axes = ["topology", "size", "degree"]
    place = layout.caption(axes, [example[each] for each in axes])
    return (
        f"**Rank {list(counts.index).index(shape) + 1}**: "
        f"{counts[shape]:,} ({counts[shape] / len(gaps):.1%}){remark}\n\n"
        f"    {shape}\n\n    Example ({place}, run {example['run']}):\n"
        f"    {'; '.join(example['premises'])} => {example['conclusion']}"
    )
