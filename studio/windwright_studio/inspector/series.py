"""The editor of a series: a number, a formula, or a table of one of the forms."""

from collections.abc import Mapping
from contextlib import suppress
from datetime import datetime
from functools import partial
from typing import Any

import numpy as np
from PySide6.QtWidgets import QMenu, QToolButton

from windwright import WindwrightError
from windwright.design.record import COMMON_YEAR
from windwright.design.schema import Numbers, Numeric, Parameter
from windwright.records import series
from windwright.records.clock import DAY, HOUR, Clock
from windwright.records.stored import File, StoredForm
from windwright_studio import icons
from windwright_studio.inspector import data_files
from windwright_studio.inspector.binding import Binding
from windwright_studio.inspector.editors import LineEditor, edits
from windwright_studio.inspector.entry import from_text
from windwright_studio.inspector.form import Form
from windwright_studio.inspector.preview import Line, Preview
from windwright_studio.widgets import column, discard, frame, label, menu_text, tip

WEEK = Clock(datetime(COMMON_YEAR, 1, 6), HOUR, 7 * 24)


def starting_table(form: type[series.Form], level: float) -> dict[str, Any]:
    """The form's own example, or else a table at about the level that the series had."""
    if form.starter:
        return dict(form.starter)
    parameters = [form.parameters[key] for key in form.keys if key in form.parameters]
    scaled = [each for each in parameters if each.unit == series.SERIES_UNIT]
    chosen = (scaled or parameters)[0]
    return {chosen.name: _starting_value(chosen, level)}


def _starting_value(parameter: Parameter[Any], level: float) -> Any:
    if isinstance(parameter, Numbers):
        return [level] * max(parameter.lengths or [24])
    return level if isinstance(parameter, Numeric) else parameter.default


def _unheard(warning: str) -> None:
    """A preview's warnings are left for the run to give."""


@edits(series.Series, series.OptionalSeries)
class SeriesEditor(LineEditor):
    def __init__(self, binding: Binding) -> None:
        super().__init__(binding)
        self.menu, self._title = QMenu(self), label(role="strong", wrap=True)
        self.menu.aboutToShow.connect(self._fill_menu)
        self.chooser = QToolButton()
        self.chooser.setIcon(icons.ui_icon("series"))
        self.chooser.setText("Change")
        self.chooser.setProperty("role", "link")
        self.chooser.setToolTip(tip("Give it as a number, a profile, a file or another series"))
        self.chooser.setMenu(self.menu)
        self.chooser.setPopupMode(QToolButton.ToolButtonPopupMode.InstantPopup)
        self.line.insertWidget(1, self._title, 1)
        self.line.addWidget(self.chooser)
        self.form: Form | None = None
        self._inset, self.preview = frame("inset"), Preview()
        self._summary = label(role="muted", wrap=True)
        self._inside = column(self.preview, self._summary, on=self._inset, margin=7)
        self.lines.addWidget(self._inset)
        self._previewed: object = None

    @property
    def wide(self) -> bool:
        text = self.entry.text() or self.entry.placeholderText()
        return self.form is not None or super().wide or len(text + self.binding.unit) > 15

    def refresh(self) -> None:
        super().refresh()
        self._show_form(self._written_form())
        tabled = self.form is not None
        self.entry.setHidden(tabled)
        self._title.setVisible(tabled)
        self._inset.setVisible(tabled)
        styles = self.chooser.toolButtonStyle()
        self.chooser.setToolButtonStyle(
            styles.ToolButtonTextBesideIcon if tabled else styles.ToolButtonIconOnly
        )
        if self.form:
            self.form.refresh()
            self._show_data()

    def _written_form(self) -> Any:
        if not isinstance(raw := self.binding.raw, Mapping):
            return None
        try:
            return series.form_of(raw)
        except WindwrightError:  # Its last key was cleared, and another may be typed next.
            return self.form.schema if self.form else None

    def _show_form(self, schema: type[series.Form] | None) -> None:
        if schema is (self.form.schema if self.form else None):
            return
        if self.form:
            discard(self.form)
        self.form = Form(schema, self.binding.inner) if schema else None
        if self.form and schema:
            self._title.setText(schema.label)
            self._inside.addWidget(self.form)

    def _show_data(self) -> None:
        binding = self.binding
        record = binding.design.records.get(str(binding.raw.get("record")))
        self._summary.setText(data_files.summary(record) if record else "")
        self._summary.setVisible(record is not None)
        source = getattr(binding.resolved, "source", None)
        if (binding.raw, source is None) != self._previewed:
            self._previewed = (binding.raw, source is None)
            self.preview.show_lines(self._week(source), "days of a January week", binding.unit)

    def _week(self, source: object) -> list[Line]:
        if isinstance(source, series.Form) and not isinstance(source, File):
            binding = self.binding
            request = series.Request(binding.design, WEEK, binding.unit, binding.path, 0, _unheard)
            with suppress(WindwrightError):  # The run reports it.
                trace = source.trace(request)
                values = np.resize(trace.values, max(7 * DAY // trace.step, 2))
                return [(np.linspace(0.0, 7.0, len(values)), values)]
        return []

    def _level(self) -> Any:
        if isinstance(self.binding.resolved, float):
            return from_text(f"{self.binding.resolved:.6g}")
        lines = self.preview.lines if self.form else ()
        return from_text(f"{lines[0][1].mean():.3g}") if lines else 0

    def _fill_menu(self) -> None:
        binding, level = self.binding, self._level()
        self.menu.clear()
        self.menu.addAction("Number or formula", partial(self._change_to, None, level))
        for form in series.FORMS:
            if not issubclass(form, StoredForm) and binding.unit in (form.suits or [binding.unit]):
                table = starting_table(form, level or 1)
                self.menu.addAction(menu_text(form.label), partial(self._change_to, form, table))
        self.menu.addSeparator()
        for name, record in binding.design.records.items():
            if not data_files.is_weather(record):
                self.menu.addAction(menu_text(name), partial(self._use, name))
        self.menu.addAction("From a file…", partial(data_files.choose_data_file, self, binding))

    def _change_to(self, form: type[series.Form] | None, raw: Any) -> None:
        if form is not self._written_form():
            self.binding.write(raw)

    def _use(self, record: str) -> None:
        self.binding.write({"record": record})
