"""How errors spread on sampled data: which inferences are wrong, and what is to blame."""

from collections import Counter
from collections.abc import Iterator
from itertools import product

from ciaxioms.engines.triangle import TriangleEngine
from ciaxioms.learning.trace import Query
from ciaxioms.oracles.graph_oracle import GraphOracle
from ciaxioms.statements import Fact
from ciaxioms.studies.experiment import Cell, Experiment, Row, Task, costs, learn_in
from ciaxioms.studies.kinds.known_networks import NETWORK_AXES
from ciaxioms.studies.kinds.sampled import (
    bayesian_cells,
    bayesian_sample,
    binary_sample,
    sampled_cells,
)
from ciaxioms.studies.spec import Spec

#: Tests are counted by their answer, and inferences by their rule.
KINDS = ("d-test", "i-test", *TriangleEngine.RULES)
#: A wrong inference has a false independence among its premises, or else a false dependence, or
#: else true premises, which leaves the rule to blame.
CAUSES = ("independence", "dependence", "rule")
MEASURES = (
    *("extra_edges", "missing_edges"),
    *(column for kind in KINDS for column in (kind, f"{kind} wrong")),
    *(f"{rule} by {cause}" for rule, cause in product(TriangleEngine.RULES, CAUSES)),
)


def _cells(spec: Spec) -> Iterator[Cell]:
    cells = list(sampled_cells(spec))
    for cell, runs in bayesian_cells(spec) if spec.networks else ():
        named = {"topology": cell["network"], "size": cell["size"], "degree": cell["degree"]}
        cells.append(({**named, "log_odds": "", "rows": cell["rows"]}, runs))
    for (cell, runs), alpha in product(cells, spec.alphas or [spec.alpha]):
        yield {**cell, "alpha": alpha}, runs


def _measure(spec: Spec, task: Task) -> Row:
    if (name := task.cell["topology"]) in spec.networks:
        network, table = bayesian_sample(spec, name, task)
        truth, markov = GraphOracle(network.dag), network.moral_graph
    else:
        markov, table = binary_sample(spec, task)
        truth = GraphOracle(markov)
    result = learn_in(spec, task, table)
    counts = Counter(label for query in result.trace.queries for label in _labels(query, truth))
    learned, true = (set(map(frozenset, edges)) for edges in (result.edges, markov.edges))
    counts.update(extra_edges=len(learned - true), missing_edges=len(true - learned))
    return costs(result) | {column: counts[column] for column in MEASURES}


def _labels(query: Query, truth: GraphOracle) -> Iterator[str]:
    def is_false(fact: Fact) -> bool:
        return truth.test(fact.triplet).independent != fact.independent

    if query.source not in ("tested", "inferred"):
        return
    yield (kind := query.rule or ("i-test" if query.independent else "d-test"))
    if is_false(query.fact):
        yield f"{kind} wrong"
        false = {premise.independent for premise in query.premises if is_false(premise)}
        yield f"{kind} by {CAUSES[0 if True in false else 1 if false else 2]}"


SPREADING = Experiment(
    (*NETWORK_AXES, "log_odds", "rows", "alpha", "ordering"), MEASURES, _cells, _measure
)
