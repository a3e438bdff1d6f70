"""What reports share, and the general report. A study's own is a module beside its spec.

A report has three functions of a study's result: ``applies``, which says whether the runs can
support it; ``draw``, which returns its figures by name; and ``describe``, which yields sections of
Markdown with the verdicts first.
"""

from importlib import import_module
from importlib.resources import files
from types import ModuleType

GENERAL = "ratios"
#: Names that stored specs may have.
RENAMED = {"figure7-bounds": "theorem"}


def report_names() -> list[str]:
    """A module whose name starts with an underscore is only a part of a report."""
    names = sorted(each.name for each in files("ciaxioms._studies").iterdir())
    modules = (name[:-3] for name in names if name.endswith(".py") and not name.startswith("_"))
    return [GENERAL, *(name.replace("_", "-") for name in modules)]


def report_named(name: str) -> ModuleType:
    package = __name__ if name == GENERAL else "ciaxioms._studies"
    return import_module(f"{package}.{RENAMED.get(name, name).replace('-', '_')}")
