"""The readers' entry points."""

from pathlib import Path
from typing import Literal

from windwright.design.record import WEATHER_UNITS
from windwright.records.readers.context import Context
from windwright.records.readers.curves import curve_reading, is_pow, is_row_per_turbine
from windwright.records.readers.decoding import read_text
from windwright.records.readers.markup import is_xml
from windwright.records.readers.options import ReadOptions
from windwright.records.readers.reading import CurveReading, Reading
from windwright.records.readers.series import series_reading
from windwright.records.readers.source import open_source, open_table
from windwright.records.readers.weather import weather_reading

Kind = Literal["weather", "load", "curve"]
_UNDECIDED = ReadOptions()


def read_weather(path: str | Path, options: ReadOptions = _UNDECIDED) -> Reading:
    """Wind, sun, temperature and pressure, as many as the file has, in ``WEATHER_UNITS``."""
    return weather_reading(open_source(*_opened(path, options)))


def read_load(path: str | Path, options: ReadOptions = _UNDECIDED) -> Reading:
    """A load in kW, from power, energy per interval or a meter's running total."""
    return read_series(path, "kW", options)


def read_series(path: str | Path, unit: str, options: ReadOptions = _UNDECIDED) -> Reading:
    """One column in ``unit``. An amount per interval, such as m³, becomes a rate, such as m³/h."""
    return series_reading(open_source(*_opened(path, options)), unit)


def read_curve(path: str | Path, options: ReadOptions = _UNDECIDED) -> CurveReading:
    """A turbine's power curve in m/s and kW."""
    return curve_reading(*_opened(path, options))


def guess_kind(path: str | Path, options: ReadOptions = _UNDECIDED) -> Kind:
    """What the file most likely holds. Bare numbers are a load, unless its name speaks of wind."""
    text, context = _opened(path, options)
    if is_xml(text):
        return "curve" if b"PerformanceTable" in text else "load"
    if is_pow(text) or is_row_per_turbine(text, context):
        return "curve"
    opened = open_table(text, context)
    table, name = opened.table, context.origin.lower()
    found = {column.quantity for column in opened.columns if column.rank >= 0}
    is_short = len(table) <= 300 and "time" not in table.kinds and table.kinds.count("number") > 1
    has_power = bool(found & {"load", "generation"})
    if is_short and (("wind_speed" in found and has_power) or "curve" in name):
        return "curve"
    if any(column.quantity == "load" and column.rank >= 2 for column in opened.columns):
        return "load"
    if found & {*WEATHER_UNITS, "wind_u", "wind_v"}:
        return "weather"
    return "weather" if not has_power and ("wind" in name or "speed" in name) else "load"


def _opened(path: str | Path, options: ReadOptions) -> tuple[bytes, Context]:
    context = Context(Path(path).name, options)
    return read_text(Path(path), context), context
