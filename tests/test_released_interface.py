"""A program written against a release keeps working. The records are never regenerated."""

import json

import pytest

from tests.helpers import ROOT
from tests.interface import describe

RELEASES = sorted((ROOT / "tests" / "released").glob("*.json"))


def accepts_every_call(now, then):
    def by_position(parameters):
        return [each[0] for each in parameters if each[1].startswith("POSITIONAL")]

    current = {name: (kind, default) for name, kind, default in now}
    for name, kind, default in then:
        kind_now, default_now = current.pop(name, (None, None))
        if kind_now != kind or default not in (None, default_now):
            return False
    optional = all(default or kind.startswith("VAR") for kind, default in current.values())
    return optional and by_position(now)[: len(by_position(then))] == by_position(then)


@pytest.mark.parametrize("release", RELEASES, ids=lambda path: path.stem)
def test_every_released_name_argument_and_flag_is_kept(release):
    now, then = describe(), json.loads(release.read_text())
    assert [name for name in then if name not in now] == []
    changed = [
        name for name in then if then[name] and not accepts_every_call(now[name], then[name])
    ]
    assert changed == []


A, B = ["a", "POSITIONAL_OR_KEYWORD", None], ["b", "POSITIONAL_OR_KEYWORD", "1"]


@pytest.mark.parametrize(
    ("now", "accepted"),
    [
        ([A, B, ["c", "KEYWORD_ONLY", "0"]], True),
        ([A, B, ["c", "KEYWORD_ONLY", None]], False),
        ([A], False),
        ([B, A], False),
        ([A, ["b", "POSITIONAL_OR_KEYWORD", "2"]], False),
        ([A, ["b", "KEYWORD_ONLY", "1"]], False),
    ],
)
def test_each_kind_of_break_is_noticed(now, accepted):
    assert accepts_every_call(now, [A, B]) == accepted
