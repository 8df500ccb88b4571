"""Tables and series for a spreadsheet: plain values, with their units in the headings."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from windwright.physics.arrays import Floats
from windwright.records.clock import Clock
from windwright.report.content import Amount, Cell, Report, Table
from windwright.report.typesetting import headed, shared_unit
from windwright.results.unit_systems import conversion
from windwright.results.wording import format_span


class Column(NamedTuple):
    head: str
    cells: Sequence[Cell]
    mixed: bool = False
    """Whether its amounts are in several units, which the next column then gives."""


def unit_text(unit: str, currency: str, share: str) -> str:
    return share if unit == "%" else unit.replace("$", currency)


def columns_of(table: Table, currency: str, share: str) -> Iterator[Column]:
    """``share`` is the word for the unit of a number from 0 to 1."""
    heads = table.heads if any(table.heads) else ("Item", "Value")
    for place, head in enumerate(heads):
        cells = [row[place] for row in table.rows]
        units = [unit_text(c.unit, currency, share) if isinstance(c, Amount) else "" for c in cells]
        if (unit := shared_unit(cells)) is not None and not table.folded:
            yield Column(headed(head, share if unit == "%" else unit, currency), cells)
            continue
        yield Column(head, cells, mixed=True)
        if any(units):
            yield Column("Unit", units)


class Series:
    """The report's series, as means over ``stride`` of their steps."""

    def __init__(self, report: Report, stride: int = 1) -> None:
        self._result, self._paths, self._stride = report.result, report.series, stride
        kept = report.result.series_clock
        self.clock = Clock(kept.start, kept.step * stride, -(-kept.count // stride))
        units = report.result.series_units
        self._conversions = [conversion(units[p], report.settings.units) for p in report.series]
        self.heads = ["Time"] + [
            headed(path, unit_text(each.unit, report.currency, "share"), report.currency)
            for path, each in zip(report.series, self._conversions, strict=True)
        ]

    @property
    def coarsening(self) -> str:
        """In words, if the rows are not the run's own steps."""
        run = self._result.clock
        if self.clock.step == run.step:
            return ""
        return (
            f"The run's {run.count:,} steps of {format_span(run.step)} are too many to give one "
            f"by one, so each row is a mean over {format_span(self.clock.step)}."
        )

    def blocks(self, rows: int = 2000) -> Iterator[tuple[Clock, Floats]]:
        """Some rows at a time, with a column for each series."""
        arrays, stride = [self._result.series[path] for path in self._paths], self._stride
        for first in range(0, self.clock.count, rows):
            window = self.clock.window(first, min(rows, self.clock.count - first))
            block = np.empty((window.count, len(arrays)))
            for place, (array, each) in enumerate(zip(arrays, self._conversions, strict=True)):
                values = array[first * stride : (first + rows) * stride]
                starts = np.arange(0, len(values), stride)
                means = np.add.reduceat(values, starts) / np.diff(starts, append=len(values))
                block[:, place] = each.shown(means)
            yield window, block
