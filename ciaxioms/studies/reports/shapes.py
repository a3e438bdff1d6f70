"""The section of a report that ranks the shapes of GSIMN's missed inferences."""

import re
from collections.abc import Iterator

import pandas as pd

from ciaxioms.engines.plus import PlusEngine
from ciaxioms.engines.protocol import Contradiction
from ciaxioms.engines.triangle import TriangleEngine
from ciaxioms.statements import Triplet
from ciaxioms.statements.parsing import parse_statement
from ciaxioms.studies.reports import layout

_SHAPES_SHOWN, _OTHERS_SHOWN = 8, 3


def is_lemma_2(shape: str) -> bool:
    """Whether one step of the lemma, for a variable or a set, gives a shape's conclusion.

    >>> is_lemma_2("not A _||_ B; A _||_ C | B => not A _||_ B | C")
    True
    """
    statements = list(map(parse_statement, re.split("; | => ", shape)))
    names = sorted({name for statement in statements for name in statement.variables})
    numbered = ([*map(names.index, statement.variables)] for statement in statements)
    *premises, conclusion = (Triplet.of(x, y, given) for x, y, *given in numbered)
    engine = PlusEngine(names, without=TriangleEngine.RULES)
    try:
        for triplet, statement in zip(premises, statements, strict=False):
            engine.tell(triplet, statement.independent)
    except Contradiction:
        return False
    return engine.ask(conclusion) is not None


def ranked_shapes(gaps: pd.DataFrame) -> Iterator[str]:
    counts = gaps["shape"].value_counts()
    lemma = sum(count for shape, count in counts.items() if is_lemma_2(str(shape)))
    yield (
        f"## What GSIMN misses\n\nOn up to {gaps['size'].max()} variables, {len(gaps):,} missed "
        f"inferences have {len(counts):,} shapes, up to renaming. Of those inferences, {lemma:,} "
        f"({lemma / len(gaps):.1%}) are the paper's Lemma 2, for one variable or for a set. The "
        "commonest shapes follow, then the shortest of any others, each with its smallest example."
    )
    others = [shape for shape in counts.index[_SHAPES_SHOWN:] if not is_lemma_2(shape)]
    for shape in [*counts.index[:_SHAPES_SHOWN], *sorted(others, key=len)[:_OTHERS_SHOWN]]:
        example = gaps[gaps["shape"] == shape].nsmallest(1, "size").iloc[0]
        place = layout.caption(
            ["topology", "size", "degree"],
            [example[each] for each in ("topology", "size", "degree")],
        )
        yield (
            f"**Rank {list(counts.index).index(shape) + 1}**: "
            f"{counts[shape]:,} ({counts[shape] / len(gaps):.1%})\n\n"
            f"    {shape}\n\n    Example ({place}, run {example['run']}):\n"
            f"    {'; '.join(example['premises'])} => {example['conclusion']}"
        )
