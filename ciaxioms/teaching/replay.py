"""Record a run as plain data for the explorer, which does no reasoning of its own."""

from collections.abc import Iterator, Sequence
from typing import Any

from ciaxioms.engines.protocol import Explaining
from ciaxioms.learning.algorithms import Algorithm
from ciaxioms.learning.grow_shrink import GrowShrink
from ciaxioms.learning.learn import names_of
from ciaxioms.learning.trace import Query
from ciaxioms.oracles.protocol import Oracle
from ciaxioms.proofs.display import justification
from ciaxioms.reasoning.knowledge_base import KnowledgeBase
from ciaxioms.semantics.undirected.clashes import clashing_with
from ciaxioms.statements import Fact, Statement

_LONGEST_PROOF = 60


def replay(oracle: Oracle, algorithm: Algorithm, closure: Algorithm) -> dict[str, Any]:
    """Each query of a run, with the state after it and the rivals' counts at that point."""
    names = names_of(oracle)
    engine = algorithm.new_engine(names)
    run = GrowShrink(oracle, engine, algorithm.name != "gsmn-no-propagation")
    rivals = [Algorithm.of("gsmn"), Algorithm.of("gsimn"), closure]
    traces = [list(GrowShrink(oracle, rival.new_engine(names))) for rival in rivals]
    missed = _missed(traces[1], traces[2], len(names))
    steps, queries = [], []
    for query in run:
        step = _describe(query, run)
        if query.source == "inferred":
            premises = query.premises
            if isinstance(engine, Explaining):
                premises = tuple(engine.premises_of(query.fact))
            step |= _explain(query.fact, premises, names)
        if query.source != "propagated" and query.fact.ordered() in missed:
            premises = missed.pop(query.fact.ordered())
            step |= {"missed": True, **_explain(query.fact, premises, names)}
        steps.append(step)
        queries.append(query)
    for step, *counts in zip(steps, *(_counts(queries, each) for each in traces), strict=True):
        step["counts"] = counts
    return {
        "variables": names,
        "algorithm": str(algorithm),
        "rivals": [str(rival) for rival in rivals],
        "inStep": all(_same_queries(queries, trace) for trace in traces),
        "blankets": [sorted(run.blankets[x]) for x in range(len(names))],
        "steps": steps,
    }


def _missed(
    gsimn: Sequence[Query], closure: Sequence[Query], size: int
) -> dict[Fact, tuple[Fact, ...]]:
    """The results that GSIMN tested and the closure inferred, each with its premises."""
    tested = {query.fact.ordered() for query in gsimn if query.source == "tested"}
    missed: dict[Fact, tuple[Fact, ...]] = {}
    known: list[Fact] = []
    for query in closure:
        fact = query.fact
        if query.source == "inferred" and fact.ordered() in tested and fact not in known:
            missed[fact.ordered()] = tuple(clashing_with(fact.negated(), known, size))
        if query.reaches_engine:
            known.append(fact)
    return missed


def _as_list(fact: Fact) -> list[Any]:
    return [*fact.triplet[:2], fact.triplet.given, fact.independent]


def _describe(query: Query, run: GrowShrink) -> dict[str, Any]:
    return {
        "fact": _as_list(query.fact),
        "phase": query.phase,
        "source": query.source,
        "rule": query.rule,
        "logP": query.log_p if query.log_p is None else round(max(query.log_p, -1e300), 3),
        "examinationOrder": run.examination_order[:],
        "growOrder": run.grow_order[:],
        "blanket": run.blanket[:],
    }


def _explain(fact: Fact, premises: Sequence[Fact], names: Sequence[str]) -> dict[str, Any]:
    given = KnowledgeBase([Statement.from_fact(each, names) for each in premises], variables=names)
    answer = given.prove(Statement.from_fact(fact, names))
    proof, index = answer.proof, {name: number for number, name in enumerate(names)}
    lines = []
    if proof and answer.verdict == "proved" and len(proof.steps) <= _LONGEST_PROOF:
        for step in proof.steps:
            said = step.statement
            line = said and [
                index[said.left[0]],
                index[said.right[0]],
                [index[name] for name in said.given],
                said.independent,
            ]
            reason = "known" if step.rule == "fact" else justification(step, proof)
            lines.append({"fact": line, "reason": reason, "depth": step.depth})
    return {"premises": list(map(_as_list, premises)), "proof": lines}


def _same_queries(first: Sequence[Query], second: Sequence[Query]) -> bool:
    return [query.fact for query in first] == [query.fact for query in second]


def _counts(shown: Sequence[Query], rival: Sequence[Query]) -> Iterator[int]:
    """The rival's tests after each shown query. If their queries differ, after an equal share."""
    tests = position = 0
    for step in range(1, len(shown) + 1):
        reached = step * len(rival) // len(shown)
        tests += sum(query.source == "tested" for query in rival[position:reached])
        position = reached
        yield tests
