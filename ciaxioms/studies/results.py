"""The numbers of a study, and what it writes besides its runs."""

from dataclasses import dataclass
from functools import cached_property
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING

import pandas as pd

from ciaxioms.files import write_atomically
from ciaxioms.rendering.escaping import csv_text, markdown_table, markdown_text
from ciaxioms.studies.experiment import Experiment
from ciaxioms.studies.spec import Spec
from ciaxioms.studies.summary import summarise

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_FAILURES_SHOWN = 20


@dataclass(frozen=True, repr=False, eq=False)
class StudyResult:
    """``runs`` has a row for each network and algorithm, and ``summary`` one for each cell."""

    spec: Spec
    experiment: Experiment
    runs: pd.DataFrame
    versions: list[dict[str, str]]
    folder: Path | None

    @cached_property
    def summary(self) -> pd.DataFrame:
        return summarise(self.experiment, self.runs, self.spec.baseline)

    @property
    def failures(self) -> pd.DataFrame:
        return self.runs.loc[self.runs["error"] != "", [*self.experiment.key, "error"]]

    @cached_property
    def figure(self) -> "Figure":
        from ciaxioms.rendering.figures import style

        with style():
            figure: Figure = import_module(self._report_module).draw(self)
        return figure

    @cached_property
    def findings(self) -> list[str]:
        """The report's sections in Markdown, the verdicts first."""
        return list(import_module(self._report_module).describe(self))

    @property
    def report(self) -> str:
        """The text of ``report.md``."""
        title = markdown_text(self.spec.title or self.spec.name)
        verdicts, *details = self.findings
        picture = f"![{title}]({self._figure_name}.svg)"
        sections = [f"# {title}", verdicts, picture, *details, *self._failed(), self._provenance()]
        return "\n\n".join(sections) + "\n"

    def write(self, folder: Path) -> None:
        from ciaxioms.rendering.figures import figure_bytes

        summary = self.summary.round(8)
        rows = summary.itertuples(index=False)
        write_atomically(folder / "summary.csv", csv_text([summary.columns, *rows]))
        for kind in ("svg", "png"):
            write_atomically(
                folder / f"{self._figure_name}.{kind}", figure_bytes(self.figure, kind)
            )
        write_atomically(folder / "report.md", self.report)

    def __repr__(self) -> str:
        return f"<StudyResult {self.spec.name}: {len(self.runs)} runs>"

    @property
    def _figure_name(self) -> str:
        return "figure" if self.spec.report == "ratios" else self.spec.report

    @property
    def _report_module(self) -> str:
        # With no finished run there is nothing to set beside the paper.
        report = self.spec.report if len(self.failures) < len(self.runs) else "ratios"
        return f"ciaxioms.studies.reports.{report.replace('-', '_')}"

    def _failed(self) -> list[str]:
        if self.failures.empty:
            return []
        shown = self.failures.head(_FAILURES_SHOWN)
        return [
            "## Failed runs",
            f"{len(self.failures)} runs failed and are in no mean; `runs.csv` lists them all.",
            markdown_table(list(shown.columns), shown.itertuples(index=False)),
        ]

    def _provenance(self) -> str:
        versions = "; then ".join(
            ", ".join(f"{name} {number}" for name, number in each.items()) for each in self.versions
        )
        checked = ", cross-checked" if self.spec.cross_check else ""
        return (
            f"---\n\nSeed {self.spec.seed}, {len(self.runs):,} runs, {self.spec.engine} "
            f"engine{checked}. Versions: {versions}. The whole spec is in `study.json`."
        )
