"""What a user does on the canvas, beyond what the ``user`` fixture has."""

from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtGui import QContextMenuEvent, QDragEnterEvent, QDragMoveEvent, QDropEvent
from PySide6.QtWidgets import QApplication

LEFT, PLAIN = Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier
CONTROL, SHIFT = Qt.KeyboardModifier.ControlModifier, Qt.KeyboardModifier.ShiftModifier


def wired(user):
    return [wire.components for wire in user.design.wires]


def spot(user, x, y):
    """Where a place of the drawing is in the viewport."""
    return user.canvas.mapFromScene(QPointF(x, y))


def on_wire(user, source, target):
    wire = user.canvas.drawing.wires[wired(user).index((source, target))]
    return user.canvas.mapFromScene(wire.path.pointAtPercent(0.5))


def double_click(user, end):
    at = user.at(end)
    user.canvas.setFocus()
    user.qtbot.mouseClick(user.viewport, LEFT, PLAIN, at)
    user.qtbot.mouseDClick(user.viewport, LEFT, PLAIN, at)
    user.qtbot.mouseRelease(user.viewport, LEFT, PLAIN, at)


def right_click(widget, at: QPoint):
    event = QContextMenuEvent(QContextMenuEvent.Reason.Mouse, at, widget.mapToGlobal(at))
    QApplication.sendEvent(widget, event)


def pick_from(user, menu, text):
    action = next(action for action in menu.actions() if action.text().startswith(text))
    user.qtbot.mouseClick(menu, LEFT, PLAIN, menu.actionGeometry(action).center())
    user.window.activateWindow()
    user.until(user.window.isActiveWindow)


def enter(user, text):
    """Into the box that is open on the canvas."""
    assert user.canvas.prompts.open.isAncestorOf(QApplication.focusWidget())
    user.qtbot.keyClicks(QApplication.focusWidget(), text)
    user.press(Qt.Key.Key_Return)


def offered(user):
    return [offer.label for offer in user.canvas.prompts.open.shown]


def from_list(user, label):
    entries = user.window.library.list
    item = next(item for item, entry in entries.entries.items() if entry.label == label)
    return entries.mimeData([item])


def drop(user, data, at, midway=lambda: None):
    """Gives whether the canvas would take it."""
    how = (QPointF(at), Qt.DropAction.CopyAction, data, LEFT, PLAIN)
    QApplication.sendEvent(user.viewport, QDragEnterEvent(*how))
    QApplication.sendEvent(user.viewport, moving := QDragMoveEvent(*how))
    midway()
    QApplication.sendEvent(user.viewport, QDropEvent(*how))
    return moving.isAccepted()


def undo_one_step(user, label, before):
    assert user.document.history.undoText() == label
    user.command("Undo")
    assert user.design == before
