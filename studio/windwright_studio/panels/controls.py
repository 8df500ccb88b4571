"""What the tabs of results share: a choice of views, a choice of variables, and slow work."""

from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QBoxLayout, QButtonGroup, QComboBox, QToolButton, QWidget

from windwright import Result
from windwright.physics.arrays import Floats
from windwright_studio import display_units
from windwright_studio.insight import reraise
from windwright_studio.panels.base import Panel
from windwright_studio.widgets import Item, row, tip
from windwright_studio.worker import Worker
from windwright_studio.workspace import Workspace


class Switch(QWidget):
    """A row of buttons, of which one is down. It is made from their texts and tooltips."""

    switched = Signal()

    def __init__(self, helps: Mapping[str, str]) -> None:
        super().__init__()
        self.buttons = {text: QToolButton() for text in helps}
        self._group = QButtonGroup(self)
        for text, button in self.buttons.items():
            button.setText(text)
            button.setCheckable(True)
            button.setToolTip(tip(helps[text]))
            button.setProperty("role", "link")
            self._group.addButton(button)
        self.choose(next(iter(helps)))
        self._group.buttonClicked.connect(self.switched)
        row(*self.buttons.values(), on=self, gap=2)

    @property
    def chosen(self) -> str:
        return next(text for text, button in self.buttons.items() if button.isChecked())

    def choose(self, text: str) -> None:
        self.buttons[text].setChecked(True)


class PathBox(QComboBox):
    """Chooses a series or a total by its path."""

    def __init__(self, help: str, width: int = 210) -> None:
        super().__init__(maxVisibleItems=20)
        self.setFixedWidth(width)
        self.view().setMinimumWidth(300)
        self.setStyleSheet("QComboBox { padding: 1px 5px }")
        self.setToolTip(tip(help))
        self._paths: list[str] = []

    def offer(self, paths: Iterable[str], usual: Iterable[str] = ()) -> None:
        """The choice is kept while it is on offer; else it is the first usual one that is."""
        paths = [path for path in paths if not path.startswith("wires.")]
        if paths != self._paths:
            wishes = (self.currentText(), *usual)
            self._paths = paths
            self.clear()
            self.addItems(paths)
            self.setCurrentIndex(next((paths.index(each) for each in wishes if each in paths), 0))


def footer(*items: Item) -> QBoxLayout:
    """The controls under a view."""
    controls = row(*items, gap=6)
    controls.setContentsMargins(10, 0, 8, 4)
    return controls


class Shown(NamedTuple):
    """Values in the units that are shown, with shares as percentages."""

    name: str
    values: Floats
    unit: str

    @property
    def title(self) -> str:
        return f"{self.name} ({self.unit})" if self.unit else self.name

    @classmethod
    def of(cls, name: str, values: Floats, unit: str, currency: str) -> "Shown":
        values, unit = (values * 100, unit) if unit == "%" else display_units.shown(values, unit)
        return cls(name, values, unit.replace("$", currency))

    @classmethod
    def series(cls, result: Result, path: str, part: slice = slice(None)) -> "Shown":
        unit = result.series_units[path]
        return cls.of(path, result.series[path][part], unit, result.costs["currency"])


class WorkingPanel(Panel):
    """A panel that works out what it shows in another thread: see ``worker`` and ``show_work``."""

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self.worker = Worker(self)
        self.worker.finished.connect(self.show_work)
        self.worker.failed.connect(reraise)
        workspace.closing.connect(self.worker.close)

    def show_work(self, work: Any) -> None:
        raise NotImplementedError
