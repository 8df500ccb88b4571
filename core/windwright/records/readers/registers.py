"""Meters that give a running total, turned into the rate in each step."""

import re

import numpy as np

from windwright.physics.arrays import Floats
from windwright.records.readers.context import counted
from windwright.records.readers.headers import words_of
from windwright.records.readers.quality import report, runs
from windwright.records.readers.reading import Column
from windwright.records.readers.source import Source

_REGISTER = re.compile(r"\b(cumul\w*|register|\w*stand|index|counter|meter reading|1 8 0)\b")


def is_register(source: Source, column: Column, values: Floats) -> bool:
    context = source.context
    readings = context.options.readings or _evident_readings(source, column, values)
    context.detected["readings"] = readings
    return readings == "cumulative"


def _evident_readings(source: Source, column: Column, values: Floats) -> str:
    known = values[~np.isnan(values)]
    changes = np.diff(known)
    rises, falls = int((changes > 0).sum()), int((changes < 0).sum())
    if not rises or falls > rises / 10:
        return "interval"
    named = _REGISTER.search(words_of(source.table.heading(column.index)))
    far_from_zero = rises > 1 and known[0] > 100 * changes.max()
    if not (named or far_from_zero or rises > 24):
        return "interval"
    if not (named or column.unit or source.context.options.unit):
        raise source.context.question(
            f"'{column.name}' hardly ever falls. Is it a meter's running total?",
            "readings",
            ("cumulative", "interval"),
        )
    source.context.assume(f"'{column.name}' keeps rising, and was read as a meter's running total.")
    return "cumulative"


def register_rates(source: Source, column: Column, totals: Floats) -> Floats:
    """The rate in each slot. What the meter counted across a gap is spread evenly over it."""
    timeline = source.timeline
    known = ~np.isnan(totals)
    # Meters report a zero when they fail to answer, and then carry on from where they were.
    known[1:-1] &= ~(
        (totals[1:-1] == 0) & (np.fmax.accumulate(totals)[:-2] > 0) & (totals[2:] >= totals[:-2])
    )
    times, firsts = np.unique(timeline.times[known], return_index=True)
    if len(times) < 2:
        raise source.context.error(
            f"a running total needs two readings, and '{column.name}' lacks them."
        )
    amounts = np.diff(totals[known][firsts])
    edges = timeline.origin + np.arange(len(timeline) + 1) * timeline.step
    counted_up = np.concatenate(([0], np.cumsum(np.maximum(amounts, 0))))
    rates = np.diff(np.interp(edges, times, counted_up)) * (3600 / timeline.step)
    middles = edges[:-1] + timeline.step / 2
    interval = np.clip(np.searchsorted(times, middles) - 1, 0, len(amounts) - 1)
    rates[(amounts < 0)[interval]] = np.nan
    if resets := int((amounts < 0).sum()):
        source.context.assume(
            f"'{column.name}' was reset {counted(resets, 'time')}, leaving a gap."
        )
    outside = (middles < times[0]) | (middles > times[-1])
    bridged = (np.diff(times) > 1.5 * timeline.step * timeline.spans.max())[interval] & ~outside
    remedy = "what the meter counted meanwhile was spread evenly"
    report(source, "gap", "value", runs(bridged), f"'{column.name}' is missing", remedy)
    rates[outside] = np.nan
    return np.asarray(
        rates if timeline.dated else rates[: np.flatnonzero(~outside).max(initial=0) + 1]
    )
