"""Puts a report's content together, once, for every format."""

from collections.abc import Callable, Iterator, Sequence
from datetime import date
from importlib.metadata import version

from windwright.errors import CancelledError
from windwright.files.logo import read_logo
from windwright.report.content import Block, Report, Section
from windwright.report.sections import (
    assumptions,
    balance,
    components,
    costs,
    monthly,
    reliability,
    site,
    storage,
    studies,
    summary,
)
from windwright.report.settings import SECTIONS
from windwright.report.subject import Subject

_WRITERS: dict[str, Callable[[Subject], Iterator[Block]]] = {
    "summary": summary.blocks,
    "site": site.blocks,
    "components": components.blocks,
    "balance": balance.blocks,
    "monthly": monthly.blocks,
    "reliability": reliability.blocks,
    "storage": storage.blocks,
    "costs": costs.blocks,
    "studies": studies.blocks,
    "assumptions": assumptions.blocks,
}
_TITLES = {"site": site.title, "balance": balance.title}
"""Those that follow the design."""


def assemble_report(subject: Subject, series: Sequence[str] | None = None) -> Report:
    """``series`` are those for a workbook or a CSV file: by default, each component's."""
    settings, today = subject.settings, date.today()
    made = f"{today.day} {today:%B %Y}"
    if series is None:
        series = [p for p in subject.result.series if not _is_detail(p)]
    return Report(
        title=settings.title.strip() or subject.design.title.strip() or "Design report",
        byline=f"{settings.author.strip()} · {made}" if settings.author.strip() else made,
        imprint=f"Windwright {version('windwright')}",
        logo=read_logo(settings.logo, subject.design.folder) if settings.logo else None,
        settings=settings,
        sections=list(_sections(subject)),
        result=subject.result,
        series=series,
    )


def _is_detail(path: str) -> bool:
    return path.startswith("wires.") or ".served_by." in path


def _sections(subject: Subject) -> Iterator[Section]:
    for key, title in SECTIONS.items():
        if subject.cancel and subject.cancel():
            raise CancelledError
        if key in subject.settings.sections and (blocks := list(_WRITERS[key](subject))):
            yield Section(key, _TITLES[key](subject) if key in _TITLES else title, blocks)
