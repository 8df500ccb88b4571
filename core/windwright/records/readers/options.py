"""All that a user can decide about how a file is read."""

import math
import re
from collections.abc import Mapping
from dataclasses import dataclass, field, fields
from datetime import timedelta, timezone, tzinfo
from typing import Any, Self
from zoneinfo import ZoneInfo, available_timezones

from windwright.design import units
from windwright.errors import BadValueError, FileError, suggestion

NO_COLUMN = "none"
"""Given in place of a column's name, leaves that quantity out."""


def _option(help: str, *choices: str, unit: str | None = None) -> Any:
    return field(default=None, metadata={"help": help, "choices": choices, "unit": unit})


@dataclass(frozen=True)
class ReadOptions:
    """None leaves a choice to the reader. The names are also design keys and command-line flags.

    Each field's metadata holds its ``help``, its ``choices`` and, for a number, its ``unit``.
    """

    column: str | None = _option("Column of the load, wind speed or power: name or number from 1.")
    unit: str | None = _option("Unit of that column, such as kW, kWh or mph.")
    height: float | None = _option("Height of the wind speed to use, in m.", unit="m")
    name: str | None = _option("Which turbine or meter to take from a file that holds several.")
    sheet: str | None = _option("Sheet of a workbook, or file in a zip archive.")
    time_column: str | None = _option("Column of the dates, or 'none' to ignore the file's times.")
    date_order: str | None = _option(
        "How to read a date such as 01/02/03.", "day-first", "month-first", "year-first"
    )
    stamps: str | None = _option(
        "Which moment of its interval a time marks.", "start", "middle", "end"
    )
    time_zone: str | None = _option("Clock of the file's times: UTC, UTC-5 or Europe/Berlin.")
    utc_offset: float | None = _option("The site's standard time, in hours from UTC.", unit="h")
    step: str | None = _option("Length of one interval, such as '15 min'.")
    readings: str | None = _option(
        "Whether amounts are per interval or a meter's running total.", "interval", "cumulative"
    )
    export: str | None = _option("What to do with energy sent to the grid.", "ignore", "subtract")
    gaps: str | None = _option(
        "How to treat long gaps.", "typical", "interpolate", "zero", "longest"
    )
    missing: float | None = _option("A further number that stands for no value.", unit="")
    direction_column: str | None = _option("Column of the wind direction, or 'none'.")
    temperature_column: str | None = _option("Column of the air temperature, or 'none'.")
    pressure_column: str | None = _option("Column of the air pressure, or 'none'.")
    ghi_column: str | None = _option("Column of the global horizontal radiation, or 'none'.")
    dni_column: str | None = _option("Column of the direct normal radiation, or 'none'.")
    dhi_column: str | None = _option("Column of the diffuse horizontal radiation, or 'none'.")
    speed_unit: str | None = _option("Unit of the wind speeds of a power curve.")
    temperature_unit: str | None = _option("Unit of the temperature, such as °C, °F or K.")
    pressure_unit: str | None = _option("Unit of the pressure, such as hPa.")
    radiation_unit: str | None = _option("Unit of the radiation, such as W/m² or J/cm².")
    decimal: str | None = _option("The decimal mark.", "point", "comma")
    encoding: str | None = _option("Character encoding, such as cp1252.")

    def __post_init__(self) -> None:
        for option in fields(self):
            value = getattr(self, option.name)
            if value is not None:
                object.__setattr__(self, option.name, _checked(option.name, value, option.metadata))
        if self.height is not None and not 0 < self.height <= 2000:
            raise BadValueError(f"height must be above 0 and at most 2000 m, not {self.height:g}")
        if self.utc_offset is not None and not -12 <= self.utc_offset <= 14:
            raise BadValueError(f"utc_offset must be from -12 to 14 h, not {self.utc_offset:g}")
        if self.step is not None:
            step_seconds(self.step)
        if self.time_zone is not None:
            parse_zone(self.time_zone)

    @classmethod
    def from_table(cls, table: Mapping[str, object]) -> Self:
        """Options from a table of a design file, without its ``file`` key."""
        known = [option.name for option in fields(cls)]
        for key in table:
            if key not in known:
                raise BadValueError(
                    f"'{key}' is not an option for reading a file{suggestion(key, known)}"
                )
        given: dict[str, Any] = dict(table)
        return cls(**given)

    def to_table(self) -> dict[str, str | float]:
        """The options that are set, as ``from_table`` takes them."""
        return {name: value for name, value in vars(self).items() if value is not None}


class QuestionError(FileError):
    """The file can be read in several ways: read it again with ``option`` set to a choice."""

    def __init__(self, question: str, option: str, choices: tuple[str, ...]) -> None:
        super().__init__(question, option, choices)
        self.question = question
        self.option = option
        self.choices = choices

    def __str__(self) -> str:
        return self.naming(self.option)

    def naming(self, option: str) -> str:
        """The message, with the option spelled as the caller's user has to write it."""
        shown = ", ".join(f"'{choice}'" for choice in self.choices[:12])
        more = f" and {len(self.choices) - 12} more" if len(self.choices) > 12 else ""
        return f"{self.question} Set {option} to one of {shown}{more}."


def step_seconds(text: str) -> int:
    """The length of a step such as "15 min"."""
    if not units.split(text)[1]:
        raise BadValueError(f"step needs a unit, as in '{text} min'")
    seconds = units.quantity(text, "s")
    if not 1 <= seconds <= 366 * 86400 or abs(seconds - round(seconds)) > 1e-6:
        raise BadValueError(f"step must be whole seconds, from 1 s to a year, not '{text}'")
    return round(seconds)


def parse_zone(text: str) -> tzinfo:
    """A fixed offset such as "UTC-5" or "+05:30", or a named zone with its summer time."""
    plain = text.strip().replace("−", "-")
    if plain.upper() in ("UTC", "GMT", "Z"):
        return timezone(timedelta(0))
    if match := re.fullmatch(r"(?i:UTC|GMT)? ?([-+]?)(\d\d?(?:\.\d+)?)(?::?([0-5]\d))?", plain):
        hours = float(match[2]) + int(match[3] or 0) / 60
        if hours <= 14:
            return timezone(timedelta(minutes=round(hours * (-60 if match[1] == "-" else 60))))
    try:
        return ZoneInfo(plain)
    except (KeyError, ValueError, OSError):
        hint = suggestion(plain, available_timezones()) or "; write UTC, UTC-5 or Europe/Berlin"
        raise BadValueError(f"'{plain[:60]}' is not a time zone{hint}") from None


def _checked(name: str, value: object, about: Mapping[str, Any]) -> str | float:
    if isinstance(value, bool) or not isinstance(value, str | int | float):
        kind = "text" if about["unit"] is None else "a number"
        raise BadValueError(f"{name} must be {kind}, not {str(value)[:60]}")
    if about["unit"] is not None:
        number = units.quantity(str(value), about["unit"])
        if not math.isfinite(number):
            raise BadValueError(f"{name} must be a finite number")
        return number
    text = str(value)
    if about["choices"] and text not in about["choices"]:
        raise BadValueError(f"{name} cannot be '{text[:60]}'{suggestion(text, about['choices'])}")
    return text
