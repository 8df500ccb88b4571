"""The canvas as a target for what is dragged in, pasted or picked from a list."""

from pathlib import Path

from PySide6.QtCore import QMimeData, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QDragEnterEvent, QDragLeaveEvent, QDragMoveEvent, QDropEvent

from windwright.design import layout
from windwright_studio import edits, icons, my_parts
from windwright_studio.canvas import drops
from windwright_studio.canvas.insertion import Insertion
from windwright_studio.canvas.scene import Scene
from windwright_studio.canvas.sheet import Sheet
from windwright_studio.widgets import column, label
from windwright_studio.workspace import Workspace

INVITATION = (
    "Drag components here from the list, or double-click to search for one.\n"
    "Wire them by dragging from dot to dot, then choose the weather under Site.\n"
    "Or start from File ▸ Examples."
)


class DropTarget(Sheet):
    project_dropped = Signal(str)
    """The path of a project or a design, which is to be opened."""
    drawing: Scene

    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace, self._document = workspace, workspace.document
        self.drawing = Scene(workspace, self)
        self._insertion: Insertion | None = None
        self.setScene(self.drawing)
        self.setAcceptDrops(True)
        self._invitation = label(), label(INVITATION, "muted", wrap=True)
        self._invitation[0].setPixmap(icons.ui_icon("windwright").pixmap(52))
        for each in self._invitation:
            each.setAlignment(Qt.AlignmentFlag.AlignCenter)
            each.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        column(None, *self._invitation, None, on=self, gap=12)
        self._document.changed.connect(self._invite)
        my_parts.events().removal_asked.connect(self._remove_part)

    def add(self, data: QMimeData, at: QPointF | None = None) -> None:
        """Add what could be dropped, at a free place near a position, or near the middle."""
        at = self.middle() if at is None else at
        if handler := drops.handler_for(data):
            with self._workspace.reporting():
                handler.drop(self._workspace, data, layout.snapped(at.x(), at.y()))
            self.setFocus()
            self.reveal_selection()

    def selected_area(self) -> QRectF:
        selection, area = self._document.selection, QRectF()
        for name in selection.components:
            area |= self.drawing.nodes[name].sceneBoundingRect()
        for index in selection.notes:
            area |= self.drawing.notes[index].sceneBoundingRect()
        for index in selection.wires & self.drawing.wires.keys():
            area |= self.drawing.wires[index].sceneBoundingRect()
        return area

    def reveal_selection(self) -> None:
        if not (area := self.selected_area()).isEmpty():
            self.reveal(area)

    def _remove_part(self, file: Path) -> None:
        my_parts.remove(self._workspace, file)

    def _invite(self) -> None:
        self.fitted, self._insertion = False, None
        for each in self._invitation:
            each.setVisible(not (self.drawing.nodes or self.drawing.notes))

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        self._insertion = None
        if kind := drops.kind_in(event.mimeData()):
            design = self._document.design.copy()
            self._insertion = Insertion(self.drawing, design, edits.put(design, kind, (0, 0)))
        self.dragMoveEvent(event)

    def dragMoveEvent(self, event: QDragMoveEvent) -> None:
        data = event.mimeData()
        event.setDropAction(Qt.DropAction.CopyAction)
        event.setAccepted(bool(drops.handler_for(data) or drops.project_in(data)))
        if self._insertion:
            self._insertion.aim(self.mapToScene(event.position().toPoint()))

    def dragLeaveEvent(self, event: QDragLeaveEvent) -> None:
        if self._insertion:
            self._insertion.cancel()
        event.accept()  # The scene never saw the drag enter, and would complain.

    def dropEvent(self, event: QDropEvent) -> None:
        at, insertion = self.mapToScene(event.position().toPoint()), self._insertion
        event.accept()
        if project := drops.project_in(event.mimeData()):
            self.project_dropped.emit(project)
            return
        if insertion:
            insertion.aim(at)
        if insertion and insertion.finish():
            self.setFocus()
            self.reveal_selection()
            return
        self.add(event.mimeData(), at)
        if insertion and insertion.refusal:
            self._workspace.tell(f"Added, but not into the wire: {insertion.refusal}", failure=True)
