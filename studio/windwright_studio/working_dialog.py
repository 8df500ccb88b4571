"""A dialog with slow work of its own, which leaves the window in use."""

from PySide6.QtCore import QSize, QTimer
from PySide6.QtWidgets import QDialog, QLayout, QPushButton, QWidget

from windwright_studio.widgets import column, row
from windwright_studio.worker import Worker
from windwright_studio.workspace import Workspace


class WorkingDialog(QDialog):
    """It is about the open design, so it closes when another is opened."""

    def __init__(self, workspace: Workspace, title: str, verb: str, size: tuple[int, int]) -> None:
        window = workspace.parent()
        super().__init__(window if isinstance(window, QWidget) else None)
        self.workspace, self.worker = workspace, Worker(self)
        self.setWindowTitle(title)
        self.resize(QSize(*size).boundedTo(self.screen().availableSize() - QSize(20, 50)))
        self.accepter, self.canceller = QPushButton(verb), QPushButton("Cancel", autoDefault=False)
        self.accepter.setDefault(True)
        self.accepter.clicked.connect(self.accept)
        self.canceller.clicked.connect(self.reject)
        self.finished.connect(self._wind_down)
        workspace.document.opened.connect(self.reject)
        workspace.closing.connect(self.reject)
        workspace.closing.connect(self.worker.close)

    def lay_out(self, body: QLayout, *footer: QWidget) -> None:
        buttons = row(*footer, None, self.canceller, self.accepter, gap=8)
        column(body, buttons, on=self, margin=12, gap=10).setStretch(0, 1)

    def _wind_down(self) -> None:
        """Work that cannot be interrupted ends unseen, since waiting would freeze the window."""
        self.worker.cancel()
        if self.worker.busy:
            QTimer.singleShot(100, self, self._wind_down)
        else:
            self.deleteLater()
