"""What was read: its main figures, a plot with the doubtful stretches marked, and the report."""

from datetime import datetime
from typing import Any

import pyqtgraph as pg
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QListWidget, QListWidgetItem, QStackedWidget, QWidget

from windwright import Record
from windwright.design.record import COMMON_YEAR
from windwright.records.clock import Clock, seconds_at
from windwright.records.readers import CurveReading, Finding, Reading
from windwright.results.wording import format_figure
from windwright_studio import display_units, icons, theme
from windwright_studio.inspector.editors import combo_box
from windwright_studio.panels.plot import Key
from windwright_studio.panels.resource_plots import CurvePlot
from windwright_studio.panels.time_plot import TimePlot
from windwright_studio.panels.traces import Chart, Trace, span_in_words
from windwright_studio.widgets import column, label, link, row, sentence
from windwright_studio.workspace import Workspace

MARKS = {
    "gap": Key("Missing", "#e09400"),
    "stuck": Key("Stuck", "#7b61d1"),
    "impossible": Key("Impossible", "#d5480a"),
}
TITLES = {"ghi": "Global radiation", "dni": "Direct radiation", "dhi": "Diffuse radiation"}
FIGURES = {
    "mean_wind_speed": ("mean wind", "m/s"),
    "wind_height": ("measured at", "m"),
    "mean_temperature": ("mean temperature", "°C"),
    "ghi_kwh_m2": ("sun", "kWh/m²"),
    "total_kwh": ("energy", "kWh"),
    "mean_kw": ("mean", "kW"),
    "peak_kw": ("peak", "kW"),
    "mean": ("mean", None),
    "maximum": ("highest", None),
    "max_kw": ("peak", "kW"),
    "diameter": ("rotor", "m"),
    "first_speed_with_power": ("power from", "m/s"),
    "last_speed_with_power": ("up to", "m/s"),
}
"""Of a reading's summary. None stands for the unit of the series."""
FINDING = Qt.ItemDataRole.UserRole


class Review(QWidget):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace = workspace
        self._reading: Reading | None = None
        self._value_title = ""
        self.heading, self.figures = label(role="strong", wrap=True), label(wrap=True)
        self.plot, self.curve = TimePlot(workspace), CurvePlot(workspace)
        self.marks: list[Any] = []
        self.variable = combo_box()
        self.variable.setMinimumWidth(160)
        self.variable.setAccessibleName("Plotted column")
        self.variable.activated.connect(self._draw)
        whole = link("Show all", "Scroll on the plot to zoom", lambda: self.plot.show_span(None))
        self._series, self._plots = QWidget(), QStackedWidget()
        column(row(self.variable, None, whole), self.plot, on=self._series, gap=4)
        self._plots.addWidget(self._series)
        self._plots.addWidget(self.curve)
        self.assumptions, self.quality = _report_list(), _report_list()
        self.quality.currentItemChanged.connect(self._go_to)
        reports = row(
            column(label("Assumptions", "strong"), self.assumptions, gap=3),
            column(label("Quality", "strong"), self.quality, gap=3),
            gap=10,
        )
        lines = column(column(self.heading, self.figures, gap=1), self._plots, reports, on=self)
        lines.setStretch(1, 1)

    def show_reading(self, reading: Reading | CurveReading, title: str, notes: list[str]) -> None:
        """``title`` names a plain series, and ``notes`` come before the reader's assumptions."""
        self.assumptions.clear()
        self.quality.clear()
        if isinstance(reading, CurveReading):
            self._show_curve(reading)
            assumptions, unit = reading.notes, ""
        else:
            self._reading, self._value_title = reading, title
            self._show_series(reading)
            assumptions, unit = reading.assumptions, reading.record.units.get("value", "")
        self.assumptions.addItems([*notes, *assumptions] or ["None was needed."])
        if not self.quality.count():
            QListWidgetItem(icons.ui_icon("good", theme.current().good), "No faults.", self.quality)
        figures = (
            f"{words} {display_units.figure(value, own or unit, self._workspace.document.currency)}"
            for key, (words, own) in FIGURES.items()
            if isinstance(value := reading.summary.get(key), int | float)
        )
        self.figures.setText(sentence("  ·  ".join(figures)))

    def _show_curve(self, reading: CurveReading) -> None:
        self.heading.setText(f"{reading.name or 'Power curve'}: {len(reading.speeds)} points")
        self.curve.show_curve(reading.speeds, reading.powers)
        self._plots.setCurrentWidget(self.curve)

    def _show_series(self, reading: Reading) -> None:
        record, shown = reading.record, self.variable.currentData()
        self.heading.setText(_extent(record))
        self.variable.clear()
        for name in record.columns:
            self.variable.addItem(self._title(name), name)
        self.variable.setCurrentIndex(max(self.variable.findData(shown), 0))
        self.variable.setVisible(len(record.columns) > 1)
        self._plots.setCurrentWidget(self._series)
        self._draw()
        # The record's notes count every stretch. The findings list the longest, one by one.
        messages = {finding.message for finding in reading.quality}
        for note in record.notes[len(reading.assumptions) :]:
            if note not in messages:
                QListWidgetItem(icons.ui_icon("warning"), note, self.quality)
        for place, finding in enumerate(reading.quality):
            sign = icons.ui_icon("search", MARKS[finding.kind].colour)
            item = QListWidgetItem(sign, finding.message, self.quality)
            item.setData(FINDING, place)
            item.setToolTip("Click to see it on the plot")

    def _title(self, name: str) -> str:
        plain = self._value_title if name == "value" else sentence(name.replace("_", " "))
        return TITLES.get(name, plain)

    def _draw(self) -> None:
        assert self._reading
        record, name = self._reading.record, self.variable.currentData()
        trace = Trace(self._title(name), theme.current().accent, (record.columns[name],))
        unit = record.units[name].replace("$", self._workspace.document.currency)
        clock = Clock(record.start or datetime(COMMON_YEAR, 1, 1), record.step, len(record))
        self.plot.show_charts([Chart(trace.label, unit, [trace])], clock)
        findings = [each for each in self._reading.quality if each.column == name]
        axes = self.plot.strips[0].axes
        while self.marks:
            axes.removeItem(self.marks.pop())
        self.marks = [_mark(finding) for finding in findings]
        for mark in self.marks:
            axes.addItem(mark, ignoreBounds=True)
        keys = dict.fromkeys(MARKS[finding.kind] for finding in findings)
        self.plot.legend.show_keys([Key(trace.label, trace.colour), *keys])

    def _go_to(self, item: QListWidgetItem | None) -> None:
        if not (self._reading and item and item.data(FINDING) is not None):
            return
        finding = self._reading.quality[item.data(FINDING)]
        if (place := self.variable.findData(finding.column)) >= 0:
            self.variable.setCurrentIndex(place)
            self._draw()
        start, end = seconds_at(finding.start), seconds_at(finding.end)
        margin = max(2 * (end - start), 24 * self._reading.record.step)
        self.plot.strips[0].axes.setXRange(start - margin, end + margin, padding=0)


def _report_list() -> QListWidget:
    box = QListWidget()
    box.setWordWrap(True)
    box.setStyleSheet("QListView::item { padding: 0 }")  # Qt wraps as if there were none.
    box.setSpacing(2)
    box.setTextElideMode(Qt.TextElideMode.ElideNone)
    box.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
    box.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOn)  # Lines wrap beside it.
    box.setVerticalScrollMode(QListWidget.ScrollMode.ScrollPerPixel)
    box.setResizeMode(QListWidget.ResizeMode.Adjust)
    box.setFixedHeight(132)
    return box


def _mark(finding: Finding) -> Any:
    colour, span = MARKS[finding.kind].colour, (seconds_at(finding.start), seconds_at(finding.end))
    mark = pg.LinearRegionItem(span, brush=theme.faded(colour, 0.25), pen=colour, movable=False)
    mark.setZValue(-5)
    return mark


def _extent(record: Record) -> str:
    start = record.start
    begin = f"from {start.day} {start:%b %Y, %H:%M}" if start else "from 1 January of any year"
    hours = len(record) * record.step / 3600
    days = format_figure(hours / 24, "days") if hours >= 48 else format_figure(hours, "h")
    text = f"{days} {begin}, in {len(record):,} steps of {span_in_words(record.step)}"
    return f"{record.facts['place']}: {text}" if "place" in record.facts else text
