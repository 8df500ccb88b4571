"""The few questions that need a dialog."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from PySide6.QtCore import QSettings, Qt
from PySide6.QtWidgets import QApplication, QFileDialog, QMessageBox, QWidget

Button = QMessageBox.StandardButton


def file_to_open(parent: QWidget, settings: QSettings, title: str, kinds: str) -> Path | None:
    dialog = QFileDialog(parent, title, filter=kinds)
    dialog.setFileMode(QFileDialog.FileMode.ExistingFile)
    return _chosen(dialog, settings)


def file_to_save(
    parent: QWidget, settings: QSettings, title: str, name: str, kinds: str
) -> Path | None:
    """A name that is typed with no ending gets that of the chosen kind of file."""
    dialog = QFileDialog(parent, title, filter=kinds)
    dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
    dialog.setDefaultSuffix(Path(name).suffix)
    dialog.filterSelected.connect(lambda kind: dialog.setDefaultSuffix(kind.split("*")[-1][:-1]))
    return _chosen(dialog, settings, name)


def _chosen(dialog: QFileDialog, settings: QSettings, name: str = "") -> Path | None:
    dialog.setDirectory(str(settings.value("folder", str(Path.home()))))
    dialog.selectFile(name)
    path = Path(dialog.selectedFiles()[0]) if dialog.exec() else None
    dialog.deleteLater()
    if path:
        settings.setValue("folder", str(path.parent))
    return path


def ask(parent: QWidget, question: str, detail: str, *buttons: Button, **texts: str) -> Button:
    """The first button is the default. ``Yes="Replace it"`` gives that button another text."""
    box = QMessageBox(QMessageBox.Icon.Question, "Windwright", "", parent=parent)
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setText(f"{question}\n\n{detail}")
    for button in buttons:
        box.addButton(button)
    for name, text in texts.items():
        box.button(getattr(Button, name)).setText(text)
    box.setDefaultButton(buttons[0])
    answer = Button(box.exec())
    box.deleteLater()
    return answer


@contextmanager
def waiting() -> Iterator[None]:
    QApplication.setOverrideCursor(Qt.CursorShape.WaitCursor)
    try:
        yield
    finally:
        QApplication.restoreOverrideCursor()
