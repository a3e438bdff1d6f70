"""Count the tests on known networks by the theorem, with no engine."""

import time

from ciaxioms.studies.experiment import Experiment, Row, Task
from ciaxioms.studies.kinds.known_networks import NETWORK_AXES, count_on, network_cells, network_of
from ciaxioms.studies.spec import Spec
from ciaxioms.theorem.counts import IS_COMPLETE


def _measure(spec: Spec, task: Task) -> Row:
    network, start = network_of(spec, task), time.perf_counter()
    counts = count_on(spec, task, network)
    tests, weighted = counts.of(task.algorithm)
    return {
        "tests": tests,
        "weighted_tests": weighted,
        "undecided": 0,
        "seconds": round(time.perf_counter() - start, 4),
        "misses": 0 if IS_COMPLETE[task.algorithm] else counts.misses,
    }


COUNTED = Experiment((*NETWORK_AXES, "ordering"), ("misses",), network_cells, _measure)
