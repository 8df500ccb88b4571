"""Our SVG icons, drawn in any colour and at any scale."""

from functools import lru_cache
from pathlib import Path

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QIcon, QPainter, QPixmap
from PySide6.QtSvg import QSvgRenderer

from windwright.design.icon_files import kind_file as kind_file
from windwright.design.kinds import Kind
from windwright_studio import theme


def ui_file(name: str) -> Path:
    return theme.ICONS / "ui" / f"{name}.svg"


@lru_cache(maxsize=512)
def _renderer(file: Path, colour: str) -> QSvgRenderer:
    return QSvgRenderer(file.read_bytes().replace(b"currentColor", colour.encode()))


def paint(painter: QPainter, file: Path, colour: str, area: QRectF) -> None:
    _renderer(file, colour).render(painter, area)


@lru_cache(maxsize=512)
def icon(file: Path, colour: str) -> QIcon:
    result = QIcon()
    for size in (18, 36, 72):
        for mode, opacity in ((QIcon.Mode.Normal, 1.0), (QIcon.Mode.Disabled, 0.3)):
            pixmap = QPixmap(size, size)
            pixmap.fill(Qt.GlobalColor.transparent)
            with QPainter(pixmap) as painter:
                painter.setOpacity(opacity)
                paint(painter, file, colour, QRectF(pixmap.rect()))
            result.addPixmap(pixmap, mode)
    return result


def ui_icon(name: str, colour: str = theme.PLAIN_COLOUR) -> QIcon:
    """The default colour reads in both themes."""
    return icon(ui_file(name), colour)


def kind_icon(kind: type[Kind] | None) -> QIcon:
    return icon(kind_file(kind), theme.family_colour(kind.family if kind else ""))
