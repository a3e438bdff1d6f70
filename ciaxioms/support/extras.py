"""Import an optional dependency, or say how to install it."""

import json
from importlib import import_module, metadata
from importlib.util import find_spec
from pathlib import Path
from types import ModuleType

from ciaxioms.support.errors import InputError


class MissingExtra(InputError, ImportError):
    """A feature needs a package that is not installed."""


def require_extra(module: str, extra: str) -> ModuleType:
    try:
        return import_module(module)
    except ModuleNotFoundError as error:
        raise MissingExtra(
            f"this needs {error.name}, from the {extra} extra. "
            f"Install it with: python -m pip install {_requirements(extra)}"
        ) from None


def folder_of_extra(package: str, extra: str) -> Path:
    """Where a package keeps its files, without the seconds that importing it can take."""
    found = find_spec(package)
    return Path(
        found.origin if found and found.origin else str(require_extra(package, extra).__file__)
    ).parent


def _requirements(extra: str) -> str:
    """The extra's own packages, since ciaxioms may have come from a checkout or a file."""
    declared = (line.partition(";") for line in metadata.requires("ciaxioms") or ())
    wanted = (name.strip() for name, _, marker in declared if f'extra == "{extra}"' in marker)
    return " ".join(map(json.dumps, wanted))
