"""Paints the core's drawings, as vectors and real text, on paper, a picture or the screen."""

import math
import sys
from collections.abc import Iterable
from functools import cache

from PySide6.QtCore import QLoggingCategory, QPointF, QRectF, QSizeF, Qt
from PySide6.QtGui import (
    QBrush,
    QColor,
    QFont,
    QImage,
    QPainter,
    QPainterPath,
    QPen,
    QTextLayout,
    QTextOption,
)
from PySide6.QtSvg import QSvgRenderer
from PySide6.QtWidgets import QApplication

from windwright import FileError
from windwright.report.drawing.shapes import Box, Icon, Outline, Photo, Placed, Shape, Step, Text
from windwright.results.wording import printable
from windwright_studio.fonts import load_fonts

UNLIMITED = 1e6
_SHIFTS = {"start": 0.0, "middle": 0.5, "end": 1.0}


@cache
def prepare() -> str:
    """The family to set documents in. Text needs an application, but that needs no display."""
    # Qt would list each font that it tries for a script; the writers give one plain warning.
    QLoggingCategory.setFilterRules("qt.text.font.db.info=false\nqt.text.font.db.warning=false")
    if not QApplication.instance():
        # On other systems the usual platform is always there, and only it knows the fonts.
        QApplication(["windwright", *(["-platform", "offscreen"] * (sys.platform == "linux"))])
    return load_fonts()


def _laid_out(text: str, size: int, bold: bool, width: float) -> QTextLayout:
    font, option = QFont(prepare()), QTextOption(Qt.AlignmentFlag.AlignAbsolute)
    font.setPixelSize(size)
    font.setBold(bold)
    # So that a line is as long on paper as in the preview, at any zoom.
    font.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
    option.setUseDesignMetrics(True)
    for ligatures in ("liga", "clig"):  # Else a search for "flow" in the PDF finds nothing.
        font.setFeature(QFont.Tag(ligatures), int(not _is_latin(text)))
    option.setWrapMode(QTextOption.WrapMode.WrapAtWordBoundaryOrAnywhere)
    layout = QTextLayout(printable(text).replace("\t", " "), font)
    layout.setTextOption(option)
    layout.beginLayout()
    while (line := layout.createLine()).isValid():
        line.setLineWidth(width)
    layout.endLayout()
    return layout


def _is_latin(text: str) -> bool:
    return not any("\u0590" <= letter < "\u2000" or letter > "\uffff" for letter in text)


def measure(text: str, size: int, bold: bool = False) -> float:
    layout = _laid_out(text, size, bold, UNLIMITED)
    return layout.lineAt(0).naturalTextWidth()


def has_glyph(letter: str) -> bool:
    """In the documents' font, or any that stands in for it."""
    runs = _laid_out(letter, 10, False, UNLIMITED).glyphRuns()
    # Glyph 0 is a font's own box. Where no font knows the script, Qt draws boxes with none.
    return any(run.rawFont().familyName() and 0 not in run.glyphIndexes() for run in runs)


def wrap(text: str, width: float, size: int, bold: bool = False) -> list[str]:
    lines = []
    for paragraph in text.splitlines() or [""]:
        layout = _laid_out(paragraph, size, bold, width)
        units = layout.text().encode("utf-16-le")  # Qt counts these, and not characters.
        for line in map(layout.lineAt, range(layout.lineCount())):
            start = 2 * line.textStart()
            lines.append(units[start : start + 2 * line.textLength()].decode("utf-16-le").rstrip())
    return lines


def path_of(steps: Iterable[Step]) -> QPainterPath:
    first, *rest = steps
    path = QPainterPath(QPointF(*first))
    for step in rest:
        (path.cubicTo if len(step) > 2 else path.lineTo)(*step)
    return path


def paint(painter: QPainter, shapes: Iterable[Shape]) -> None:
    painter.setRenderHints(
        QPainter.RenderHint.Antialiasing | QPainter.RenderHint.SmoothPixmapTransform
    )
    for shape in shapes:
        painter.save()
        _paint_one(painter, shape)
        painter.restore()


def _paint_one(painter: QPainter, shape: Shape) -> None:
    match shape:
        case Outline(steps, fill, stroke, width, opacity, dashed):
            _take_up(painter, fill, stroke, width, dashed)
            painter.setOpacity(opacity)
            path = path_of(steps)
            if fill:
                path.closeSubpath()
            painter.drawPath(path)
        case Box(x, y, width, height, fill, stroke, radius):
            _take_up(painter, fill, stroke)
            painter.drawRoundedRect(QRectF(x, y, width, height), radius, radius)
        case Text():
            _paint_text(painter, shape)
        case Icon(x, y, size, file, colour):
            icon = QSvgRenderer(file.read_bytes().replace(b"currentColor", colour.encode()))
            icon.render(painter, QRectF(x, y, size, size))
        case Placed(x, y, shapes, scale):
            painter.translate(x, y)
            painter.scale(scale, scale)
            paint(painter, shapes)
        case Photo():
            _paint_photo(painter, shape)


def _take_up(
    painter: QPainter, fill: str, stroke: str, width: float = 1.0, dashed: bool = False
) -> None:
    style = Qt.PenStyle.DashLine if dashed else Qt.PenStyle.SolidLine
    pen = QPen(QColor(stroke), width, style, Qt.PenCapStyle.FlatCap, Qt.PenJoinStyle.RoundJoin)
    painter.setPen(pen if stroke else QPen(Qt.PenStyle.NoPen))
    painter.setBrush(QBrush(QColor(fill)) if fill else QBrush())


def _paint_text(painter: QPainter, text: Text) -> None:
    layout = _laid_out(text.text, text.size, text.bold, UNLIMITED)
    line = layout.lineAt(0)
    painter.translate(text.x, text.y)
    painter.rotate(-90 * text.upright)
    painter.setPen(QColor(text.colour))
    area = line.naturalTextRect()
    line.draw(painter, QPointF(-area.left() - area.width() * _SHIFTS[text.anchor], -line.ascent()))


def _paint_photo(painter: QPainter, photo: Photo) -> None:
    picture, area = read_picture(photo.content), photo.area
    natural = picture.size() if isinstance(picture, QImage) else picture.defaultSize()
    size = QSizeF(natural).scaled(area.width, area.height, Qt.AspectRatioMode.KeepAspectRatio)
    target = QRectF(QPointF(area.x + area.width - size.width(), area.y), size)
    if isinstance(picture, QImage):
        painter.setRenderHint(QPainter.RenderHint.LosslessImageRendering)
        painter.drawImage(target, picture)
    else:
        picture.render(painter, target)


def read_picture(content: bytes) -> QImage | QSvgRenderer:
    if b"<svg" in content[:4096] and not content.startswith((b"\x89PNG", b"\xff\xd8")):
        if (vector := QSvgRenderer(content)).isValid() and not vector.defaultSize().isEmpty():
            return vector
    elif not (image := QImage.fromData(content)).isNull():
        return image
    raise FileError("cannot use the logo: the picture is damaged")


def image_of(width: float, height: float, shapes: Iterable[Shape], scale: float) -> QImage:
    image = QImage(math.ceil(width * scale), math.ceil(height * scale), QImage.Format.Format_RGB32)
    image.fill(Qt.GlobalColor.white)
    with QPainter(image) as painter:
        paint(painter, [Placed(0, 0, list(shapes), scale)])
    return image
