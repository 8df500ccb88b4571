"""Fill the gaps of a column: short ones unasked, long ones as the user chooses."""

import numpy as np

from windwright.physics.arrays import Floats, Integers
from windwright.records.readers.cells import Flags
from windwright.records.readers.dates import DAY
from windwright.records.readers.quality import duration, report, runs, when
from windwright.records.readers.source import Source

SHORT_GAP = 3 * 3600
"""Seconds. A single step is short however long it is."""
_REMEDIES = {
    "typical": "filled from the same times of the nearest days",
    "interpolate": "filled along a straight line",
    "zero": "filled with zeros",
}


def usable_part(source: Source, name: str, grid: Floats) -> slice:
    """The slots that the record keeps, judged by its main column."""
    known = np.flatnonzero(~np.isnan(grid))
    if not len(known):
        raise source.context.error(f"column '{name}' has no usable values. Choose another column.")
    # A file with no dates is tied to 1 January, so it cannot lose its beginning.
    low, high = (int(known[0]), int(known[-1]) + 1) if source.timeline.dated else (0, len(grid))
    if source.context.options.gaps == "longest":
        starts, lengths = runs(~_long_gaps(source, np.isnan(grid), 0)[low:high])
        low += int(starts[lengths.argmax()])
        high = low + int(lengths.max())
    if high - low < len(grid):
        source.context.assume(
            f"Only {when(source, low)} to {when(source, high)} was kept, where '{name}' has values."
        )
    return slice(low, high)


def fill(
    source: Source, key: str, name: str, grid: Floats, part: slice, essential: bool = True
) -> Floats:
    """The ``part`` of a column, with no gaps. Long ones in an essential column need a choice."""
    values = grid[part].copy()
    missing = np.isnan(values)
    if not missing.any():
        return values
    if missing.all():
        raise source.context.error(f"column '{name}' has no values in the time that is kept.")
    long = _long_gaps(source, missing, part.start)
    leap = _leap_days(source, missing, part.start)
    method = source.context.options.gaps if essential else "typical"
    if long.any() and method not in _REMEDIES:
        starts, lengths = runs(long)
        raise source.context.question(
            f"'{name}' has no values for {duration(lengths.max() * source.timeline.step)} from "
            f"{when(source, part.start + int(starts[lengths.argmax()]))}, and its long gaps add "
            f"up to {duration(lengths.sum() * source.timeline.step)}. How should they be treated?",
            "gaps",
            (*_REMEDIES, *(["longest"] if method is None else [])),
        )
    short = missing & ~long & ~leap
    circular = key == "wind_direction"
    values[short] = _straight(values, short, circular)
    copied = leap | (long & (method == "typical"))
    values[copied] = _from_nearest_days(values, copied, source.timeline.step, key == "value")
    if method == "zero":
        values[long] = 0
    rest = np.isnan(values)
    values[rest] = _straight(values, rest, circular)
    remedies = ("interpolate", "typical", method or "")
    for flags, remedy in zip((short, leap, long), remedies, strict=True):
        starts, lengths = runs(flags)
        stretches = starts + part.start, lengths
        report(source, "gap", key, stretches, f"'{name}' is missing", _REMEDIES.get(remedy, ""))
    return values


def _flags(count: int, starts: Integers, lengths: Integers) -> Flags:
    edges = np.zeros(count + 1, np.int8)
    edges[starts], edges[starts + lengths] = 1, -1
    return np.asarray(np.cumsum(edges[:-1]) > 0)


def _long_gaps(source: Source, missing: Flags, first: int) -> Flags:
    starts, lengths = runs(missing)
    long = lengths > max(1, SHORT_GAP // source.timeline.step)
    return _flags(len(missing), starts[long], lengths[long]) & ~_leap_days(source, missing, first)


def _leap_days(source: Source, missing: Flags, first: int) -> Flags:
    """Gaps that are just 29 February, which many sources drop to keep every year one length."""
    starts, lengths = runs(missing)
    days = lengths * source.timeline.step == DAY
    starts, lengths = starts[days], lengths[days]
    middles = (source.timeline.moment(first + int(at)) for at in starts + lengths // 2)
    leap = np.array([(moment.month, moment.day) == (2, 29) for moment in middles], bool)
    return _flags(len(missing), starts[leap], lengths[leap])


def _straight(values: Floats, wanted: Flags, circular: bool) -> Floats:
    known = np.flatnonzero(~np.isnan(values))
    if circular:
        turned = np.unwrap(values[known], period=360)
        return np.asarray(np.interp(np.flatnonzero(wanted), known, turned) % 360)
    return np.asarray(np.interp(np.flatnonzero(wanted), known, values[known]))


def _from_nearest_days(values: Floats, wanted: Flags, step: int, weekly: bool) -> Floats:
    """Copy real stretches, since a mean would flatten the peaks and lulls that matter.

    A gap takes the stretch just before it, or else just after it, moved by whole days; for a load
    by whole weeks where the record is long enough, so that weekends stay weekends.
    """
    day = max(1, DAY // step)
    period = 7 * day if weekly and len(values) >= 21 * day else day
    filled = values.copy()
    for start, length in zip(*runs(wanted), strict=True):
        gap = np.arange(start, start + length)
        reach = -(-length // period) * period
        shifts = (-reach, reach, -2 * reach, 2 * reach)
        donors = [gap + shift for shift in shifts]
        donors += [
            start - period + (gap - start) % period,
            gap[-1] + 1 + (gap - gap[-1] - 1) % period,
        ]
        for donor in donors:
            usable = (donor >= 0) & (donor < len(values)) & np.isnan(filled[gap])
            filled[gap[usable]] = filled[donor[usable]]
    return filled[wanted]
