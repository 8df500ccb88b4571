"""Two designs side by side, with payback, rate of return and net present value."""

from itertools import accumulate

import pyqtgraph as pg
from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QShowEvent
from PySide6.QtWidgets import QFormLayout, QStackedWidget, QWidget

from windwright import Comparison, Result, WindwrightError, compare
from windwright.results.comparison import Row, side_by_side
from windwright_studio import display_units, theme
from windwright_studio.panels.base import Panel
from windwright_studio.panels.controls import footer
from windwright_studio.panels.headline import change_text
from windwright_studio.panels.plot import Key, Plot, title_axis
from windwright_studio.panels.table import Cell, ResultTable
from windwright_studio.remark import Remark
from windwright_studio.simulation import Outcome
from windwright_studio.studies import pinning
from windwright_studio.studies.baseline import Side
from windwright_studio.studies.wording import in_shown_units
from windwright_studio.widgets import column, label, link, restyle, row, sentence, tip
from windwright_studio.workspace import Workspace

NO_BASELINE = (
    "Pin the design as a baseline and then change it, or take the baseline from a file.\n"
    "This tab then shows what the change costs and saves, and when it pays back."
)
MEANINGS = {
    "Extra capital": "What the design costs more to buy than the baseline",
    "Net present value": "The present value of all that it saves, less what it costs more",
    "Simple payback": "Until the summed savings stay at or above zero",
    "Discounted payback": "The same, with the savings discounted",
    "Internal rate of return": "The real discount rate at which the savings are worth nothing",
}
VERDICT_WIDTH = 265


class Verdict(QWidget):
    """The figures that an investor asks for, and what to know before trusting them."""

    def __init__(self) -> None:
        super().__init__()
        self.values = {name: label(role="strong", wrap=True) for name in MEANINGS}
        self.notes, form = label(role="warning", wrap=True), QFormLayout(verticalSpacing=3)
        for name, value in self.values.items():
            form.addRow(title := label(name, "muted"), value)
            for widget in (title, value):
                widget.setToolTip(tip(MEANINGS[name]))
        column(form, self.notes, None, on=self, margin=4)
        self.setFixedWidth(VERDICT_WIDTH)
        self.setMinimumHeight(1)

    def show_words(self, words: dict[str, str], notes: list[str]) -> None:
        for name, value in self.values.items():
            value.setText(words.get(name, "–"))
            restyle(value, "role", "warning" if "ambiguous" in value.text() else "strong")
        self.notes.setText(in_shown_units(" ".join(notes)))
        self.notes.setToolTip(tip(self.notes.text()))


class ComparePanel(Panel):
    title = "Compare"
    needs_outcome = False

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self._baseline = baseline = workspace.baseline
        self.verdict, self.table, self.plot = Verdict(), ResultTable(), Plot(workspace)
        self.axes = self.plot.add_axes()
        self.axes.setMouseEnabled(x=False, y=False)
        self.hint, self.sides = label(role="muted", wrap=True), (Remark(), Remark())
        self.hint.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.pinner = link("Pin as baseline", pinning.DESIGN_HELP, self._pin)
        self.opener = link("From a file…", pinning.FILE_HELP, self._pin_file)
        self.clearer = link("Clear", "End this comparison", self._clear)
        self._stack, self._views = QStackedWidget(), QWidget()
        row(self.verdict, self.table, self.plot, on=self._views, margin=6).setStretch(2, 1)
        self._stack.addWidget(self.hint)
        self._stack.addWidget(self._views)
        controls = footer(*self.sides, self.pinner, self.opener, self.clearer)
        for side in self.sides:
            controls.setStretchFactor(side, 1)
        column(self._stack, controls, on=self, gap=0).setStretch(0, 1)
        self.setMinimumSize(1, 1)
        for signal in (baseline.changed, theme.events().changed, display_units.events().changed):
            signal.connect(self._follow)

    def show_outcome(self, outcome: Outcome) -> None:
        self._follow()

    def showEvent(self, event: QShowEvent) -> None:
        self._follow()

    def _follow(self) -> None:
        if not self.isVisible():
            return
        pinned, outcome = self._baseline.pinned, self.workspace.simulation.outcome
        sides = [*(self._baseline.pair or filter(None, [pinned]))]
        named = [(side.label, side.outcome.result) for side in sides if side.outcome]
        if self._baseline.pair:  # Payback is asked of whichever costs more to buy.
            named.sort(key=lambda each: -each[1].costs["capital"])
        elif outcome and named:
            named.insert(0, ("the open design", outcome.result))
        ready = len(named) == 2
        self.clearer.setVisible(bool(sides))
        self._stack.setCurrentWidget(self._views if ready else self.hint)
        self.hint.setText(_why_not(sides))
        for place, role in enumerate(("Design", "Baseline")):
            self.sides[place].setText(f"{role}: {named[place][0]}" if ready else "")
        if ready:
            self._show(named[0][1], named[1][1])

    def _show(self, result: Result, baseline: Result) -> None:
        currencies = result.costs["currency"], baseline.costs["currency"]
        self._fill_table(side_by_side(result, baseline), *currencies)
        try:
            comparison = compare(result, baseline)
        except WindwrightError as error:
            self.verdict.show_words({}, [f"{sentence(str(error))}."])
            self.plot.hide()
        else:
            self.verdict.show_words(dict(comparison.in_words()), comparison.notes)
            self.plot.show()
            self._draw(comparison)

    def _fill_table(self, rows: list[Row], ours: str, theirs: str) -> None:
        colours, lines = theme.current(), []
        for each in rows:
            change = _cell(each.difference, each.unit, ours)
            about = f"The {each.better} is better" if each.better else ""
            lines.append(
                [
                    Cell(in_shown_units(each.label)),
                    _cell(each.design, each.unit, ours),
                    _cell(each.baseline, each.unit, theirs),
                    change._replace(text=change_text(each, ours), help=about),
                ]
            )
        self.table.show_rows(["", "Design", "Baseline", "Difference"], lines)
        for line, each in enumerate(rows):
            if each.better and (item := self.table.item(line, 3)):
                item.setForeground(
                    QColor(colours.good if each.better == "design" else colours.error)
                )
        self.table.setFixedWidth(min(self.table.horizontalHeader().length() + 12, 520))

    def _draw(self, comparison: Comparison) -> None:
        colours, series = theme.current(), theme.SERIES_COLOURS
        lines = (
            (Key("As paid", series[0]), comparison.savings),
            (Key("Discounted", series[3]), comparison.discounted_savings),
        )
        self.axes.clear()
        self.axes.addItem(pg.InfiniteLine(0, angle=0, pen=colours.muted))
        for key, savings in lines:
            self.axes.plot(
                [*accumulate(savings)], pen=pg.mkPen(key.colour, width=2), antialias=True
            )
        self.plot.legend.show_keys([key for key, _ in lines])
        title_axis(self.axes, "left", f"Saved so far ({comparison.currency})")
        title_axis(self.axes, "bottom", "Year")

    def _pin(self) -> None:
        pinning.pin_design(self.workspace)

    def _pin_file(self) -> None:
        pinning.pin_file(self.workspace, self)

    def _clear(self) -> None:
        (self._baseline.part if self._baseline.pair else self._baseline.unpin)()


def _why_not(sides: list[Side]) -> str:
    for side in sides:
        if side.failure:
            return f"{sentence(side.label)} cannot be run:\n{side.failure}"
    if all(side.outcome for side in sides):
        return "The design has no results yet." if sides else NO_BASELINE
    return "Running…"


def _cell(value: float | None, unit: str, currency: str) -> Cell:
    number = None if value is None else display_units.shown(value, unit)[0]
    return Cell(display_units.figure(value, unit, currency), number)
