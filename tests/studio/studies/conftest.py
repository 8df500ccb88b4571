"""A user at the Studies tab."""

import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QContextMenuEvent, QGuiApplication
from PySide6.QtWidgets import QApplication

import study_designs

LEFT, PLAIN = Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier


class Analyst:
    """Has all that a ``user`` has."""

    def __init__(self, user):
        self._user, self.workspace = user, user.window.workspace
        self.studies, self.panel = self.workspace.studies, user.window.results.panels["Studies"]
        self.results, self.bar = self.panel.results, self.panel.run_bar

    def __getattr__(self, name):
        return getattr(self._user, name)

    def open(self, made):
        for place, name in enumerate(made.components):
            made.layout[name] = (place * 260.0, 0.0)
        self.document.open(made)
        self.wait()

    def open_house(self, **study):
        """See ``study_designs.house``. Given a study, it turns to that."""
        made = study_designs.house(**study)
        made.studies = made.studies if study else {}
        self.open(made)
        if study:
            self.command("Studies")

    @property
    def written(self):
        return self.design.studies[self.studies.in_hand]

    def editor(self, name):
        self.panel.setup.form.unfold(name)
        return self.panel.setup.form.fields[name].editor

    def push(self, button):
        self.until(lambda: button.isVisible() and not button.size().isEmpty())
        self.qtbot.mouseClick(button, LEFT)

    def choose(self, menu, *texts):
        """Go down a menu, or a button's, by the texts of its entries."""
        menu = menu.menu() if hasattr(menu, "setMenu") else menu
        menu.aboutToShow.emit()
        top = menu
        for text in texts:
            action = {each.text(): each for each in menu.actions()}[text]
            menu = action.menu()
        action.trigger()
        top.close()

    def vary(self, widget, text):
        """Right-click a widget, and choose an entry of Vary this."""
        at, mouse = QPoint(5, 5), QContextMenuEvent.Reason.Mouse
        QApplication.sendEvent(widget, QContextMenuEvent(mouse, at, widget.mapToGlobal(at)))
        self.choose(QApplication.activePopupWidget(), "Vary this", text)

    def run(self):
        self.push(self.bar.runner)
        return self.finish()

    def finish(self):
        self.until(lambda: not self.studies.running)
        finished = self.studies.finished.get(self.studies.in_hand)
        return finished and finished.result

    def settle(self):
        self.wait()
        self.until(lambda: not self.workspace.baseline.busy)

    def show(self, view, title=""):
        self.push(self.results.views.buttons[view])
        if title:
            self.pick(self.results.charts if view == "Chart" else self.results.tables, title)
        self.lay_out()
        self.window.grab()

    def column(self, title):
        """The texts of a column of the study's table, from the top."""
        model, across = self.results.table.model(), Qt.Orientation.Horizontal
        titles = [model.headerData(place, across) or "" for place in range(model.columnCount())]
        return [model.index(line, titles.index(title)).data() for line in range(model.rowCount())]

    def click_cell(self, table, line, place, modifier=PLAIN):
        table.scrollTo(index := table.model().index(line, place))
        self.qtbot.mouseClick(table.viewport(), LEFT, modifier, table.visualRect(index).center())

    def copied(self):
        return [line.split("\t") for line in QGuiApplication.clipboard().text().splitlines()]

    def axis_titles(self):
        axes = self.results.chart.sheet.axes
        return [axes.getAxis(side).labelText for side in ("bottom", "left")]

    def legend(self):
        return [key.label for key in self.results.chart.legend.keys]


@pytest.fixture
def analyst(user, monkeypatch):
    # Other processes outlive a study, and so would their threads in this one.
    monkeypatch.setattr("loky.cpu_count", lambda: 1)
    return Analyst(user)
