"""Have clingo parse a user's text, once we know that it will survive it."""

import re
from math import prod

from clingo import ast
from clingo.ast import AST

from ciaxioms.support.errors import InputError, LimitError

#: clingo recurses on a rule's terms, and writes a rule out for each choice from its pools (a;b).
MOST_SYMBOLS, MOST_POOLED = 500, 256

_IN_CODE = re.compile(r'"(?:[^"\\\n]|\\.)*+"?|%\*|%.*|#!.*')
_IN_COMMENT = re.compile(r"%\*|\*%|%.*")


def blank(text: str) -> str:
    """Spaces in place of some text, so that clingo's lines and columns stay right."""
    return "\n".join(" " * len(line) for line in text.split("\n"))


def without_comments(text: str, name: str) -> str:
    """As clingo reads them: blocks nest, and even inside one a lone % hides the rest of its line.

    >>> without_comments("a. %* b. %* c. *% d. *% e. % f.", "own.lp").split()
    ['a.', 'e.']
    """
    pieces, depth, position, opened = [], 0, 0, 0
    while mark := (_IN_COMMENT if depth else _IN_CODE).search(text, position):
        before, is_string = text[position : mark.start()], mark[0].startswith('"')
        pieces += [blank(before) if depth else before, mark[0] if is_string else blank(mark[0])]
        opened = opened if depth else mark.start()
        depth += {"%*": 1, "*%": -1}.get(mark[0], 0)
        position = mark.end()
    if depth:
        raise InputError(
            f"{name}:{_line(text, opened)}: the comment that starts with %* is not closed by *%"
        )
    return "".join(pieces) + text[position:]


def parse(text: str, name: str) -> list[AST]:
    # clingo's binding aborts the process if a message splits a character, so check that first.
    if refused := re.search(r"#script|#include|[^\0-\x7f]", text):
        cause = {
            "#script": "an axiom file may not hold a script",
            "#include": 'write an include as #include "file.lp".',
        }.get(refused[0], f"clingo accepts {refused[0]!r} only in a comment")
        raise InputError(f"{name}:{_line(text, refused.start())}: {cause}")
    _require_short_rules(text, name)
    statements: list[AST] = []
    messages: list[str] = []
    try:
        ast.parse_string(text, statements.append, logger=lambda _, said: messages.append(said))
    except RuntimeError as error:
        said = "".join(messages).replace("<string>", name).strip()
        raise InputError(said or f"{name}: {error}") from None
    return statements


def _require_short_rules(text: str, name: str) -> None:
    for rule in re.finditer(r"[^.\s](?:[^.]|\.\.)*+", text):
        if len(re.findall(r"\w+|\S", rule[0])) > MOST_SYMBOLS:
            cause = f"a rule may have at most {MOST_SYMBOLS} symbols"
        elif _pooled(rule[0]) > MOST_POOLED:
            cause = f"the pools (a;b) of a rule may stand for at most {MOST_POOLED} rules"
        else:
            continue
        raise LimitError(f"{name}:{_line(text, rule.start())}: {cause}")


def _pooled(rule: str) -> int:
    """At least as many as the rules that this one stands for."""
    choices, still_open = [], []
    for character in rule:
        if character == "(":
            still_open.append(1)
        elif still_open and character == ";":
            still_open[-1] += 1
        elif still_open and character == ")":
            choices.append(still_open.pop())
    return prod(choices)


def _line(text: str, position: int) -> int:
    return text.count("\n", 0, position) + 1
