"""Put a page, its style, its scripts and its data into one file that works offline."""

import json
from importlib.resources import files
from typing import Any


def assembled(name: str, scripts: list[str], data: Any) -> str:
    page = _part(f"{name}.html").replace("/* style */", _part("colours.css") + _part(f"{name}.css"))
    head, tail = page.split("/* data */")
    code = "".join(_part(f"{script}.js") for script in ("elements", *scripts))
    # With "<" escaped, no name can close the script element that holds the data.
    stored = json.dumps(data, separators=(",", ":"), allow_nan=False).replace("<", "\\u003c")
    return head + stored + tail.replace("/* script */", code)


def _part(name: str) -> str:
    return files("ciaxioms.teaching").joinpath("pages", name).read_text(encoding="utf-8")
