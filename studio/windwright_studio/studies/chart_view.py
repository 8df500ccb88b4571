"""Shows one of a study's charts. A click on a point, cell or bar picks its design."""

from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import Qt, Signal

from windwright.studies.views import Chart
from windwright_studio import theme
from windwright_studio.panels.plot import Plot, plain_ticks
from windwright_studio.studies.charts import Sheet, draw
from windwright_studio.workspace import Workspace

REACH_PIXELS = 60


class ChartView(Plot):
    picked = Signal(int, bool)
    """A row, and whether it is to be chosen besides the one before."""

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self.sheet = Sheet(self.add_axes(), "")
        self._ring = pg.ScatterPlotItem()
        self.graphics.scene().sigMouseClicked.connect(self._click)
        self.addAction("Show all").triggered.connect(lambda: self.sheet.axes.autoRange())

    def show_chart(self, chart: Chart, currency: str) -> None:
        self.remove_axes(self.sheet.axes)
        axes = self.add_axes()
        axes.setMouseEnabled(x=False, y=False)
        axes.getAxis("left").setWidth(76)
        axes.getAxis("bottom").enableAutoSIPrefix(False)
        axes.getAxis("bottom").setStyle(maxTickLevel=0)
        axes.getAxis("bottom").tickStrings = plain_ticks
        self.sheet = Sheet(axes, currency)
        draw(chart, self.sheet)
        self.legend.show_keys(self.sheet.keys)
        self._ring = pg.ScatterPlotItem(
            size=20, brush=None, pen=pg.mkPen(theme.current().error, width=2)
        )
        axes.addItem(self._ring, ignoreBounds=True)

    def mark(self, designs: list[int]) -> None:
        spots = [spot for spot in self.sheet.spots if spot.design in designs]
        self._ring.setData(pos=[spot[:2] for spot in spots if np.isfinite(spot[:2]).all()])

    def _click(self, event: Any) -> None:
        spots = [spot for spot in self.sheet.spots if spot.design is not None]
        box, left = self.sheet.axes.getViewBox(), event.button() == Qt.MouseButton.LeftButton
        if spots and left and box.sceneBoundingRect().contains(event.scenePos()):
            at = box.mapSceneToView(event.scenePos())
            offsets = np.array([spot[:2] for spot in spots]) - (at.x(), at.y())
            pixels = np.nan_to_num(np.hypot(*(offsets / box.viewPixelSize()).T), nan=np.inf)
            if pixels.min() <= REACH_PIXELS:
                adding = event.modifiers() != Qt.KeyboardModifier.NoModifier
                self.picked.emit(spots[int(pixels.argmin())].design, adding)
