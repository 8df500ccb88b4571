"""A real window, off screen unless QT_QPA_PLATFORM says otherwise, and a user to work it."""

import os
import threading

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")

import pytest
from PySide6.QtCore import QEvent, QPoint, QPointF, QSettings, Qt, QTimer
from PySide6.QtGui import QDragEnterEvent, QDragMoveEvent, QDropEvent
from PySide6.QtWidgets import QApplication, QFileDialog, QLineEdit

from windwright_studio import display_units
from windwright_studio.app import prepare
from windwright_studio.canvas.drops import KIND_TYPE
from windwright_studio.window import MainWindow
from windwright_studio.worker import Worker

LEFT, PLAIN = Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier
PATIENCE = 180_000
"""Milliseconds: enough for the kernel's first compilation on a slow machine."""


class User:
    """Works the window through its widgets, with real events."""

    def __init__(self, qtbot, window):
        self.qtbot, self.window = qtbot, window
        self.canvas, self.viewport = window.canvas, window.canvas.viewport()
        self.document, self.simulation = window.workspace.document, window.workspace.simulation
        self.answers = []
        watch = QTimer(window, interval=20)
        watch.timeout.connect(self._reply)
        watch.start()

    @property
    def design(self):
        return self.document.design

    @property
    def message(self):
        return self.window.banner.text.text() if self.window.banner.isVisible() else ""

    def until(self, condition):
        """However slow the machine is."""
        self.qtbot.waitUntil(lambda: bool(condition()), timeout=PATIENCE)

    def lay_out(self):
        """Let the widgets take their places, which one round of events does not always do."""
        for _ in range(4):
            QApplication.processEvents()

    def wait(self):
        """The result, once the run has ended."""
        self.until(lambda: not self.simulation.running)
        return self.simulation.current and self.simulation.current.result

    def settle(self):
        """Also wait for the advice, the cursor's explanation and the work of the tab in front."""

        def idle():
            workers = self.window.findChildren(Worker)
            return not any(each.busy for each in (self.window.workspace.insight, *workers))

        self.until(idle)
        return self.wait()

    def click_row(self, view, place):
        spot = view.visualItemRect(view.item(place)).center()
        self.qtbot.mouseClick(view.viewport(), LEFT, pos=spot)

    def command(self, name):
        self.window.commands.actions[name].trigger()
        self.window.workspace.file_work.wait()

    def drop(self, key, x, y, mime_type=KIND_TYPE):
        """From the palette, at a place of the drawing. Gives the new components' names."""
        entries, before = self.window.library.list, set(self.design.components)
        items = {(entry.mime_type, entry.key): item for item, entry in entries.entries.items()}
        data = entries.mimeData([items[mime_type, key]])
        at, copy = self.canvas.mapFromScene(QPointF(x, y)), Qt.DropAction.CopyAction
        QApplication.sendEvent(self.viewport, QDragEnterEvent(QPointF(at), copy, data, LEFT, PLAIN))
        QApplication.sendEvent(self.viewport, QDragMoveEvent(QPointF(at), copy, data, LEFT, PLAIN))
        QApplication.sendEvent(self.viewport, QDropEvent(QPointF(at), copy, data, LEFT, PLAIN))
        return set(self.design.components) - before

    def at(self, end):
        """Where ``name`` or ``name.port`` is in the viewport."""
        if isinstance(end, QPoint):
            return end
        name, _, wanted = end.partition(".")
        node = self.canvas.drawing.nodes[name]
        ports = [node.port_position(port) for port in node.ports if port.name == wanted]
        return self.canvas.mapFromScene(ports[0] if wanted else node.pos())

    def click(self, end, modifier=PLAIN):
        self.canvas.setFocus()
        self.qtbot.mouseClick(self.viewport, LEFT, modifier, self.at(end))

    def drag(self, start, end, button=LEFT, midway=lambda: None):
        start, end = self.at(start), self.at(end)
        self.canvas.setFocus()
        self.qtbot.mousePress(self.viewport, button, PLAIN, start)
        self.qtbot.mouseMove(self.viewport, (start + end) / 2)
        midway()
        self.qtbot.mouseMove(self.viewport, end)
        self.qtbot.mouseRelease(self.viewport, button, PLAIN, end)

    def press(self, key, modifier=PLAIN):
        self.qtbot.keyClick(QApplication.focusWidget(), key, modifier)

    def field(self, name):
        form = self.window.inspector.page.form
        form.unfold(name)
        return form.fields[name]

    def type(self, entry, text, enter=True):
        """Into a line of text, or into the inspector's field of that name."""
        entry = self.field(entry).editor.entry if isinstance(entry, str) else entry
        entry.setFocus()
        entry.selectAll()
        self.qtbot.keyClick(entry, Qt.Key.Key_Delete)
        self.qtbot.keyClicks(entry, text)
        if enter:
            self.qtbot.keyClick(entry, Qt.Key.Key_Return)

    def pick(self, box, text):
        box.showPopup()
        place = box.findText(text, Qt.MatchFlag.MatchStartsWith)
        box.view().setCurrentIndex(box.model().index(place, 0))
        self.qtbot.keyClick(box.view(), Qt.Key.Key_Return)

    def will_answer(self, *answers):
        """The coming dialogs get these answers: a file's path, or a button."""
        self.answers += answers

    def _reply(self):
        if not (dialog := QApplication.activeModalWidget()):
            return
        if not self.answers:
            dialog.done(0)
            raise AssertionError(f"an unexpected dialog: {dialog.windowTitle()}")
        if isinstance(dialog, QFileDialog):
            dialog.findChild(QLineEdit, "fileNameEdit").setText(str(self.answers.pop(0)))
            # Not from this timer, which must be free to see a further question.
            QTimer.singleShot(0, dialog, dialog.accept)
        else:
            dialog.button(self.answers.pop(0)).click()


@pytest.fixture
def user(qapp, qtbot, qtlog, tmp_path):
    """At an empty window. A warning from Qt, or a thread left behind, fails the test."""
    QSettings.setPath(QSettings.Format.IniFormat, QSettings.Scope.UserScope, str(tmp_path))
    QApplication.setAttribute(Qt.ApplicationAttribute.AA_DontUseNativeDialogs)
    if qapp.applicationName() != "Windwright":
        prepare(qapp)
    threads = set(threading.enumerate())
    window = MainWindow()
    window.resize(1366, 768)
    with qtbot.waitActive(window):
        window.show()
        window.activateWindow()
    window.start()
    user = User(qtbot, window)
    yield user
    if focused := window.focusWidget():
        focused.clearFocus()
    window.workspace.document.history.setClean()
    window.close()
    window.deleteLater()
    qapp.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    qapp.clipboard().clear()
    display_units.choose(display_units.METRIC)
    assert not user.answers, "a dialog that was expected never came"
    assert set(threading.enumerate()) <= threads


@pytest.fixture
def village(user):
    """At the island village, once it has run."""
    user.window.files.open("example:island-village")
    user.wait()
    return user


def pytest_collection_modifyitems(items):
    # The offscreen platform remarks on what it cannot do, such as grabbing the keyboard.
    for item in items:
        if "user" in getattr(item, "fixturenames", ()):
            item.add_marker(pytest.mark.qt_log_level_fail("WARNING"))
            item.add_marker(pytest.mark.qt_log_ignore("This plugin does not support.*"))
