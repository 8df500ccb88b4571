"""The list of components and ready-wired groups, to drag onto the canvas."""

import inspect
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import NamedTuple

from PySide6.QtCore import QMimeData, QSize, Qt, Signal
from PySide6.QtGui import QColor, QContextMenuEvent, QDrag, QIcon
from PySide6.QtWidgets import QFrame, QLineEdit, QMenu, QTreeWidget, QTreeWidgetItem

from windwright.components.base import FAMILIES
from windwright.design.groups import all_groups
from windwright.design.kinds import Kind, all_kinds
from windwright_studio import icons, my_parts, theme
from windwright_studio.canvas.drops import GROUP_TYPE, KIND_TYPE, PART_TYPE
from windwright_studio.canvas.overlays import rank
from windwright_studio.widgets import column, label, tip

COMMON = "Most used"
COMMON_KINDS = ("wind_turbine", "pv_array", "battery", "generator", "grid", "bus", "electric_load")
"""Listed again at the top, so that a first design needs no scrolling."""
OTHER_NAMES = {
    "pv_array": "solar panel photovoltaic",
    "generator": "genset petrol backup",
    "grid": "mains utility",
    "electric_load": "house cabin village demand",
    "windpump": "windmill",
    "well": "borehole",
    "tank": "cistern trough",
    "water_demand": "cows herd",
    "line": "cable",
}


class Entry(NamedTuple):
    section: str
    label: str
    help: str
    icon: Callable[[], QIcon]
    mime_type: str
    key: str
    """What a drag carries, for the canvas's handler of ``mime_type``."""
    words: str = ""
    """What else a search finds it by."""

    @property
    def nicknames(self) -> str:
        return OTHER_NAMES.get(self.key, "") if self.mime_type == KIND_TYPE else ""

    def mime_data(self) -> QMimeData:
        data = QMimeData()
        data.setData(self.mime_type, self.key.encode())
        return data


def entry_for(kind: type[Kind]) -> Entry:
    help = " ".join((inspect.getdoc(kind) or "").split("\n\n")[0].split())
    choices = (each for name, each in kind.parameters.items() if name != "carrier")
    words = [str(word) for each in choices for word in getattr(each, "choices", ())]
    words += [kind.kind, kind.family, OTHER_NAMES.get(kind.kind, "")]
    icon = partial(icons.kind_icon, kind)
    return Entry(kind.family, kind.label, help, icon, KIND_TYPE, kind.kind, " ".join(words))


def _kinds() -> Iterator[Entry]:
    order = {family: place for place, family in enumerate(FAMILIES)}
    kinds = sorted(all_kinds().values(), key=lambda kind: order.get(kind.family, len(order)))
    return map(entry_for, kinds)


def _common() -> Iterator[Entry]:
    entries = {entry.key: entry for entry in _kinds()}
    return (entries[kind]._replace(section=COMMON) for kind in COMMON_KINDS if kind in entries)


def _groups() -> Iterator[Entry]:
    for key, group in all_groups().items():
        icon = partial(icons.ui_icon, "group")
        yield Entry("Ready-wired", group.title or key, group.description, icon, GROUP_TYPE, key)


def _parts() -> Iterator[Entry]:
    icon, help = partial(icons.ui_icon, "group"), "A part that you kept. Right-click to remove it."
    for file in my_parts.files():
        yield Entry("My parts", my_parts.title_of(file), help, icon, PART_TYPE, file.name)


SOURCES: list[Callable[[], Iterator[Entry]]] = [_common, _parts, _kinds, _groups]


def distinct_entries() -> list[Entry]:
    entries = (entry for source in SOURCES for entry in source())
    return list({(entry.mime_type, entry.key): entry for entry in entries}.values())


class EntryList(QTreeWidget):
    def __init__(self) -> None:
        super().__init__()
        self.entries: dict[QTreeWidgetItem, Entry] = {}
        self.menu = QMenu(self)
        self.setHeaderHidden(True)
        self.setIndentation(0)
        self.setIconSize(QSize(18, 18))
        self.setDragEnabled(True)
        self.setExpandsOnDoubleClick(False)
        self.setVerticalScrollMode(QTreeWidget.ScrollMode.ScrollPerPixel)

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        item = self.itemAt(event.pos())
        if item in self.entries and (entry := self.entries[item]).mime_type == PART_TYPE:
            remove = partial(my_parts.events().removal_asked.emit, my_parts.folder() / entry.key)
            self.menu.clear()
            self.menu.addAction(icons.ui_icon("delete"), "Remove from my parts", remove)
            self.menu.popup(event.globalPos())

    def mimeData(self, items: Sequence[QTreeWidgetItem]) -> QMimeData:
        return self.entries[items[0]].mime_data()

    def startDrag(self, actions: Qt.DropAction) -> None:
        if items := self.selectedItems():
            drag = QDrag(self)
            drag.setMimeData(self.mimeData(items))
            drag.setPixmap(items[0].icon(0).pixmap(36))
            drag.exec(Qt.DropAction.CopyAction)


class Palette(QFrame):
    chosen = Signal(QMimeData)
    """An entry was double-clicked, or picked with the keyboard."""

    def __init__(self) -> None:
        super().__init__()
        self.setProperty("role", "sheet")
        self.search = QLineEdit(placeholderText="Search components", clearButtonEnabled=True)
        self.search.addAction(icons.ui_icon("search"), QLineEdit.ActionPosition.LeadingPosition)
        self.list = EntryList()
        self._nothing = label("Nothing matches.", "muted")
        column(self.search, self._nothing, self.list, on=self, margin=8)
        self._sections: dict[str, QTreeWidgetItem] = {}
        self.search.textChanged.connect(self._filter)
        self.search.returnPressed.connect(self._choose_first)
        self.list.itemClicked.connect(self._fold)
        self.list.itemActivated.connect(self._choose)
        my_parts.events().changed.connect(self.reload)
        self.reload()

    def sizeHint(self) -> QSize:
        return QSize(205, 400)

    def reload(self) -> None:
        """List the entries of ``SOURCES`` afresh."""
        self.list.entries.clear()
        self._sections.clear()
        self.list.clear()
        for entry in (entry for source in SOURCES for entry in source()):
            item = QTreeWidgetItem(self._section(entry.section), [entry.label])
            item.setIcon(0, entry.icon())
            item.setSizeHint(0, QSize(0, 25))
            item.setToolTip(0, tip(f"{entry.label}\n{entry.help}\nDrag it onto the canvas."))
            self.list.entries[item] = entry
        self._filter()

    def _section(self, title: str) -> QTreeWidgetItem:
        if title not in self._sections:
            self._sections[title] = item = QTreeWidgetItem(self.list, [title.upper()])
            font = self.font()
            font.setBold(True)
            font.setPointSizeF(7.5)
            item.setFont(0, font)
            item.setForeground(0, QColor(theme.PLAIN_COLOUR))
            item.setFlags(Qt.ItemFlag.ItemIsEnabled)
            item.setSizeHint(0, QSize(0, 26))
        return self._sections[title]

    def _filter(self) -> None:
        words, shown = self.search.text().lower().split(), set()
        for item, entry in self.list.entries.items():
            text = f"{entry.label} {entry.words} {entry.section} {entry.help}".lower()
            repeated = bool(words) and entry.section == COMMON
            item.setHidden(repeated or not all(word in text for word in words))
            if not item.isHidden():
                shown.add(entry.section)
        for title, section in self._sections.items():
            section.setHidden(title not in shown)
            self._expand(section, True)
        self._nothing.setVisible(not shown)

    def _fold(self, item: QTreeWidgetItem) -> None:
        if item not in self.list.entries:
            self._expand(item, not item.isExpanded())

    def _expand(self, section: QTreeWidgetItem, expanded: bool) -> None:
        section.setExpanded(expanded)
        section.setIcon(0, icons.ui_icon("down" if expanded else "right").pixmap(12))

    def _choose_first(self) -> None:
        text = self.search.text().lower()
        shown = [entry for item, entry in self.list.entries.items() if not item.isHidden()]
        if text and shown:
            first = min(shown, key=lambda entry: rank(text, entry.label, entry.nicknames))
            self.chosen.emit(first.mime_data())

    def _choose(self, item: QTreeWidgetItem) -> None:
        if item in self.list.entries:
            self.chosen.emit(self.list.entries[item].mime_data())
