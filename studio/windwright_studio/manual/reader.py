"""Shows one page of the manual, and remembers the way there."""

import re
from string import Template
from typing import NamedTuple
from urllib.parse import unquote

from PySide6.QtCore import QRegularExpression, Qt, QUrl, Signal
from PySide6.QtGui import QImage, QResizeEvent, QTextCursor, QTextDocument, QTextOption
from PySide6.QtWidgets import QFrame, QTextBrowser, QTextEdit

from windwright_studio import theme
from windwright_studio.fonts import fixed_family
from windwright_studio.manual import pages, search

MARGIN = 24
STYLE = Template("""
h1 { font-size: x-large; margin-bottom: 10px; }
h2 { font-size: large; margin-top: 24px; margin-bottom: 6px; color: $accent; }
h3, h4 { font-size: large; margin-top: 20px; margin-bottom: 4px; }
p, li { line-height: 125%; }
p { margin-top: 8px; margin-bottom: 8px; }
p.picture { line-height: 100%; }
li { margin-bottom: 3px; }
a { color: $accent; text-decoration: none; }
code, pre { font-family: "$fixed"; }
pre { white-space: pre-wrap; margin: 0; }
table { border-collapse: collapse; margin-top: 8px; margin-bottom: 10px; }
td, th { padding: 4px 8px; border-bottom: 1px solid $border; }
th { background-color: $window; text-align: left; }
td.code { background-color: $window; padding: 10px; border-bottom: none; }
""")


class Stop(NamedTuple):
    address: str
    scroll: int


class Reader(QTextBrowser):
    arrived = Signal()
    left_manual = Signal(str)
    """A link to the web was clicked. It is not followed."""

    def __init__(self) -> None:
        super().__init__(openLinks=False)
        self.address = ""
        self.behind: list[Stop] = []
        self.ahead: list[Stop] = []
        self._picture_width = 0
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setWordWrapMode(QTextOption.WrapMode.WordWrap)  # A name is never cut in two.
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOn)
        font = self.font()
        font.setPointSizeF(font.pointSizeF() + 1)
        self.setFont(font)
        self.anchorClicked.connect(self._follow)
        theme.events().changed.connect(self._draw_again)

    @property
    def page(self) -> pages.Page:
        return pages.page(self.address.partition("#")[0])

    def go(self, address: str) -> None:
        if self.address and address != self.address:
            self.behind.append(self._here())
            self.ahead.clear()
        self._show(address)

    def backward(self) -> None:
        self._retrace(self.behind, self.ahead)

    def forward(self) -> None:
        self._retrace(self.ahead, self.behind)

    def mark(self, words: list[str]) -> None:
        """Highlights these words, and makes sure that the section's first is in view."""
        marks: list[QTextEdit.ExtraSelection] = []
        options = QRegularExpression.PatternOption.CaseInsensitiveOption
        wanted = QRegularExpression("|".join(map(search.pattern, words)), options)
        cursor = QTextCursor(self.document())
        while words and not (cursor := self.document().find(wanted, cursor)).isNull():
            marks.append(mark := QTextEdit.ExtraSelection())
            mark.cursor = cursor
            mark.format.setBackground(theme.faded("#f0c020", 0.4))
        self.setExtraSelections(marks)
        tops = (self.cursorRect(mark.cursor).top() for mark in marks)
        first, height = next((top for top in tops if top >= 0), 0), self.viewport().height()
        if first > 0.9 * height:
            self.verticalScrollBar().setValue(self._here().scroll + first - height // 3)

    def loadResource(self, kind: int, name: QUrl | str) -> QImage:
        """The manual's own pictures, no wider than the page, and nothing else."""
        file = pages.file_of(QUrl(name).toString())
        if kind != QTextDocument.ResourceType.ImageResource.value or not file:
            return QImage()
        image, ratio = QImage(str(file)), self.devicePixelRatioF()
        self._picture_width = self._text_width()
        width = round(min(image.width(), self._picture_width) * ratio)
        image = image.scaledToWidth(width, Qt.TransformationMode.SmoothTransformation)
        image.setDevicePixelRatio(ratio)
        return image

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        if self._picture_width not in (0, self._text_width()):
            self._draw_again()

    def _text_width(self) -> int:
        return max(self.viewport().width() - 2 * MARGIN - 2, 1)

    def _here(self) -> Stop:
        return Stop(self.address, self.verticalScrollBar().value())

    def _retrace(self, source: list[Stop], target: list[Stop]) -> None:
        if source:
            target.append(self._here())
            self._show(*source.pop())

    def _follow(self, link: QUrl) -> None:
        if pages.is_web(address := link.toString()):
            self.left_manual.emit(address)
        else:
            self.go(unquote(address))

    def _show(self, address: str, scroll: int | None = None) -> None:
        name, _, anchor = address.partition("#")
        is_new, self.address = not self.address or name != self.page.name, address
        self.setExtraSelections([])
        if is_new:
            self._draw()
        if scroll is None and anchor:
            self.scrollToAnchor(anchor)
            if (bar := self.verticalScrollBar()).value() < bar.maximum():
                bar.setValue(bar.value() - MARGIN // 2)
        else:
            self.verticalScrollBar().setValue(scroll or 0)
        self.arrived.emit()

    def _draw(self) -> None:
        document, self._picture_width = self.document(), 0
        document.clear()  # It would keep the pictures at their old width.
        document.setDefaultStyleSheet(STYLE.substitute(vars(theme.current()), fixed=fixed_family()))
        document.setDocumentMargin(MARGIN)
        self.setHtml(_for_qt(self.page.html))
        document.size()  # Lays the whole page out, so that it can be scrolled to any place.

    def _draw_again(self) -> None:
        if self.address:
            scroll = self._here().scroll
            self._draw()
            self.verticalScrollBar().setValue(scroll)


def _for_qt(html: str) -> str:
    """Qt pads nothing but a table's cell, and would stretch a picture's line with the text's."""
    html = html.replace("<table>", '<table width="99.8%">')  # At 100, rounding adds a scroll bar.
    html = html.replace("<th>Meaning</th>", '<th width="46%">Meaning</th>')
    boxed = r'<table width="100%"><tr><td class="code"><pre>\1</pre></td></tr></table>'
    html = re.sub(r"<pre><code[^>]*>(.*?)\n?</code></pre>", boxed, html, flags=re.DOTALL)
    html = re.sub(r"<a>(.*?)</a>", r"\1", html, flags=re.DOTALL)
    return html.replace("<p><img", '<p class="picture"><img')
