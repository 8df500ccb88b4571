"""Keeps a copy of unsaved work, and offers back the work of a window that crashed."""

from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, QTimer
from PySide6.QtWidgets import QToolBar, QWidget

import windwright
from windwright import WindwrightError
from windwright_studio import icons, theme
from windwright_studio.project_files import ProjectFiles
from windwright_studio.recovery import Origin, RecoveryCopy, abandoned
from windwright_studio.widgets import label, link, row
from windwright_studio.worker import Worker
from windwright_studio.workspace import Workspace

DELAY_MILLISECONDS = 2000
"""From an edit to its copy. Later edits do not put that off."""


class Autosave(QObject):
    def __init__(self, workspace: Workspace, files: ProjectFiles) -> None:
        super().__init__(workspace)
        self._workspace, self._document, self._files = workspace, workspace.document, files
        self.root = workspace.folder / "recovery"
        self.copy = RecoveryCopy(self.root)
        self._warned = False
        self._worker = Worker(self)
        self._worker.finished.connect(self._succeed)
        self._worker.failed.connect(self._fail)
        self._timer = QTimer(self, singleShot=True, interval=DELAY_MILLISECONDS)
        self._timer.timeout.connect(self.keep)
        self._document.changed.connect(self._schedule)
        self._document.saved.connect(self.keep)
        self._document.opened.connect(self.keep)
        workspace.closing.connect(self._give_up_copy)

    def keep(self) -> None:
        """Bring the copy up to date, in the background. Work that is saved needs none."""
        self._timer.stop()
        document, copy = self._document, self.copy
        design = document.design
        origin = Origin(document.name, str(document.path or ""), self._files.stamp)
        if document.modified:
            self._worker.submit(lambda task: copy.write(design, origin))
        elif self._worker.busy or copy.folder.exists():
            self._worker.submit(lambda task: copy.erase())

    def recover(self, copy: RecoveryCopy) -> bool:
        """Open a copy as unsaved work. It becomes this window's, so it is never off the disk."""
        if not self._files.may_discard():
            return False
        with self._workspace.reporting("Not recovered"):
            origin, read = copy.origin, partial(windwright.load, copy.file or copy.folder)
            design = self._workspace.file_work.result_of(f"Recovering {origin.name}…", read)
            self._document.open(design, origin.name, Path(origin.path) if origin.path else None)
            self._document.history.resetClean()
            self._files.stamp = origin.stamp
            self._give_up_copy()
            self.copy = copy
            return True
        return False

    def _schedule(self) -> None:
        if not self._timer.isActive():
            self._timer.start()

    def _give_up_copy(self) -> None:
        self._timer.stop()
        self._worker.close()
        self.copy.erase()
        self.copy.release()

    def _succeed(self) -> None:
        self._warned = False

    def _fail(self, error: Exception) -> None:
        warned, self._warned = self._warned, True
        if warned:
            return
        if not isinstance(error, WindwrightError):
            raise error
        self._workspace.tell(f"Autosave failed, so save your work: {error}", failure=True)


class RecoveryBar(QToolBar):
    """Offers each abandoned copy in turn, the newest first. Unanswered ones wait for next time."""

    def __init__(self, workspace: Workspace, autosave: Autosave) -> None:
        super().__init__("Recovery", movable=False)
        self.setObjectName("recovery")
        self.toggleViewAction().setVisible(False)
        self._autosave = autosave
        self._offers: list[RecoveryCopy] = []
        self.text, sign, line = label(), label(), QWidget()
        self.text.setMinimumWidth(1)  # Wrapped, it would make a toolbar many lines tall.
        sign.setPixmap(icons.ui_icon("warning", theme.current().warning).pixmap(18))
        self.buttons = {
            text: link(text, help, answer)
            for text, help, answer in (
                ("Recover", "Open the design as it was", self._recover),
                ("Discard", "Delete these changes for good", self._discard),
                ("Later", "Offer them again at the next start", self._put_off),
            )
        }
        row(sign, self.text, *self.buttons.values(), on=line, margin=3, gap=8).setStretch(1, 1)
        self.addWidget(line)
        workspace.closing.connect(self._put_off)

    def look(self) -> None:
        self._offers += sorted(abandoned(self._autosave.root), key=lambda copy: copy.time)
        self._offer()

    def _offer(self) -> None:
        self.setVisible(bool(self._offers))
        if self._offers:
            copy = self._offers[-1]
            when = f"{copy.time.day} {copy.time:%b at %H:%M}"
            self.text.setText(
                f"Windwright stopped before your changes to {copy.origin.name} were saved. "
                f"They were kept on {when}."
            )

    def _recover(self) -> None:
        if self._autosave.recover(self._offers[-1]):
            self._offers.pop()
            self._offer()

    def _discard(self) -> None:
        copy = self._offers.pop()
        copy.erase()
        copy.release()
        self._offer()

    def _put_off(self) -> None:
        while self._offers:
            self._offers.pop().release()
        self._offer()
