"""Designs that are run beside the open one: its baseline, and two that are being compared."""

from PySide6.QtCore import QObject, Signal

from windwright import Design, WindwrightError, simulate
from windwright_studio.document import Document
from windwright_studio.simulation import Outcome, Simulation
from windwright_studio.worker import Task, Worker

SHARED_TERMS = ("discount_rate", "lifetime")
"""A baseline takes these from the open design, since present values could not be compared else."""


class Side(QObject):
    """One design of a comparison. Its outcome, or its failure, comes a moment after it is given."""

    changed = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.label, self.failure = "", ""
        self.design: Design | None = None
        self.outcome: Outcome | None = None
        self.worker = Worker(self)
        self.worker.finished.connect(self._finish)
        self.worker.failed.connect(self._fail)

    def take(self, design: Design | None, label: str = "") -> None:
        self.design, self.label, self.outcome, self.failure = design, label, None, ""
        self.worker.cancel()

        def job(task: Task) -> Outcome:
            assert design
            return Outcome(design, simulate(design, keep=[], cancel=task.cancelled))

        if design:
            self.worker.submit(job)
        self.changed.emit()

    def _finish(self, outcome: Outcome) -> None:
        self.outcome = outcome
        self.changed.emit()

    def _fail(self, error: Exception) -> None:
        self.failure = str(error) or repr(error)
        self.changed.emit()
        if not isinstance(error, WindwrightError):
            raise error


class Baseline(QObject):
    """Both last until another project is opened."""

    changed = Signal()

    def __init__(self, document: Document, simulation: Simulation, parent: QObject) -> None:
        super().__init__(parent)
        self._simulation = simulation
        self._sides = self._pinned, self._first, self._second = Side(self), Side(self), Side(self)
        for side in self._sides:
            side.changed.connect(self.changed)
        document.opened.connect(self.unpin)
        simulation.changed.connect(self._follow_terms)

    @property
    def pinned(self) -> Side | None:
        return self._pinned if self._pinned.design else None

    @property
    def pair(self) -> tuple[Side, Side] | None:
        """A design and what it is weighed against, if those are not the open and the pinned one."""
        return (self._first, self._second) if self._first.design and self._second.design else None

    @property
    def busy(self) -> bool:
        return any(side.worker.busy for side in self._sides)

    def pin(self, design: Design, label: str) -> None:
        self.part()
        self._pinned.take(self._on_our_terms(design), label)

    def unpin(self) -> None:
        self.part()
        self._pinned.take(None)

    def confront(self, first: tuple[Design, str], second: tuple[Design, str]) -> None:
        self._first.take(*first)
        self._second.take(*second)

    def part(self) -> None:
        self._first.take(None)
        self._second.take(None)

    def close(self) -> None:
        for side in self._sides:
            side.worker.close()

    def _on_our_terms(self, design: Design) -> Design:
        copy, outcome = design.copy(), self._simulation.outcome
        for name in SHARED_TERMS if outcome else ():
            assert outcome
            copy.set(f"economics.{name}", outcome.result.costs[name])
        return copy

    def _follow_terms(self) -> None:
        side = self._pinned
        if side.design and (design := self._on_our_terms(side.design)) != side.design:
            side.take(design, side.label)
