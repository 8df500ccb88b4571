"""Shows one of a study's charts. A click on a point, cell or bar picks its design."""

from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QEvent, QObject, QPointF, Qt, Signal
from PySide6.QtGui import QHelpEvent
from PySide6.QtWidgets import QToolTip

from windwright import StudyResult
from windwright.studies.views import Chart
from windwright_studio import theme
from windwright_studio.panels.plot import Key, Plot, plain_ticks
from windwright_studio.studies.charts import Sheet, Spot, draw
from windwright_studio.widgets import tip
from windwright_studio.workspace import Workspace

REACH_PIXELS = 60
MOST_CROSSES = 2000
ABOVE_LABEL = 0.3
"""Where a cross stands in a map's cell, whose middle is taken."""


class ChartView(Plot):
    picked = Signal(int, bool)
    """A row, and whether it is to be chosen besides the one before."""

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self.sheet = Sheet(self.add_axes(), "")
        self._ring = pg.ScatterPlotItem()
        self.graphics.scene().sigMouseClicked.connect(self._click)
        self.graphics.viewport().installEventFilter(self)
        self.addAction("Show all").triggered.connect(lambda: self.sheet.axes.autoRange())

    def show_chart(self, chart: Chart, result: StudyResult) -> None:
        self.remove_axes(self.sheet.axes)
        axes = self.add_axes()
        axes.setMouseEnabled(x=False, y=False)
        axes.getAxis("left").setWidth(76)
        axes.getAxis("bottom").enableAutoSIPrefix(False)
        axes.getAxis("bottom").setStyle(maxTickLevel=0)
        axes.getAxis("bottom").tickStrings = plain_ticks
        self.sheet = Sheet(axes, result.currency)
        draw(chart, self.sheet)
        if result.summary.get("kind") == "sweep":
            self._cross_out(result)
        self.legend.show_keys(self.sheet.keys)
        pen = pg.mkPen(theme.current().error, width=2)
        self._ring = pg.ScatterPlotItem(size=20, brush=None, pen=pen)
        axes.addItem(self._ring, ignoreBounds=True)

    def mark(self, designs: list[int]) -> None:
        self._ring.setData(pos=[spot[:2] for spot in self.sheet.spots if spot.design in designs])

    def reading_at(self, place: QPointF) -> str:
        """The values of the spot that is nearest to a place in the scene."""
        spot = self._nearest(place)
        return self.sheet.reading(spot) if spot else ""

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent) and event.type() == QEvent.Type.ToolTip:
            reading = self.reading_at(self.graphics.mapToScene(event.pos()))
            QToolTip.showText(event.globalPos(), tip(reading), self)
            return True
        return False

    def _cross_out(self, result: StudyResult) -> None:
        sheet, colours = self.sheet, theme.current()
        missed = [
            (spot.x, spot.y + ABOVE_LABEL * sheet.is_tiled)
            for spot in sheet.spots
            if spot.design is not None and result.rows[spot.design].get("feasible") is False
        ]
        if 0 < len(missed) <= MOST_CROSSES:
            look = {"symbol": "x", "size": 12, "brush": colours.error, "pen": colours.surface}
            sheet.axes.addItem(pg.ScatterPlotItem(pos=missed, **look), ignoreBounds=True)
            sheet.keys.append(Key("✕ Misses a requirement", colours.error))

    def _nearest(self, place: QPointF) -> Spot | None:
        spots, box = self.sheet.spots, self.sheet.axes.getViewBox()
        if not (spots and box.sceneBoundingRect().contains(place)):
            return None
        at = box.mapSceneToView(place)
        offsets = np.array([spot[:2] for spot in spots]) - (at.x(), at.y())
        pixels = np.hypot(*(offsets / box.viewPixelSize()).T)
        near = pixels.min() <= REACH_PIXELS or self.sheet.is_tiled
        return spots[int(pixels.argmin())] if near else None

    def _click(self, event: Any) -> None:
        spot = self._nearest(event.scenePos())
        if spot and spot.design is not None and event.button() == Qt.MouseButton.LeftButton:
            self.picked.emit(spot.design, event.modifiers() != Qt.KeyboardModifier.NoModifier)
