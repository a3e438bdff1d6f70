"""One problem of a sheet, with all that it takes to pose it and to mark it."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, replace
from random import Random
from typing import Any

from ciaxioms.graphs.graph import Graph
from ciaxioms.proofs.proof import Proof
from ciaxioms.statements import Statement
from ciaxioms.statements.named import natural_order
from ciaxioms.statements.parsing import parse_statement

KINDS = ("prove", "counterexample", "separation", "d-separation")
#: The forms that a counterexample can take, each with its class of models and its name in words.
FORMS = {
    "undirected": ("pearl", "an undirected graph"),
    "directed": ("dag", "a directed acyclic graph"),
    "hidden": ("hidden", "a directed acyclic graph with or without hidden causes"),
    "table": ("probability", "a table of probabilities"),
    "covariance": ("gaussian", "a covariance matrix"),
    "list": ("", "a list of independences that obeys the axioms"),
}
#: The steps that derive nothing new.
UNCOUNTED = ("fact", "suppose", "symmetry")
# F, H and P cite facts, I and O look like digits, and V to Z stand in the axioms.
_LETTERS = "ABCDEGJKLMNQRSTU"


@dataclass(frozen=True)
class Question:
    """``queries`` has the statement to prove or to make false, or those to read off ``graph``."""

    kind: str
    queries: tuple[Statement, ...]
    facts: tuple[Statement, ...] = ()
    graph: Graph | None = None
    #: The `FORMS` that earn the mark. The first is the one asked for.
    forms: tuple[str, ...] = ()
    #: The teacher's own words.
    text: str = ""
    #: One solution: a proof, or a counterexample as a student would write it.
    proof: Proof | None = None
    model: str = ""

    @property
    def variables(self) -> list[str]:
        if self.graph:
            return self.graph.variables
        names = {name for each in (*self.facts, *self.queries) for name in each.variables}
        return sorted(names, key=natural_order)

    @property
    def rules_used(self) -> list[str]:
        """Those of our proof, one for each step that derives something."""
        steps = self.proof.steps if self.proof else ()
        return [step.rule for step in steps if step.rule not in UNCOUNTED]

    def variant(self, generator: Random) -> "Question":
        """The same problem in another order, and with other letters if its names are letters."""
        names = self.variables
        new = dict(zip(names, names, strict=True))
        if not self.text and all(re.fullmatch("[A-Z]", name) for name in names):
            new = dict(zip(names, generator.sample(_LETTERS, len(names)), strict=True))

        def renamed(said: Statement) -> Statement:
            left, right, given = (sorted(map(new.__getitem__, part)) for part in _parts(said))
            return Statement(left, right, given, said.independent)

        facts, queries = (
            tuple(map(renamed, generator.sample(each, len(each))))
            for each in (self.facts, self.queries)
        )
        steps = []
        for step in self.proof.steps if self.proof else ():
            said = step.statement and renamed(step.statement)
            line = facts.index(said) + 1 if step.rule == "fact" else None
            steps.append(replace(step, statement=said, line=line))
        return replace(
            self,
            facts=facts,
            queries=queries,
            graph=self.graph and _graph_from(_graph_dict(self.graph), new),
            proof=self.proof and replace(self.proof, steps=tuple(steps)),
            model=re.sub(r"\b[A-Z]\b", lambda name: new.get(name[0], name[0]), self.model),
        )

    def to_dict(self, solution: bool = True) -> dict[str, Any]:
        posed = {
            "kind": self.kind,
            "text": self.text,
            "facts": list(map(str, self.facts)),
            "queries": list(map(str, self.queries)),
            "graph": self.graph and _graph_dict(self.graph),
            "forms": list(self.forms),
        }
        solved = {"proof": self.proof and self.proof.to_dict(), "model": self.model}
        return posed | solved if solution else posed

    @classmethod
    def from_dict(cls, stored: Mapping[str, Any]) -> "Question":
        queries, facts = (tuple(map(parse_statement, stored[key])) for key in ("queries", "facts"))
        graph = stored["graph"] and _graph_from(stored["graph"], {})
        proof = stored["proof"] and Proof.from_dict(stored["proof"])
        kind, forms = stored["kind"], tuple(stored["forms"])
        needed = {"prove": proof, "counterexample": forms and FORMS.keys() >= set(forms)}
        if kind not in KINDS or not queries or not needed.get(kind, graph):
            raise ValueError(f"a problem of the kind {kind!r} is not complete")
        question = cls(
            kind, queries, facts, graph, forms, str(stored["text"]), proof, str(stored["model"])
        )
        if not {name for each in queries for name in each.variables} <= set(question.variables):
            raise ValueError("a statement has a variable that its graph lacks")
        return question


def _parts(said: Statement) -> tuple[tuple[str, ...], ...]:
    return said.left, said.right, said.given


_LINKS = ("edges", "arrows", "bidirected")


def _graph_dict(graph: Graph) -> dict[str, Any]:
    links = {kind: list(map(list, getattr(graph, kind))) for kind in _LINKS}
    return {"variables": graph.variables, **links}


def _graph_from(stored: Mapping[str, Any], new: Mapping[str, str]) -> Graph:
    names = {name: new.get(name, name) for name in stored["variables"]}
    links = ([(names[x], names[y]) for x, y in stored[kind]] for kind in _LINKS)
    return Graph(names.values(), *links)
