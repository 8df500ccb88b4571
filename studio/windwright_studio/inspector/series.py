"""The editor of a series: a number, a formula, or a table of one of the forms."""

import calendar
from collections.abc import Mapping
from contextlib import suppress
from datetime import datetime
from functools import partial
from typing import Any

import numpy as np
from PySide6.QtWidgets import QMenu, QToolButton

from windwright import Record, WindwrightError
from windwright.design.record import COMMON_YEAR
from windwright.design.schema import Numbers
from windwright.records import series
from windwright.records.clock import DAY, HOUR, Clock
from windwright.records.site import Site
from windwright.records.stored import File, Imported
from windwright.records.synthetic.yearly import YearlyForm
from windwright_studio import icons
from windwright_studio.importing.opening import choose_file
from windwright_studio.inspector import data_files
from windwright_studio.inspector.binding import Binding
from windwright_studio.inspector.editors import LineEditor, edits
from windwright_studio.inspector.entry import from_text
from windwright_studio.inspector.form import Field, Form
from windwright_studio.inspector.preview import Preview, Sketch
from windwright_studio.inspector.starters import Starter, has_usual_sun, starters
from windwright_studio.widgets import column, discard, frame, label, menu_text, tip

WEEK = Clock(datetime(COMMON_YEAR, 1, 6), HOUR, 7 * 24)
EXAMPLE = "These began as examples. Enter your own."
DAYS = [(place + 0.5, name) for place, name in enumerate(calendar.day_abbr)]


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
        self.latitude: Field | None = None
        """The site's, beside a form that cannot do without it."""
        self._inset, self.preview = frame("inset"), Preview()
        self.summary = label(role="muted", wrap=True)
        self._inside = column(self.preview, self.summary, on=self._inset, margin=7)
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
        self.setFocusProxy(self.chooser if tabled else self.entry)
        styles = self.chooser.toolButtonStyle()
        self.chooser.setToolButtonStyle(
            styles.ToolButtonTextBesideIcon if self.wide else styles.ToolButtonIconOnly
        )
        if self.latitude:
            self.latitude.refresh()
        if self.form:
            self.form.refresh()
            self._show_data()

    def tells(self, message: str) -> bool:
        return bool(self.form and self.form.tells(message))

    def open(self) -> None:
        fields = self.form.fields.values() if self.form and not self.form.isHidden() else ()
        written = [field for field in fields if field.binding.raw is not None]
        wrong = [field for field in fields if field.problem()]
        if field := next(iter(wrong + written), None):
            field.editor.open()
        else:
            super().open()

    def starters(self) -> list[Starter]:
        return starters(self.binding.unit, self._level(), self.binding.parameter.name == "demand")

    def start(self, starter: Starter) -> None:
        """Take a form, and go to its first value. A table that has its key already is kept."""
        key, raw = next(iter(starter.table)), self.binding.raw
        latitude = self.binding.design.site.get("latitude")
        if not (isinstance(raw, Mapping) and key in raw):
            self.binding.write(starter.table)
        if self.latitude and self.binding.design.site.get("latitude") != latitude:
            self.latitude.editor.open()  # It had to be made up.
        else:
            self.open()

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
        for old in filter(None, (self.form, self.latitude)):
            discard(old)
        self.form = self.latitude = None
        self.summary.clear()
        if schema and issubclass(schema, series.PlacedForm):
            self.latitude = Field(Binding(self.binding.workspace, "site", Site.latitude))
            self._inside.addWidget(self.latitude)
        if schema:
            self.form = Form(schema, self.binding.inner)
            self._inside.addWidget(self.form)

    def _show_data(self) -> None:
        assert self.form
        assert issubclass(self.form.schema, series.Form)
        binding, currency = self.binding, self.binding.workspace.document.currency
        record = self._record()
        self._title.setText(str(binding.raw["record"]) if record else self.form.schema.label)
        # Once it is shown it stays, since the other months are still examples after the first.
        invented = EXAMPLE if self.summary.text() == EXAMPLE or self._is_example() else ""
        self.summary.setText(data_files.summary(record, currency) if record else invented)
        self.summary.setToolTip(tip("\n".join(record.notes) if record else ""))
        self.summary.setVisible(bool(self.summary.text()))
        self.form.setHidden(record is not None and binding.raw.keys() == {"record"})
        source = getattr(binding.resolved, "source", None)
        sketch = self.preview.sketch
        # A mistake in passing leaves the plot, and so the fields under it, in place.
        if source is not None and (binding.raw, record) != self._previewed:
            self._previewed, sketch = (binding.raw, record), self._week(source, record)
        self.preview.draw(sketch, currency)

    def _is_example(self) -> bool:
        """Whether invented weather still stands as it was offered."""
        raw, design = self.binding.raw, self.binding.design
        if self.latitude:
            return has_usual_sun(design)
        offered = starters(self.binding.unit, 0, False) if self.binding.owner == "site" else ()
        return any(raw == each.table for each in offered)

    def _record(self) -> Record | None:
        return self.binding.design.records.get(str(self.binding.raw.get("record")))

    def _week(self, source: object, record: Record | None) -> Sketch:
        binding = self.binding
        if not isinstance(source, series.Form) or isinstance(source, File):
            return Sketch()
        listed = (isinstance(source.parameters.get(name), Numbers) for name in binding.raw)
        if isinstance(source, YearlyForm) and any(listed):
            return Sketch()  # Its numbers have a plot of their own.
        request = series.Request(binding.design, WEEK, binding.unit, binding.path, 0, _unheard)
        with suppress(WindwrightError):  # The run reports it.
            trace = source.trace(request)
            first = isinstance(source, Imported | series.Values)
            count = min(max(7 * DAY // trace.step, 2), 7 * 24 * 60)
            values = np.resize(trace.values, count) if first else trace.sample(WEEK)
            days = np.linspace(0.0, count * trace.step / DAY if first else 7.0, len(values))
            if first:
                return Sketch([(days, values)], ("First days", ""), ("Value", binding.unit))
            return Sketch([(days, values)], y=("A week in January", binding.unit), x_ticks=DAYS)
        return Sketch()

    def _level(self) -> Any:
        if isinstance(self.binding.resolved, float):
            return from_text(f"{self.binding.resolved:.6g}")
        if self.form and isinstance(mean := self.binding.raw.get("mean"), int | float):
            return mean
        lines = self.preview.sketch.lines if self.form else ()
        return from_text(f"{lines[0][1].mean():.3g}") if lines else 0

    def _fill_menu(self) -> None:
        binding, menu = self.binding, self.menu
        menu.clear()
        menu.addAction("From a file…", partial(choose_file, self, binding.workspace, binding))
        for name, record in binding.design.records.items():
            if not data_files.is_weather(record):
                use = partial(binding.write, {"record": name})
                menu.addAction(menu_text(f"{name} (imported)"), use)
        menu.addSeparator()
        for starter in self.starters():
            menu.addAction(menu_text(starter.label), partial(self.start, starter))
        menu.addSeparator()
        menu.addAction("Number or formula", self._simplify)
        if binding.parameter.unset:
            menu.addAction(f"Not set: {binding.parameter.unset}", partial(binding.write, None))

    def _simplify(self) -> None:
        if self.form:
            self.binding.write(self._level() or None)
        self.open()
