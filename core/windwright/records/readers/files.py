"""The readers' entry points. Each loads its parts when called, since most runs read no file."""

from pathlib import Path

from windwright.records.readers.context import Context
from windwright.records.readers.options import ReadOptions
from windwright.records.readers.reading import CurveReading, Kind, Reading

_UNDECIDED = ReadOptions()


def read_weather(path: str | Path, options: ReadOptions = _UNDECIDED) -> Reading:
    """Wind, sun, temperature and pressure, as many as the file has, in ``WEATHER_UNITS``."""
    from windwright.records.readers.source import open_source
    from windwright.records.readers.weather import weather_reading

    return weather_reading(open_source(*_opened(path, options)))


def read_load(path: str | Path, options: ReadOptions = _UNDECIDED) -> Reading:
    """A load in kW, from power, energy per interval or a meter's running total."""
    return read_series(path, "kW", options)


def read_series(path: str | Path, unit: str, options: ReadOptions = _UNDECIDED) -> Reading:
    """One column in ``unit``. An amount per interval, such as m³, becomes a rate, such as m³/h."""
    from windwright.records.readers.series import series_reading
    from windwright.records.readers.source import open_source

    return series_reading(open_source(*_opened(path, options)), unit)


def read_curve(path: str | Path, options: ReadOptions = _UNDECIDED) -> CurveReading:
    """A turbine's power curve in m/s and kW."""
    from windwright.records.readers.curves import curve_reading

    return curve_reading(*_opened(path, options))


def guess_kind(path: str | Path, options: ReadOptions = _UNDECIDED) -> Kind:
    """What the file most likely holds. Bare numbers are a load, unless its name speaks of wind."""
    from windwright.records.readers.kinds import likeliest_kind

    return likeliest_kind(*_opened(path, options, hurried=True))


def first_lines(path: str | Path, options: ReadOptions = _UNDECIDED, count: int = 200) -> str:
    """The start of the file as the readers see it, unpacked and decoded, for a person to check."""
    lines = _opened(path, options)[0][: 2**20].decode(errors="replace").split("\n")[:count]
    return "\n".join(line[:600] for line in lines)


def _opened(path: str | Path, options: ReadOptions, hurried: bool = False) -> tuple[bytes, Context]:
    from windwright.records.readers.decoding import read_text

    context = Context(Path(path).name, options, hurried=hurried)
    return read_text(Path(path), context), context
