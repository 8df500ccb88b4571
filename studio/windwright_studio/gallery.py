"""The examples as cards, each with a picture of its own canvas."""

from collections.abc import Iterator

from PySide6.QtCore import QRectF, QSize, Qt, QTimer, Signal
from PySide6.QtGui import QColor, QPainter, QPaintEvent, QPen, QPixmap, QResizeEvent
from PySide6.QtWidgets import QAbstractButton, QGridLayout, QWidget

import windwright
from windwright import Design
from windwright.engine.resolution import resolve
from windwright.files.examples import EXAMPLE_PREFIX
from windwright_studio import theme
from windwright_studio.canvas.picture import Picture
from windwright_studio.widgets import sentence, tip
from windwright_studio.worker import Task, Worker
from windwright_studio.workspace import Workspace

CARD, PICTURE, GAP = QSize(336, 196), QSize(324, 140), 12
LARGEST_SCALE = 0.5
FIRST = "island-village"
"""The simplest."""


class Card(QAbstractButton):
    def __init__(self, name: str) -> None:
        super().__init__()
        self.picture = QPixmap()
        self.setText(sentence(name.replace("-", " ")))
        self.setFixedSize(CARD)
        self.setCursor(Qt.CursorShape.PointingHandCursor)
        self.setAttribute(Qt.WidgetAttribute.WA_Hover)

    def show_design(self, design: Design, picture: QPixmap) -> None:
        self.picture = picture
        self.setText(design.title or self.text())
        self.setToolTip(tip(design.description.partition("\n\n")[0]))
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        look, lit = theme.current(), self.underMouse() or self.hasFocus()
        heading, _, rest = self.text().partition(": ")
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(QPen(QColor(look.accent if lit else look.border), 1))
            painter.setBrush(QColor(look.surface))
            painter.drawRoundedRect(QRectF(self.rect()).adjusted(0.5, 0.5, -0.5, -0.5), 8, 8)
            painter.fillRect(6, 6, PICTURE.width(), PICTURE.height(), QColor(look.window))
            painter.drawPixmap(6, 6, self.picture)
            self._write(painter, heading, 1, look.text, bold=True)
            self._write(painter, sentence(rest), 2, look.muted, bold=False)

    def _write(self, painter: QPainter, text: str, line: int, colour: str, bold: bool) -> None:
        font = self.font()
        font.setBold(bold)
        painter.setFont(font)
        painter.setPen(QColor(colour))
        fitted = painter.fontMetrics().elidedText(
            text, Qt.TextElideMode.ElideRight, PICTURE.width()
        )
        painter.drawText(9, PICTURE.height() + 8 + 18 * line, fitted)


class Gallery(QWidget):
    chosen = Signal(str)

    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        names = sorted(windwright.examples(), key=lambda name: name != FIRST)
        self.cards = {name: Card(name) for name in names}
        self._designs: dict[str, Design] = {}
        self._undrawn: Iterator[str] = iter(())
        self._grid = QGridLayout(self)
        self._grid.setContentsMargins(0, 0, 0, 0)
        self._grid.setSpacing(GAP)
        self._grid.setAlignment(Qt.AlignmentFlag.AlignTop | Qt.AlignmentFlag.AlignLeft)
        for name, card in self.cards.items():
            card.clicked.connect(lambda *_, name=name: self.chosen.emit(EXAMPLE_PREFIX + name))
        self.setMinimumWidth(CARD.width())
        self._arrange(3)
        self._worker = Worker(self)
        self._worker.finished.connect(self._take)
        self._drawing = QTimer(self)  # One picture at a time, so that clicks get through.
        self._drawing.timeout.connect(self._draw_next)
        theme.events().changed.connect(self._draw_all)
        workspace.closing.connect(self._worker.close)
        workspace.closing.connect(self._drawing.stop)

    def load(self) -> None:
        if not (self._designs or self._worker.busy):
            self._worker.submit(_read_examples)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._arrange(max(1, (self.width() + GAP) // (CARD.width() + GAP)))

    def _arrange(self, columns: int) -> None:
        for place, card in enumerate(self.cards.values()):
            self._grid.addWidget(card, *divmod(place, columns))

    def _take(self, designs: dict[str, Design]) -> None:
        self._designs = designs
        self._draw_all()

    def _draw_all(self) -> None:
        self._undrawn = (name for name in self.cards if name in self._designs)
        self._drawing.start()

    def _draw_next(self) -> None:
        if name := next(self._undrawn, None):
            design = self._designs[name]
            self.cards[name].show_design(design, picture_of(design, self.devicePixelRatioF()))
        else:
            self._drawing.stop()


def _read_examples(task: Task) -> dict[str, Design]:
    designs = {}
    for name in windwright.examples():
        if not task.cancelled():
            designs[name] = windwright.load(EXAMPLE_PREFIX + name)
            resolve(designs[name])  # Slow libraries load here, and not in the window's thread.
    return designs


def picture_of(design: Design, pixel_ratio: float) -> QPixmap:
    picture = QPixmap(PICTURE * pixel_ratio)
    picture.setDevicePixelRatio(pixel_ratio)
    picture.fill(Qt.GlobalColor.transparent)
    area = QRectF(0, 0, PICTURE.width(), PICTURE.height())
    with QPainter(picture) as painter:
        Picture(design, None, theme.current()).paint(painter, area, LARGEST_SCALE)
    return picture
