"""Prices by season, day of the week and time of day."""

import math
from collections.abc import Iterator
from datetime import UTC, datetime, timedelta
from typing import Any

import numpy as np

from windwright.design.schema import ANY, Number, Numbers, OptionalNumber, Range, Scope, Text
from windwright.errors import BadValueError
from windwright.physics.arrays import Floats, Integers
from windwright.records.clock import DAY, HOUR, Clock, seconds_at
from windwright.records.profile import whole_days
from windwright.records.recent import Recent, fingerprint
from windwright.records.series import SERIES_UNIT, Form, Request
from windwright.records.trace import Trace

SEASON = "Second season"
BANDS = ("shoulder", "peak")
"""In the order in which they are laid over the off-peak price."""
PRICES = tuple(season + band for season in ("", "season_") for band in ("off_peak", *BANDS))

_traces: Recent[Trace] = Recent(lambda trace: trace.values.nbytes)


class Hours(Numbers):
    """Spans of the day, each as a start and an end. One may pass midnight."""

    def __init__(self, help: str, **more: Any) -> None:
        super().__init__(help, "h", Range(0, 24), **more)

    def parse(self, raw: Any, scope: Scope) -> Floats:
        hours = super().parse(raw, scope)
        if len(hours) % 2:
            raise BadValueError("needs a start and an end for each span, such as [7, 10, 17, 21]")
        if (hours[::2] == hours[1::2]).any():
            raise BadValueError("has a span that ends as it starts; a whole day is [0, 24]")
        return hours


class Ordinals(Numbers):
    """Some of the days of the week, or months of the year, counted from 1."""

    def __init__(self, help: str, last: int, **more: Any) -> None:
        super().__init__(help, "", Range(1, last), **more)

    def parse(self, raw: Any, scope: Scope) -> Floats:
        values = super().parse(raw, scope)
        if (values % 1).any():
            raise BadValueError("must be whole numbers")
        return values


def _price(help: str, **more: Any) -> OptionalNumber:
    return OptionalNumber(help, SERIES_UNIT, ANY, **more)


_IN_SEASON = {"group": SEASON, "unset": "as in the other months"}


class Tariff(Form):
    """A time-of-use price, in up to three bands and two seasons."""

    label = "Time-of-use tariff"
    keys = ("off_peak", "peak", "shoulder", "season_months")
    starter = {"off_peak": 0.12, "peak": 0.3, "peak_hours": [16, 21], "days": [1, 2, 3, 4, 5]}
    suits = ("$/kWh", "$/kW", "$/m³")

    off_peak = Number(
        "The price at all other times", SERIES_UNIT, ANY, default=0.0, label="Off-peak"
    )
    peak = _price("The price in peak hours", unset="no peak")
    peak_hours = Hours("Start and end of each span, such as 7, 10, 17, 21", unset="none")
    shoulder = _price("The price in shoulder hours that are not peak", unset="no shoulder")
    shoulder_hours = Hours("Start and end of each span", unset="none")
    days = Ordinals("Days with peak and shoulder hours: 1 is Monday", 7, unset="every day")
    season_months = Ordinals("Its months: 1 is January", 12, group=SEASON, unset="one season")
    season_off_peak = _price("Its off-peak price", label="Season off-peak", **_IN_SEASON)
    season_peak = _price("Its peak price", **_IN_SEASON)
    season_peak_hours = Hours("Its peak hours", **_IN_SEASON)
    season_shoulder = _price("Its shoulder price", **_IN_SEASON)
    season_shoulder_hours = Hours("Its shoulder hours", **_IN_SEASON)
    time_zone = Text(
        "Such as Europe/Berlin, if the hours follow summer time. Empty for standard time",
        default="",
        group="More",
    )

    def conflicts(self) -> Iterator[tuple[str, str]]:
        if self.season_months is None:
            for name in vars(self):
                if name.startswith("season_"):
                    yield name, "belongs to the second season, so set season_months too"
        for band in BANDS:
            hours = f"{band}_hours"
            for name, other in ((band, hours), (hours, band)):
                for written in (name, f"season_{name}"):
                    if written in vars(self) and self._setting(other, True) is None:
                        yield written, f"needs {other} too"

    def trace(self, request: Request) -> Trace:
        return _traces.get((fingerprint(self), request.clock), lambda: self._trace(request.clock))

    def _setting(self, name: str, in_season: bool) -> Any:
        own = getattr(self, f"season_{name}") if in_season else None
        return getattr(self, name) if own is None else own

    def _spans(self, band: str, in_season: bool) -> list[tuple[int, int]]:
        """In seconds of the day, to the nearest minute."""
        hours = self._setting(f"{band}_hours", in_season)
        if hours is None or self._setting(band, in_season) is None:
            return []
        return [
            (round(start * 60) * 60, round(end * 60) * 60) for start, end in hours.reshape(-1, 2)
        ]

    def _trace(self, run: Clock) -> Trace:
        spans = [span for b in BANDS for season in (False, True) for span in self._spans(b, season)]
        clock = whole_days(run, math.gcd(HOUR, *(edge for span in spans for edge in span)))
        times = clock.seconds() + (_summer_shift(self.time_zone, clock) if self.time_zone else 0)
        prices = self._prices(times, False)
        if self.season_months is not None:
            months = times.astype("datetime64[s]").astype("datetime64[M]").astype(np.int64) % 12 + 1
            prices = np.where(
                np.isin(months, self.season_months), self._prices(times, True), prices
            )
        return Trace(prices, clock.step, clock.start)

    def _prices(self, times: Integers, in_season: bool) -> Floats:
        days, seconds = np.divmod(times, DAY)
        counts = True if self.days is None else np.isin((days + 3) % 7 + 1, self.days)
        prices = np.full(len(times), self._setting("off_peak", in_season))
        for band in BANDS:
            for start, end in self._spans(band, in_season):
                after, before = seconds >= start, seconds < end
                within = after & before if start <= end else after | before
                prices[within & counts] = self._setting(band, in_season)
        return prices


def _summer_shift(name: str, clock: Clock) -> Integers:
    """The seconds by which a zone's clocks are ahead of its standard time, in each step."""
    from windwright.records.readers.options import parse_zone

    zone, per_day = parse_zone(name), DAY // clock.step
    year = clock.start.year
    standard = min(zone.utcoffset(datetime(year, month, 1)) or timedelta() for month in (1, 7))

    def shift(step: int) -> int:
        moment = clock.time(step)
        local = (moment - standard).replace(tzinfo=UTC).astimezone(zone).replace(tzinfo=None)
        return seconds_at(local) - seconds_at(moment)

    midnights = np.array([shift(step) for step in range(0, clock.count + 1, per_day)])
    shifts = np.repeat(midnights[:-1], per_day)
    for first in (np.flatnonzero(np.diff(midnights)) * per_day).tolist():
        shifts[first : first + per_day] = [shift(first + step) for step in range(per_day)]
    return shifts
