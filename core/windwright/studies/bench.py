"""What a study runs its designs on: it counts progress and knows what to read from each run."""

import math
import time
from collections.abc import Callable, Iterable, Mapping, Sequence
from itertools import islice
from typing import Any, NamedTuple

from windwright.design.model import Design
from windwright.errors import CancelledError
from windwright.results.result import Result
from windwright.studies import figures
from windwright.studies.crews import Crew
from windwright.studies.dispatch import Dispatcher
from windwright.studies.job import Job
from windwright.studies.remarks import RowWarnings
from windwright.studies.result import Row
from windwright.studies.views import Cell, Column, Table, cell_text

MOST_WITH_TOTALS = 20_000
"""A larger study keeps only its figures, as all totals take some kilobytes for each row."""
_REPORT_SECONDS = 0.1
_BLOCK = 10_000
"""Trials are made so many at a time, so that a huge study starts and stops at once."""


class StudyProgress(NamedTuple):
    done: int
    total: int
    """Runs at most: a search may end sooner."""
    seconds_left: float | None

    @property
    def time_left(self) -> str:
        if (seconds := self.seconds_left) is None:
            return "starting"
        size, unit = (1, "s") if seconds < 90 else (60, "min") if seconds < 5400 else (3600, "h")
        return f"about {math.ceil(seconds / size)} {unit} left"


class Meter:
    """Counts runs, and tells the caller now and then."""

    def __init__(self, total: int, progress: Callable[[StudyProgress], None] | None) -> None:
        self.done, self.total, self._progress = 0, total, progress
        self._began, self._told = time.monotonic(), -_REPORT_SECONDS

    def advance(self, runs: int = 1) -> None:
        self.done += runs
        self.total = max(self.total, self.done)
        elapsed = time.monotonic() - self._began
        if self._progress and (elapsed - self._told >= _REPORT_SECONDS or self.done == self.total):
            self._told = elapsed
            left = elapsed / self.done * (self.total - self.done) if self.done else None
            self._progress(StudyProgress(self.done, self.total, left))

    def finish(self) -> None:
        if self.done < self.total:
            self.total = self.done
            self.advance(0)


class Bench:
    """``design`` has the study's ``set`` applied, and ``base`` is its result, with no series."""

    def __init__(
        self,
        design: Design,
        base: Result,
        fixed: Mapping[str, Any],
        shown: Sequence[str],
        crew: Crew,
        meter: Meter,
        cancel: Callable[[], bool],
    ) -> None:
        self.design, self.base, self.meter = design, base, meter
        self._fixed, self._shown, self._crew, self._cancel = fixed, shown, crew, cancel
        self._stopped = False
        self.warnings = RowWarnings()
        self.read()

    def read(
        self, first: Sequence[str] = (), requirements: Sequence[str] = (), totals: bool = True
    ) -> None:
        """Say what rows are to hold: figures before the usual ones, and requirements to judge."""
        self.figures = list(
            dict.fromkeys([*first, *figures.usual_figures(self.base), *self._shown])
        )
        figures.check_totals([*self.figures, *requirements], self.base)
        keeps_totals = totals and self.meter.total <= MOST_WITH_TOTALS
        job = Job(self.design, self.figures, requirements, keeps_totals)
        self.dispatcher = Dispatcher(job, self._crew, self.is_cancelled)

    def is_cancelled(self) -> bool:
        self._stopped = self._stopped or self._cancel()
        return self._stopped

    @property
    def stopped(self) -> bool:
        """Whether a cancel has been met, so that work is missing."""
        return self._stopped

    def evaluate(self, trials: Iterable[Row]) -> list[Row]:
        """Run each trial, which has ``changes`` and any keys of the study's own.

        Gives their rows in the same order; after a cancel, only those that had finished.
        """
        rows: list[Row] = []
        remaining = iter(trials)
        while not self._stopped and (block := list(islice(remaining, _BLOCK))):
            rows += self._evaluate_block(block)
        self.warnings.add(rows)
        return rows

    def _evaluate_block(self, trials: list[Row]) -> list[Row]:
        rows = [{**trial, "changes": {**self._fixed, **trial["changes"]}} for trial in trials]
        later = max(0, self.meter.total - self.meter.done - len(rows))
        try:
            for index, outcome in self.dispatcher.outcomes([r["changes"] for r in rows], later):
                rows[index].update(outcome)
                self.meter.advance()
        except CancelledError:
            return [row for row in rows if "error" in row]
        return rows

    def column(self, figure: str) -> Column:
        return figures.column_of(figure, self.design, self.base)

    def text(self, figure: str, value: float | None) -> str:
        return cell_text(value, self.column(figure).unit, self.base.costs["currency"])

    def table(
        self,
        title: str,
        rows: Sequence[Row],
        columns: Sequence[Column],
        cells: Callable[[Row], Iterable[Cell]],
        indices: Iterable[int] | None = None,
    ) -> Table:
        """A table of some or all rows: the study's own columns, then the figures and any error."""
        chosen = list(range(len(rows)) if indices is None else indices)
        heads = [*columns, *map(self.column, self.figures)]
        lines: list[list[Cell]] = [
            [*cells(rows[i]), *(figure_of(rows[i], name) for name in self.figures)] for i in chosen
        ]
        for key, label in (("feasible", "Feasible"), ("error", "Failed")):
            if any(rows[index].get(key) is not None for index in chosen):
                heads.append(Column(label))
                for line, index in zip(lines, chosen, strict=True):
                    line.append("" if rows[index].get(key) is None else rows[index][key])
        return Table(title, heads, lines, list(chosen))


def figure_of(row: Row, name: str) -> float | None:
    """None if the row failed, or the figure has no value in it."""
    value: float | None = row.get("figures", {}).get(name)
    return value


def figures_text(bench: Bench, row: Row, names: Iterable[str]) -> str:
    named = dict.fromkeys(names)
    return "; ".join(f"{bench.column(n).label}: {bench.text(n, figure_of(row, n))}" for n in named)
