"""A study's folder: ``study.json`` says what is run, and ``runs.csv`` gains a row per run."""

import json
import os
import platform
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from importlib.metadata import version
from pathlib import Path
from typing import Any

from filelock import FileLock, Timeout

from ciaxioms.studies.experiment import Experiment, Row
from ciaxioms.studies.spec import Spec
from ciaxioms.studies.stored_rows import read_rows
from ciaxioms.support.errors import InputError
from ciaxioms.support.escaping import csv_text, spreadsheet_text
from ciaxioms.support.files import read_text
from ciaxioms.support.messages import option
from ciaxioms.support.saving import write_atomically

FOLDER_FORMAT = 2
_PRODUCTS = ("runs.csv", "runs.csv.gz", "summary.csv", "report.md")


def current_versions() -> dict[str, str]:
    packages = ("ciaxioms", "clingo", "networkx", "numba", "numpy", "scipy")
    return {"python": platform.python_version(), **{name: version(name) for name in packages}}


def row_key(experiment: Experiment, row: Row) -> tuple[str, ...]:
    """What identifies a run, the same before and after it is stored."""
    return tuple(spreadsheet_text(row[column]) for column in experiment.key)


class Folder:
    def __init__(self, path: Path) -> None:
        self.path = path
        self._manifest, self._runs = path / "study.json", path / "runs.csv"
        self._packed_runs = path / "runs.csv.gz"

    def stored(self) -> tuple[Spec, list[dict[str, str]]]:
        """The spec, and each set of versions that has added rows."""
        text = read_text(self._manifest)
        try:
            manifest = json.loads(text)
            if manifest["format"] <= FOLDER_FORMAT:
                return Spec.from_dict(manifest["spec"]), manifest["versions"]
        except (ValueError, KeyError, TypeError, AttributeError) as error:
            raise InputError(f"{self._manifest}: the file is damaged: {error}") from None
        raise InputError(f"{self._manifest}: format {manifest['format']} needs a newer ciaxioms")

    @contextmanager
    def claimed(self, spec: Spec, overwrite: bool) -> Iterator[None]:
        """Hold the folder for this spec, keeping other processes and other specs out."""
        lock = FileLock(self.path / ".lock", timeout=0)
        try:
            self.path.mkdir(parents=True, exist_ok=True)
            lock.acquire()
        except Timeout:
            raise InputError(f"{self.path}: another study is running in this folder") from None
        except OSError as error:
            raise InputError(f"{self.path}: cannot write there: {error.strerror}") from None
        try:
            self._adopt(spec, overwrite)
            yield
        finally:
            # The file stays: were it deleted, two processes could each lock a file of that name.
            lock.release()

    def rows(self, experiment: Experiment) -> list[Row]:
        stored = (path for path in (self._runs, self._packed_runs) if path.exists())
        path = next(stored, None)
        return [] if path is None else read_rows(experiment, path)

    def replace_rows(self, experiment: Experiment, rows: Iterable[Row]) -> None:
        write_atomically(self._runs, rows_as_csv(experiment, rows))

    def append_row(self, experiment: Experiment, row: Row) -> None:
        try:
            with self._runs.open("a", encoding="utf-8", newline="") as file:
                file.write(csv_text([_cells(experiment, row)]))
                file.flush()
                os.fsync(file.fileno())
        except OSError as error:
            raise InputError(f"{self._runs}: cannot write it: {error.strerror}") from None

    def _adopt(self, spec: Spec, overwrite: bool) -> None:
        versions: list[dict[str, str]] = []
        way_out = (
            f"Choose another folder with {option('out')}, or replace its results with "
            f"{option('overwrite', True)}."
        )
        if overwrite:
            for name in _PRODUCTS:
                (self.path / name).unlink(missing_ok=True)
        elif self._manifest.exists():
            stored, versions = self.stored()
            if differences := spec.differences(stored):
                listed = "; ".join(
                    f"{name} {_shown(getattr(stored, name))} there, "
                    f"{_shown(getattr(spec, name))} now"
                    for name in differences
                )
                raise InputError(f"{self.path} holds a different study ({listed}). {way_out}")
        elif any((self.path / name).exists() for name in _PRODUCTS):
            raise InputError(f"{self.path} holds results without a study.json. {way_out}")
        if (now := current_versions()) not in versions:
            versions.append(now)
        manifest = {"format": FOLDER_FORMAT, "spec": spec.to_dict(), "versions": versions}
        write_atomically(self._manifest, json.dumps(manifest, indent=1) + "\n")


def rows_as_csv(experiment: Experiment, rows: Iterable[Row]) -> str:
    return csv_text([experiment.columns, *(_cells(experiment, row) for row in rows)])


def _cells(experiment: Experiment, row: Row) -> list[Any]:
    """1.0 is written as 1, which is how it reads back, so that resuming changes no byte."""
    values = (row.get(column) for column in experiment.columns)
    return [int(each) if isinstance(each, float) and each.is_integer() else each for each in values]


def _shown(value: Any) -> str:
    return ",".join(map(str, value)) or "none" if isinstance(value, tuple) else str(value)
