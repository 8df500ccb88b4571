"""Other processes that share a study's runs: this computer's cores, or a dask cluster."""

import signal
import sys
import time
from concurrent.futures import Executor
from contextlib import suppress
from typing import Any

from windwright.errors import BadValueError

WORTH_STARTING = 2.5
"""Seconds of work left. A new process takes nearly as long to load the engine."""
_IDLE_SECONDS = 300
_CONNECT_SECONDS = 10
_PATIENCE_SECONDS = 30


class Crew:
    """No other process. Subclasses have some."""

    executor: Executor | None = None
    size = 0
    """How many batches it can work on at once."""
    needs_help = True
    """Whether the calling process takes batches too."""
    was_lost = False

    def muster(self, seconds_left: float) -> None:
        """Start the processes or count them again, given how much work there is."""

    def close(self, busy: bool) -> None:
        """``busy`` says that work is under way which nobody waits for."""


def is_frozen() -> bool:
    return bool(getattr(sys, "frozen", False))


def _ignore_interrupts() -> None:
    # Ctrl+C reaches every process of a terminal, and it is the caller's to answer.
    signal.signal(signal.SIGINT, signal.SIG_IGN)


class Cores(Crew):
    """Fresh interpreters, never forks, which would be unsafe beside Qt's threads.

    loky does not import the caller's script again, so that needs no ``__main__`` guard. Its
    processes stay for the next study. It cannot start a frozen program, where the standard
    library can, provided that the program begins with ``multiprocessing.freeze_support()``.
    """

    _warm_until = 0.0

    def __init__(self, workers: int | None) -> None:
        self._workers, self._frozen = workers, is_frozen()
        self._tried = workers == 1

    def muster(self, seconds_left: float) -> None:
        warm = time.monotonic() < Cores._warm_until and not self._frozen
        if self._tried or seconds_left < (0.05 if warm else WORTH_STARTING):
            return
        import loky

        self._tried = True
        # Windows can wait on no more than 61 processes.
        size = min((self._workers or loky.cpu_count()) - 1, 60 if sys.platform == "win32" else 1024)
        # Where processes are not allowed, the caller does all the work.
        with suppress(OSError, NotImplementedError):
            if size:
                self.executor, self.size = self._start(size), size

    def _start(self, size: int) -> Any:
        from concurrent.futures import ProcessPoolExecutor
        from multiprocessing import get_context

        from loky import get_reusable_executor

        if self._frozen:
            return ProcessPoolExecutor(size, get_context("spawn"), _ignore_interrupts)
        return get_reusable_executor(size, timeout=_IDLE_SECONDS, initializer=_ignore_interrupts)

    def close(self, busy: bool) -> None:
        executor: Any = self.executor
        if executor and self._frozen:
            # A pool that is still closing as Python exits prints a traceback.
            executor.shutdown(wait=not busy, cancel_futures=True)
        elif executor and busy:
            Cores._warm_until = 0.0
            executor.shutdown(kill_workers=True)
        elif executor:
            Cores._warm_until = time.monotonic() + _IDLE_SECONDS


class Cluster(Crew):
    """The workers of a dask.distributed scheduler, which gives a lost worker's tasks to others."""

    def __init__(self, address: str) -> None:
        try:
            from distributed import Client
        except ImportError:
            raise BadValueError(
                "a cluster needs dask.distributed: pip install 'windwright[cluster]'"
            ) from None
        try:
            self._client = Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
        except (OSError, ValueError) as error:
            raise BadValueError(f"cannot reach the scheduler at '{address}': {error}") from None
        self.executor, self.needs_help = self._client.get_executor(pure=False), False
        self._counted, self._staffed = -1.0, time.monotonic()

    def muster(self, seconds_left: float) -> None:
        now = time.monotonic()
        if now - self._counted < 1 or not self.executor:
            return
        running = self._client.status == "running"
        try:
            self.size = sum(self._client.nthreads().values()) if running else 0
        except OSError:
            running = False
        self._counted, self._staffed = now, now if self.size else self._staffed
        if not running or now - self._staffed > _PATIENCE_SECONDS:
            self.executor, self.size, self.needs_help, self.was_lost = None, 0, True, True

    def close(self, busy: bool) -> None:
        self._client.close()
