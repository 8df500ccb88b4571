"""The loop over the steps of one chunk."""

from typing import Any

import numpy as np

from windwright.engine.kernel.dispatch import dispatch
from windwright.engine.kernel.interpreter import execute
from windwright.engine.kernel.jit import inlined
from windwright.engine.kernel.tables import NONE, Tables

TINY = 1e-100
"""Sums of less than this are not judged, as they have lost their digits to underflow."""


@inlined
def _balance_error(tables: Tables, worst: float) -> float:
    net = gross = 0.0
    for index in range(len(tables.terms)):
        term = tables.terms[index]
        amount = tables.values[term.slot] * term.factor
        net += amount
        gross += abs(amount)
        if term.closes:
            if not abs(net) <= worst * gross + TINY:
                worst = abs(net) / gross
            net = gross = 0.0
    return worst


def run_steps(
    tables: Tables, inputs: Any, outputs: Any, month_ends: Any, sums: Any, worst: float
) -> tuple[int, int, float]:
    """Run as many steps as ``inputs`` has columns, and add each to its month's row of ``sums``.

    Gives the steps done, the slot of a check that failed or NONE, and the worst balance error.
    """
    values, opening, closing, month = tables.values, tables.opening, tables.closing, 0
    start = np.uint32(0)  # Of the type of the other callers', so that it is compiled once.
    for step in range(inputs.shape[1]):
        for row in range(len(tables.inputs)):
            values[tables.inputs[row]] = inputs[row, step]
        failed = execute(values, opening, start, np.uint32(len(opening))) if len(opening) else NONE
        if failed == NONE:
            dispatch(tables)
            failed = (
                execute(values, closing, start, np.uint32(len(closing))) if len(closing) else NONE
            )
        if failed != NONE:
            return step, failed, worst
        worst = _balance_error(tables, worst)

        if step == month_ends[month]:
            month += 1
        for slot in range(tables.summed_count):
            sums[month, slot] += values[slot]
        for row in range(len(tables.outputs)):
            outputs[row, step] = values[tables.outputs[row]]
        for index in range(len(tables.memories)):
            memory = tables.memories[index]
            values[memory.target] = values[memory.source]
    return inputs.shape[1], NONE, worst
