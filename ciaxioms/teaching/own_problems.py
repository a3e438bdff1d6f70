"""Read a teacher's own problems from a text file, and check that each can be solved."""

import re
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from ciaxioms.graphs.formats import arrows
from ciaxioms.graphs.formats.sketch import Sketch
from ciaxioms.reasoning.knowledge_base import KnowledgeBase
from ciaxioms.statements import Statement
from ciaxioms.statements.parsing import parse_statement
from ciaxioms.support.errors import InputError, TooLarge, did_you_mean, listed_in_words
from ciaxioms.support.files import PathLike
from ciaxioms.teaching import problems
from ciaxioms.teaching.answers.answer_files import HEADING
from ciaxioms.teaching.questions import Question

MOST_VARIABLES, MOST_IN_A_GRAPH, MOST_IN_A_LIST, MOST_STATEMENTS = 8, 12, 5, 26
_SETTINGS, _TASKS = ("title", "axioms"), ("prove", "counterexample", "ask")
_KEYS = ("text", "graph", *_TASKS)


class Entry(NamedTuple):
    """A line of the file. A fact has no key."""

    line: int
    key: str
    value: str


class ProblemFile:
    def __init__(self, text: str, source: str) -> None:
        self.settings: dict[str, str] = {}
        self._source = source
        #: The lines of each problem, under the line of its heading.
        self.blocks: dict[int, list[Entry]] = {}
        for number, line in enumerate(text.split("\n"), start=1):
            self._read(number, line.strip())
        if not self.blocks:
            raise InputError(f'{source}: no line is a heading such as "Problem 1"')

    def _read(self, number: int, line: str) -> None:
        place = f"{self._source}:{number}"
        if heading := re.fullmatch(HEADING, line, re.I):
            if int(heading[1]) != len(self.blocks) + 1 or heading[2]:
                raise InputError(f'{place}: expected just "Problem {len(self.blocks) + 1}"')
            self.blocks[number] = []
        elif line and not line.startswith("#"):
            keyed = re.fullmatch(r"([A-Za-z]+) *:\s*(.*)", line)
            key, value = (keyed[1].lower(), keyed[2]) if keyed else ("", line)
            allowed = _KEYS if self.blocks else _SETTINGS
            if key not in allowed and (key or not self.blocks):
                keys = listed_in_words([f"{each}:" for each in allowed])
                raise InputError(f"{place}: the keys here are {keys}{did_you_mean(key, allowed)}")
            if self.blocks:
                self.blocks[max(self.blocks)].append(Entry(number, key, value))
            elif self.settings.setdefault(key, value) != value:
                raise InputError(f"{place}: this is a second {key}")

    def questions(self, axioms: PathLike) -> Iterator[Question]:
        for line, entries in self.blocks.items():
            place = f"{self._source}:{line}"
            said = {key: self._statements(entries, key) for key in ("", *_TASKS)}
            tasks = [key for key in _TASKS for _ in said[key]]
            has_graph = any(each.key == "graph" for each in entries)
            if max(map(len, said.values())) > MOST_STATEMENTS:
                raise TooLarge(f"{place}: a problem has at most {MOST_STATEMENTS} statements")
            if has_graph and set(tasks) == {"ask"} and not said[""]:
                question = self._reading(entries, place)
            elif not has_graph and tasks in (["prove"], ["counterexample"]):
                question = _solved(tasks[0], said[""], said[tasks[0]][0], axioms, place)
            else:
                raise InputError(
                    f"{place}: a problem has facts and one line of prove: or counterexample:, or "
                    "else lines of graph: and ask:"
                )
            yield replace(question, text=" ".join(e.value for e in entries if e.key == "text"))

    def _statements(
        self, entries: list[Entry], key: str, known: list[str] | None = None
    ) -> list[Statement]:
        chosen = (each for each in entries if each.key == key)
        read = (parse_statement(e.value, f"{self._source}:{e.line}", known) for e in chosen)
        return list(dict.fromkeys(read))

    def _reading(self, entries: list[Entry], place: str) -> Question:
        lines = {each.line: each.value for each in entries if each.key == "graph"}
        text = "\n".join(lines.get(number, "") for number in range(1, max(lines) + 1))
        arrows.read(sketch := Sketch(self._source, ""), text)
        graph = sketch.finished()
        if len(graph) > MOST_IN_A_GRAPH:
            raise TooLarge(f"{place}: a graph to read has at most {MOST_IN_A_GRAPH} variables")
        pairs = [frozenset((x, y)) for x, _, y in graph.links()]
        if (
            graph.is_class
            or graph.hidden
            or graph.selected
            or len(set(pairs)) < len(pairs)
            or not pairs
        ):
            raise InputError(
                f"{place}: a graph to read has only plain edges, or only -> and <->, and at most "
                "one between two variables"
            )
        queries = self._statements(entries, "ask", graph.variables)
        if not all(each.independent for each in queries):
            raise InputError(f'{place}: ask without "not", so that a no is what needs a path')
        return problems.to_read(graph, queries)


def _solved(
    task: str, facts: list[Statement], query: Statement, axioms: PathLike, place: str
) -> Question:
    size = len({name for each in (*facts, query) for name in each.variables})
    if size > MOST_VARIABLES:
        raise TooLarge(f"{place}: a problem has at most {MOST_VARIABLES} variables")
    system = problems.rules_for(axioms) if task == "prove" else problems.models_for(axioms)
    answer = KnowledgeBase(facts, system, variables=query.variables).prove(query)
    if answer.verdict == "contradictory":
        clashing = "; ".join(map(str, answer.facts.values()))
        raise InputError(f"{place}: under {system}, these facts contradict each other: {clashing}")
    if task == "prove":
        if not answer.proof:
            raise InputError(f"{place}: under {system}, neither {query} nor its denial follows")
        if not answer.proof.is_by_rules:
            raise InputError(
                f"{place}: it follows, but we find no proof that a student could write"
            )
        return problems.to_prove(facts, answer)
    if answer.verdict == "refuted":
        answer = KnowledgeBase([*facts, query.negated()], system).check()
    if not (models := [each for each in answer.models if not each.holds(query)]):
        why = "the facts imply" if answer.verdict == "proved" else "we find nothing against"
        raise InputError(f"{place}: there is no counterexample, as under {system} {why} {query}")
    question = problems.to_refute(facts, query, models[0], axioms)
    if question.forms[0] == "list" and size > MOST_IN_A_LIST:
        raise TooLarge(
            f"{place}: a list as a counterexample has at most {MOST_IN_A_LIST} variables"
        )
    return question
