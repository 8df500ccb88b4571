"""Deals a study's designs out in batches, and gathers their outcomes."""

import pickle
import time
import uuid
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, Future, wait
from functools import cached_property

from windwright.engine.reuse import Reuse
from windwright.errors import CancelledError
from windwright.studies.changes import Changes
from windwright.studies.crews import Crew
from windwright.studies.job import Job, work
from windwright.studies.result import Row

_BATCH_SECONDS = 0.05
_BATCHES_EACH = 3
"""A worker has the next batches at hand while its answer travels."""


class Dispatcher:
    """The caller's own process works while others start, so no study waits for them.

    It also runs again whatever failed elsewhere, since another process may lack a file, memory or
    a kind of component that a script declared. So outcomes never depend on who did the work.
    """

    def __init__(self, job: Job, crew: Crew, cancel: Callable[[], bool]) -> None:
        self.job, self._crew, self._cancel = job, crew, cancel
        self.lost = False
        """Whether other processes failed, so that their work was done here."""
        self._key, self._reuse = uuid.uuid4().hex, Reuse()
        self._pace = 0.0
        """Seconds that a run takes."""
        self._greetings: list[Future[list[Row] | None]] = []
        self._sent: dict[Future[list[Row] | None], list[int]] = {}

    @cached_property
    def _packed(self) -> bytes:
        return pickle.dumps(self.job)

    @property
    def busy(self) -> bool:
        """Whether other processes have more than a moment's work in hand."""
        starting = any(not future.done() for future in self._greetings)
        return starting or (bool(self._sent) and self._pace > _BATCH_SECONDS)

    def outcomes(self, designs: Sequence[Changes], later: int) -> Iterator[tuple[int, Row]]:
        """Each design's index and outcome, as they finish. ``later`` runs are still to follow."""
        waiting, here = deque(range(len(designs))), deque[int]()
        while waiting or here or self._sent:
            if self._cancel():
                yield from self._gather(designs, here)
                raise CancelledError
            self._crew.muster((len(waiting) + later) * self._pace if len(designs) > 1 else 0.0)
            self._deal(designs, waiting, here)
            if here or (waiting and (self._crew.needs_help or self.lost or not self._pace)):
                index = (here or waiting).popleft()
                yield index, self._run_here(designs[index])
            elif self._sent:
                wait(self._sent, _BATCH_SECONDS, FIRST_COMPLETED)
            else:
                time.sleep(_BATCH_SECONDS)
            yield from self._gather(designs, here)

    def _run_here(self, changes: Changes) -> Row:
        start = time.perf_counter()
        outcome = self.job.outcome(changes, self._reuse, self._cancel)
        seconds = time.perf_counter() - start
        self._pace = 0.8 * self._pace + 0.2 * seconds if self._pace else seconds
        return outcome

    def _hands(self) -> int:
        """How many workers are ready. Each is greeted with the job, and loads the engine."""
        crew = self._crew
        if self.lost or not crew.executor or not self._pace:
            return 0
        if not crew.needs_help:
            return crew.size
        # A long run is worth waiting for, and too long to be run as a greeting.
        if self._pace > 1:
            return crew.size
        while len(self._greetings) < crew.size and (future := self._submit([{}], self._packed)):
            self._greetings.append(future)
        return sum(future.done() for future in self._greetings)

    def _deal(self, designs: Sequence[Changes], waiting: deque[int], here: deque[int]) -> None:
        hands, kept = self._hands(), int(self._crew.needs_help)
        depth = _BATCHES_EACH if self._pace < _BATCH_SECONDS or not kept else 1
        while len(waiting) > kept and len(self._sent) < hands * depth:
            fair = len(waiting) // (depth * (hands + kept))
            size = max(1, min(fair, round(_BATCH_SECONDS / self._pace)))
            self._send(designs, [waiting.popleft() for _ in range(size)], None, here)
            if kept and len(waiting) <= len(self._sent) // hands:
                break  # The caller would finish these before a worker came to them.

    def _send(
        self, designs: Sequence[Changes], batch: list[int], packed: bytes | None, here: deque[int]
    ) -> None:
        if future := self._submit([designs[index] for index in batch], packed):
            self._sent[future] = batch
        else:
            here += batch

    def _submit(
        self, batch: list[Changes], packed: bytes | None
    ) -> Future[list[Row] | None] | None:
        try:
            if self._crew.executor and not self.lost:
                return self._crew.executor.submit(work, self._key, packed, batch)
        except Exception:  # Each library has its own errors for a pool that is broken or closed.
            self.lost = True
        return None

    def _gather(self, designs: Sequence[Changes], here: deque[int]) -> Iterator[tuple[int, Row]]:
        gone = self._crew.executor is None
        self.lost |= gone and self._crew.was_lost
        for future in [each for each in self._sent if gone or each.done()]:
            batch = self._sent.pop(future)
            if not future.done() or future.cancelled() or future.exception():
                self.lost = True
                here += batch
            elif (outcomes := future.result()) is None:
                self._send(designs, batch, self._packed, here)
            else:
                for index, outcome in zip(batch, outcomes, strict=True):
                    if outcome["error"]:
                        here.append(index)
                    else:
                        yield index, outcome
