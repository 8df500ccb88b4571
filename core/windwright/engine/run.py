"""Runs a plan chunk by chunk, which gives streaming, progress, cancelling and bounded memory."""

from collections.abc import Callable, Container, Iterator
from typing import Any, NamedTuple

import numpy as np

from windwright.components.signals import Checked
from windwright.design.expression import Expression, Quantity, evaluate, in_order
from windwright.engine.kernel.loader import kernel_for
from windwright.engine.kernel.tables import NONE
from windwright.engine.plan import Plan
from windwright.engine.reuse import Reuse
from windwright.errors import CancelledError, DesignError, Problem
from windwright.physics.arrays import Floats, Integers
from windwright.records.clock import Clock, months_of
from windwright.records.given import Given

CHUNK_VALUES = 12_000_000
"""Steps times flows and series in one chunk, which then takes tens of milliseconds."""
LONGEST_CHUNK = 1 << 15


class Chunk(NamedTuple):
    first: int
    clock: Clock
    months: slice
    """The months of the run that it touches."""
    month_starts: Integers
    """Where in the chunk each of those begins."""
    values: dict[Any, Any]

    def series(self, quantity: Quantity) -> Floats:
        """The value in each step of a quantity that the plan was asked for."""
        if isinstance(quantity, Expression) and quantity not in self.values:
            # What lies between is dropped, so that its memory serves again at once.
            order = in_order([quantity], self.values.__contains__)
            found = {node: self.values[node] for node in order if node in self.values}
            _work_out(order, found, self.clock, ())
            self.values[quantity] = found[quantity]
        value = self.values.get(quantity, quantity)
        if isinstance(value, np.ndarray) and value.ndim:
            return value
        return np.full(self.clock.count, value, float)


class Runner:
    """One run of a plan. ``sums`` gathers the kernel's slots, with a row for each month."""

    def __init__(
        self, plan: Plan, chunk_steps: int | None = None, reuse: Reuse | None = None
    ) -> None:
        self.plan, self.months = plan, months_of(plan.clock)
        self.sums = np.zeros((len(self.months.names), plan.tables.summed_count))
        self.balance_error = 0.0
        width = plan.tables.summed_count + len(plan.registers.inputs) + len(plan.recorded)
        fitting = max(256, CHUNK_VALUES // max(width, 1))
        self._chunk_steps = chunk_steps or min(fitting, LONGEST_CHUNK)
        roots = [*plan.needed, *plan.wanted]
        self._shelves = reuse.shelves(roots, plan.clock, self._chunk_steps) if reuse else {}

    def chunks(self, cancel: Callable[[], bool] | None = None) -> Iterator[Chunk]:
        steps = self.plan.clock.count
        for first in range(0, steps, self._chunk_steps):
            if cancel and cancel():
                raise CancelledError
            yield self.chunk(first, min(self._chunk_steps, steps - first))

    def chunk(self, first: int, count: int) -> Chunk:
        """Run some steps, from the state that the tables hold."""
        plan, clock = self.plan, self.plan.clock.window(first, count)
        values = self._known_ahead(clock)
        for check in plan.early_checks:
            series = np.atleast_1d(values[check])
            if not (fits := check.allowed.holds(series)).all():
                raise _out_of_range(check, series[fits.argmin()], clock, int(fits.argmin()))
        inputs = np.empty((len(plan.registers.inputs), count))
        for row, node in enumerate(plan.registers.inputs):
            inputs[row] = values[node]

        outputs = np.empty((len(plan.recorded), count))
        bounds = self.months.bounds
        months = slice(bounds.searchsorted(first, "right") - 1, bounds.searchsorted(first + count))
        ends = bounds[1:][months] - first
        arguments = (plan.tables, inputs, outputs, ends, self.sums[months], self.balance_error)
        done, failed, self.balance_error = kernel_for(*arguments)(*arguments)
        if failed != NONE:
            check = plan.registers.checks[failed]
            raise _out_of_range(check, plan.tables.values[failed], clock, done)

        values.update(zip(plan.recorded, outputs, strict=True))
        return Chunk(first, clock, months, np.maximum(bounds[months] - first, 0), values)

    def _known_ahead(self, clock: Clock) -> dict[Any, Any]:
        shelves, values = self._shelves.items(), dict[Any, Any]()
        for node, shelf in shelves:
            if (kept := shelf.chunks.get(clock)) is not None:
                values[node] = kept
        roots = [*self.plan.needed, *self._shelves]
        _work_out(in_order(roots, values.__contains__), values, clock, set(roots))
        for node, shelf in shelves:
            shelf.chunks[clock] = values[node]
        return values


def _work_out(
    order: list[Expression], values: dict[Any, Any], clock: Clock, keep: Container[Any]
) -> None:
    for node in order:
        if isinstance(node, Given) and node not in values:
            values[node] = node.sample(clock)
    evaluate(order, values, keep)


def _out_of_range(check: Checked, value: float, clock: Clock, step: int) -> DesignError:
    message = f"at {clock.label(step)} its value {check.allowed.complaint(value, check.unit)}"
    return DesignError([Problem(message, check.owner, check.parameter)])
