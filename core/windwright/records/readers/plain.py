"""Typical years and plain tables."""

from pathlib import Path

import numpy as np

from windwright.design.record import WEATHER_UNITS, Fact, Record
from windwright.errors import FileError
from windwright.records.readers.options import ReadOptions
from windwright.records.readers.reading import CurveReading, Reading

_DEFAULT = ReadOptions()


def _lines(path: Path) -> list[str]:
    try:
        return path.read_text("latin-1").splitlines()
    except OSError as error:
        raise FileError(f"{path.name}: {error.strerror}") from None


def read_weather(path: str | Path, options: ReadOptions = _DEFAULT) -> Reading:
    path = Path(path)
    lines = _lines(path)
    head = lines[0].split(",")
    if lines[0].startswith("LOCATION"):
        data = np.loadtxt(lines[8:], delimiter=",", usecols=(21, 20, 6, 9, 13, 14, 15))
        site = [float(head[i]) for i in (6, 7, 9, 8)]
    elif lines[1].startswith("Date (MM"):
        data = np.loadtxt(lines[2:], delimiter=",", usecols=(46, 43, 31, 40, 4, 7, 10))
        data[:, 3] *= 100
        site = [float(head[i]) for i in (4, 5, 6, 3)]
    elif path.suffix == ".tm2":
        spans = ((95, 98), (90, 93), (67, 71), (84, 88), (17, 21), (23, 27), (29, 33))
        data = np.array([[float(line[a:b]) for a, b in spans] for line in lines[1:]])
        data *= (0.1, 1, 0.1, 100, 1, 1, 1)
        zone, _, north, minutes, _, west, more, high = lines[0].split()[-8:]
        site = [int(north) + int(minutes) / 60, -int(west) - int(more) / 60, int(high), int(zone)]
    else:
        raise FileError(f"{path.name}: not a TMY2, TMY3 or EPW file")
    keys = ("latitude", "longitude", "elevation", "utc_offset")
    facts: dict[str, Fact] = {"origin": path.name, "wind_height": 10.0}
    facts.update(zip(keys, site, strict=True))
    columns = dict(zip(WEATHER_UNITS, data.T.copy(), strict=True))
    return Reading(Record(3600, None, columns, WEATHER_UNITS, facts), (), options, (), (), {})


def read_series(path: str | Path, unit: str, options: ReadOptions = _DEFAULT) -> Reading:
    path = Path(path)
    values = np.loadtxt(_lines(path)[1:], delimiter=",", usecols=-1)
    record = Record(3600, None, {"value": values}, {"value": unit}, {"origin": path.name})
    return Reading(record, (), options, (), (), {})


def read_load(path: str | Path, options: ReadOptions = _DEFAULT) -> Reading:
    return read_series(path, "kW", options)


def read_curve(path: str | Path, options: ReadOptions = _DEFAULT) -> CurveReading:
    path = Path(path)
    speeds, powers = np.loadtxt(_lines(path)[1:], delimiter=",", usecols=(0, 1)).T
    return CurveReading(speeds, powers.clip(0), path.stem, None, (path.stem,), (), {})


def guess_kind(path: str | Path) -> str:
    return "load" if "kw" in _lines(Path(path))[0].lower() else "weather"
