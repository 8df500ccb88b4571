"""The manual's window: contents and search beside the page."""

from collections.abc import Callable

from PySide6.QtCore import QModelIndex, QPersistentModelIndex, QSignalBlocker, QSize, Qt
from PySide6.QtGui import QAction, QColor, QGuiApplication, QKeySequence, QPainter
from PySide6.QtWidgets import (
    QLineEdit,
    QListWidget,
    QListWidgetItem,
    QSplitter,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QToolButton,
    QTreeWidget,
    QTreeWidgetItem,
    QWidget,
)

from windwright_studio import icons, theme
from windwright_studio.manual import pages, search
from windwright_studio.manual.reader import Reader
from windwright_studio.widgets import column, frame, label, row, tip

ADDRESS, LINES = Qt.ItemDataRole.UserRole, Qt.ItemDataRole.UserRole + 1
FIRST_SIZE, SIDE_WIDTH = QSize(1120, 800), 270
Key = QKeySequence.StandardKey
Index = QModelIndex | QPersistentModelIndex


class Contents(QTreeWidget):
    def __init__(self) -> None:
        super().__init__()
        self.setHeaderHidden(True)
        self.setIndentation(12)
        self.setRootIsDecorated(False)
        self.entries: dict[str, QTreeWidgetItem] = {}
        bold = self.font()
        bold.setBold(True)
        for chapter, names in pages.chapters().items():
            heading = QTreeWidgetItem(self, [chapter])
            heading.setFlags(Qt.ItemFlag.ItemIsEnabled)
            heading.setFont(0, bold)
            heading.setExpanded(True)
            for name in names:
                self._add(pages.page(name), heading)

    def point_at(self, entry: QTreeWidgetItem, page: str) -> None:
        """Shows where the reader is, with the other pages folded."""
        with QSignalBlocker(self):
            for address, item in self.entries.items():
                if "#" not in address:
                    item.setExpanded(address == page)
            self.setCurrentItem(entry)

    def _add(self, page: pages.Page, chapter: QTreeWidgetItem) -> None:
        parents = {0: chapter}
        for section in page.sections:
            parents = {level: item for level, item in parents.items() if level < section.level}
            item = QTreeWidgetItem(parents[max(parents)], [section.title])
            item.setData(0, ADDRESS, section.address)
            item.setToolTip(0, tip(section.title))
            parents[section.level] = self.entries[section.address] = item


class HitLines(QStyledItemDelegate):
    """A section's heading, its page, and the words around what was found."""

    def sizeHint(self, option: QStyleOptionViewItem, index: Index) -> QSize:
        return QSize(1, 3 * option.fontMetrics.height() + 12)

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        super().paint(painter, option, index)
        look, font, area = theme.current(), option.font, option.rect.adjusted(8, 6, -6, 0)
        painter.save()
        for text, colour in zip(index.data(LINES), ("text", "accent", "muted"), strict=True):
            font.setBold(colour == "text")
            painter.setFont(font)
            painter.setPen(QColor(getattr(look, colour)))
            fitted = painter.fontMetrics().elidedText(
                text, Qt.TextElideMode.ElideRight, area.width()
            )
            painter.drawText(area, Qt.AlignmentFlag.AlignTop, fitted)
            area.translate(0, option.fontMetrics.height())
        painter.restore()


class Manual(QWidget):
    def __init__(self, studio: QWidget) -> None:
        super().__init__(studio, Qt.WindowType.Window)
        self.setObjectName("manual")
        self.reader, self.contents, self.hits = Reader(), Contents(), QListWidget()
        self.query = QLineEdit(placeholderText="Search the manual", clearButtonEnabled=True)
        self.query.addAction(icons.ui_icon("search"), QLineEdit.ActionPosition.LeadingPosition)
        self.count, self.note = label(role="muted", wrap=True), label(role="help", wrap=True)
        self.back = self._command("Back", self.reader.backward, Key.Back, "back")
        self.forward = self._command("Forward", self.reader.forward, Key.Forward, "forward")
        self._command("Search", self._start_search, Key.Find)
        self._command("Close", self.close, Key.Close)
        self._command("Cancel", self._cancel, Key.Cancel)
        self.hits.setItemDelegate(HitLines(self.hits))
        self._arrange()
        self.query.textChanged.connect(self._search)
        self.query.returnPressed.connect(self._next_hit)
        for signal in (self.hits.currentItemChanged, self.hits.itemClicked):
            signal.connect(self._open_hit)
        for signal in (self.contents.currentItemChanged, self.contents.itemClicked):
            signal.connect(self._open_entry)
        self.reader.arrived.connect(self._follow_reader)
        self.reader.left_manual.connect(self._copy_link)
        self._search()

    def open(self, address: str) -> None:
        self.setWindowState(self.windowState() & ~Qt.WindowState.WindowMinimized)
        self.show()
        self.raise_()
        self.activateWindow()
        self.query.clear()
        self.reader.go(address)
        self.reader.setFocus()

    def _command(self, text: str, run: Callable[[], object], key: Key, icon: str = "") -> QAction:
        action = QAction(text, self)
        action.setShortcuts(key)
        if icon:
            action.setIcon(icons.ui_icon(icon))
        action.triggered.connect(lambda: run())
        self.addAction(action)
        return action

    def _arrange(self) -> None:
        buttons = [QToolButton(), QToolButton()]
        for button, action in zip(buttons, (self.back, self.forward), strict=True):
            button.setDefaultAction(action)
        side, main, split = frame("sheet"), QWidget(), QSplitter(childrenCollapsible=False)
        tools = row(*buttons, self.query, gap=2)
        column(tools, self.count, self.contents, self.hits, on=side, margin=8)
        column(self.reader, self.note, on=main, gap=0)
        split.addWidget(side)
        split.addWidget(main)
        split.setStretchFactor(1, 1)
        column(split, on=self)
        self.resize((self.screen().availableSize() * 0.92).boundedTo(FIRST_SIZE))
        split.setSizes([SIDE_WIDTH, self.width() - SIDE_WIDTH])

    def _start_search(self) -> None:
        self.query.setFocus()
        self.query.selectAll()

    def _cancel(self) -> None:
        if self.query.text():
            self.query.clear()
        else:
            self.close()

    def _search(self) -> None:
        searching = bool(search.words_of(self.query.text()))
        self.hits.clear()
        for page, section, excerpt in search.search(self.query.text()):
            item = QListWidgetItem(self.hits)
            item.setData(ADDRESS, section.address)
            item.setData(LINES, [section.title, page.title, excerpt])
            item.setData(Qt.ItemDataRole.AccessibleTextRole, f"{section.title}, in {page.title}")
        found = self.hits.count()
        words = {0: "No section has all these words", 1: "1 section"}
        words[search.MOST_HITS] = f"The best {found} sections"
        self.count.setText(words.get(found, f"{found} sections"))
        self.count.setVisible(searching)
        self.hits.setVisible(searching)
        self.contents.setVisible(not searching)
        if not searching:
            self.reader.mark([])

    def _next_hit(self) -> None:
        if self.hits.count():
            self.hits.setCurrentRow((self.hits.currentRow() + 1) % self.hits.count())

    def _open_hit(self, item: QListWidgetItem | None) -> None:
        if item:
            self.reader.go(item.data(ADDRESS))
            self.reader.mark(search.words_of(self.query.text()))

    def _open_entry(self, item: QTreeWidgetItem | None) -> None:
        if item and (address := item.data(0, ADDRESS)):
            item.setExpanded(True)
            self.reader.go(address)

    def _follow_reader(self) -> None:
        reader, entries = self.reader, self.contents.entries
        self.setWindowTitle(f"{reader.page.title} – Windwright manual")
        self.back.setEnabled(bool(reader.behind))
        self.forward.setEnabled(bool(reader.ahead))
        self.note.hide()
        if entry := entries.get(reader.address, entries.get(reader.page.name)):
            self.contents.point_at(entry, reader.page.name)

    def _copy_link(self, address: str) -> None:
        QGuiApplication.clipboard().setText(address)
        self.note.setText(f"That link leads to the web. It is copied, for your browser: {address}")
        self.note.show()
