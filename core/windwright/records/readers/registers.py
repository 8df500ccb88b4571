"""Meters that give a running total, turned into the rate in each step."""

import re

import numpy as np

from windwright.physics.arrays import Floats, Integers
from windwright.records.readers.context import counted
from windwright.records.readers.dates import DAY
from windwright.records.readers.headers import REGISTER, words_of
from windwright.records.readers.quality import report, runs
from windwright.records.readers.reading import Column
from windwright.records.readers.source import Source

_USE = re.compile(r"\b(usage|use|used|consum\w*|consomm\w*|\w*verbrauch|verbruik|billed)\b")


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
    words = words_of(source.table.heading(column.index))
    if not REGISTER.search(words):
        # A long run of rises is a meter's. A few may be bills, and a daily ramp may be either.
        far_from_zero = rises > 1 and not falls and known[0] > 100 * changes.max()
        is_sure = rises > 24 and falls <= rises / 40
        if source.timeline.hours().max() >= 7 * 24:
            is_sure = False
            is_possible = not falls and _may_be_readings(known, bool(_USE.search(words)))
        else:
            is_sure |= far_from_zero
            is_possible = rises > 24
        if not is_sure and not is_possible:
            return "interval"
        if not is_sure or not (column.unit or source.context.options.unit):
            raise source.context.question(
                f"'{column.name}' hardly ever falls. Is it a meter's running total?",
                "readings",
                ("cumulative", "interval"),
            )
    source.context.assume(f"'{column.name}' keeps rising, and was read as a meter's running total.")
    return "cumulative"


def _may_be_readings(rising: Floats, named_as_use: bool) -> bool:
    """Whether amounts for weeks or months that never fall are unlike a load that grows."""
    if len(rising) < (6 if named_as_use else 3):
        return False
    is_odd = rising[0] > 10 * np.diff(rising).max() or rising[-1] > (len(rising) - 1) * rising[0]
    return bool(is_odd or len(rising) > (24 if named_as_use else 5))


def _amounts(
    source: Source, column: Column, times: Integers, totals: Floats
) -> tuple[Integers, Floats]:
    """The times of the readings, and what was counted between them: below zero across a reset."""
    amounts = np.diff(totals)
    resets = np.flatnonzero(amounts < 0)
    clocks = times[resets + 1] % DAY
    if len(resets) < 2 or np.ptp(clocks) or source.timeline.step >= DAY:
        return times, amounts
    source.context.assume(f"'{column.name}' starts again from zero at the same time of day.")
    # A reading of zero was taken just after the reset, and the amount before that is lost.
    amounts[resets] = np.where(totals[resets + 1] > 0, totals[resets + 1], -1)
    if times[0] % DAY == clocks[0] and 0 < totals[0] <= 2 * amounts.max():
        return np.append(times[0] - source.timeline.step, times), np.append(totals[0], amounts)
    return times, amounts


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
    times, amounts = _amounts(source, column, times, totals[known][firsts])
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
