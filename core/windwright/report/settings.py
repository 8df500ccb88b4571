"""What the user chooses about a report. A design keeps it in its ``report`` table."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, fields, replace
from pathlib import Path
from typing import Any

from windwright.design.schema import describe
from windwright.errors import BadValueError, suggestion
from windwright.results.unit_systems import METRIC, US

SECTIONS = {
    "summary": "Summary",
    "site": "Site and wind resource",
    "components": "Components",
    "balance": "Balance",
    "monthly": "Monthly results",
    "reliability": "Reliability",
    "storage": "Storage",
    "costs": "Costs and cash flow",
    "studies": "Studies",
    "assumptions": "Assumptions and warnings",
}
UNITS = {METRIC: "Metric", US: "US"}
PAPERS = {"a4": "A4", "letter": "Letter"}


@dataclass(frozen=True)
class Settings:
    title: str = ""
    """The design's, if empty."""
    author: str = ""
    logo: str = ""
    """A file's path from the design's folder, or a ``Logo.address``."""
    notes: str = ""
    sections: tuple[str, ...] = tuple(SECTIONS)
    units: str = METRIC
    paper: str = "a4"

    @classmethod
    def of(cls, written: Mapping[str, Any]) -> "Settings":
        """Raises BadValueError with all the mistakes, a line for each."""
        values, mistakes = {}, []
        for name, raw in written.items():
            try:
                values[name] = _checked(name, raw)
            except BadValueError as error:
                mistakes.append(f"report.{name}: {error}")
        if mistakes:
            raise BadValueError("\n".join(mistakes))
        return cls(**values)

    def for_extracts(self, sections: Iterable[str] = SECTIONS) -> "Settings":
        """For one table or figure, which may be in any of these sections, or for series."""
        return replace(self, sections=tuple(sections), logo="")


def _checked(name: str, raw: Any) -> Any:
    names = [each.name for each in fields(Settings)]
    if name not in names:
        raise BadValueError(f"is not a setting of a report{suggestion(name, names)}")
    if name == "sections":
        if not isinstance(raw, list | tuple) or not raw:
            raise BadValueError(f"must list one or more of {', '.join(SECTIONS)}")
        return tuple(_one_of(each, SECTIONS) for each in raw)
    if name in ("units", "paper"):
        return _one_of(raw, UNITS if name == "units" else PAPERS)
    if not isinstance(raw, str | Path):
        raise BadValueError(f"must be text, not {describe(raw)}")
    return str(raw)


def _one_of(raw: Any, known: Mapping[str, str]) -> str:
    word = str(raw).strip().lower()
    if word not in known:
        raise BadValueError(f"{describe(raw)} is unknown{suggestion(word, known)}")
    return word
