"""What a user knows about arrows before any test: some are required, and some forbidden."""

import os
import re
from collections.abc import Iterator, Sequence
from itertools import pairwise, product
from typing import Any, NoReturn

from ciaxioms.statements import quote
from ciaxioms.statements.named import QUOTED_NAME, unquote
from ciaxioms.support.errors import InputError, did_you_mean, listed_in_words
from ciaxioms.support.files import label, read_text, tidy

Arrow = tuple[int, int]

_WORD = re.compile(rf'{QUOTED_NAME}|#.*|-+>|→|<-+|←|(?:(?!-+>)[^\s,;"#<→←])+|[^\s,;]')
_TIER = re.compile(r"(?i)\s*tier\s*(\d{1,9})?\s*(\*?)\s*:(.*)")
_TETRAD_TIER = re.compile(r"\s*(\d{1,9})(\*?)(\s.*|)")
_TETRAD_SECTIONS = ("/knowledge", "addtemporal", "forbiddirect", "requiredirect")


class Knowledge:
    """Each arrow with the line that requires or forbids it, and each variable's tier and line.

    No arrow may point to an earlier tier. In a closed tier, marked with a star, there is none.

    >>> known = Knowledge(["tier: a", "tier: b", "not c -> b"], "abc")
    >>> known.forbids(1, 0), known.forbids(0, 1), known.forbids(2, 1)
    (True, False, True)
    """

    def __init__(self, source: Any, names: Sequence[str]) -> None:
        self.required: dict[Arrow, int] = {}
        self._forbidden: dict[Arrow, int] = {}
        self._tiers: dict[int, tuple[int, int]] = {}
        self._closed: set[int] = set()
        self._names, self._numbers = names, {name: number for number, name in enumerate(names)}
        self._source, self._section, self._last_tier = "knowledge", "", 0
        if isinstance(source, os.PathLike):
            self._source, source = label(source), read_text(source)
        text = source if isinstance(source, str) else "\n".join(map(str, source))
        for self._line, line in enumerate(tidy(text).split("\n"), start=1):
            self._read(line)
        self._require_consistent()

    def forbids(self, parent: int, child: int) -> bool:
        return (child, parent) in self.required or bool(self._lines_against(parent, child))

    def _read(self, line: str) -> None:
        words = [word for word in _WORD.findall(line) if not word.startswith("#")]
        if not words or line.lstrip().startswith("//"):
            return
        if line.strip().lower() in _TETRAD_SECTIONS:
            self._section = line.strip().lower()
        elif self._section == "addtemporal" and (tier := _TETRAD_TIER.fullmatch(line)):
            self._add_tier(*tier.groups())
        elif self._section.endswith("direct") and len(words) == 2:
            self._add_arrows(words[:1], words[1:], self._section == "forbiddirect")
        elif tier := _TIER.fullmatch(line):
            self._add_tier(*tier.groups())
        else:
            self._read_arrows(words[(denied := words[0].lower() == "not") :], denied)

    def _read_arrows(self, words: list[str], denied: bool) -> None:
        places = [k for k, word in enumerate(words) if re.fullmatch("-+>|→|<-+|←", word)]
        sides = [words[start + 1 : end] for start, end in pairwise([-1, *places, len(words)])]
        if not places or not all(sides) or (denied and places[1:]):
            self._fail('expected "a -> b", "not a -> b" or "tier: a, b"')
        for place, (first, second) in zip(places, pairwise(sides), strict=True):
            ends = (second, first) if words[place][0] in "<←" else (first, second)
            self._add_arrows(*ends, denied)

    def _add_arrows(self, parents: list[str], children: list[str], forbidden: bool) -> None:
        for arrow in product(map(self._variable, parents), map(self._variable, children)):
            (self._forbidden if forbidden else self.required).setdefault(arrow, self._line)

    def _add_tier(self, number: str | None, star: str, names: str) -> None:
        self._last_tier = tier = int(number) if number else self._last_tier + 1
        if star:
            self._closed.add(tier)
        for word in (word for word in _WORD.findall(names) if not word.startswith("#")):
            earlier, line = self._tiers.setdefault(self._variable(word), (tier, self._line))
            if earlier != tier:
                self._contradiction([line, self._line], f"{word} is in two tiers")

    def _variable(self, word: str) -> int:
        name = unquote(word) if re.fullmatch(QUOTED_NAME, word) else word
        if name not in self._numbers:
            self._fail(f"unknown variable {name!r}.{did_you_mean(name, self._names)}")
        return self._numbers[name]

    def _lines_against(self, parent: int, child: int) -> list[int]:
        if (parent, child) in self._forbidden:
            return [self._forbidden[parent, child]]
        if parent not in self._tiers or child not in self._tiers:
            return []
        (early, first), (late, second) = self._tiers[parent], self._tiers[child]
        return [first, second] if late < early or (late == early and late in self._closed) else []

    def _require_consistent(self) -> None:
        for arrow, line in self.required.items():
            if against := self._lines_against(*arrow):
                self._contradiction(
                    [line, *against], f"{self._shown(arrow)} is required and forbidden"
                )
        for path in self._required_paths():
            lines, ends = [self.required[arrow] for arrow in pairwise(path)], (path[0], path[-1])
            if path[0] == path[-1]:
                self._contradiction(lines, f"{self._shown(path)} is a cycle")
            if all(end in self._tiers for end in ends):
                (early, first), (late, second) = map(self._tiers.__getitem__, ends)
                if late < early:
                    cause = f"{self._shown(path)} leads to an earlier tier"
                    self._contradiction([*lines, first, second], cause)

    def _required_paths(self) -> Iterator[list[int]]:
        """From each variable, one path of required arrows to each that it leads to."""
        children: dict[int, list[int]] = {}
        for parent, child in self.required:
            children.setdefault(parent, []).append(child)
        for start in children:
            paths, seen = [[start]], set()
            for path in paths:
                for child in (each for each in children.get(path[-1], ()) if each not in seen):
                    seen.add(child)
                    paths.append([*path, child])
                    yield paths[-1]

    def _shown(self, path: Sequence[int]) -> str:
        return " -> ".join(quote(self._names[variable]) for variable in path)

    def _contradiction(self, lines: list[int], cause: str) -> NoReturn:
        numbers = list(map(str, sorted(set(lines))))
        subject = f"lines {listed_in_words(numbers)} contradict each other"
        raise InputError(
            f"{self._source}: {subject if numbers[1:] else f'line {lines[0]}'}: {cause}"
        )

    def _fail(self, cause: str) -> NoReturn:
        raise InputError(f"{self._source}:{self._line}: {cause}")
