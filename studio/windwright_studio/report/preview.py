"""A report's pages on the screen, painted just as they are into the PDF."""

from collections.abc import Sequence

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent, QPixmap, QResizeEvent
from PySide6.QtWidgets import QAbstractScrollArea

from windwright.report.drawing.shapes import Drawing
from windwright_studio import theme
from windwright_studio.report.painting import image_of

GAP = 14


class Preview(QAbstractScrollArea):
    """The pages stand one under another, as wide as there is room for."""

    def __init__(self) -> None:
        super().__init__()
        self.pages: Sequence[Drawing] = ()
        self.message = ""
        self._pictures: dict[int, QPixmap] = {}
        """Of the pages in sight, so that scrolling is smooth."""
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOn)
        self.verticalScrollBar().setSingleStep(30)
        self.setAccessibleName("Preview")

    def show_pages(self, pages: Sequence[Drawing], message: str = "") -> None:
        self.pages, self.message, self._pictures = pages, message, {}
        bar, height = self.verticalScrollBar(), self.viewport().height()
        bar.setRange(0, max(0, self._pitch * len(pages) + GAP - height))
        bar.setPageStep(height)
        self.viewport().update()

    @property
    def _scale(self) -> float:
        return max(self.viewport().width() - 2 * GAP, 50) / self.pages[0].width

    @property
    def _pitch(self) -> int:
        return round(self.pages[0].height * self._scale) + GAP if self.pages else 1

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.show_pages(self.pages, self.message)

    def paintEvent(self, event: QPaintEvent) -> None:
        area, top, pitch = self.viewport().rect(), self.verticalScrollBar().value(), self._pitch
        seen = range(top // pitch, min((top + area.height()) // pitch + 1, len(self.pages)))
        self._pictures = {n: self._pictures.get(n) or self._picture(n) for n in seen}
        with QPainter(self.viewport()) as painter:
            painter.fillRect(area, QColor(theme.current().border))
            for number, picture in self._pictures.items():
                painter.drawPixmap(GAP, GAP + number * pitch - top, picture)
            painter.setPen(QColor(theme.current().text))
            flags = Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextWordWrap
            painter.drawText(QRectF(area).adjusted(30, 30, -30, -30), flags, self.message)

    def _picture(self, number: int) -> QPixmap:
        density = self.devicePixelRatioF()
        picture = QPixmap.fromImage(image_of(*self.pages[number], self._scale * density))
        picture.setDevicePixelRatio(density)
        return picture
