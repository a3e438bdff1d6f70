"""Facts under an axiom system, and the questions that can be asked of them."""

import os
from collections.abc import Iterable, Iterator
from copy import copy
from dataclasses import replace
from typing import Any

from ciaxioms.deadline import time_limit
from ciaxioms.engines.protocol import Contradiction
from ciaxioms.errors import InputError
from ciaxioms.files import PathLike, label, read_text
from ciaxioms.proofs.display import statements_latex
from ciaxioms.reasoning.answer import Answer
from ciaxioms.reasoning.consequences import ClosureResult, as_independencies, close
from ciaxioms.reasoning.deciding import decide
from ciaxioms.reasoning.problem import Problem
from ciaxioms.semantics.registry import model_class
from ciaxioms.statements import Statement, quote
from ciaxioms.statements.named import natural_order
from ciaxioms.statements.parsing import Located, as_statement, parse_facts


class KnowledgeBase:
    """Some facts: the text of a facts file, a list of statements, or pgmpy's ``Independencies``.

    ``axioms`` is a system's name or an ``.lp`` file, and ``without`` switches rules off.
    ``variables`` adds variables that no fact mentions. Facts may contradict each other:
    that is a verdict like any other.

    >>> facts = KnowledgeBase(["A _||_ B | C", "not B _||_ D | C"])
    >>> print(facts.prove("A _||_ D | C"))
    proved: A _||_ D | C
    1. A _||_ B | C       fact, line 1
    2. not B _||_ D | C   fact, line 2
    3. A _||_ D | C       Transitivity, from 1, 2
    """

    def __init__(
        self,
        facts: Any = (),
        axioms: PathLike = "pearl",
        *,
        variables: Iterable[object] = (),
        without: str | Iterable[str] = (),
    ) -> None:
        if isinstance(variables, str):
            variables = parse_facts(f"variables: {variables}", "variables")[0] or ()
        self._problem = Problem((), model_class(axioms, without), ())
        self._extend(*_read(facts, "facts"), first=map(str, variables))

    @classmethod
    def from_file(
        cls, path: PathLike, axioms: PathLike = "pearl", *, without: str | Iterable[str] = ()
    ) -> "KnowledgeBase":
        facts = cls((), axioms, without=without)
        facts._extend(*_read(read_text(path), label(path)))
        if not facts.variables:
            raise InputError(f"{label(path)}: the file has no facts and declares no variables")
        return facts

    @property
    def variables(self) -> list[str]:
        return list(self._problem.names)

    @property
    def facts(self) -> list[Statement]:
        return [fact.statement for fact in self._problem.located]

    def add(self, *facts: Any) -> None:
        """Add facts, numbered on from the last. If one is malformed, none is added."""
        declared, located = _read(facts, "facts")
        last = max((fact.line for fact in self._problem.located), default=0)
        self._extend(declared, [fact._replace(line=last + fact.line) for fact in located])

    def prove(
        self, query: Any, engine: str = "complete", *, timeout: float | None = None
    ) -> Answer:
        """Whether the query follows, its denial does, or neither, with the evidence.

        The ``asp`` and ``saturation`` engines only chain forwards. After ``timeout`` seconds,
        `LimitError` is raised.
        """
        statement = as_statement(query, "query", self._problem.names)
        with time_limit(timeout):
            return decide(self._problem, statement, engine)

    def check(self, *, timeout: float | None = None) -> Answer:
        """A model of the facts, or a minimal set of them that clash."""
        with time_limit(timeout):
            return decide(self._problem, None, "complete")

    def closure(
        self, engine: str | None = None, *, cross_check: bool = False, timeout: float | None = None
    ) -> ClosureResult:
        """All that the engine derives: ``asp`` by default, and ``complete`` for ``structural``.

        Raises `Contradiction`, whose ``answer`` has the proof, if it derives one.

        >>> len(KnowledgeBase("A _||_ B, C", "semigraphoid").closure())
        4
        """
        engine = engine or self._problem.models.closure_engine
        with time_limit(timeout):
            if (result := close(self._problem, engine, cross_check)) is not None:
                return result
            raise ContradictoryFacts(decide(self._problem, None, engine))

    def equivalent(self, other: Any, *, timeout: float | None = None) -> bool:
        """Whether each set of facts entails the other, under this one's axioms."""
        both = copy(self)
        both.add(*(other if isinstance(other, KnowledgeBase) else KnowledgeBase(other)))
        problem = both._problem
        numbered = [problem.numbered(fact) for fact in both.facts]
        ours, theirs = numbered[: len(self)], numbered[len(self) :]
        with time_limit(timeout):
            search = problem.search()
            return not any(
                search([*premises, fact.negated()])
                for premises, conclusions in ((ours, theirs), (theirs, ours))
                for fact in conclusions
            )

    def reduced(self, *, timeout: float | None = None) -> "KnowledgeBase":
        """An equivalent set in which no fact follows from the rest. Earlier facts are preferred."""
        kept = self._problem.facts
        with time_limit(timeout):
            search = self._problem.search()
            for fact in reversed(self._problem.facts):
                others = [other for other in kept if other != fact]
                kept = kept if search([*others, fact.negated()]) else others
        reduced = copy(self)
        reduced._problem = self._problem.keeping(kept)
        return reduced

    def to_pgmpy(self) -> Any:
        """The facts as pgmpy's ``Independencies``, which cannot hold a dependence."""
        return as_independencies(self.facts)

    def __iter__(self) -> Iterator[Statement]:
        return iter(self.facts)

    def __len__(self) -> int:
        return len(self._problem.located)

    def __str__(self) -> str:
        """The text of a facts file."""
        return "\n".join([f"variables: {', '.join(map(quote, self.variables))}", *map(str, self)])

    def __repr__(self) -> str:
        return f"<KnowledgeBase of {len(self)} facts under {self._problem.system.name}>"

    def _repr_latex_(self) -> str:
        return statements_latex(self.facts)

    def _extend(
        self, declared: list[str], located: list[Located], first: Iterable[str] = ()
    ) -> None:
        mentioned = sorted(
            {name for fact in located for name in fact.statement.variables}, key=natural_order
        )
        names = tuple(dict.fromkeys([*self._problem.names, *first, *declared, *mentioned]))
        self._problem = replace(
            self._problem, names=names, located=(*self._problem.located, *located)
        )


class ContradictoryFacts(Contradiction):
    """The facts of a knowledge base clash, as ``answer`` shows."""

    def __init__(self, answer: Answer) -> None:
        super().__init__(str(answer))
        self.answer = answer


def _read(facts: Any, source: str) -> tuple[list[str], list[Located]]:
    """The declared variables and the facts. Each item of a list counts as a line."""
    if isinstance(facts, os.PathLike):
        raise InputError("to read facts from a file, use KnowledgeBase.from_file")
    if not isinstance(facts, str):
        facts = "\n".join(_lines(facts, source))
    declared, located = parse_facts(facts, source)
    return declared or [], located


def _lines(facts: Any, source: str) -> Iterator[str]:
    if hasattr(facts, "get_assertions"):
        facts = facts.get_assertions()
    for fact in facts if isinstance(facts, Iterable) else [facts]:
        if hasattr(fact, "get_assertions"):
            yield from _lines(fact, source)
        else:
            yield fact.rstrip("\r\n") if isinstance(fact, str) else str(as_statement(fact, source))
