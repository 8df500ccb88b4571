"""What a study gives."""

from dataclasses import asdict, dataclass, field
from typing import Any

from windwright.design.model import Design
from windwright.errors import BadValueError, Problem
from windwright.studies.changes import changed
from windwright.studies.views import Chart, Table, view_from_data, view_to_data

Row = dict[str, Any]
"""One design of a study. ``changes`` turn the study's design into it, and ``error`` is None or
says why it failed. One that ran has ``figures``, and the totals of ``windwright run --json``."""


@dataclass(frozen=True)
class StudyResult:
    summary: dict[str, Any] = field(repr=False)
    """Nested plain data, with ``rows``: what ``windwright study --json`` prints."""
    tables: list[Table] = field(default_factory=list, repr=False)
    charts: list[Chart] = field(default_factory=list, repr=False)
    findings: list[str] = field(default_factory=list)
    """The answer and what it rests on, in sentences."""
    warnings: tuple[Problem, ...] = ()

    @property
    def name(self) -> str:
        return str(self.summary["name"])

    @property
    def rows(self) -> list[Row]:
        rows: list[Row] = self.summary["rows"]
        return rows

    @property
    def best(self) -> Row | None:
        """The row that an optimiser chose. None if nothing was feasible."""
        return self.summary.get("best")

    @property
    def cancelled(self) -> bool:
        return bool(self.summary["cancelled"])

    @property
    def currency(self) -> str:
        return str(self.summary["currency"])

    def to_data(self) -> dict[str, Any]:
        return {
            "summary": self.summary,
            "tables": list(map(view_to_data, self.tables)),
            "charts": list(map(view_to_data, self.charts)),
            "warnings": list(map(asdict, self.warnings)),
        }

    @classmethod
    def from_data(cls, data: dict[str, Any]) -> "StudyResult":
        return cls(
            data["summary"],
            list(map(view_from_data, data["tables"])),
            list(map(view_from_data, data["charts"])),
            data["summary"]["findings"],
            tuple(Problem(**warning) for warning in data["warnings"]),
        )


def apply_row(design: Design, row: Row | None) -> Design:
    """A copy of the design with the changes of one of its study's rows."""
    if row is None:
        raise BadValueError("there is no row to apply; the study found no design")
    return changed(design, row["changes"])
