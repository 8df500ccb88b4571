"""The wind rose: time by direction and speed, and each direction's share of the energy."""

import math
from itertools import pairwise

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QPointF
from PySide6.QtGui import QPolygonF
from PySide6.QtWidgets import QGraphicsPolygonItem

from windwright.physics.arrays import Floats
from windwright.physics.wind_statistics import Rose
from windwright.results.resource import WindResource
from windwright.results.wording import format_share
from windwright_studio import display_units, theme
from windwright_studio.panels.plot import Key
from windwright_studio.panels.resource_plots import ORANGE, PALE, ResourcePlot

SPEED_COLOURS = ("#c5def2", "#7db8e6", "#2b7bd0", "#12a083", "#e0b020", "#d5480a")
COMPASS = {0: "N", 90: "E", 180: "S", 270: "W"}
NO_DIRECTION = "There is no wind rose: this wind has no direction.\nImport weather that has one."


class RosePlot(ResourcePlot):
    titles = (("", ""), ("", ""))

    def draw(self, wind: WindResource) -> None:
        self.begin("" if wind.rose else NO_DIRECTION)
        if not (rose := wind.rose):
            return
        for side in ("left", "bottom"):
            self.axes.hideAxis(side)
        self.axes.setAspectLocked(True)
        reaches = 100 * rose.shares.cumsum(axis=1)
        outer = self._draw_rings(float(reaches.max()))
        self._draw_petals(rose, reaches)
        edges, unit = display_units.shown(np.array(rose.speed_edges), "m/s")
        names = [f"{low:.2g}–{high:.2g}" for low, high in pairwise(edges)]
        names.append(f"over {edges[-1]:.2g} {unit}")
        self.legend.show_keys([Key(*each) for each in zip(names, SPEED_COLOURS, strict=True)])
        self.axes.setRange(xRange=(-outer, outer), yRange=(-1.2 * outer, 1.2 * outer), padding=0)

    def _draw_petals(self, rose: Rose, reaches: Floats) -> None:
        arc = np.linspace(-0.45, 0.45, 7) * 360 / len(rose.directions)
        for direction, radii in zip(rose.directions, reaches, strict=True):
            for radius, colour in reversed(list(zip(radii, SPEED_COLOURS, strict=True))):
                rim = [QPointF(*_towards(direction + turn, radius)) for turn in arc]
                petal = QGraphicsPolygonItem(QPolygonF([QPointF(), *rim]))
                petal.setBrush(pg.mkBrush(colour))
                petal.setPen(pg.mkPen(None))
                self.axes.addItem(petal)

    def _draw_rings(self, longest: float) -> float:
        """Gives the outer ring's radius, in percent of the time."""
        colours, turn = theme.current(), np.linspace(0, 2 * np.pi, 90)
        spacing = next(step for step in (1, 2, 5, 10, 20, 50) if 3 * step >= longest)
        radii = spacing * np.arange(1, max(math.ceil(longest / spacing), 1) + 1)
        for radius in radii:
            ring = radius * np.sin(turn), radius * np.cos(turn)
            self.axes.plot(*ring, pen=colours.border, antialias=True)
            words = f"{radius}% of the time" if radius == radii[-1] else f"{radius}%"
            self._write(words, colours.muted, _towards(45, float(radius)), (0.1, 0.7))
        for bearing, letter in COMPASS.items():
            self._write(letter, colours.text, _towards(bearing, 1.1 * radii[-1]), (0.5, 0.5))
        return float(radii[-1])

    def _write(
        self, text: str, colour: str, place: tuple[float, float], anchor: tuple[float, float]
    ) -> None:
        item = pg.TextItem(text, colour, anchor=anchor)
        item.setPos(*place)
        item.setZValue(5)
        self.axes.addItem(item)


class EnergyByDirectionPlot(ResourcePlot):
    titles = (("Where the wind comes from", ""), ("Share", "%"))

    def draw(self, wind: WindResource) -> None:
        self.begin()
        self.setVisible(wind.rose is not None)
        if rose := wind.rose:
            width, time = 144 / len(rose.directions), 100 * rose.shares.sum(axis=1)
            name = f"Time, besides {format_share(rose.calm)} calm"
            self.bars(name, PALE, rose.directions - width / 2, time, width)
            self.bars("Energy", ORANGE, rose.directions + width / 2, 100 * rose.energy, width)
            self.name_ticks("bottom", {float(key): name for key, name in COMPASS.items()})
            self.rise_from_zero(max(time.max(), 100 * rose.energy.max()))


def _towards(bearing: float, radius: float) -> tuple[float, float]:
    return radius * math.sin(math.radians(bearing)), radius * math.cos(math.radians(bearing))
