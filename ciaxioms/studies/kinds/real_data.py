"""Learning from real tables, judged by the accuracy measure of Section 5.2.

The learner sees a random third of the rows. Its graph then answers 10,000 random queries by
separation, and its accuracy is how often a test on all the rows agrees.
"""

import random
from collections.abc import Iterator
from functools import lru_cache
from pathlib import Path
from typing import TYPE_CHECKING

from ciaxioms.oracles.graph_oracle import GraphOracle
from ciaxioms.statements import Fact, Triplet
from ciaxioms.studies.experiment import Cell, Experiment, Row, Task, costs, learn_in, seed_for
from ciaxioms.studies.paper_tables import SOURCE, TABLE_1
from ciaxioms.studies.spec import Spec
from ciaxioms.studies.user_inputs import require_unchanged
from ciaxioms.support.errors import InputError
from ciaxioms.support.files import MOST_TABLE_BYTES, read_bytes
from ciaxioms.support.messages import logger, option

if TYPE_CHECKING:
    from ciaxioms.tables.arrays import Categories

QUERIES = 10_000


def missing_data(spec: Spec) -> list[str]:
    """A line for each data set that has no file, saying where to get it."""
    return [
        f'{name}: "{TABLE_1[name].title}" in {SOURCE}' if name in TABLE_1 else name
        for name in spec.datasets
        if name not in spec.fingerprints
    ]


def _cells(spec: Spec) -> Iterator[Cell]:
    if missing := missing_data(spec):
        listing = "\n  ".join(["no file for these data sets (NAME.arff, .data or .csv):", *missing])
        if len(missing) == len(spec.datasets):
            raise InputError(f"{listing}\nPut them in a folder, and name it with {option('data')}.")
        logger.warning("%s", listing)
    for name in spec.datasets:
        if name in spec.fingerprints:
            table = _load(spec.own_parts[name], spec.fingerprints[name], False)
            rows, size = table.codes.shape[1], len(table.variables)
            yield {"dataset": name, "size": size, "degree": "", "rows": rows}, None


@lru_cache(maxsize=1)
def _load(path: Path, fingerprint: str, quiet: bool) -> "Categories":
    """The fingerprint is part of each cache's key, as a cluster's workers outlive a study."""
    from ciaxioms.tables.arrays import as_categories
    from ciaxioms.tables.reading.cleaning import clean
    from ciaxioms.tables.reading.table_options import TableOptions
    from ciaxioms.tables.reading.table_sources import read_content

    content, options = read_bytes(path, MOST_TABLE_BYTES), TableOptions(skip_bad_rows=True)
    require_unchanged(path, content.decode("latin-1"), fingerprint)
    return as_categories(clean(read_content(content, str(path), options, quiet), options))


@lru_cache(maxsize=1)
def _answers(path: Path, fingerprint: str, test: str, alpha: float, seed: str) -> list[Fact]:
    """Equally many queries for each size of conditioning set, tested on all the rows."""
    from ciaxioms.tables.statistics.oracles import CountingOracle

    oracle, generator = (
        CountingOracle(_load(path, fingerprint, True), test, alpha),
        random.Random(seed),
    )
    size = len(oracle.variables)
    drawn = (generator.sample(range(size), 2 + index % (size - 1)) for index in range(QUERIES))
    triplets = [Triplet.of(x, y, given) for x, y, *given in drawn]
    answers = {triplet: oracle.test(triplet).independent for triplet in set(triplets)}
    return [Fact(triplet, answers[triplet]) for triplet in triplets]


def _measure(spec: Spec, task: Task) -> Row:
    name, rows = task.cell["dataset"], task.cell["rows"]
    path, generator = spec.own_parts[name], random.Random(seed_for(spec, name, task.run))
    fingerprint = spec.fingerprints[name]
    third = _load(path, fingerprint, True).take(generator.sample(range(rows), max(rows // 3, 1)))
    result = learn_in(spec, task, third)
    graph = GraphOracle(result.graph)
    answers = _answers(path, fingerprint, spec.test, spec.alpha, seed_for(spec, name))
    agreed = sum(graph.test(triplet).independent == answer for triplet, answer in answers)
    return {**costs(result), "accuracy": agreed / len(answers), "learned_edges": len(result.edges)}


REAL_DATA = Experiment(
    ("dataset", "size", "degree", "rows", "ordering"),
    ("accuracy", "learned_edges"),
    _cells,
    _measure,
)
