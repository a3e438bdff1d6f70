"""Read a proof as we print it, as a student writes it, or from our JSON.

A line is a number, a statement, and a reason: a rule's name, with the steps that it uses.
"""

import json
import re
import unicodedata
from collections.abc import Collection, Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from typing import Any, NamedTuple

from ciaxioms.proofs import textbook
from ciaxioms.proofs.proof import Proof
from ciaxioms.proofs.step import CERTIFIED, Step
from ciaxioms.statements import Statement
from ciaxioms.statements.named import QUOTED_NAME
from ciaxioms.statements.parsing import parse_statement
from ciaxioms.statements.spelling import joined_from
from ciaxioms.support.errors import InputError, LimitError, did_you_mean, shortened
from ciaxioms.support.files import tidy

MOST_STEPS, _LONGEST_REASON = 10_000, 20_000
#: What people call each rule. Ours that combine two axioms have names of their own.
_PHRASES = {
    **{name.replace("-", " "): name for name in textbook.AXIOMS},
    **dict.fromkeys(("fact", "facts", "given", "premise", "hypothesis", "assumption"), "fact"),
    **dict.fromkeys(("suppose", "supposed", "supposition", "assume", "assumed"), "suppose"),
    **dict.fromkeys(("contradiction", "reductio", "reductio ad absurdum"), "reductio"),
    **dict.fromkeys(("both cases", "cases"), "cases"),
    **dict.fromkeys(("contraction decomposition", "contraction weak union"), "semigraphoid"),
    **dict.fromkeys(("weak union decomposition", "decomposition weak union"), "weakening"),
    **{"imsets": "imset", "true every model search": "search", "definition": "definition"},
    **{"cases about edges": "edges", "information inequalities": "information", "minors": "minors"},
    "true every model a certificate": "search",  # the printed proof leaves it out
    "suppose contradiction": "suppose",
    "assume contradiction": "suppose",
}
_FILLERS = re.compile(
    r"\b(?:by|from|on|of|to|in|and|then|with|for|using|the|applied|apply|axiom|rule|property|steps?"
    r"|lines?|contrapositive|contraposition|no premise|studeny s)\b"
)
_NUMBERED = re.compile(
    r"\s*(?:[-*•+]\s+)?(?:(?i:step)\s*)?[(\[]?([0-9]{1,9})\s*(?:[.):\]]|\t|\s(?!\s*(?:_\||⊥|,)))[\s|│]*(.*)"
)
_GOAL = re.compile(r"(?i)\s*(proved|refuted|goal|claim|prove|show|to prove|to show)\s*:\s*(.+)")
_TERM = re.compile(rf'([+-]?)\s*([0-9]+(?:/[1-9][0-9]*)?)?\s*u\(((?:{QUOTED_NAME}|[^()"])*)\)')

_SUM = re.compile(rf"[\s|]*u = (?:\s*+{_TERM.pattern})++\s*")
_DETAIL = re.compile(r"[\s|]*> (.*\S)\s*")
#: Comments, and the lines that ``prove`` prints around a proof. None of them claims a step.
_NO_STEP = re.compile(
    r"""\s*(?: [\#%].* | ```\w* | (?i: proof[.:]? | q\.?e\.?d\.? ) | [∎□]
    | Under\ [^⊥|]+,\ which\ [^⊥|]+\. | The\ checker\ replayed\ every\ step\.
    | No\ short\ argument\ was\ found,[a-z\ ]+\. | The\ certificate\ is\ too\ long[^⊥|]+\.
    | The\ weakest\ systems?\ that\ settle[^⊥|]+\.
    | depends\ on\ the\ system(?::.*)?
    | [a-z-]+\ +(?:proved|refuted|undetermined|open|contradictory|consistent|too-large)\ [\w,\ ]+
    )?\s*""",
    re.VERBOSE,
)
#: These go on over indented lines.
_REMARK = re.compile(r"Note:|But (it is (true|false)|the facts hold) in the ")


class Written(NamedTuple):
    steps: list[Step]
    #: What it says that it proves, and where. None is that the facts clash.
    goals: Mapping[Statement | None, str]


def read_proof(
    proof: Any, source: str, variables: Collection[str], own_rules: Collection[str]
) -> Written:
    """From text, JSON, a `Proof` or an answer. The rules are named as in `_PHRASES`."""
    if isinstance(proof, str) and re.match(r'\s*\{\s*"', proof):
        try:
            proof = json.loads(proof)
        except (ValueError, RecursionError) as error:
            raise InputError(f"{source}: not valid JSON: {error}") from None
    if isinstance(proof, str):
        written = _Reader(source, variables, own_rules).read(proof)
    else:
        written = _stored(proof.to_dict() if hasattr(proof, "to_dict") else proof, source)
    if not written.steps:
        raise InputError(f'{source}: there is no step, such as "1. A _||_ B | C   fact"')
    if len(written.steps) > MOST_STEPS:
        raise LimitError(f"{source}: a proof may have at most {MOST_STEPS:,} steps")
    if len({step.number for step in written.steps}) < len(written.steps):
        raise InputError(f"{source}: two steps have the same number")
    return written


def saved_system(proof: Any) -> str | None:
    """The system that an answer was proved under, if it was saved or has a certificate."""
    stored = proof.to_dict() if hasattr(proof, "to_dict") else proof
    with suppress(ValueError, RecursionError, TypeError, KeyError):
        stored = json.loads(stored) if isinstance(stored, str) else stored
        if "kind" in stored or any("certificate" in step for step in stored["proof"]["steps"]):
            return str(stored["axioms"])
    return None


def _stored(stored: Any, source: str) -> Written:
    if not isinstance(stored, Mapping) or not stored.get("proof", stored):
        raise InputError(f"{source}: there is no proof in it")
    if stored.get("format", 1) != 1:
        raise InputError(f"{source}: it has format {stored['format']!r}, and we read only format 1")
    steps = Proof.from_dict(stored.get("proof", stored)).steps
    numbers = (number for step in steps for number in (step.number, *step.premises))
    if not all(type(each) is int for each in numbers) or not all(
        type(s.rule) is str for s in steps
    ):
        raise InputError(
            f"{source}: a step's number and premises are numbers, and its rule is text"
        )
    goals: dict[Statement | None, str] = {}
    if stored.get("verdict") in ("proved", "refuted"):
        goal = parse_statement(str(stored.get("query")), source)
        goals[goal if stored["verdict"] == "proved" else goal.negated()] = source
    elif stored.get("verdict") == "contradictory":
        goals[None] = source
    weakenings = (replace(s, rule="weakening") if s.rule == "decomposition" else s for s in steps)
    return Written(list(weakenings), goals)


def _words(text: str) -> str:
    plain = unicodedata.normalize("NFKD", text).encode("ascii", "ignore").decode().lower()
    plain = re.sub(r"\\(?:text\w*|quad|qquad|hfill)|studeny'?s", " ", plain)
    return " ".join(_FILLERS.sub(" ", re.sub(r"[^a-z]+", " ", plain)).split())


class _Reader:
    def __init__(self, source: str, variables: Collection[str], own_rules: Collection[str]) -> None:
        self._source, self._place, self._variables = source, source, set(variables)
        spellings = {rule: re.escape(rule).replace(r"\-", "[-_ ]") for rule in own_rules}
        self._own = {
            rule: re.compile(rf"(?i)\b{each}(?![\w-])") for rule, each in spellings.items()
        }

    def read(self, text: str) -> Written:
        steps: list[Step] = []
        goals: dict[Statement | None, str] = {}
        in_a_remark = False
        for number, line in enumerate(tidy(text).split("\n"), start=1):
            self._place = f"{self._source}:{number}"
            if steps and steps[-1].rule in CERTIFIED and (detail := _DETAIL.fullmatch(line)):
                steps[-1] = replace(steps[-1], certificate=(*steps[-1].certificate, detail[1]))
                continue
            numbered = _NUMBERED.fullmatch(line)
            goes_on = (
                in_a_remark and line.startswith("  ") and not (numbered and _claims(numbered[2]))
            )
            if (in_a_remark := goes_on or bool(_REMARK.match(line))) or _NO_STEP.fullmatch(line):
                continue
            if stated := _GOAL.fullmatch(line):
                goal = self._statement(stated[2])
                goals[goal.negated() if stated[1].lower() == "refuted" else goal] = self._place
            elif re.fullmatch(r"contradictory(: the facts on lines [\d, ]+ clash)?\s*", line):
                goals[None] = self._place
            elif (
                steps
                and steps[-1].rule == "imset"
                and not steps[-1].weights
                and _SUM.fullmatch(line)
            ):
                steps[-1] = replace(steps[-1], weights=tuple(self._weights(line)))
            elif numbered:
                steps.append(self._step(int(numbered[1]), numbered[2].strip()))
            else:
                raise InputError(
                    f'{self._place}: a step starts with its number, as in "1.", and a comment with '
                    f"#. This line is neither: {shortened(line.strip(), 80)}"
                )
        return Written(steps, goals)

    def _step(self, number: int, text: str) -> Step:
        if clash := re.match(r"(?i)(contradiction\b|⊥(?=\s|$))(.*)", text):
            reason = self._reason(rest := clash[2].partition("#")[0])
            if not reason and (_words(rest) or _claims(rest)):
                raise InputError(f'{self._place}: expected "contradiction, from" and two steps')
            rule, premises = reason or ("contradiction", _numbers(rest))
            return Step(number, None, "contradiction" if rule == "reductio" else rule, premises)
        text = re.sub(r"\s#[^\"]*$", "", text)
        # A wide gap is the surest sign of where the reason starts.
        starts = re.finditer(r"(?:(\s\s+|\t)|[\s;,&]+)(?=[^\s\d,;&])|(?<=\w)(?=[(\[])", text)
        splits = sorted(starts, key=lambda gap: not gap[1])
        for gap in (each for each in splits if len(text) - each.end() <= _LONGEST_REASON):
            if reason := self._reason(text[gap.end() :]):
                with suppress(InputError):
                    return Step(number, self._statement(text[: gap.start()]), *reason)
        raise self._unreadable(text, splits)

    def _unreadable(self, text: str, splits: list[re.Match[str]]) -> InputError:
        for gap in splits:
            if self._reason(text[gap.end() :]):
                self._statement(text[: gap.start()])  # its own error says what is wrong with it
        with suppress(InputError):
            self._statement(text)
            splits = []
        for gap in [each for each in splits if each[1]] or splits[::-1]:
            with suppress(InputError):
                self._statement(text[: gap.start()])
                name = _words(text[gap.end() :]) or text[gap.end() :]
                hint = did_you_mean(name, [*_PHRASES, *self._own])
                return InputError(f"{self._place}: no rule is called {name!r}.{hint}")
        return InputError(
            f'{self._place}: expected a statement and then its reason, as in "3. A _||_ B   '
            'Decomposition, from 2"'
        )

    def _reason(self, text: str) -> tuple[str, tuple[int, ...]] | None:
        if re.search(r"_\|\|?_|[⊥⟂⫫]", text):
            return None
        text = re.sub(r"(?<=certificate) of [0-9,]+ lines", "", text)
        for rule, pattern in self._own.items():
            if pattern.search(text) and not _words(rest := pattern.sub(" ", text, 1)):
                return rule, _numbers(rest)
        if (name := _PHRASES.get(_words(text))) is None:
            return None
        return name, () if name in ("fact", "suppose") else _numbers(text)

    def _statement(self, text: str) -> Statement:
        """Textbooks write YW for the set Y, W. The facts say which names are variables."""
        read = parse_statement(text.rstrip(" \t,;:&-—"), self._place)
        left, right, given = (
            [each for name in part for each in self._meant_by(name)]
            for part in (read.left, read.right, read.given)
        )
        return Statement(left, right, given, read.independent)

    def _meant_by(self, name: str) -> list[str]:
        spellings = name, name.replace("_", ""), re.sub(r"(?<=\D)(?=\d+$)", "_", name)
        known = [each for each in spellings if each in self._variables]
        return known[:1] or joined_from(name, self._variables) or [name]

    def _weights(self, line: str) -> Iterator[tuple[Fraction, Statement]]:
        for sign, size, text in _TERM.findall(line):
            yield Fraction(sign + (size or "1")), self._statement(text)


def _claims(text: str) -> bool:
    return bool(re.search(r"(?i)_/?\|/?\|?_|[⊥⟂⫫∐╨]|\\[a-z]|contradiction|\bI\(|\|", text))


def _numbers(text: str) -> tuple[int, ...]:
    return tuple(map(int, re.findall(r"[0-9]{1,9}", text)))
