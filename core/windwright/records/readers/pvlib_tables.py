"""Typical years and services' downloads, through pvlib's readers.

Those readers take a file only as it was published. One that was damaged, edited or saved again by
a spreadsheet is left to the table reader, which reads it or names the row at fault. The columns
have the same names and order either way, so the same options serve both.
"""

import re
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from windwright.design.record import Fact
from windwright.records.readers.cells import Cells, as_letters
from windwright.records.readers.context import MAX_COLUMNS, Context
from windwright.records.readers.heading_rows import unique_names
from windwright.records.readers.layout import footer_of
from windwright.records.readers.pvlib_frames import (
    Parsed,
    Reader,
    as_table,
    parse,
    site_facts,
    written_times,
)
from windwright.records.readers.table import Table
from windwright.records.readers.typical_years import TMY2_FIELDS

_LARGEST = 64 * 2**20
"""Bytes. pvlib holds every column in memory, and the table reader only those that are used."""


def _tmy2(iotools: Any, path: Path) -> Parsed:
    frame, about = iotools.read_tmy2(path)
    frame = frame[[field.pvlib for field in TMY2_FIELDS.values()]]
    return frame.astype(int), about


def _nsrdb(iotools: Any, path: Path) -> Parsed:
    frame, about = iotools.read_nsrdb_psm4(path, map_variables=False)
    site = {name.lower(): about[name] for name in ("Latitude", "Longitude", "Elevation")}
    return frame, site | {"TZ": about["Local Time Zone"]}


def _pvgis(function: str, form: str) -> Reader:
    def read(iotools: Any, path: Path) -> Parsed:
        frame, about = getattr(iotools, function)(path, pvgis_format=form)
        frame.insert(0, "time", written_times(frame))
        return frame, about["inputs"].get("location", about["inputs"])

    return read


class _Format(NamedTuple):
    headings: bytes
    """A pattern for the start of the line of headings, which ``typical_years`` may have added."""
    read: Reader
    separator: str = ","


_ZONE = rb"(AK|[ECMPH])ST"
_TEXT = (
    _Format(rb"Date \(MM/DD/YYYY\),Time \(HH:MM\),", lambda io, path: io.read_tmy3(path)),
    _Format(rb"Year,Month,Day,Hour,[^,]+,field 6,", lambda io, path: io.read_epw(path)),
    _Format(re.escape(",".join(TMY2_FIELDS).encode()), _tmy2),
    _Format(rb"(?<=\n)NSRDB,.*\nYear,Month,Day,Hour,Minute,", _nsrdb),
    _Format(rb"time\(UTC\),T2m,", _pvgis("read_pvgis_tmy", "csv")),
    _Format(rb"time,.*H_sun,", _pvgis("read_pvgis_hourly", "csv")),
    _Format(rb"# Observation period;", lambda io, path: io.read_cams(path, integrated=True), ";"),
    _Format(rb"ObservationTime\(LST\),", lambda io, path: io.read_solaranywhere(path)),
    _Format(rb"DATE \(MM/DD/YYYY\),%b," % _ZONE, lambda io, path: (io.read_midc(path), {})),
    _Format(
        rb"[^,\n]*,Year,DOY,%b," % _ZONE, lambda io, path: (io.read_midc(path, raw_data=True), {})
    ),
)
_JSON = (
    _Format(rb"time\(UTC\)\tT2m\t", _pvgis("read_pvgis_tmy", "json"), "\t"),
    _Format(rb"time\t.*H_sun\t", _pvgis("read_pvgis_hourly", "json"), "\t"),
)


def read(text: bytes, plain: bytes, context: Context) -> tuple[Table, dict[str, Fact]] | None:
    """The table and its site, if pvlib reads every row. ``plain`` is the text with headings."""
    original = context.json or text
    if len(original) > _LARGEST:
        return None
    for known in _JSON if context.json else _TEXT:
        if found := re.search(rb"(?m)^" + known.headings, plain[:20_000]):
            with suppress(OSError):
                return _read(known, original, plain, found.end())
    return None


def _read(
    known: _Format, original: bytes, plain: bytes, within_headings: int
) -> tuple[Table, dict[str, Fact]] | None:
    cells = Cells(plain, known.separator)
    top = plain.count(b"\n", 0, within_headings)
    if top >= len(cells) - 1 or cells.number(top) != top + 1 or cells.widths.max() > MAX_COLUMNS:
        return None
    headings = cells.row(top)
    below = np.arange(top + 1, len(cells))
    initials = as_letters(cells.column(0, below))[:, 0]
    lines = below[(initials >= ord("0")) & (initials <= ord("9"))]
    # pandas lets the cells of an uneven row slip into other columns.
    is_even = len(lines) > 0 and (cells.widths[lines] == len(headings)).all()
    if not is_even or not plain[within_headings:].partition(b"\n")[2].isascii():
        return None
    while not headings[-1]:
        headings.pop()
    names = unique_names([headings[0].lstrip("# "), *headings[1:]], ((),) * len(headings))
    if not (parsed := parse(known.read, original)):
        return None
    frame, about = parsed
    if len(frame) != len(lines) or frame.shape[1] < len(names):
        return None
    around = [*map(cells.row, range(top)), *footer_of(cells, int(lines[-1]))]
    table = as_table(frame, names, lambda row: cells.number(int(lines[row])), around)
    return table, site_facts(about)
