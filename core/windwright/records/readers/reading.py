"""What a reader hands back: the data, and all that a person needs in order to check it."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import datetime
from typing import Literal

from windwright.design.record import Record
from windwright.physics.arrays import Floats
from windwright.records.readers.options import ReadOptions

Kind = Literal["weather", "load", "curve"]
Summary = Mapping[str, float | str | None]


@dataclass(frozen=True)
class Column:
    """A column of the file, as its heading describes it."""

    index: int
    """From 0."""
    name: str
    """Unique within the file, and accepted by the column options."""
    quantity: str | None = None
    """A key of ``WEATHER_UNITS``, or load, export or generation."""
    unit: str | None = None
    height: float | None = None
    rank: int = 0
    """Among columns of one quantity, the highest is the likeliest to be the one wanted."""


@dataclass(frozen=True)
class Finding:
    """A stretch of a column that is missing or suspect."""

    kind: Literal["gap", "stuck", "impossible"]
    column: str
    """The record's column."""
    start: datetime
    end: datetime
    steps: int
    message: str

    def __str__(self) -> str:
        return self.message


@dataclass(frozen=True)
class Reading:
    """A time series read from a file."""

    record: Record
    columns: tuple[Column, ...]
    detected: ReadOptions
    """The value that each option had in effect, whether given or found."""
    assumptions: tuple[str, ...]
    quality: tuple[Finding, ...]
    """The longest stretches of each kind. The record's notes count them all."""
    summary: Summary
    """Means and totals over the valid rows, before any gap was filled."""
    sheets: tuple[str, ...] = ()


@dataclass(frozen=True, eq=False)
class CurveReading:
    """A turbine's power curve read from a file."""

    speeds: Floats
    """m/s, rising."""
    powers: Floats
    """kW, never negative."""
    name: str
    diameter: float | None
    """m."""
    names: tuple[str, ...]
    """Every curve in the file, this one included."""
    notes: tuple[str, ...]
    summary: Summary
    detected: ReadOptions
    columns: tuple[str, ...]
    """The names of a table's columns, if it has a row for each speed."""

    @property
    def points(self) -> tuple[tuple[float, float], ...]:
        """Pairs of m/s and kW."""
        return tuple(zip(self.speeds.tolist(), self.powers.tolist(), strict=True))
