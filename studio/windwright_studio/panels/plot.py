"""A plot in the studio's look, with a legend, which can be copied or saved."""

import html
import math
from collections.abc import Sequence
from typing import Any, NamedTuple

import pyqtgraph as pg
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QGuiApplication, QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QFrame, QWidget

from windwright.results.wording import format_number
from windwright_studio import dialogs, theme
from windwright_studio.report import pictures
from windwright_studio.widgets import column
from windwright_studio.workspace import Workspace

LINE_HEIGHT = 17


class Key(NamedTuple):
    label: str
    colour: str


class Legend(QWidget):
    """It stands above the plot, where it covers no data, and wraps."""

    def __init__(self) -> None:
        super().__init__()
        self.keys: Sequence[Key] = ()
        self._places: list[QPointF] = []

    def show_keys(self, keys: Sequence[Key]) -> None:
        if keys != self.keys:
            self.keys = keys
            self._arrange()

    def _arrange(self) -> None:
        self._places = []
        x = y = 0.0
        for key in self.keys:
            width = self.fontMetrics().horizontalAdvance(key.label) + 26
            if x and x + width > self.width() - 10:
                x, y = 0.0, y + LINE_HEIGHT
            self._places.append(QPointF(x + 10, y + 2))
            x += width
        self.setFixedHeight(min(int(y), 2 * LINE_HEIGHT) + LINE_HEIGHT + 3)
        self.update()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._arrange()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            for key, place in zip(self.keys, self._places, strict=True):
                painter.setPen(Qt.PenStyle.NoPen)
                painter.setBrush(QColor(key.colour))
                painter.drawRoundedRect(QRectF(place.x(), place.y() + 4, 9, 9), 2, 2)
                painter.setPen(QColor(theme.current().text))
                painter.drawText(place + QPointF(13, 13), key.label)


def plain_ticks(values: Sequence[float], scale: float, spacing: float) -> list[str]:
    return [format_number(value * scale, 6) for value in values]


def round_step(least: float) -> float:
    """The first of 1, 2 and 5 times a power of ten that is no less."""
    power = 10.0 ** math.floor(math.log10(max(least, 1e-12)))
    return next(power * each for each in (1, 2, 5, 10, 20) if power * each >= least)


class Figure(QFrame):
    """Any drawing under a legend, which can be copied or saved."""

    def __init__(self, workspace: Workspace, drawing: QWidget) -> None:
        super().__init__()
        self._workspace, self.legend = workspace, Legend()
        self.setProperty("role", "sheet")
        column(self.legend, drawing, on=self, gap=0).setStretch(1, 1)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        self.addAction("Copy as a picture").triggered.connect(self.copy)
        self.addAction("Save as a picture…").triggered.connect(self._save)

    def copy(self) -> None:
        QGuiApplication.clipboard().setPixmap(self.grab())

    def _save(self) -> None:
        settings = self._workspace.settings
        path = dialogs.file_to_save(self, settings, "Save the plot", "plot.png", pictures.KINDS)
        if path:
            with self._workspace.reporting("Not saved"):
                pictures.save_widget(self, path)


class Plot(Figure):
    """``graphics`` is a pyqtgraph layout, in which ``add_axes`` puts plots."""

    def __init__(self, workspace: Workspace) -> None:
        graphics = pg.GraphicsLayoutWidget()
        super().__init__(workspace, graphics)
        self.graphics = graphics
        self.graphics.ci.setContentsMargins(2, 4, 10, 0)
        self.graphics.ci.setSpacing(8)
        self._axes: list[Any] = []
        # pyqtgraph's own menu offers exporters that crash, so it gives way to ours.
        self.graphics.setContextMenuPolicy(Qt.ContextMenuPolicy.NoContextMenu)
        theme.events().changed.connect(self.recolour)
        self.recolour()

    def add_axes(self, row: int = 0, **options: Any) -> Any:
        axes = self.graphics.addPlot(row, 0, enableMenu=False, **options)
        axes.hideButtons()
        axes.showGrid(y=True, alpha=0.12)
        left = axes.getAxis("left")
        left.setStyle(hideOverlappingLabels=False)
        left.tickStrings = plain_ticks
        left.setWidth(58)
        for side in ("left", "bottom"):
            axes.getAxis(side).enableAutoSIPrefix(False)
            axes.getAxis(side).setStyle(maxTickLevel=0 if side == "left" else 1, tickLength=0)
        axes.sigYRangeChanged.connect(self._make_room_for_ticks)
        self._axes.append(axes)
        self.recolour()
        return axes

    def remove_axes(self, axes: Any) -> None:
        self._axes.remove(axes)
        self.graphics.removeItem(axes)

    def _make_room_for_ticks(self, _: Any, span: tuple[float, float]) -> None:
        """Long numbers must not run into the title. Plots above one another stay in line."""
        texts = (format_number(value, 2) for value in span if math.isfinite(value))
        width = max(map(self.fontMetrics().horizontalAdvance, texts), default=0) + 28
        for axis in (axes.getAxis("left") for axes in self._axes):
            if axis.fixedWidth and axis.fixedWidth < width:
                axis.setWidth(width)

    def recolour(self) -> None:
        colours = theme.current()
        self.graphics.setBackground(colours.surface)
        for axes in self._axes:
            for side in ("left", "bottom"):
                axes.getAxis(side).setPen(colours.muted)
                axes.getAxis(side).setTextPen(colours.muted)


def title_axis(axes: Any, side: str, text: str) -> None:
    axis, markup = axes.getAxis(side), html.escape(text)
    if axis.labelText != markup:
        axis.setLabel(markup)
