"""What a user does in the inspector and in its dialogs."""

from PySide6.QtCore import QMimeData, QPoint, QPointF, Qt, QUrl
from PySide6.QtGui import QDragEnterEvent, QDragMoveEvent, QDropEvent
from PySide6.QtWidgets import QApplication

from windwright_studio.importing.dialog import ImportDialog
from windwright_studio.inspector.catalogue import CatalogueDialog

LEFT, PLAIN = Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier


def choose(editor, text):
    """From the menu of a series."""
    editor.menu.aboutToShow.emit()
    next(action for action in editor.menu.actions() if action.text().startswith(text)).trigger()


def type_on(user, *values):
    """Into whatever has the focus, with Enter after each."""
    for value in values:
        for letter in str(value):
            user.qtbot.keyClicks(QApplication.focusWidget(), letter)
        user.press(Qt.Key.Key_Return)
        QApplication.processEvents()


def idle(user, holder):
    """The dialog or pane, once its worker has finished."""
    user.until(lambda: not holder.worker.busy)
    return holder


def _dialog(user, kind):
    (dialog,) = (each for each in user.window.findChildren(kind) if each.isVisible())
    return idle(user, dialog)


def import_dialog(user):
    return _dialog(user, ImportDialog)


def catalogue(user):
    user.field("model").editor.button.click()
    return _dialog(user, CatalogueDialog)


def import_file(user, path):
    user.will_answer(path)
    user.command("Import data")
    return import_dialog(user)


def drop_file(user, path, on):
    """On a component, or at a place of the drawing."""
    data, copy = QMimeData(), Qt.DropAction.CopyAction
    data.setUrls([QUrl.fromLocalFile(str(path))])
    at = user.at(on) if isinstance(on, str) else user.canvas.mapFromScene(QPoint(*on))
    for event in (QDragEnterEvent, QDragMoveEvent, QDropEvent):
        QApplication.sendEvent(user.viewport, event(QPointF(at), copy, data, LEFT, PLAIN))
    return import_dialog(user)


def answer(user, dialog, text):
    next(button for button in dialog.question.choices if button.text() == text).click()
    idle(user, dialog)


def accept(user, dialog):
    assert dialog.accepter.isEnabled()
    dialog.accepter.click()
    user.window.activateWindow()  # With no window manager, nothing else would.
    user.until(user.window.isActiveWindow)


def lines_of(box):
    return [box.item(place).text() for place in range(box.count())]
