"""Read an axiom file into clauses.

clingo parses the file but never runs it. Only the clauses are kept, and every program that
is run is derived from them, so nothing else in a file can take effect.
"""

import re
from collections.abc import Iterator
from functools import cache
from importlib.resources import files
from pathlib import Path
from typing import NamedTuple

from clingo import ast
from clingo.ast import AST, ASTType

from ciaxioms.axioms.syntax import blank, parse, without_comments
from ciaxioms.axioms.system import AxiomSystem, Clause, Literal
from ciaxioms.support.errors import InputError, LimitError, did_you_mean
from ciaxioms.support.files import PathLike, decode, read_bytes
from ciaxioms.support.messages import logger

MOST_RULE_VARIABLES, MOST_RULES, MOST_FILES = 4, 1_000, 100

_MOST_BYTES = 1_000_000
_INCLUDE = re.compile(r'#include\s*"([^"\n]*)"\s*\.')


class _Source(NamedTuple):
    name: str
    text: str
    folder: Path | None  # None for a shipped file


class _Malformed(Exception):
    """A rule is valid ASP but is not an axiom."""


def shipped_program(name: str) -> str:
    """The text of a file in ``asp/``."""
    return files("ciaxioms._asp").joinpath(name).read_text(encoding="utf-8")


def _is_shipped(name: str) -> bool:
    return name.endswith(".lp") and name in (each.name for each in files("ciaxioms._asp").iterdir())


def load_axioms(name_or_path: PathLike) -> AxiomSystem:
    """A shipped system by name, or a user's ``.lp`` file.

    >>> load_axioms("pearl").axioms
    ['strong-union', 'intersection', 'transitivity']
    """
    name = str(name_or_path)
    if isinstance(name_or_path, str) and _is_shipped(f"{name}.lp"):
        return shipped_system(name)
    return _read_system(Path(name).name, _user_source(Path(name)))


@cache
def shipped_system(name: str) -> AxiomSystem:
    """The system of a file in ``asp/``."""
    return _read_system(name, _Source(f"{name}.lp", shipped_program(f"{name}.lp"), None))


def _user_source(path: Path) -> _Source:
    return _Source(str(path), decode(read_bytes(path, _MOST_BYTES), str(path)), path.parent)


def _read_system(name: str, top: _Source) -> AxiomSystem:
    switches: dict[str, str] = {}
    clauses: list[tuple[Clause, _Source]] = []
    for source, rule in _rules(top, seen=set()):
        place = f"{source.name}:{rule.location.begin.line}"
        if len(clauses) >= MOST_RULES and rule.body:
            raise LimitError(f"{place}: an axiom system may have at most {MOST_RULES:,} rules")
        try:
            if not rule.body and rule.head.ast_type == ASTType.Literal:
                switches[_switch(rule.head)] = place
            else:
                clauses.append((_clause(rule), source))
        except _Malformed as error:
            raise InputError(f"{place}: {error}") from None

    defined = {clause.axiom for clause, _ in clauses}
    own = {clause.axiom for clause, source in clauses if source.folder}
    standard = {clause.axiom for clause, source in clauses if source.name == "axioms.lp"}
    for axiom, place in switches.items():
        if axiom not in defined:
            hint = did_you_mean(axiom, defined) or ' The standard ones need #include "axioms.lp".'
            raise InputError(f"{place}: no rule is named {axiom!r}.{hint}")
    for axiom in sorted(own - switches.keys()):
        written = axiom.replace("-", "_")
        logger.warning("%s: %s is off, as there is no fact axiom(%s).", top.name, axiom, written)
    if not switches:
        raise InputError(f"{top.name}: no axiom is switched on; add a fact such as axiom(name).")
    chosen = tuple(clause for clause, _ in clauses if clause.axiom in switches)
    return AxiomSystem(name, chosen, standard=frozenset(switches.keys() & (standard - own)))


def _rules(source: _Source, seen: set[object]) -> Iterator[tuple[_Source, AST]]:
    """The rules of a file and of those it includes, each file once."""
    identity = Path(source.name).resolve() if source.folder else source.name
    if identity in seen or Path(source.name).name == "vocabulary.lp":
        return
    seen.add(identity)
    if len(seen) > MOST_FILES:
        raise LimitError(f"{source.name}: an axiom file may include at most {MOST_FILES} others")
    text = without_comments(source.text, source.name)
    for include in _INCLUDE.finditer(text):
        yield from _rules(_included(include, source), seen)
    for statement in parse(_INCLUDE.sub(lambda found: blank(found[0]), text), source.name):
        if statement.ast_type == ASTType.Rule:
            for rule in statement.unpool():
                yield source, rule
        elif str(statement) != "#program base.":
            raise InputError(
                f"{source.name}:{statement.location.begin.line}: an axiom file holds only rules "
                f"and #include, not {str(statement).split()[0]}"
            )


def _included(include: re.Match[str], source: _Source) -> _Source:
    name = include[1]
    shipped = _is_shipped(name)
    if source.folder and (beside := source.folder / name).is_file():
        own = _user_source(beside)
        if beside.resolve() != Path(source.name).resolve() and not (
            shipped and own.text == shipped_program(name)
        ):
            return own
    if shipped:
        return _Source(name, shipped_program(name), None)
    line = include.string.count("\n", 0, include.start()) + 1
    raise InputError(f"{source.name}:{line}: cannot find the included file {name!r}")


def _atom(literal: AST) -> tuple[str, list[AST]]:
    """The predicate and the arguments of a plain literal."""
    if literal.ast_type == ASTType.Literal and literal.atom.ast_type == ASTType.SymbolicAtom:
        symbol = literal.atom.symbol
        if symbol.ast_type == ASTType.Function:
            return symbol.name, list(symbol.arguments)
    raise _Malformed(f"cannot use {literal}; axioms are written with axiom, ind, dep and apart")


def _switch(literal: AST) -> str:
    predicate, arguments = _atom(literal)
    name = str(arguments[0]) if predicate == "axiom" and len(arguments) == 1 else ""
    if not re.fullmatch(r'[a-z]\w*|"[\w:]+"', name) or literal.sign:
        raise _Malformed(f"expected axiom(name) with a lower-case name, not {literal}")
    return (name.strip('"') if name.startswith('"') else name.lower()).replace("_", "-")


def _clause(rule: AST) -> Clause:
    names = [_switch(literal) for literal in rule.body if _atom(literal)[0] == "axiom"]
    guards = [literal for literal in rule.body if _atom(literal)[0] == "apart"]
    if len(names) != 1 or len(guards) != 1:
        raise _Malformed("a rule needs one axiom(name) and one apart(I,J,...,K) in its body")
    arguments = _atom(guards[0])[1]
    distinct = {str(term) for term in arguments if term.ast_type == ASTType.Variable} - {"_"}
    if guards[0].sign or not 3 <= len(distinct) == len(arguments) <= MOST_RULE_VARIABLES + 1:
        raise _Malformed(f"apart takes 2 to {MOST_RULE_VARIABLES} different variables, then a set")
    *variables, context = map(str, arguments)

    premises = [literal for literal in rule.body if _atom(literal)[0] not in ("axiom", "apart")]
    literals = [_literal(head, variables, context) for head in _heads(rule.head)]
    literals += [_literal(premise, variables, context).negated() for premise in premises]
    if not literals:
        raise _Malformed("this rule holds no statement")
    return Clause(names[0], tuple(variables), tuple(dict.fromkeys(literals)))


def _heads(head: AST) -> list[AST]:
    if head.ast_type == ASTType.Disjunction and not any(each.condition for each in head.elements):
        return [element.literal for element in head.elements]
    return [] if str(head) == "#false" else [head]


def _literal(literal: AST, variables: list[str], context: str) -> Literal:
    predicate, arguments = _atom(literal)
    if predicate not in ("ind", "dep") or len(arguments) != 3:
        raise _Malformed(f"expected ind(I,J,K) or dep(I,J,K), not {literal}")
    pair = [str(term) for term in arguments[:2]]
    summands = _summands(arguments[2])
    added = [term for term in summands if term not in (context, "0")]
    if not set(pair + added) <= set(variables):
        raise _Malformed(
            f"in {literal}, the first two arguments must be among {', '.join(variables)}, "
            f"and the third a sum of those and {context}"
        )
    if len(set(pair + added)) < len(pair + added) or summands.count(context) > 1:
        raise _Malformed(f"a variable appears twice in {literal}")
    independent = (predicate == "ind") != (literal.sign == ast.Sign.Negation)
    return Literal(independent, tuple(sorted(pair)), tuple(sorted(added)), context not in summands)


def _summands(term: AST) -> list[str]:
    if term.ast_type == ASTType.BinaryOperation and term.operator_type == ast.BinaryOperator.Plus:
        return _summands(term.left) + _summands(term.right)
    return [str(term)]
