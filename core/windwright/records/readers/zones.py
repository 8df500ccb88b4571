"""From the clock that a file keeps to the site's standard time."""

from collections.abc import Mapping
from datetime import UTC, datetime, timedelta, tzinfo
from zoneinfo import ZoneInfo

import numpy as np

from windwright.design.record import Fact
from windwright.physics.arrays import Floats, Integers
from windwright.records.readers.context import Context
from windwright.records.readers.dates import DAY
from windwright.records.readers.options import parse_zone

HOUR = 3600
_RULES = {
    "Europe/Berlin": "central Europe",
    "Europe/London": "Britain, Ireland and Portugal",
    "Europe/Helsinki": "eastern Europe",
    "America/New_York": "North America",
    "Australia/Sydney": "south-eastern Australia",
    "Pacific/Auckland": "New Zealand",
}
_EPOCH = datetime(1970, 1, 1, tzinfo=UTC)


def to_standard_time(
    times: Integers, offsets: Floats | None, facts: Mapping[str, Fact], context: Context
) -> tuple[Integers, float | None]:
    """The times in the site's standard time, and its hours from UTC if they are known."""
    name = context.options.time_zone or facts.get("time_zone")
    zone = parse_zone(str(name)) if name else None
    if offsets is not None:
        known = offsets[~np.isnan(offsets)]
        if len(known) < len(offsets):
            raise context.error("only some of its times have an offset from UTC. Give all or none.")
        universal = times - known.astype(np.int64)
        own = _standard_offset(zone, times) if zone else float(known.min()) / HOUR
    elif zone:
        universal, own = _to_universal(times, zone), _standard_offset(zone, times)
        context.detected["time_zone"] = str(name)
    else:
        stated = context.options.utc_offset
        site = _stated_site(facts, times) if stated is None else stated
        return _without_summer_time(times, context), site
    site = _site_offset(own, isinstance(zone, ZoneInfo), facts, times, context)
    standard = universal + round(site * HOUR)
    if (standard != times).any():
        source = name if offsets is None else "their own offset" if offsets.any() else "UTC"
        context.assume(f"Times were moved from {source} to standard time, UTC{site:+g}.")
    return standard, site


def _stated_site(facts: Mapping[str, Fact], times: Integers) -> float | None:
    if "site_zone" in facts:
        return _standard_offset(parse_zone(str(facts["site_zone"])), times)
    return float(facts["utc_offset"]) if "utc_offset" in facts else None


def _site_offset(
    own: float, is_local: bool, facts: Mapping[str, Fact], times: Integers, context: Context
) -> float:
    for stated in (context.options.utc_offset, _stated_site(facts, times)):
        if stated is not None:
            return stated
    if own or is_local:
        return own
    if "longitude" in facts:
        guess = float(round(float(facts["longitude"]) / 15))
        context.assume(
            f"The site's standard time was taken as UTC{guess:+g}, from its longitude; "
            "set utc_offset if it is not."
        )
        return guess
    context.assume("Times are in UTC and were left so; set utc_offset to the site's standard time.")
    return 0.0


def _offset_at(zone: tzinfo, universal: int) -> int:
    offset = (_EPOCH + timedelta(seconds=universal)).astimezone(zone).utcoffset()
    return round(offset.total_seconds()) if offset else 0


def _standard_offset(zone: tzinfo, times: Integers) -> float:
    last = int(times.max())
    return min(_offset_at(zone, last - month * 30 * DAY) for month in range(12)) / HOUR


def _changes(zone: tzinfo, times: Integers) -> list[tuple[int, int, int]]:
    """Each moment at which the clocks change, with the offsets before and after."""
    changes = []
    stride = 14 * DAY
    for low in range(int(times.min()) - DAY, int(times.max()) + DAY, stride):
        high = low + stride
        before, after = _offset_at(zone, low), _offset_at(zone, high)
        if before != after:
            while high - low > 1:
                middle = (low + high) // 2
                low, high = (middle, high) if _offset_at(zone, middle) == before else (low, middle)
            changes.append((high, before, after))
    return changes


def _to_universal(times: Integers, zone: tzinfo) -> Integers:
    changes = _changes(zone, times)
    offsets = np.array([_offset_at(zone, int(times.min()) - DAY), *(c[2] for c in changes)])
    borders = np.array([moment + max(pair) for moment, *pair in changes], np.int64)
    universal: Integers = times - offsets[np.searchsorted(borders, times, side="right")]
    for moment, before, after in changes:
        if after < before:
            # Of a time that comes twice, the first is summer time. The hour's closing stamp is
            # included because meters that stamp the end of an interval repeat that one instead.
            rows = np.flatnonzero((times >= moment + after) & (times <= moment + before))
            _, firsts, counts = np.unique(times[rows], return_index=True, return_counts=True)
            twice = rows[np.isin(times[rows], times[rows[firsts[counts > 1]]])]
            universal[twice] = times[twice] - after
            earlier = rows[firsts[counts > 1]]
            universal[earlier] = times[earlier] - before
    return universal


def _without_summer_time(times: Integers, context: Context) -> Integers:
    """Undo summer time if an hour is skipped or repeated just when a region's clocks change."""
    ordered = np.sort(times)
    steps = np.diff(ordered)
    if len(steps) < 2 or steps.min() == steps.max() or np.median(steps) > HOUR:
        return times
    step = int(np.median(steps))
    signs = {name: _signs_of(ZoneInfo(name), ordered, step) for name in _RULES}
    best = max(signs, key=signs.__getitem__)
    if signs[best] <= 0:
        return times
    context.assume(
        f"The clock follows summer time as in {_RULES[best]}, and was moved to standard time."
    )
    zone = ZoneInfo(best)
    return _to_universal(times, zone) + round(_standard_offset(zone, times) * HOUR)


def _signs_of(zone: tzinfo, ordered: Integers, step: int) -> int:
    """The clock changes that the times show, less those that they run straight through."""
    signs = 0
    for moment, before, after in _changes(zone, ordered):
        low, high = moment + min(before, after), moment + max(before, after)
        near = ordered[slice(*np.searchsorted(ordered, [low - step, high + step + 1]))]
        inside = near[(near >= low) & (near <= high)]
        if not len(near) or near[0] >= low or near[-1] < high:
            continue
        if after > before:
            signs += 1 if len(inside) == 1 and inside[0] in (low, high) else -2
        else:
            repeats = len(inside) - len(np.unique(inside))
            everywhere = len(near) - len(np.unique(near)) > repeats
            signs += int(repeats > 0 and not everywhere)
    return signs
