"""Reads and writes project files off the window's thread, one at a time and each to its end."""

from collections.abc import Callable
from concurrent.futures import Future
from functools import partial
from typing import TypeVar

from PySide6.QtCore import QEventLoop, QObject, Signal

from windwright_studio import dialogs
from windwright_studio.worker import Task, Worker

T = TypeVar("T")


class FileWork(QObject):
    changed = Signal()
    """Work has begun or ended."""

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.doing = ""
        """What is under way, in words."""
        self._worker = Worker(self)
        self._worker.finished.connect(self._end)

    def start(self, doing: str, job: Callable[[], T], then: Callable[[Future[T]], None]) -> None:
        """The window stays in use. ``then`` is called in its thread, with the result or error."""

        def work(task: Task) -> Callable[[], None]:
            done = Future[T]()
            try:
                done.set_result(job())
            except Exception as error:
                done.set_exception(error)
            return partial(then, done)

        self.wait()
        self.doing = doing
        self._worker.submit(work)
        self.changed.emit()

    def result_of(self, doing: str, job: Callable[[], T]) -> T:
        """For work without which the user cannot go on. It raises what the job raises."""
        ended: list[Future[T]] = []
        self.start(doing, job, ended.append)
        self.wait()
        return ended.pop().result()

    def wait(self) -> None:
        """The window is painted meanwhile, and keys and clicks are kept for afterwards."""
        while self.doing:
            loop = QEventLoop()
            self.changed.connect(loop.quit)
            with dialogs.waiting():
                loop.exec(QEventLoop.ProcessEventsFlag.ExcludeUserInputEvents)

    def close(self) -> None:
        self._worker.close()

    def _end(self, then: Callable[[], None]) -> None:
        self.doing = ""
        self.changed.emit()
        then()
