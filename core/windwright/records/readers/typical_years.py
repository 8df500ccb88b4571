"""Weather formats with no usable headings, given some so that the table reader can take them."""

import re
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from windwright.design.record import Fact
from windwright.records.readers.conventions import Convention
from windwright.records.readers.site import site_in_row


@dataclass(frozen=True)
class Rewritten:
    """A file as a plain table. Its lines keep their numbers."""

    text: bytes
    facts: dict[str, Fact] = field(default_factory=dict)
    convention: Convention | None = None


class _Field(NamedTuple):
    pvlib: str
    start: int
    end: int


_EPW_COLUMNS = {
    0: "Year", 1: "Month", 2: "Day", 3: "Hour", 6: "Dry bulb (C)", 9: "Pressure (Pa)",
    13: "GHI (W/m2)", 14: "DNI (W/m2)", 15: "DHI (W/m2)", 20: "Wind direction (deg)",
    21: "Wind speed (m/s)",
}  # fmt: skip
TMY2_FIELDS = {
    "Year": _Field("year", 1, 3), "Month": _Field("month", 3, 5), "Day": _Field("day", 5, 7),
    "Hour": _Field("hour", 7, 9), "GHI (W/m2)": _Field("GHI", 17, 21),
    "DNI (W/m2)": _Field("DNI", 23, 27), "DHI (W/m2)": _Field("DHI", 29, 33),
    "Dry bulb (0.1 C)": _Field("DryBulb", 67, 71), "Pressure (mbar)": _Field("Pressure", 84, 88),
    "Wind direction (deg)": _Field("Wdir", 90, 93), "Wind speed (0.1 m/s)": _Field("Wspd", 95, 98),
}  # fmt: skip
_TMY2_STATION = re.compile(
    r" ?\d{5} (.{1,30}?) +(-?\d+) ([NS]) +(\d+) +(\d+) ([EW]) +(\d+) +(\d+) +(-?\d+) *"
)


def rewrite(text: bytes) -> Rewritten:
    """An EPW, TMY2 or SAM wind file as a table with its site; anything else as it is."""
    start = re.search(rb'(?m)^"?LOCATION"?[,;\t]', text[:2000])
    top = text[start.start() if start else 0 :][:20_000].lstrip(b"\n")
    head = [line.decode(errors="replace") for line in top.split(b"\n")[:5]]
    head += [""] * (5 - len(head))
    separator = max(",;\t", key=(head[0] + head[2]).count)
    rows = [[cell.strip(' "') for cell in line.split(separator)] for line in head]
    if rows[0][0] == "LOCATION" and (periods := re.search(rb'(?m)^"?DATA PERIODS.*', text)):
        return _epw(text, periods, rows[0], separator)
    if station := _TMY2_STATION.fullmatch(head[0]):
        return _tmy2(text, station)
    names = {cell.lower() for cell in rows[2] if cell}
    is_srw = "speed" in names and names <= {"temperature", "pressure", "speed", "direction"}
    if is_srw and "m/s" in rows[3] and len(rows[0]) >= 8:
        return _srw(text, rows, separator)
    return Rewritten(text)


def _epw(text: bytes, periods: re.Match[bytes], location: list[str], separator: str) -> Rewritten:
    body = text[periods.end() :]
    width = body[:2000].lstrip().split(b"\n")[0].count(separator.encode()) + 1
    names = [_EPW_COLUMNS.get(index, f"field {index + 1}") for index in range(width)]
    if re.match(rb'"?DATA PERIODS\W+\d+\W+([2-9]|\d\d)\b', periods[0]) and width > 4:
        names[4] = "Minute"  # With one row an hour, programs write 0 or 60 alike.
    above = b"\n" * text.count(b"\n", 0, periods.start())
    facts = site_in_row(location, 1, latitude=6, longitude=7, utc_offset=8, elevation=9)
    convention = Convention("an EnergyPlus weather file", stamps="end", wind_height=10)
    if location[1:5] == ["unknown", "-", "unknown", "ECMWF/ERA"]:
        # Its rows are those of PVGIS's other formats, whatever zone the first line names.
        convention = replace(convention, title=f"{convention.title} from PVGIS", time_zone="UTC")
        del facts["place"]
    return Rewritten(above + separator.join(names).encode() + body, facts, convention)


def _tmy2(text: bytes, station: re.Match[str]) -> Rewritten:
    place, zone, north, degrees, minutes, east, east_degrees, east_minutes, high = station.groups()
    facts: dict[str, Fact] = {
        "place": " ".join(place.split()[:-1]).title(),
        "latitude": (int(degrees) + int(minutes) / 60) * (1 if north == "N" else -1),
        "longitude": (int(east_degrees) + int(east_minutes) / 60) * (1 if east == "E" else -1),
        "elevation": float(high),
        "utc_offset": float(zone),
    }
    lines = (b" " + line.lstrip() for line in text.lstrip(b"\n").split(b"\n")[1:])
    spans = [(each.start, each.end) for each in TMY2_FIELDS.values()]
    rows = (b",".join([line[a:b] for a, b in spans]) if line.strip() else b"" for line in lines)
    convention = Convention("a TMY2 typical year", stamps="end", wind_height=10)
    return Rewritten(b"\n".join((",".join(TMY2_FIELDS).encode(), *rows)), facts, convention)


def _srw(text: bytes, rows: list[list[str]], separator: str) -> Rewritten:
    names = (
        f"{name} {height}m ({unit})" if name else ""
        for name, unit, height in zip(*rows[2:5], strict=False)
    )
    body = b"".join(text.lstrip(b"\n").split(b"\n", 5)[5:])
    return Rewritten(
        b"\n\n\n\n" + separator.join(names).encode() + b"\n" + body,
        site_in_row(rows[0], 1, latitude=5, longitude=6, elevation=7),
        Convention("a SAM wind resource file"),
    )
