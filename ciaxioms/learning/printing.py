"""A learner's result as text, which reads back as a graph."""

import textwrap
from collections.abc import Iterator
from typing import Any

from ciaxioms.graphs.formats.sketch import CLASS_MARK
from ciaxioms.graphs.graph import Graph
from ciaxioms.statements import quote
from ciaxioms.support.errors import counted

_CLASHES_SHOWN = 5


def summary_lines(result: Any) -> Iterator[str]:
    """What a `LearnResult` cost, and what to beware of."""
    sizes = counted(len(result.variables), "variable"), counted(len(result.edges), "edge")
    source = f", by {result.test} on {result.rows:,} rows" if result.test else ""
    yield f"{result.algorithm}: {', '.join(sizes)}{source}"
    for word, text in (*_counts(result), *_cautions(result), *_clashes(result)):
        yield f"  {word:<12}{text}" if word else f"  {text}"


def link_lines(graph: Graph) -> Iterator[str]:
    names = {variable: quote(str(variable)) for variable in graph.variables}
    width = min(max(map(len, names.values()), default=0), 30)
    for variable, name in names.items():
        ends = {symbol: graph.around[symbol].get(variable) for symbol in ("->", "<-", "--")}
        listed = [
            f"{symbol} {', '.join(names[v] for v in sorted(others, key=graph.numbers.__getitem__))}"
            for symbol, others in ends.items()
            if others
        ]
        yield from (f"{name:<{width}}  {each}" for each in listed or ["(no edges)"])


def _counts(result: Any) -> Iterator[tuple[str, str]]:
    yield "tested", f"{result.tests:,} (weighted {result.weighted_tests:,})"
    if result.arrows is None:
        yield "propagated", f"{result.propagated:,}"
    yield "recalled", f"{result.recalled:,}"
    by_rule = ", ".join(f"{rule} {count:,}" for rule, count in result.inferred.items())
    yield "inferred", f"{sum(result.inferred.values()):,}" + (f" ({by_rule})" if by_rule else "")
    if result.orienting_tests:
        yield "orienting", f"{result.orienting_tests:,} (further tests, only to choose the arrows)"


def _cautions(result: Any) -> Iterator[tuple[str, str]]:
    if result.arrows is not None:
        yield "", f"{CLASS_MARK}: the tests cannot tell the direction of an edge shown as --."
    if result.fits_a_dag is False:
        yield "no fit", "no directed graph on these variables has just these edges and colliders"
    if result.unreliable_tests is not None:
        yield "unreliable", f"{result.unreliable_tests:,} (tests that broke Cochran's rule)"
    if result.undecided:
        yield "undecided", f"{result.undecided:,} (tested, although they might follow)"
    if result.test and result.refined is None and result.arrows is None:
        yield "unrefined", "one wrong test can mislead the rest; refining makes fewer errors"
    if result.test and result.arrows is not None and result.inferred:
        yield "unrefined", "inference trusts every test; on data, plain pc errs less"
    if result.refined is not None:
        added = sum(result.graph.has_edge(*pair) for pair in result.refined)
        yield "refined", f"{counted(added, 'edge')} added, {len(result.refined) - added:,} removed"
    for note in result.notes:
        yield "note", _wrapped(note)


def _clashes(result: Any) -> Iterator[tuple[str, str]]:
    of_the_engine = result.clashes[: len(result.clashes) - len(result.conflicts)]
    said = [f"{last}, against: {'; '.join(map(str, earlier))}" for *earlier, last in of_the_engine]
    said += map(_wrapped, result.conflicts)
    yield from (("clash", each) for each in said[:_CLASHES_SHOWN])
    if more := said[_CLASHES_SHOWN:]:
        yield " ", f"and {len(more)} more, which the JSON output lists"


def _wrapped(text: str) -> str:
    return ("\n" + " " * 14).join(textwrap.wrap(text, 86, break_on_hyphens=False))
