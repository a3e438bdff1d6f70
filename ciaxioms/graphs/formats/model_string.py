"""bnlearn's model strings, such as ``[A][B][C|A:B]``: each variable with its parents."""

import re

from ciaxioms.graphs.formats.sketch import Format, Sketch

_FAMILY = re.compile(r"\[([^\[\]|,\n]+)(?:\|([^\[\]|\n]+))?\]")
#: R prints a string in quotes, after ``[1]``.
_WHOLE = re.compile(rf'\s*(?:\[1\]\s+(?="))?"?(?P<families>(?:{_FAMILY.pattern}\s*+)++)"?\s*')


def read(sketch: Sketch, text: str) -> None:
    if not (whole := _WHOLE.fullmatch(text)):
        sketch.fail("expected a model string such as [A][B][C|A:B]")
    sketch.directed, families = True, _FAMILY.findall(whole["families"])
    sketch.add(child.strip() for child, _ in families)
    if len(sketch.variables) < len(families):
        sketch.fail("a variable has two brackets of its own")
    for child, parents in families:
        for parent in map(str.strip, parents.split(":") if parents else ()):
            if parent not in sketch.variables:
                sketch.fail(
                    f"the parent {parent!r} has no brackets of its own; a colon parts parents"
                )
            sketch.join(parent, child.strip(), directed=True)


MODEL_STRING = Format("model-string", "bnlearn's model string", read, _WHOLE.fullmatch)
