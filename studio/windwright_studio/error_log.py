"""What happens on an error that nobody expected: a message, a log, and the design stays."""

import faulthandler
import platform
import sys
import threading
import traceback
from contextlib import suppress
from datetime import datetime
from types import TracebackType

from PySide6.QtCore import QObject, QUrl, Signal
from PySide6.QtGui import QDesktopServices

import windwright
from windwright_studio.workspace import Workspace

LARGEST_BYTES = 2**20


class ErrorLog(QObject):
    caught = Signal(str)
    """With the message for the user. It is sent from any thread, and arrives in the window's."""

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self._workspace, self.path = workspace, workspace.folder / "studio.log"
        self._last = ""
        self.caught.connect(self._tell)

    def install(self) -> None:
        """Take the whole program's uncaught errors, and the last words of a hard crash."""
        sys.excepthook = self.report
        threading.excepthook = lambda hook: self.report(hook.exc_type, hook.exc_value, None)
        with suppress(OSError):
            self.path.parent.mkdir(parents=True, exist_ok=True)
            if self.path.exists() and self.path.stat().st_size > LARGEST_BYTES:
                self.path.replace(self.path.with_suffix(".old.log"))
            faulthandler.enable(self.path.open("a"))

    def report(
        self, kind: type[BaseException], error: BaseException | None, trace: TracebackType | None
    ) -> None:
        trace = trace or (error.__traceback__ if error else None)
        text = "".join(traceback.format_exception(kind, error, trace))
        where = f"The details are in {self.path}"
        try:
            if text != self._last:  # An error in painting comes again with every frame.
                self._append(text)
        except OSError as failure:
            where = f"The log could not be written: {failure.strerror}"
        self.caught.emit(
            f"Something went wrong inside Windwright: {error!r}\nYour design is still here. {where}"
        )

    def show(self) -> None:
        if not (self.path.exists() and self.path.stat().st_size):
            self._workspace.tell("The log is empty: nothing has gone wrong.")
        elif not QDesktopServices.openUrl(QUrl.fromLocalFile(self.path)):
            self._workspace.tell(f"No program here opens {self.path}", failure=True)

    def _append(self, text: str) -> None:
        if sys.stderr:
            print(text, file=sys.stderr)
        system = f"Python {platform.python_version()}, {platform.platform()}"
        heading = f"{datetime.now():%Y-%m-%d %H:%M:%S} Windwright {windwright.__version__}"
        self.path.parent.mkdir(parents=True, exist_ok=True)
        with self.path.open("a", encoding="utf-8", errors="backslashreplace") as file:
            file.write(f"{heading}, {system}\n{text}\n")
        self._last = text

    def _tell(self, message: str) -> None:
        self._workspace.tell(message, failure=True)
