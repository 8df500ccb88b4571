"""Find and report what cannot be trusted: impossible values, stuck sensors and gaps."""

from typing import Literal

import numpy as np

from windwright.physics.arrays import Floats, Integers
from windwright.records.readers.cells import Flags
from windwright.records.readers.context import counted, quoted
from windwright.records.readers.numbers import all_nines, blanked
from windwright.records.readers.reading import Column, Finding
from windwright.records.readers.source import Source

_LISTED = 20
"""Findings of one kind in one column. The rest are only counted."""
_SUN_SLACK = 1.5
"""Hours. Hills, afternoon clouds and the seasons move the sun's peak by less."""
_STUCK_STEPS = 12
# Hours for which a sound sensor may give one value: any but zero, and zero.
_STUCK_HOURS = {
    "wind_speed": (3, 24), "wind_direction": (24, 48), "temperature": (48, 48),
    "pressure": (720, 720), "ghi": (6, 24 * 90), "load": (48, 24),
}  # fmt: skip


def runs(flags: Flags) -> tuple[Integers, Integers]:
    """Where each run of true values starts, and its length."""
    edges = np.flatnonzero(np.diff(flags, prepend=False, append=False))
    return edges[::2], edges[1::2] - edges[::2]


def duration(seconds: float) -> str:
    sizes = ((2 * 86400, 86400, "days"), (3600, 3600, "h"), (60, 60, "min"), (0, 1, "s"))
    return next(
        f"{round(seconds / size, 1):g} {unit}" for least, size, unit in sizes if seconds >= least
    )


def when(source: Source, slot: int) -> str:
    moment = source.timeline.moment(slot)
    return f"{moment:%Y-%m-%d %H:%M}" if source.timeline.dated else f"{moment:%d %b %H:%M}"


def report(
    source: Source,
    kind: Literal["gap", "stuck", "impossible"],
    key: str,
    stretches: tuple[Integers, Integers],
    what: str,
    remedy: str,
) -> None:
    """List the longest stretches of column ``key``, and count all of them in one sentence."""
    starts, lengths = stretches
    if not len(starts):
        return
    timeline = source.timeline
    for at in np.sort(np.argsort(-lengths, kind="stable")[:_LISTED]):
        start, steps = int(starts[at]), int(lengths[at])
        text = f"{what} for {duration(steps * timeline.step)} from {when(source, start)}; {remedy}."
        span = timeline.moment(start), timeline.moment(start + steps)
        source.context.findings.append(Finding(kind, key, *span, steps, text))
    total = duration(int(lengths.sum()) * timeline.step)
    often = f" in {len(starts):,} stretches, the first" if len(starts) > 1 else ""
    source.context.warnings.append(
        f"{what} for {total}{often} from {when(source, int(starts[0]))}; {remedy}."
    )


def without_impossible(
    source: Source, key: str, column: Column, raw: Floats, values: Floats, wrong: Flags
) -> Floats:
    """NaN for the values that are ``wrong``, which are reported unless they are codes."""
    codes = wrong & all_nines(raw)
    values = np.where(np.isnan(blanked(raw, codes, column.name, source.context)), np.nan, values)
    wrong = wrong & ~codes
    if not wrong.any():
        return values
    timeline = source.timeline
    row = int(timeline.rows[wrong.argmax()])
    cell = quoted(source.table.cells(column.index)[row])
    slots = np.zeros(len(timeline), bool)
    slots[timeline.slots[wrong]] = True
    remedy = (
        f"{counted(int(wrong.sum()), 'value')} such as {cell} in row "
        f"{source.table.row_number(row)} counted as missing"
    )
    report(source, "impossible", key, runs(slots), f"'{column.name}' is impossible", remedy)
    return np.where(wrong, np.nan, values)


def report_stuck(source: Source, key: str, quantity: str, name: str, grid: Floats) -> None:
    if quantity not in _STUCK_HOURS or source.timeline.step >= 86400:
        return
    starts, repeats = runs(np.diff(grid) == 0)
    lengths = repeats + 1
    other, zero = _STUCK_HOURS[quantity]
    least = np.where(grid[starts] == 0, zero, other) * 3600 / source.timeline.step
    stuck = lengths >= np.maximum(least, _STUCK_STEPS)
    remedy = "the sensor may be stuck, but the values were kept"
    report(
        source, "stuck", key, (starts[stuck], lengths[stuck]), f"'{name}' does not change", remedy
    )


def report_wrong_clock(source: Source, ghi: Floats, first: int) -> None:
    """The sun shows a wrong time zone or longitude, which would spoil a PV array's yield."""
    timeline, longitude = source.timeline, source.facts.get("longitude")
    too_few = timeline.step > 3600 or len(ghi) * timeline.step < 7 * 86400
    if too_few or longitude is None or timeline.utc_offset is None or ghi.mean() < 10:
        return
    hours = (timeline.origin + (first + 0.5 + np.arange(len(ghi))) * timeline.step) / 3600
    noon = 12 + timeline.utc_offset - float(longitude) / 15
    late = float(np.angle(ghi @ np.exp(1j * np.pi * (hours - noon) / 12))) * 12 / np.pi
    if abs(late) > _SUN_SLACK:
        source.context.warnings.append(
            f"The sun is strongest {abs(late):.1f} h {'after' if late > 0 else 'before'} noon at "
            f"longitude {float(longitude):g}. Check the longitude, or set time_zone."
        )


def refuse_conflicts(source: Source, column: Column, values: Floats) -> None:
    """A few repeated times are a logger's hiccup. Many, with other values, are another series."""
    with np.errstate(invalid="ignore"):
        clashes = (np.diff(source.timeline.times) == 0) & (np.abs(np.diff(values)) > 0)
    if clashes.sum() > max(3, len(values) / 10):
        at = int(clashes.argmax())
        first, second = (source.table.row_number(row) for row in source.timeline.rows[at : at + 2])
        raise source.context.error(
            f"this row has the time of row {first} but another value of '{column.name}', and "
            f"so do {clashes.sum() - 1:,} more. Keep one series in the file, or set time_column.",
            second,
        )
