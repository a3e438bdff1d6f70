"""Bring the rows of a format 1 folder up to date, when its study is resumed.

Format 1 has no ``recalled`` column, and its ``inferred`` includes queries that were answered
before. With a known network the two can be told apart again at the cost of a GSIMN run.
"""

from ciaxioms.oracles.graph_oracle import GraphOracle
from ciaxioms.studies.experiment import Row, Task, run_task
from ciaxioms.studies.kinds.known_networks import network_of
from ciaxioms.studies.spec import Spec
from ciaxioms.support.deadline import check_deadline


def recounted(spec: Spec, task: Task, row: Row) -> Row:
    """The row's ``inferred`` and ``recalled``, or nothing if only a long run could give them."""
    check_deadline()
    algorithm = spec.algorithm(task.algorithm)
    if algorithm.factory or int(row["undecided"]):
        return {}
    # These learners ask what GSIMN asks, and forget as little, so only their tests differ.
    slow = algorithm.keeps_closure or algorithm.name == "gsimn-complete"
    replayed = task._replace(algorithm="gsimn") if slow else task
    result = run_task(spec, replayed, GraphOracle(network_of(spec, task)))
    saved = result.tests - int(row["tests"])
    return {"inferred": sum(result.inferred.values()) + saved, "recalled": result.recalled}
