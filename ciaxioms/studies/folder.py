"""A study's folder: ``study.json`` says what is run, and ``runs.csv`` gains a row per run."""

import csv
import io
import json
import os
import platform
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from importlib.metadata import version
from pathlib import Path
from typing import Any

from filelock import FileLock, Timeout

from ciaxioms.errors import InputError
from ciaxioms.escaping import NUMBER, csv_text, spreadsheet_text
from ciaxioms.files import read_text, write_atomically
from ciaxioms.studies.experiment import COSTS, TEXT_COLUMNS, Experiment, Row
from ciaxioms.studies.spec import Spec

FOLDER_FORMAT = 1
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
            lock.release()
            with suppress(OSError):
                Path(lock.lock_file).unlink()

    def rows(self, experiment: Experiment) -> list[Row]:
        """The stored rows as text. A last line that a crash cut short is left out."""
        stored = (path for path in (self._runs, self._packed_runs) if path.exists())
        text = next(map(read_text, stored), "")
        csv.field_size_limit(max(csv.field_size_limit(), len(text)))
        reader = csv.reader(io.StringIO(text))
        stripped = ((reader.line_num, [cell.strip() for cell in cells]) for cells in reader)
        lines = [(number, cells) for number, cells in stripped if any(cells)]
        if not lines:
            return []
        (_, header), *body = lines
        if missing := [column for column in (*experiment.key, *COSTS) if column not in header]:
            raise InputError(f"{self._runs}:1: the column {missing[0]!r} is missing")
        rows = []
        for number, cells in body:
            row = dict.fromkeys(experiment.columns, "") | dict(zip(header, cells, strict=False))
            if len(cells) == len(header) and _is_sound(row):
                rows.append(row)
            elif number != body[-1][0] or text.endswith("\n"):
                raise InputError(f"{self._runs}:{number}: the row is damaged; delete it to redo it")
        return rows

    def replace_rows(self, experiment: Experiment, rows: Iterable[Row]) -> None:
        write_atomically(self._runs, rows_as_csv(experiment, rows))

    def append_row(self, experiment: Experiment, row: Row) -> None:
        try:
            with self._runs.open("a", encoding="utf-8", newline="") as file:
                file.write(csv_text([[row.get(column) for column in experiment.columns]]))
                file.flush()
                os.fsync(file.fileno())
        except OSError as error:
            raise InputError(f"{self._runs}: cannot write it: {error.strerror}") from None

    def _adopt(self, spec: Spec, overwrite: bool) -> None:
        versions: list[dict[str, str]] = []
        way_out = "Choose another folder with --out, or replace its results with --overwrite."
        if overwrite:
            for name in _PRODUCTS:
                (self.path / name).unlink(missing_ok=True)
        elif self._manifest.exists():
            stored, versions = self.stored()
            if differences := spec.differences(stored):
                there, here = stored.to_dict(), spec.to_dict()
                listed = "; ".join(
                    f"{name} {_shown(there[name])} there, {_shown(here[name])} now"
                    for name in differences
                )
                raise InputError(f"{self.path} holds a different study ({listed}). {way_out}")
        elif any((self.path / name).exists() for name in _PRODUCTS):
            raise InputError(f"{self.path} holds results without a study.json. {way_out}")
        if (now := current_versions()) not in versions:
            versions.append(now)
        manifest = {"format": FOLDER_FORMAT, "spec": spec.to_dict(), "versions": versions}
        write_atomically(self._manifest, json.dumps(manifest, indent=1) + "\n")


def _is_sound(row: Row) -> bool:
    numbers = (cell for column, cell in row.items() if cell and column not in TEXT_COLUMNS)
    finished = row["error"] or row["tests"]
    try:
        json.loads(row.get("gaps") or "[]")  # a spreadsheet cuts a long cell short
    except ValueError:
        return False
    return bool(finished and row["algorithm"] and all(map(NUMBER.fullmatch, numbers)))


def rows_as_csv(experiment: Experiment, rows: Iterable[Row]) -> str:
    cells = ([row.get(column) for column in experiment.columns] for row in rows)
    return csv_text([experiment.columns, *cells])


def _shown(value: Any) -> str:
    return ",".join(map(str, value)) or "none" if isinstance(value, tuple) else str(value)
