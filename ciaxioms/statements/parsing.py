"""Read statements, and files of them."""

import re
from collections.abc import Collection
from typing import Any, NamedTuple, NoReturn

from ciaxioms.errors import InputError, did_you_mean
from ciaxioms.files import tidy
from ciaxioms.statements.named import QUOTED_NAME, Statement, unquote

_STROKE = "[\u0338\u0337]"
_TACK = "[⊥⟂⫫]"
_SYMBOL = r"_/?\|/?\|?/?_"
_TOKEN = re.compile(
    rf"""
      (?P<comment>    \#.* )
    | (?P<dependent>  _/\|\|?_ | _\|/\|_ | (?:{_STROKE}|/|!){_TACK}+ | {_TACK}+{_STROKE}{_TACK}* )
    | (?P<independent> _\|\|?_ | {_TACK}{{1,2}} )
    | (?P<bar>        [|∣] )
    | (?P<mark>       [,(){{}}∅¬] )
    | (?P<quoted>     {QUOTED_NAME} )
    | (?P<name>       \w (?: (?!{_SYMBOL}) (?: [\w'′] | [.\-]\w | [^\s\0-\x7f\u2000-\u2bff] ) )* )
    | (?P<other>      \S )
    """,
    re.VERBOSE,
)
_DECLARATION = re.compile(r"\s*variables\s*:", re.IGNORECASE)


class Located(NamedTuple):
    """A fact, and the line that it is on."""

    statement: Statement
    line: int


class _Line:
    """A cursor over the tokens of one line."""

    def __init__(
        self, text: str, place: str, known: Collection[str] | None, start: int = 0
    ) -> None:
        self._text, self._place, self._known = text, place, known
        self._tokens = [token for token in _TOKEN.finditer(text, start) if not token["comment"]]

    def __bool__(self) -> bool:
        return bool(self._tokens)

    def statement(self) -> Statement:
        denied = self._denial()
        bracketed = self._take("(")
        denied ^= self._denial()
        left = self._side()
        symbol = self._take("independent") or self._take("dependent")
        if not symbol:
            self._fail("expected a comma or _||_")
        right = self._side()
        given = self.names() if self._take("bar") else []
        if bracketed and not self._take(")"):
            self._fail("expected a comma or )")
        self.finish()
        try:
            return Statement(left, right, given, bool(symbol["independent"]) != denied)
        except InputError as error:
            raise InputError(f"{self._place}: {error}\n  {self._text.strip()}") from None

    def names(self) -> list[str]:
        """A list that may be empty, and may be in braces."""
        if self._take("∅"):
            return []
        braced = self._take("{")
        names = []
        if self._is("name") or self._is("quoted"):
            names.append(self._name())
            while self._take(","):
                names.append(self._name())
        if braced and not self._take("}"):
            self._fail("expected a comma or }")
        return names

    def finish(self) -> None:
        if self._tokens:
            self._fail("expected a comma or the end of the line")

    def _side(self) -> list[str]:
        return self.names() or [self._name()]

    def _name(self) -> str:
        if not (self._is("name") or self._is("quoted")):
            self._fail("expected a variable")
        token = self._tokens[0]
        name = unquote(token[0]) if token["quoted"] else token[0]
        if self._known is not None and name not in self._known:
            hint = did_you_mean(name, self._known)
            self._point(f'unknown variable {name!r}.{hint} A "variables:" line can declare it.')
        del self._tokens[0]
        return name

    def _denial(self) -> bool:
        first, second = [*self._tokens[:2], None, None][:2]
        if first and second and first[0].lower() in ("not", "¬"):
            starts_statement = second["name"] or second["quoted"] or second[0] in "({"
            return bool(starts_statement and self._tokens.pop(0))
        return False

    def _is(self, wanted: str) -> bool:
        """Whether the next token is of this kind, or is this punctuation mark."""
        return any(wanted in (token.lastgroup, token["mark"]) for token in self._tokens[:1])

    def _take(self, wanted: str) -> re.Match[str] | None:
        return self._tokens.pop(0) if self._is(wanted) else None

    def _fail(self, expectation: str) -> NoReturn:
        if not self._tokens:
            self._point(f"{expectation}, but the line ends")
        found = self._tokens[0]
        if found[0] in '"“':
            self._point("this quotation mark is not closed")
        hint = ". A name with spaces or punctuation goes in double quotes"
        quotable = found.lastgroup in ("name", "other")
        self._point(f"{expectation}, not {found[0]!r}{hint if quotable else ''}")

    def _point(self, cause: str) -> NoReturn:
        shown = self._text.rstrip().replace("\t", " ")
        column = self._tokens[0].start() if self._tokens else len(shown)
        raise InputError(f"{self._place}: {cause}\n  {shown}\n  {' ' * column}^")


def parse_statement(
    text: str, place: str = "statement", known: Collection[str] | None = None
) -> Statement:
    """One statement. With ``known``, any other variable is an error.

    >>> print(parse_statement('(A ⟂̸ {B, "M. Work"} | C)'))
    not A _||_ B, "M. Work" | C
    """
    return _Line(tidy(text).strip(), place, known).statement()


def parse_facts(text: str, source: str) -> tuple[list[str] | None, list[Located]]:
    """The declared variables, if there is a declaration, and the facts."""
    lines = list(enumerate(tidy(text).split("\n"), start=1))
    declared: list[str] | None = None
    for number, line in lines:
        if declaration := _DECLARATION.match(line):
            cursor = _Line(line, f"{source}:{number}", None, declaration.end())
            declared = list(dict.fromkeys([*(declared or ()), *cursor.names()]))
            cursor.finish()
    facts = []
    for number, line in lines:
        if not _DECLARATION.match(line) and (cursor := _Line(line, f"{source}:{number}", declared)):
            facts.append(Located(cursor.statement(), number))
    return declared, facts


def as_statement(value: Any, place: str, known: Collection[str] | None = None) -> Statement:
    """From text, a `Statement`, or one of pgmpy's ``IndependenceAssertion``s."""
    if isinstance(value, str):
        return parse_statement(value, place, known)
    if hasattr(value, "event1"):
        events = value.event1, value.event2, value.event3
        left, right, given = (sorted(map(str, event)) for event in events)
        value = Statement(left, right, given)
    if not isinstance(value, Statement):
        raise InputError(f'{place}: expected a statement such as "A _||_ B | C", not {value!r}')
    for name in value.variables:
        if known is not None and name not in known:
            raise InputError(f"{place}: unknown variable {name!r}.{did_you_mean(name, known)}")
    return value
