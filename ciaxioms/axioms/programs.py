"""Derive the programs that clingo runs from the clauses of an axiom system.

Nothing here knows any axiom. A clause with m literals gives m rules, since each literal
follows when the others are false. Each rule is written out once for every statement that a
join can start from, in an order that lets clingo look the other statements up and never scan.
"""

from collections.abc import Iterable, Iterator
from functools import cache
from itertools import permutations
from typing import NamedTuple

from ciaxioms.axioms.system import AxiomSystem, Clause, Literal, rule_name

_VARIABLES = ("I", "J", "L", "M")


class _Rule(NamedTuple):
    name: str
    variables: tuple[str, ...]
    conclusion: Literal
    premises: tuple[Literal, ...]


@cache
def forward_program(system: AxiomSystem) -> str:
    """The rules that ``forward.lp`` derives with."""
    rules = list(_directed_rules(system))
    always = (_unconditional(rule) for rule in rules if not rule.premises)
    variants = (
        each
        for rule in rules
        for premise in rule.premises
        for each in _starting_from(premise, rule)
    )
    return _part("base", always) + _part("derive(t)", (_deriving(*each) for each in variants))


@cache
def explaining_program(system: AxiomSystem) -> str:
    """The rules that ``forward.lp`` finds reasons with."""
    rules = _directed_rules(system)
    variants = (variant for rule in rules for variant, _ in _starting_from(rule.conclusion, rule))
    return _part("explain(s,i,j,z)", map(_explaining, variants))


def _part(name: str, lines: Iterable[str]) -> str:
    return "\n".join([f"#program {name}.", *dict.fromkeys(lines), ""])


@cache
def constraints_program(system: AxiomSystem) -> str:
    """The part that ``search.lp`` leaves out: no instance of a clause may be false.

    It is grounded for one pair of variables at a time, so that a timeout can come between.
    """
    lines = []
    for clause in system.active_clauses:
        rule = _Rule(clause.axiom, clause.variables, clause.literals[0], clause.literals[1:])
        rule, _ = next(_starting_from(rule.conclusion, rule))
        false = (
            f"{'not' if literal.independent else 'not not'} holds({_pair_and_set(literal)})"
            for literal in (rule.conclusion, *rule.premises)
        )
        body = ["I = i", "J = j", *_any_instance(rule.variables), *false]
        lines.append(f":- {', '.join(body)}.  % {rule.name}\n")
    return "#program axioms(i,j).\n" + "".join(lines)


def readable_rules(system: AxiomSystem) -> str:
    """Every direction of every axiom, in the vocabulary of the axiom files."""

    def atom(literal: Literal) -> str:
        return f"{_sign(literal)}({_pair_and_set(literal).replace('+', ',', 1)})"

    lines = []
    for rule in _directed_rules(system):
        rule, _ = min(_starting_from(rule.conclusion, rule))
        body = [*map(atom, rule.premises), f"apart({','.join(rule.variables)},K)"]
        lines.append((f"{atom(rule.conclusion):<12} :- {', '.join(body)}.", rule.name))
    width = max((len(text) for text, _ in lines), default=0)
    return "\n".join(f"{text:<{width}}  % {name}" for text, name in dict.fromkeys(lines))


def _directed_rules(system: AxiomSystem) -> Iterator[_Rule]:
    for clause in system.clauses:
        for conclusion in clause.literals:
            name = rule_name(clause.axiom, conclusion.independent)
            premises = tuple(other.negated() for other in clause.literals if other != conclusion)
            if name not in system.switched_off:
                yield _Rule(name, clause.variables, conclusion, premises)


def _starting_from(start: Literal, rule: _Rule) -> Iterator[tuple[_Rule, Literal]]:
    """Rename a rule so that ``start`` is about I and J, both ways round.

    The names are canonical, so mirror images come out as the same text and are written once.
    """
    others = [variable for variable in rule.variables if variable not in start.pair]
    for pair in permutations(start.pair):
        yield min(_renamed(rule, start, (*pair, *rest)) for rest in permutations(others))


def _renamed(rule: _Rule, start: Literal, order: tuple[str, ...]) -> tuple[_Rule, Literal]:
    names = dict(zip(order, _VARIABLES, strict=False))

    def rename(literal: Literal) -> Literal:
        return literal._replace(
            pair=tuple(sorted(names[variable] for variable in literal.pair)),
            added=tuple(sorted(names[variable] for variable in literal.added)),
        )

    premises = tuple(sorted(map(rename, rule.premises)))
    variables = _VARIABLES[: len(order)]
    return _Rule(rule.name, variables, rename(rule.conclusion), premises), rename(start)


def _deriving(rule: _Rule, start: Literal) -> str:
    conclusion = _statement(rule.conclusion)
    body = [
        f"T = t, new(T,{_sign(start)},I,J,Z)",
        *_bindings(rule, start),
        # "not not" only looks an atom up, where a positive literal would invite a scan.
        *(f"not not known({_statement(other)})" for other in rule.premises if other != start),
        f"not known({conclusion})",
    ]
    return f"found(t+1,{conclusion}) :- {', '.join(body)}.  % {rule.name}"


def _explaining(rule: _Rule) -> str:
    """Report the instances whose premises were all found in rounds before the conclusion."""
    sign = _sign(rule.conclusion)
    body = [f"s = {sign}, I = i, J = j, Z = z, P = I+J, found(T,{sign},P,Z)"]
    body += _bindings(rule, rule.conclusion)
    reported = []
    for index, premise in enumerate(rule.premises):
        found = f"T{index},{_sign(premise)},P{index},K{index}"
        body.append(f"(P{index},K{index}) = ({_pair_and_set(premise)})")
        body.append(f"found({found}), T{index} < T")
        reported.append(f"({found}),")
    return f"""reason({sign},I,J,Z,"{rule.name}",({"".join(reported)})) :- {", ".join(body)}."""


def _unconditional(rule: _Rule) -> str:
    rule, _ = next(_starting_from(rule.conclusion, rule))
    return f"found(0,{_statement(rule.conclusion)}) :- {', '.join(_any_instance(rule.variables))}."


def _bindings(rule: _Rule, start: Literal) -> list[str]:
    """Bind a rule's other variables and its set K, given that ``start`` is (I,J|Z)."""
    free = [variable for variable in rule.variables[2:] if variable not in start.added]
    body = [f"inside({variable},Z)" for variable in start.added]
    body += [f"outside({variable},Z), {variable} != I, {variable} != J" for variable in free]
    body += _distinct(rule.variables[2:])
    rest = "-".join(("Z", *start.added))
    if not start.absolute:
        return [*body, f"K = {rest}"]
    return [*body, f"{rest} = 0, K = 0..2**n-1, K&({'+'.join(rule.variables)}) = 0"]


def _any_instance(variables: tuple[str, ...]) -> list[str]:
    return [*(f"outside({variable},K)" for variable in variables), *_distinct(variables)]


def _distinct(variables: Iterable[str]) -> list[str]:
    return [
        f"{first} != {second}" for first, second in permutations(variables, 2) if first < second
    ]


def _sign(literal: Literal) -> str:
    return "ind" if literal.independent else "dep"


def _pair_and_set(literal: Literal) -> str:
    summands = literal.added if literal.absolute else ("K", *literal.added)
    return f"{'+'.join(literal.pair)},{'+'.join(summands) or 0}"


def _statement(literal: Literal) -> str:
    return f"{_sign(literal)},{_pair_and_set(literal)}"


def clause_text(clause: Clause) -> str:
    """A clause as a rule of an axiom file."""

    def atom(literal: Literal) -> str:
        summands = literal.added if literal.absolute else (context, *literal.added)
        return f"ind({','.join(literal.pair)},{'+'.join(summands) or 0})"

    context = "K"
    while context in clause.variables:
        context += "K"
    head = "; ".join(atom(each) for each in clause.literals if each.independent)
    premises = ", ".join(atom(each) for each in clause.literals if not each.independent)
    guards = f"axiom({axiom_term(clause.axiom)}), apart({','.join(clause.variables)},{context})"
    return f"{head} :- {guards}".lstrip() + (f",\n    {premises}." if premises else ".")


def axiom_term(name: str) -> str:
    written = name.replace("-", "_")
    return written if written.isidentifier() and written.islower() else f'"{written}"'
