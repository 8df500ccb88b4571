"""Figures and plots as picture files."""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import IO

from PySide6.QtCore import QBuffer, QPoint, QRect, QSize, Qt
from PySide6.QtGui import QColor, QGuiApplication, QImage, QPaintDevice, QPainter, QPicture, QRegion
from PySide6.QtSvg import QSvgGenerator
from PySide6.QtWidgets import QGraphicsView, QWidget

from windwright import FileError, Problem
from windwright.files.atomic import replacing
from windwright.report.content import Report
from windwright_studio.report.glyphs import font_warnings
from windwright_studio.report.painting import image_of, prepare

KINDS = "Picture (*.png);;Vector picture (*.svg)"
FIGURE_SCALE, SCREEN_SCALE = 3, 2
"""Pixels of a file for each one of the screen, so that it is sharp in print."""
LONGEST_SIDE = 8000

Paint = Callable[[QPainter], object]


def write(report: Report, file: IO[bytes]) -> list[Problem]:
    """The report's first figure as PNG."""
    prepare()
    file.write(_png(image_of(*report.figures[0].drawing, FIGURE_SCALE)))
    return font_warnings(report.figures[0].drawing.shapes)


def save_widget(widget: QWidget, path: Path) -> None:
    """As it looks now."""
    background = widget.palette().base().color()
    save_painting(path, widget.size(), partial(_paint_parts, widget), background)


def _paint_parts(widget: QWidget, painter: QPainter) -> None:
    """One by one, as Qt misplaces the clipping of a child widget in an SVG file."""
    children = widget.findChildren(QWidget, options=Qt.FindChildOption.FindDirectChildrenOnly)
    if isinstance(widget, QGraphicsView):
        _paint_parts(widget.viewport(), painter)
    elif not children:
        with QPainter(recording := QPicture()) as recorder:
            widget.render(recorder, QPoint(), QRegion(), QWidget.RenderFlag.DrawChildren)
        painter.drawPicture(0, 0, recording)
    else:
        for child in (each for each in children if each.isVisibleTo(widget)):
            painter.save()
            painter.translate(child.pos())
            _paint_parts(child, painter)
            painter.restore()


def save_painting(path: Path, size: QSize, paint: Paint, background: QColor) -> None:
    """As PNG or SVG, by the name's ending. Raises FileError."""
    ending = path.suffix.lower()
    if ending not in (".png", ".svg"):
        raise FileError(f"cannot write '{path}': its name must end in .png or .svg")

    def paint_on(device: QPaintDevice) -> None:
        with QPainter(device) as painter:
            painter.fillRect(QRect(QPoint(), size + QSize(1, 1)), background)
            paint(painter)

    content = (_as_svg if ending == ".svg" else _as_png)(size, paint_on)
    with replacing(path) as file:
        file.write(content)


def _as_png(size: QSize, paint_on: Callable[[QPaintDevice], None]) -> bytes:
    scale = min(SCREEN_SCALE, LONGEST_SIDE / max(size.width(), size.height(), 1))
    image = QImage(size * scale, QImage.Format.Format_RGB32)
    image.setDevicePixelRatio(scale)
    paint_on(image)
    return _png(image)


def _as_svg(size: QSize, paint_on: Callable[[QPaintDevice], None]) -> bytes:
    buffer, generator = QBuffer(), QSvgGenerator(QSvgGenerator.SvgVersion.Svg11)
    generator.setOutputDevice(buffer)
    generator.setSize(size)
    generator.setViewBox(QRect(QPoint(), size))
    generator.setResolution(round(QGuiApplication.primaryScreen().logicalDotsPerInch()))
    generator.setTitle("Windwright")
    paint_on(generator)
    return bytes(buffer.data().data())


def _png(image: QImage) -> bytes:
    buffer = QBuffer()
    image.save(buffer, "PNG")  # type: ignore[call-overload]
    return bytes(buffer.data().data())
