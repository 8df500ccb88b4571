"""Straight lines that stand in for wires, while a drag stretches too many to route in time."""

from collections import defaultdict
from collections.abc import Container, Sequence

from PySide6.QtCore import QPointF
from PySide6.QtGui import QColor, QPainterPath, QPen

from windwright_studio.canvas.drawing import Drawing

MOST_ROUTED = 50


class Sketch:
    """Each wire has one end among the ``moving`` nodes."""

    def __init__(self, drawing: Drawing, wires: Sequence[int], moving: Container[str]) -> None:
        self._drawing, self._wires = drawing, [drawing.wires[index] for index in wires]
        self._ends: dict[str, list[tuple[float, ...]]] = defaultdict(list)
        for wire in self._wires:
            fixed, held = wire.path.pointAtPercent(0), wire.path.currentPosition()
            if drawing.design.wires[wire.index].components[0] in moving:
                fixed, held = held, fixed
            self._ends[wire.look.colour].append((fixed.x(), fixed.y(), held.x(), held.y()))
            wire.hide()
        self._items = {c: drawing.addPath(QPainterPath(), QPen(QColor(c), 0)) for c in self._ends}

    def stretch(self, shift: QPointF) -> None:
        across, down = shift.x(), shift.y()
        for colour, ends in self._ends.items():
            path = QPainterPath()
            for fixed_x, fixed_y, x, y in ends:
                path.moveTo(fixed_x, fixed_y)
                path.lineTo(x + across, y + down)
            self._items[colour].setPath(path)

    def close(self) -> None:
        for item in self._items.values():
            self._drawing.removeItem(item)
        for wire in self._wires:
            wire.show()
