"""Explains the latest results: the step under the time cursor, and advice on the whole run."""

from datetime import datetime
from functools import cached_property

from PySide6.QtCore import QObject, QTimer, Signal

from windwright import Problem
from windwright.results.explain import Explainer, Explanation, advise
from windwright_studio import display_units
from windwright_studio.simulation import Outcome, Simulation, State
from windwright_studio.worker import Task, Worker

CALM_MILLISECONDS = 200
"""Advice waits for this long a pause, so that it never competes with a slider's runs."""


class _Subject:
    """An outcome, and its explainer, which the worker makes when it is first asked for."""

    def __init__(self, outcome: Outcome) -> None:
        self.outcome = outcome

    @cached_property
    def explainer(self) -> Explainer:
        return Explainer(self.outcome.design, display_units.figure)


class Insight(QObject):
    stepped = Signal()
    """The cursor's ``explanation`` has changed."""
    advised = Signal()

    def __init__(self, simulation: Simulation, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.explanation: Explanation | None = None
        self.advice: list[Problem] = []
        self._simulation = simulation
        self._subject: _Subject | None = None
        self._moment: datetime | None = None
        """Where the cursor stands. It stays there while the design changes."""
        self._watched = True
        self._steps, self._adviser = Worker(self), Worker(self)
        self._steps.finished.connect(self._show_step)
        self._adviser.finished.connect(self._show_advice)
        for worker in (self._steps, self._adviser):
            worker.failed.connect(reraise)
        self._calm = QTimer(self, singleShot=True, interval=CALM_MILLISECONDS)
        self._calm.timeout.connect(self._advise)
        simulation.changed.connect(self._follow)
        display_units.events().changed.connect(self._refresh)

    @property
    def busy(self) -> bool:
        return self._steps.busy or self._adviser.busy or self._calm.isActive()

    def point(self, first: int, count: int = 1, load: str = "") -> None:
        """Put the cursor on a step of the run: of several, on the one with the worst shortage."""
        subject = self._subject
        if not subject or not 0 <= first < subject.outcome.result.clock.count:
            return

        def job(task: Task) -> Explanation:
            step = subject.explainer.worst_step(first, count, load, task.cancelled)
            return subject.explainer.explain(step, task.cancelled)

        self._moment = subject.outcome.result.clock.time(first)
        self._steps.submit(job)

    def move(self, steps: int) -> None:
        if (step := self._step()) is not None:
            self.point(step + steps)

    def clear(self) -> None:
        self._moment = None
        self._point_again()

    def watch(self, watched: bool) -> None:
        """While the cursor is out of sight, the canvas shows the whole run again."""
        self._watched = watched
        self._point_again()

    def close(self) -> None:
        self._calm.stop()
        self._subject = None
        self._steps.close()
        self._adviser.close()

    def _step(self) -> int | None:
        if not (self._subject and self._moment):
            return None
        clock = self._subject.outcome.result.clock
        step = int((self._moment - clock.start).total_seconds() // clock.step)
        return step if 0 <= step < clock.count else None

    def _follow(self) -> None:
        outcome = self._simulation.outcome
        if outcome is not (self._subject and self._subject.outcome):
            self._subject = _Subject(outcome) if outcome else None
            self._moment = self._moment if outcome else None
            self._point_again()
        self._renew_advice()

    def _refresh(self) -> None:
        self._point_again()
        self._renew_advice()

    def _point_again(self) -> None:
        if self._watched and (step := self._step()) is not None:
            self.point(step)
        else:
            self._steps.cancel()
            self._show_step(None)

    def _renew_advice(self) -> None:
        self._adviser.cancel()
        self._calm.stop()
        if self._simulation.state is State.CURRENT:
            self._calm.start()
        elif not (self._subject and self._simulation.running):
            self._show_advice([])

    def _advise(self) -> None:
        if outcome := self._simulation.current:
            design, result, say = outcome.design, outcome.result, display_units.figure
            self._adviser.submit(lambda task: advise(design, result, say, task.cancelled))

    def _show_step(self, explanation: Explanation | None) -> None:
        if explanation and self._subject:
            self._moment = self._subject.outcome.result.clock.time(explanation.step)
        if explanation is not self.explanation:
            self.explanation = explanation
            self.stepped.emit()

    def _show_advice(self, advice: list[Problem]) -> None:
        if advice != self.advice:
            self.advice = advice
            self.advised.emit()


def reraise(error: Exception) -> None:
    """For work on a design that has already run: whatever goes wrong there is a bug."""
    raise error
