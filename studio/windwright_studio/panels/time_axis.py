"""An axis of site time, in the seconds of ``seconds_at``."""

from collections.abc import Sequence
from datetime import datetime, timedelta

import pyqtgraph as pg

from windwright.records.clock import DAY

EPOCH = datetime(1970, 1, 1)


def time_axis() -> pg.DateAxisItem:
    """Site time is counted as if it were UTC, so the computer's zone plays no part."""
    axis = pg.DateAxisItem(utcOffset=0)
    axis.tickStrings = _tick_names
    return axis


def _tick_names(values: Sequence[float], scale: float, spacing: float) -> list[str]:
    return [_tick_name(value, spacing) for value in values]


def _tick_name(seconds: float, spacing: float) -> str:
    try:
        moment = EPOCH + timedelta(seconds=seconds)
    except OverflowError:
        return ""
    if spacing > 300 * DAY:
        return str(moment.year)
    if spacing > 27 * DAY:
        return f"{moment:%b}"
    if seconds % DAY == 0:
        return f"{moment.day} {moment:%b}"
    return f"{moment:%H:%M}" if spacing >= 60 else f"{moment:%H:%M:%S}"
