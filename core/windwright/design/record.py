"""Measured data, as a design holds it once it has been read."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from datetime import datetime, timedelta

import numpy as np

from windwright.physics.arrays import Floats

COMMON_YEAR = 2025
"""Typical years, and files with no times, are laid on this year. It has no 29 February."""

WEATHER_UNITS = {
    "wind_speed": "m/s",
    "wind_direction": "°",
    "temperature": "°C",
    "pressure": "Pa",
    "ghi": "W/m²",
    "dni": "W/m²",
    "dhi": "W/m²",
}

Fact = float | str | bool


@dataclass(frozen=True, eq=False)
class Record:
    """Columns of equal length at a fixed step, finite and with no gaps.

    A value covers the interval that starts at its time, in the site's standard time. A weather
    record has any of the columns of ``WEATHER_UNITS``, and wind at further heights as
    ``wind_speed_80m`` and so on. Any other record has the one column ``value``.
    """

    step: int
    """Seconds."""
    start: datetime | None
    """None for a typical year or a file with no times: it starts on 1 January of any year."""
    columns: Mapping[str, Floats]
    units: Mapping[str, str]
    facts: Mapping[str, Fact] = field(default_factory=dict)
    """Any of origin, place, latitude, longitude, elevation, utc_offset and wind_height."""
    notes: tuple[str, ...] = ()
    """Every assumption and repair that was made in reading it."""

    def in_zone(self, utc_offset: float | None) -> "Record":
        """A record that was left in UTC, moved to a site's standard time. Any other, as it is."""
        if not (self.start and utc_offset and self.facts.get("utc_offset") == 0):
            return self
        start = self.start + timedelta(minutes=round(utc_offset * 60))
        return replace(self, start=start, facts={**self.facts, "utc_offset": utc_offset})

    def __len__(self) -> int:
        return len(next(iter(self.columns.values())))

    def __eq__(self, other: object) -> bool:
        if self is other:
            return True
        return (
            isinstance(other, Record)
            and (self.step, self.start, self.notes) == (other.step, other.start, other.notes)
            and (self.units, self.facts) == (other.units, other.facts)
            and self.columns.keys() == other.columns.keys()
            and all(np.array_equal(values, other.columns[n]) for n, values in self.columns.items())
        )

    def __hash__(self) -> int:
        return hash((self.step, self.start, len(self)))
