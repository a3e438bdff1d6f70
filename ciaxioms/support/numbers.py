"""Numbers as people and spreadsheets write them."""

import re
import unicodedata
from collections.abc import Iterable

_UNIT = "[%$€£¥]"
_AROUND = re.compile(
    rf"([+-]?)(?:{_UNIT} ?)?([+-]?[0-9.,' ’]*[0-9][.,]?(?:[eE][+-]?[0-9]+)?)(?: ?{_UNIT})?"
)


def _plain(decimal: str) -> re.Pattern[str]:
    grouping = "[,' ’]" if decimal == "." else "[.' ’]"
    whole = rf"[0-9]*|[1-9][0-9]{{0,2}}(?:{grouping}[0-9]{{3}})+"
    return re.compile(rf"([+-]?)({whole})(?:[{decimal}]([0-9]*))?([eE][+-]?[0-9]+)?")


_PLAIN = {decimal: _plain(decimal) for decimal in ".,"}


def parse_number(text: str, decimal: str = ".") -> float | None:
    """The value, or None if the text is not a number. A currency or per cent sign is ignored.

    >>> parse_number("1.234,5 €", ","), parse_number("−1,234"), parse_number("1,5")
    (1234.5, -1234.0, None)
    """
    if not text.isascii():
        text = unicodedata.normalize("NFKC", text).replace("−", "-")
    if text.lower().lstrip("+-") in ("inf", "infinity"):
        return float("-inf" if text.startswith("-") else "inf")
    if text[:1] + text[-1:] == "()":  # an accountant's minus
        text = "-" + text[1:-1]
    around = _AROUND.fullmatch(text)
    plain = around and _PLAIN[decimal].fullmatch(around[1] + around[2])
    if not plain:
        return None
    sign, whole, fraction, exponent = plain.groups("")
    return float(f"{sign}{re.sub('[^0-9]', '', whole)}.{fraction}{exponent}")


def detect_decimal(cells: Iterable[str], separator: str | None) -> str:
    """The mark under which more cells are numbers. If that ties, semicolons suggest a comma."""
    marked = [cell for cell in set(cells) if "," in cell or "." in cell]
    with_point, with_comma = (
        sum(parse_number(cell, decimal) is not None for cell in marked) for decimal in ".,"
    )
    if with_point != with_comma:
        return "," if with_comma > with_point else "."
    commas = any("," in cell and parse_number(cell, ",") is not None for cell in marked)
    return "," if commas and separator == ";" else "."
