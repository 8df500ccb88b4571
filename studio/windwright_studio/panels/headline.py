"""The figures that sum a design up, above the tabs, with their change from the baseline."""

from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QWidget

from windwright.results.comparison import Row, side_by_side
from windwright.results.wording import Headline, format_number, headlines
from windwright_studio import display_units, theme
from windwright_studio.studies import pinning
from windwright_studio.studies.wording import in_shown_units
from windwright_studio.widgets import column, label, link, row, tip
from windwright_studio.workspace import Workspace

AWAITED = [
    Headline(title, None, "", "It appears when the design has run.")
    for title in ("Cost per kWh", "Net present cost", "Demand met", "From renewables")
]


def change_text(change: Row, currency: str) -> str:
    """A difference with its sign. That of two shares is in percentage points."""
    if not change.difference:
        return "–" if change.difference is None else "same"
    sign, size = "+" if change.difference > 0 else "−", abs(change.difference)
    if change.unit == "%":
        return f"{sign}{format_number(max(size * 100, 0.001), 2)} pt"
    return sign + display_units.figure(size, change.unit, currency)


class Figure(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.title, self.value, self.change = label(role="muted"), label(role="figure"), label()
        column(self.title, self.value, self.change, on=self, gap=0)

    def show_figure(self, figure: Headline, currency: str) -> None:
        self.title.setText(in_shown_units(figure.label))
        self.value.setText(display_units.figure(figure.value, figure.unit, currency))
        self.setToolTip(tip(figure.help))

    def show_change(self, change: Row | None, currency: str) -> None:
        colours = theme.current()
        inks = {"design": colours.good, "baseline": colours.error, None: colours.muted}
        look = f"QLabel:enabled {{ color: {inks[change.better if change else None]} }}"
        if look != self.change.styleSheet():
            self.change.setStyleSheet(look)
        self.change.setText(change_text(change, currency) if change else "–")
        was = display_units.figure(change.baseline, change.unit, currency) if change else "–"
        better = f". The {change.better} is better" if change and change.better else ""
        self.change.setToolTip(tip(f"The change from the baseline, which has {was}{better}"))


class HeadlineStrip(QWidget):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace = workspace
        self._figures: list[Figure] = []
        self._line = row(gap=14)
        self.pinner = link("Pin as baseline", pinning.DESIGN_HELP, self._pin)
        turn = partial(workspace.tab_wanted.emit, "Compare")
        self.comparer = link("Compare", "See the design beside its baseline", turn)
        self.clearer = link("Unpin", "Stop comparing", workspace.baseline.unpin)
        links = column(self.pinner, self.comparer, self.clearer, gap=0)
        links.setAlignment(Qt.AlignmentFlag.AlignVCenter)
        whole = row(self._line, links, on=self)
        whole.setContentsMargins(12, 7, 8, 2)
        whole.setStretch(0, 1)
        self.setMinimumWidth(1)
        for source in (workspace.simulation, workspace.baseline):
            source.changed.connect(self._follow)
        for events in (theme.events(), display_units.events()):
            events.changed.connect(self._follow)
        self._follow()

    def shown(self) -> dict[str, str]:
        return {f.title.text(): f.value.text() for f in self._figures if not f.isHidden()}

    def changes(self) -> dict[str, str]:
        return {
            f.title.text(): f.change.text() for f in self._figures if f.change.isVisibleTo(self)
        }

    def _follow(self) -> None:
        simulation, pinned = self._workspace.simulation, self._workspace.baseline.pinned
        result = simulation.outcome.result if simulation.outcome else None
        baseline = pinned.outcome.result if pinned and pinned.outcome else None
        figures = headlines(result, baseline) if result else AWAITED
        currency = result.costs["currency"] if result else ""
        changes = (
            {r.label: r for r in side_by_side(result, baseline)} if result and baseline else {}
        )
        while len(self._figures) < len(figures):
            self._figures.append(Figure())
            self._line.addWidget(self._figures[-1], 1)
        for place, widget in enumerate(self._figures):
            widget.setVisible(place < len(figures))
            widget.setEnabled(simulation.running or simulation.current is not None)
            widget.change.setVisible(pinned is not None)
        for widget, figure in zip(self._figures, figures, strict=False):
            widget.show_figure(figure, currency)
            if pinned:
                widget.show_change(changes.get(figure.label), currency)
        self.pinner.setVisible(result is not None and not pinned)
        for button in (self.comparer, self.clearer):
            button.setVisible(pinned is not None)

    def _pin(self) -> None:
        pinning.pin_design(self._workspace)
