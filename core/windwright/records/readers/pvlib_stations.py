"""The archives of measuring networks, which have no headings, through pvlib's readers.

Each file holds a day, a month or a year. Files of one station may be joined end to end.
"""

import re
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from windwright.design.record import Fact
from windwright.records.readers.context import Context, counted, quoted
from windwright.records.readers.conventions import Convention
from windwright.records.readers.pvlib_frames import (
    Frame,
    Parsed,
    Reader,
    as_table,
    parse,
    site_facts,
    written_times,
)
from windwright.records.readers.table import Table

_HEADINGS = {
    "ghi": "GHI (W/m2)", "dni": "DNI (W/m2)", "dhi": "DHI (W/m2)",
    "temp_air": "Air temperature (C)", "pressure": "Pressure (hPa)",
    "wind_speed": "Wind speed (m/s)", "wind_direction": "Wind direction (deg)",
}  # fmt: skip
_LARGEST = 256 * 2**20
_SAME_SITE = 0.1
"""Degrees."""
_ROWS_AT_ONCE = 50_000
"""pandas needs some kilobytes for each row of fixed width."""


def _aligned(path: Path, head: int, widths: Sequence[int]) -> Path:
    """The file with its values at the places where pvlib cuts them out."""
    lines = path.read_text("ascii").splitlines()
    for at in range(head, len(lines)):
        pairs = list(zip(lines[at].split(), widths, strict=False))
        if any(len(value) > width for value, width in pairs):
            raise ValueError("a value is too long")
        lines[at] = "".join(value.rjust(width) for value, width in pairs)
    path.write_text("\n".join(lines), "ascii")
    return path


def _surfrad(iotools: Any, path: Path) -> Parsed:
    frame, about = iotools.read_surfrad(path)
    # All stations are in the United States, and some files leave out the sign.
    return frame, about | {"longitude": -abs(about["longitude"])}


def _solrad(iotools: Any, path: Path) -> Parsed:
    # Only these columns are the same at every station.
    shared = len(iotools.solrad.BASE_HEADERS)
    frame, about = iotools.read_solrad(_aligned(path, 2, iotools.solrad.WIDTHS[:shared]))
    return frame.iloc[:, :shared], about | {"name": about["station_name"]}


def _crn(iotools: Any, path: Path) -> Parsed:
    frame = iotools.read_crn(_aligned(path, 0, iotools.crn.WIDTHS))
    if np.ptp(frame[["latitude", "longitude"]].to_numpy(), axis=0).max() > _SAME_SITE:
        raise ValueError("the rows are of several stations")
    first = frame.iloc[0]
    hours = (first["LST_TIME"] // 100 - first["UTC_TIME"] // 100 + 12) % 24 - 12
    return frame, {"latitude": first["latitude"], "longitude": first["longitude"], "TZ": hours}


def _srml(iotools: Any, path: Path) -> Parsed:
    lines = path.read_text("ascii").splitlines()
    path.write_text("\n".join("\t".join(line.split()) for line in lines), "ascii")
    frame = iotools.read_srml(path)
    # pvlib drops the day and the time, but users count columns as the file has them.
    return frame.reindex(columns=["day", "time", *frame.columns]), {}


def _bsrn(iotools: Any, path: Path) -> Parsed:
    parsed: Parsed = iotools.read_bsrn(path)
    return parsed


class Network(NamedTuple):
    convention: Convention
    head: bytes
    """A pattern for the lines above the rows. It begins each of several joined files."""
    read: Reader
    bad_flags: tuple[int, ...] = ()
    lines_per_row: int = 1


_PLACE = rb"[ \t]*[A-Za-z].*\n[ \t]*-?\d+\.\d+[ \t]+-?\d+\.\d+[ \t]+-?\d+[ \t]+"
_NETWORKS = (
    Network(Convention("a SURFRAD record", stamps="end", time_zone="UTC", wind_height=10),
            _PLACE + rb"m[ \t]+version.*\n", _surfrad, (1,)),
    Network(Convention("a SOLRAD record", stamps="end", time_zone="UTC"),
            _PLACE + rb"-?\d+[ \t]+version.*\n", _solrad, (1,)),
    Network(Convention("a five-minute record of the US Climate Reference Network", stamps="end",
                       time_zone="UTC", wind_height=1.5),
            rb"\A\s*(?=\d{4,5}([ \t]+\d{8}[ \t]+\d{1,4}){2}([ \t]+\S+){18}[ \t]*\n)", _crn, (1, 3)),
    Network(Convention("a record of Oregon's Solar Radiation Monitoring Laboratory",
                       stamps="start"),
            rb"9\d{4}[ \t]+(19|20)\d\d([ \t]+\d{4}[ \t]+0)+[ \t]*\n", _srml),
    Network(Convention("a BSRN station-to-archive file", stamps="start", time_zone="UTC"),
            rb"\*[UC]0001 *\n(.*\n){1,3000}?\*[UC]0100 *\n", _bsrn, lines_per_row=2),
)  # fmt: skip


class _Row(NamedTuple):
    number: int
    text: bytes


def find_network(text: bytes) -> Network | None:
    """The network whose file this is, perhaps under a few lines of title."""
    starts = [0, *(line.end() for line in re.finditer(b"\n", text[:1000]))][:10]
    for network in _NETWORKS:
        if any(re.compile(network.head).match(text, start, 250_000) for start in starts):
            return network
    return None


def read(network: Network, text: bytes, context: Context) -> tuple[Table, dict[str, Fact]]:
    if len(text) > _LARGEST:
        raise context.error(
            f"{network.convention.title} may have {_LARGEST >> 20} MiB at most. Join fewer files."
        )
    import pandas as pd

    frames, numbers, site = [], [], None
    for head, rows in _files(network, text, context):
        for start in range(0, len(rows), _ROWS_AT_ONCE):
            frame, about = _part(network, head, rows, start, context)
            frames.append(frame)
        facts = site_facts(about) | ({"place": about["name"][:80]} if "name" in about else {})
        site = facts if site is None else site
        position = facts.keys() & {"latitude", "longitude"}
        if any(abs(float(facts[key]) - float(site[key])) > _SAME_SITE for key in position):
            raise context.error("another station begins here. Keep one in a file.", rows[0].number)
        numbers.append(np.array([row.number for row in rows]))
    if site is None:
        raise context.error(f"it begins as {network.convention.title}, but has no measurements.")
    frame = _without_flagged(pd.concat(frames), network, context)
    names = [_heading(name, at) for at, name in enumerate(frame.columns, 1)]
    frame["Time"] = written_times(frame)
    places = np.concatenate(numbers)
    return as_table(frame, [*names, "Time"], lambda row: int(places[row])), site


def _files(network: Network, text: bytes, context: Context) -> Iterator[tuple[bytes, list[_Row]]]:
    """The head and the rows of each file that the text was joined from."""
    heads = list(re.finditer(rb"(?m)^" + network.head, text))
    number, counted_to = 1, 0
    ends = [*(head.start() for head in heads[1:]), len(text)]
    for head, end in zip(heads, ends, strict=True):
        number += text.count(b"\n", counted_to, head.end())
        counted_to = head.end()
        # In a BSRN file a star begins the records of other instruments.
        body = text[head.end() : end].partition(b"\n*")[0]
        lines = [_Row(*each) for each in enumerate(body.split(b"\n"), number) if each[1].strip()]
        if network.lines_per_row == 2:
            pairs = zip(lines[::2], lines[1::2], strict=False)
            rows = [_Row(upper.number, upper.text + b"\n" + lower.text) for upper, lower in pairs]
        else:
            rows = _whole([_Row(line.number, line.text.strip()) for line in lines], context)
        if rows:
            yield head[0], rows


def _whole(rows: list[_Row], context: Context) -> list[_Row]:
    """A row with a value too few or too many would put the others in the wrong columns."""
    widths = np.array([len(row.text.split()) for row in rows], int)
    usual = int(np.bincount(widths, minlength=1).argmax())
    if len(rows) > 1 and widths[-1] < widths[-2]:
        context.assume(f"Row {rows[-1].number}, a last one, is not whole and was left out.")
        rows, widths, usual = rows[:-1], widths[:-1], int(np.bincount(widths[:-1]).argmax())
    if len(wrong := np.flatnonzero(widths != usual)):
        raise context.error(
            f"this row has {counted(widths[wrong[0]], 'value')} where the others have {usual}. "
            "Correct it or delete it.",
            rows[wrong[0]].number,
        )
    return rows


def _part(network: Network, head: bytes, rows: list[_Row], start: int, context: Context) -> Parsed:
    """Some of the rows. If pvlib fails, they are halved until the row at fault is left."""

    def attempt(first: int, end: int) -> Parsed | None:
        # pvlib takes the length of a step from a file's first two rows.
        lead = rows[: min(first, 2)]
        some = [*lead, *rows[first : max(end, 2)]]
        try:
            parsed = parse(network.read, head + b"".join(row.text + b"\n" for row in some))
        except OSError as error:
            raise context.error(f"reading it needs a temporary file: {error.strerror}.") from None
        if not parsed or len(parsed[0]) != len(some) or parsed[0].index.hasnans:
            return None
        is_ascii = all(row.text.isascii() for row in some)
        return (parsed[0].iloc[len(lead) :], parsed[1]) if is_ascii else None

    end = min(start + _ROWS_AT_ONCE, len(rows))
    if parsed := attempt(start, end):
        return parsed
    while end - start > 1:
        middle = (start + end) // 2
        start, end = (middle, end) if attempt(start, middle) else (start, middle)
    title = network.convention.title
    if start == 0:
        problem = f"this row, the next or a line above them is not as in {title}"
    else:
        problem = (
            f"{quoted(rows[start].text.splitlines()[0])} is not a row of {title} like those above"
        )
    raise context.error(f"{problem}. Correct it, or fetch the file again.", rows[start].number)


def _without_flagged(frame: Frame, network: Network, context: Context) -> Frame:
    for name in _HEADINGS:
        if f"{name}_flag" in frame:
            bad = (frame[f"{name}_flag"].isin(network.bad_flags) & frame[name].notna()).to_numpy()
            if bad.any():
                frame[name] = frame[name].mask(bad)
                values = counted(int(bad.sum()), "value")
                context.assume(f"Left out {values} of '{_HEADINGS[name]}' flagged as wrong.")
    return frame


def _heading(name: str, number: int) -> str:
    """pvlib's name as a heading with a unit. "ghi_1" is a station's further instrument."""
    quantity, _, instrument = name.rpartition("_")
    if quantity in _HEADINGS and instrument.isdigit():
        return _HEADINGS[quantity].replace(" (", f" #{instrument} (")
    return _HEADINGS.get(name, f"field {number}")
