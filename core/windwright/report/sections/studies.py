"""The studies that were run: their findings, charts and tables."""

import re
from collections.abc import Iterator
from dataclasses import replace

from windwright.design.model import SECTIONS
from windwright.report.content import Block, Cell, Figure, Heading, Items, Paragraph, Table
from windwright.report.drawing.study_charts import StudyCharts
from windwright.report.subject import Subject
from windwright.studies import views
from windwright.studies.base import study_kinds
from windwright.studies.result import StudyResult

MOST_WHOLE, MOST_ROWS = 45, 15
"""A page shows a table of more rows than the first only in part."""
MOST_CHARTS, MOST_LINES = 4, 6


def blocks(subject: Subject) -> Iterator[Block]:
    order = {name: place for place, name in enumerate(subject.design.studies)}
    for study in sorted(subject.studies, key=lambda each: order.get(each.name, len(order))):
        yield from _study(subject, study)


def _study(subject: Subject, study: StudyResult) -> Iterator[Block]:
    yield Heading(f"Study: {study.name}")
    yield Paragraph(" ".join(_about(subject, study)))
    if study.findings:
        yield Items("Findings", [_in_words(subject, each) for each in study.findings])
    if study.warnings:
        yield Items("Warnings", [subject.retold(str(each)) for each in study.warnings])
    charts = StudyCharts(
        subject.shown, lambda label, unit: subject.titled(_in_words(subject, label), unit)
    )
    for chart in _chosen(study.charts):
        title = _in_words(subject, chart.title)
        yield Figure(f"{study.name}: {title}", charts.draw(_with_plain_keys(subject, chart)))
    yield from (_table(subject, study.name, each) for each in study.tables if each.cells)


def _table(subject: Subject, name: str, table: views.Table) -> Table:
    rows = [
        [_cell(subject, *each) for each in zip(line, table.units(place), strict=True)]
        for place, line in enumerate(table.cells)
    ]
    heads, notes = [_in_words(subject, each.label) for each in table.columns], []
    if "Feasible" in heads:
        place = heads.index("Feasible")
        if len(verdicts := {row[place] for row in rows}) == 1:  # A sentence takes less room.
            notes = [f"{'All' if verdicts == {'yes'} else 'None'} of these meet the requirements."]
            rows = [[*row[:place], "", *row[place + 1 :]] for row in rows]
    most = MOST_ROWS if len(rows) > MOST_WHOLE else None
    return Table(
        f"{name}: {subject.retold(table.title)}", heads, rows, notes, most_rows=most
    ).without_empty_columns()


def _in_words(subject: Subject, text: str) -> str:
    """With ``diesel rated power`` for ``diesel.rated_power``, and in the chosen units."""
    owners = "|".join(map(re.escape, (*subject.design.components, *SECTIONS)))
    path = rf"(?<![\w.])({owners})((?:\.[a-z][a-z_]*)+)\b"
    return re.sub(
        path, lambda found: found[1] + re.sub("[._]", " ", found[2]), subject.retold(text)
    )


def _with_plain_keys(subject: Subject, chart: views.Chart) -> views.Chart:
    if isinstance(chart, views.Plot):
        lines = [each._replace(label=_in_words(subject, each.label)) for each in chart.lines]
        return replace(chart, lines=lines)
    if isinstance(chart, views.Tornado):
        bars = [
            each._replace(
                label=_in_words(subject, each.label),
                low_text=subject.retold(each.low_text),
                high_text=subject.retold(each.high_text),
            )
            for each in chart.bars
        ]
        return replace(chart, bars=bars)
    return chart


def _chosen(charts: list[views.Chart]) -> list[views.Chart]:
    """The first few. Of a map and lines that show the same figure, the one that reads better."""
    lines = {each.y: len(each.lines) for each in charts if isinstance(each, views.Plot)}
    mapped = {each.value for each in charts if isinstance(each, views.HeatMap)}

    def is_better(chart: views.Chart) -> bool:
        if isinstance(chart, views.HeatMap):
            return lines.get(chart.value, MOST_LINES + 1) > MOST_LINES
        if isinstance(chart, views.Plot):
            return len(chart.lines) <= MOST_LINES or chart.y not in mapped
        return True

    return [each for each in charts if is_better(each)][:MOST_CHARTS]


def _about(subject: Subject, study: StudyResult) -> Iterator[str]:
    if note := str(subject.design.studies.get(study.name, {}).get("note", "")).strip():
        yield note
    runs = study.summary["runs"]
    kind = study_kinds().get(study.summary.get("kind", ""))
    yield f"{kind.label if kind else 'A study'}, in {runs:,} run{'s' * (runs != 1)}."
    if study.cancelled:
        yield "It was stopped early, so it covers only some of its designs."
    if study.summary.get("outdated"):
        yield "The design has changed since it was run, so its figures may no longer hold."


def _cell(subject: Subject, cell: views.Cell, unit: str) -> Cell:
    if isinstance(cell, bool | str):
        return _in_words(subject, views.cell_text(cell))
    return subject.amount(cell, unit, 3 if unit.startswith("$") else 4)
