"""Priorities as lists that the user reorders, by dragging or with buttons."""

from collections.abc import Sequence

from PySide6.QtCore import QModelIndex, QPersistentModelIndex, QRect, QSize, Qt, Signal
from PySide6.QtGui import QColor, QKeyEvent, QMouseEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import (
    QListWidget,
    QListWidgetItem,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QWidget,
)

from windwright_studio import theme
from windwright_studio.inspector import priorities
from windwright_studio.inspector.priorities import NEVER, Gate, Rival, Wiring
from windwright_studio.widgets import column, discard, frame, label, link, row, tip
from windwright_studio.workspace import Workspace

ROW_HEIGHT, BADGE_WIDTH = 24, 42
RANK, REMARK = Qt.ItemDataRole.UserRole, Qt.ItemDataRole.UserRole + 1
HINT = "Drag a row to change the order. Equal numbers share, and “auto” is the default order."


class _Row(QStyledItemDelegate):
    """A badge with the rank, the name, and in grey the way to it."""

    def sizeHint(
        self, option: QStyleOptionViewItem, index: QModelIndex | QPersistentModelIndex
    ) -> QSize:
        return QSize(100, ROW_HEIGHT)

    def paint(
        self,
        painter: QPainter,
        option: QStyleOptionViewItem,
        index: QModelIndex | QPersistentModelIndex,
    ) -> None:
        view, colours = self.parent(), theme.current()
        assert isinstance(view, DragList)
        item, area = view.item(index.row()), view.visualRect(index)
        numbered = item.data(RANK).isdecimal()
        painter.save()
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.fillRect(area, QColor(colours.chosen if item.isSelected() else colours.surface))
        badge = QRect(area.left() + 3, area.top() + 3, BADGE_WIDTH - 6, ROW_HEIGHT - 6)
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(QColor(colours.accent if numbered else colours.hover))
        painter.drawRoundedRect(badge, 8, 8)
        painter.setPen(QColor(colours.on_accent if numbered else colours.muted))
        painter.drawText(badge, Qt.AlignmentFlag.AlignCenter, item.data(RANK))
        area.adjust(BADGE_WIDTH + 4, 0, -2, 0)
        parts = (
            (item.text(), colours.text, item.font()),
            (item.data(REMARK), colours.muted, view.font()),
        )
        for text, colour, font in parts:
            painter.setFont(font)
            painter.setPen(QColor(colour))
            fitted = painter.fontMetrics().elidedText(
                text, Qt.TextElideMode.ElideRight, area.width()
            )
            painter.drawText(area, Qt.AlignmentFlag.AlignVCenter, fitted)
            area.setLeft(area.left() + painter.fontMetrics().horizontalAdvance(fitted + " "))
        painter.restore()


class DragList(QListWidget):
    """It moves nothing itself, since its order follows the design."""

    dragged = Signal(int, int)

    def __init__(self) -> None:
        super().__init__()
        self._end: int | None = None
        self.setItemDelegate(_Row(self))
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.viewport().setCursor(Qt.CursorShape.OpenHandCursor)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if event.buttons() & Qt.MouseButton.LeftButton and self.currentRow() >= 0:
            self._end = min(max(int(event.position().y() // ROW_HEIGHT), 0), self.count() - 1)
            self.viewport().update()

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        end, self._end = self._end, None
        self.viewport().update()
        if end is None or end == self.currentRow():
            super().mouseReleaseEvent(event)
        else:
            self.dragged.emit(self.currentRow(), end)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        shift = {int(Qt.Key.Key_Up): -1, int(Qt.Key.Key_Down): 1}.get(event.key())
        if shift and event.modifiers() & Qt.KeyboardModifier.AltModifier:
            self.dragged.emit(self.currentRow(), self.currentRow() + shift)
        elif event.key() == Qt.Key.Key_Escape and self._end is not None:
            self._end = None
            self.setCurrentRow(-1)
        else:
            super().keyPressEvent(event)

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if self._end is not None and self._end != self.currentRow():
            edge = (self._end + (self._end > self.currentRow())) * ROW_HEIGHT
            with QPainter(self.viewport()) as painter:
                painter.fillRect(0, max(edge - 2, 0), self.width(), 2, theme.current().accent)


class PriorityList(QWidget):
    def __init__(self, workspace: Workspace, gate: Gate) -> None:
        super().__init__()
        self._document, self.gate = workspace.document, gate
        self.rivals: Sequence[Rival] = ()
        self.list = DragList()
        verb = "draws first from" if gate.direction == "in" else "gives first to"
        port = "" if gate.port in ("in", "out") else f" ({gate.port})"
        self.title = label(f"{gate.component}{port} {verb}", "strong", wrap=True)
        self.buttons = {
            "up": link("↑", "Earlier (Alt+Up)", lambda: self._shift(-1)),
            "down": link("↓", "Later (Alt+Down)", lambda: self._shift(1)),
            "tie": link("Tie", "Share equally with the row above, or no longer", self._tie),
            "never": link("Never", "Carry nothing along this wire", lambda: self._rank(NEVER)),
            "auto": link("Auto", "Leave this wire to the default order", lambda: self._rank(None)),
            "reset": link("All auto", "Leave every wire here to the default order", self._reset),
        }
        *singles, reset = self.buttons.values()
        inset = frame("inset")
        column(self.list, row(*singles, None, reset, gap=0), on=inset, margin=4, gap=2)
        column(self.title, inset, on=self, gap=3)
        self.list.dragged.connect(self._move)
        self.list.currentRowChanged.connect(self._enable)

    def show_rivals(self, rivals: Sequence[Rival], subject: str | int | None) -> None:
        """The choice stays with its wire, and is at first on the component or wire in hand."""
        if rivals == self.rivals:
            return
        before, self.rivals = self.rivals, rivals
        place = self.list.currentRow()
        chosen = before[place].wire if 0 <= place < len(before) else None
        self.list.clear()
        for rival in rivals:
            own = subject == rival.wire or subject in rival.chain
            item = _item(rival, own)
            self.list.addItem(item)
            if rival.wire == chosen or (own and chosen is None):
                self.list.setCurrentItem(item)
        self.list.setFixedHeight(len(rivals) * ROW_HEIGHT)
        self._enable()

    def _enable(self) -> None:
        place, rivals = self.list.currentRow(), self.rivals
        chosen = 0 <= place < len(rivals)
        rank = rivals[place].rank if chosen else None
        above = rivals[place - 1].rank if chosen and place else NEVER
        self.buttons["tie"].setText("Untie" if rank and rank == above else "Tie")
        for name, enabled in {
            "up": chosen and place > 0,
            "down": chosen and place < len(rivals) - 1,
            "tie": above != NEVER,
            "never": chosen and rank != NEVER,
            "auto": rank is not None,
            "reset": any(each.rank is not None for each in rivals),
        }.items():
            self.buttons[name].setEnabled(enabled)

    def _move(self, start: int, end: int) -> None:
        if start >= 0 and 0 <= end < len(self.rivals):
            self._write(priorities.moved(self.rivals, start, end))

    def _shift(self, rows: int) -> None:
        self._move(self.list.currentRow(), self.list.currentRow() + rows)

    def _tie(self) -> None:
        self._write(priorities.tied(self.rivals, self.list.currentRow()))

    def _rank(self, rank: priorities.Rank) -> None:
        self._write(priorities.ranked(self.rivals, self.list.currentRow(), rank))

    def _reset(self) -> None:
        self._write([each._replace(rank=None) for each in self.rivals])

    def _write(self, rivals: Sequence[Rival]) -> None:
        self.list.setFocus()  # A button that is about to be disabled would pass it far away.
        with self._document.editing(f"Reorder the wires of {self.gate.component}") as draft:
            priorities.write(draft.design, self.gate, rivals)


def _item(rival: Rival, strong: bool) -> QListWidgetItem:
    item = QListWidgetItem(rival.chain[-1])
    rank = "auto" if rival.rank is None else "never" if rival.rank == NEVER else str(rival.rank)
    remarks = [f"when {rival.condition.lstrip('= ')}"] * bool(rival.condition)
    remarks += [f"through {rival.chain[0]}"] * (len(rival.chain) > 1)
    item.setData(RANK, rank)
    item.setData(REMARK, ", ".join(remarks))
    item.setToolTip(tip(", ".join([item.text(), *remarks])))
    font = item.font()
    font.setBold(strong)
    item.setFont(font)
    return item


class Priorities(QWidget):
    """The lists that concern a component, a wire, or with no subject the whole design."""

    def __init__(self, workspace: Workspace, subject: str | int | None) -> None:
        super().__init__()
        self._workspace, self._subject = workspace, subject
        self.lists: dict[Gate, PriorityList] = {}
        self._lines = column(label(HINT, "muted", wrap=True), on=self)
        self._seen: object = None

    @property
    def any_set(self) -> bool:
        return any(r.rank is not None for each in self.lists.values() for r in each.rivals)

    def refresh(self) -> None:
        document, subject = self._workspace.document, self._subject
        if document.design is self._seen:
            return
        self._seen = document.design
        wiring = Wiring(document.design, document.resolution)
        if subject is None:
            gates = wiring.contested()
        else:
            gates = wiring.of_wire(subject) if isinstance(subject, int) else wiring.around(subject)
        for gone in self.lists.keys() - set(gates):
            discard(self.lists.pop(gone))
        for gate in gates:
            if gate not in self.lists:
                self.lists[gate] = PriorityList(self._workspace, gate)
                self._lines.addWidget(self.lists[gate])
            self.lists[gate].show_rivals(wiring.rivals(gate), subject)
