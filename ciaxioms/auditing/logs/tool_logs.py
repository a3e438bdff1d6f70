"""causal-learn's cache of p-values, and what pcalg and Tetrad print when they are verbose."""

import json
import re

from ciaxioms.auditing.logs.log import Log, LogFormat, Source
from ciaxioms.support.errors import InputError

_NUMBERS = r"(\d+(?:\.\d+)*)"
_CACHE_KEY = re.compile(rf"{_NUMBERS};{_NUMBERS}(?:\|{_NUMBERS})?")
_ABOUT_THE_CACHE = ("data_hash", "method_name", "parameters_hash")

_PCALG_TEST = re.compile(r"\bx=\s*(\d+)\s+y=\s*(\d+)\s+S=([\d\s]*):\s*pval\s*=\s*(\S+)\s*$")
_PCALG_TRIPLE = re.compile(r"\bTriple:\s+(\d+)\s+\d+\s+(\d+)\s+and sepset")
_PCALG_IN_TRIPLE = re.compile(r"\b[ac]:\s*S\s*=([\d\s]*)-\s*pval\s*=\s*(\S+)\s*$")

_TETRAD_TEST = re.compile(
    r"(Independence accepted|Dependent):\s*(\S.*?) _\|\|_ ([^|]+?)(?: \| ([^|]+?))?"
    r"(?:\s+(?:p|score) = \S+)?\s*$"
)


def _causal_learn(source: Source) -> Log:
    """A key is ``x;y|z.z`` in column numbers from 0, which causal-learn calls X1 and so on."""
    try:
        entries = json.loads(source.text, object_pairs_hook=tuple, parse_float=str, parse_int=str)
    except json.JSONDecodeError as error:
        raise source.error(error.lineno, f"not valid JSON: {error.msg}") from None
    except RecursionError:
        entries = None
    if not isinstance(entries, tuple):
        raise InputError(f'{source.label}: expected a cache such as {{"0;1|2": 0.5}}')
    results, position, line = [], 0, 1
    for key, value in entries:
        start = max(source.text.find(f'"{key}"', position), position)
        line, position = line + source.text.count("\n", position, start), start + 1
        if key in _ABOUT_THE_CACHE:
            continue
        if not (test := _CACHE_KEY.fullmatch(key)):
            raise source.error(line, f"expected a key of causal-learn's such as 0;1|2, not {key!r}")
        x, y, given = (
            [f"X{int(column[:9]) + 1}" for column in part.split(".") if column]
            for part in test.groups("")
        )
        results.append(source.result(line, x, y, given, source.independent_at(line, str(value))))
    notes = ["The cache has each test once, and causal-learn saves it only every 30 seconds."]
    if len({each.line for each in results}) < len(results):
        results = [each._replace(line=number) for number, each in enumerate(results, start=1)]
        notes.append("The file has several tests on a line, so each test is counted as a line.")
    return Log(results, notes=notes)


def _pcalg(source: Source) -> Log:
    """Variables are column numbers from 1. Tests of a collider follow a line with its ends."""
    results, ends, notes = [], None, []
    for number, line in source.lines():
        if triple := _PCALG_TRIPLE.search(line):
            ends = triple.groups()
        elif "Compute PDSEP" in line:
            notes = ["In FCI's second stage, pcalg prints only the tests that found independence."]
        elif "pval" in line:
            if test := _PCALG_TEST.search(line):
                x, y, given, p_value = test.groups()
            elif ends and (test := _PCALG_IN_TRIPLE.search(line)):
                x, y, given, p_value = *ends, *test.groups()
            else:
                raise source.error(number, "expected a test such as x= 1  y= 2  S= 3 : pval = 0.5")
            independent = source.independent_at(number, p_value, tie=True)
            results.append(source.result(number, x, y, given.split(), independent))
        elif re.search(r"\bx=\s*\d+\s+y=", line):
            raise source.error(number, "this test has no p-value")
    return Log(results, notes=notes)


def _tetrad(source: Source) -> Log:
    results = []
    for number, line in source.lines():
        if test := _TETRAD_TEST.search(line):
            verdict, x, y, given = test.groups("")
            names = [name.strip() for name in given.split(",") if name.strip()]
            results.append(source.result(number, x, y.strip(), names, verdict != "Dependent"))
        elif re.search(r"_\|\|_|Independence accepted|Dependent:", line):
            example = "Independence accepted: A _||_ B | C, D"
            raise source.error(number, f"expected a test such as {example}")
    if not all(each.statement.independent for each in results):
        return Log(results)
    note = (
        "Tetrad printed only the tests that found independence, some of them twice. So these are "
        "not all its tests, and more may have followed from those that are missing."
    )
    return Log(results, notes=[note])


CAUSAL_LEARN = LogFormat(re.compile(r'\s*\{\s*"[^"]*"\s*:').match, _causal_learn)
PCALG = LogFormat(re.compile(r"S ?=.*: pval =").search, _pcalg)
TETRAD = LogFormat(re.compile(r"(Independence accepted|Dependent): .*_\|\|_").search, _tetrad)
