"""Runs slow work off the window's thread. Newer work cancels older."""

import gc
import sys
import threading
import time
from collections.abc import Callable
from functools import cache
from typing import Any

from PySide6.QtCore import QObject, Qt, QTimer, Signal

from windwright import CancelledError

REPORT_SECONDS = 0.15
MODULES_OF_A_LIBRARY = 200
_busy: set["Worker"] = set()


@cache
def _set_libraries_aside(loaded: int) -> None:
    """Once after each is loaded: searching their objects for garbage would stall the window."""
    gc.freeze()


class Task:
    """What a job sees of its worker."""

    def __init__(self, send: Callable[["Task", str, Any], None]) -> None:
        self._send, self._stop = send, threading.Event()
        self._reported = time.monotonic()

    def cancelled(self) -> bool:
        return self._stop.is_set()

    def report(self, progress: object) -> None:
        """Pass progress to the window, no more often than it can usefully be drawn."""
        if time.monotonic() - self._reported >= REPORT_SECONDS:
            self._reported = time.monotonic()
            self._send(self, "progressed", progress)


Job = Callable[[Task], object]


class Worker(QObject):
    """Its signals arrive in the window's thread, and never come from cancelled work."""

    progressed = Signal(object)
    finished = Signal(object)
    failed = Signal(object)
    _message = Signal(object)

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self._task: Task | None = None
        self._thread: threading.Thread | None = None
        self._waiting: Job | None = None
        self._message.connect(self._receive, Qt.ConnectionType.QueuedConnection)
        self._collector = QTimer(self, interval=1000)
        self._collector.timeout.connect(lambda: gc.collect(1))

    @property
    def busy(self) -> bool:
        return self._thread is not None

    def submit(self, job: Job) -> None:
        self.cancel()
        self._waiting = job
        if not self.busy:
            self._start_next()

    def cancel(self) -> None:
        self._waiting = None
        if self._task:
            self._task._stop.set()

    def close(self) -> None:
        """Cancel, and wait for the thread to end."""
        self.cancel()
        self._start_next()

    def _start_next(self) -> None:
        if self._thread:
            self._thread.join()
        job, self._waiting, self._thread, self._task = self._waiting, None, None, None
        self._hold_garbage(job is not None)
        if job:
            self._task = Task(self._send)
            self._thread = threading.Thread(target=self._work, args=(job, self._task), name="job")
            self._thread.start()

    def _hold_garbage(self, hold: bool) -> None:
        """Python collects in whichever thread allocates, and a widget freed there would crash."""
        (_busy.add if hold else _busy.discard)(self)
        (self._collector.start if hold else self._collector.stop)()
        (gc.disable if _busy else gc.enable)()
        if not _busy:
            _set_libraries_aside(len(sys.modules) // MODULES_OF_A_LIBRARY)

    def _work(self, job: Job, task: Task) -> None:
        try:
            self._send(task, "finished", job(task))
        except Exception as error:
            self._send(task, "failed", error)

    def _send(self, task: Task, signal: str, value: Any) -> None:
        self._message.emit(_Message(task, signal, value))

    def _receive(self, message: "_Message") -> None:
        if message.task is not self._task:
            return
        if message.signal != "progressed":
            self._start_next()
        if not (message.task.cancelled() or isinstance(message.value, CancelledError)):
            getattr(self, message.signal).emit(message.value)


class _Message:
    def __init__(self, task: Task, signal: str, value: Any) -> None:
        self.task, self.signal, self.value = task, signal, value
