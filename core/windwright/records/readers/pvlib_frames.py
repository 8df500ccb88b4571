"""Call one of pvlib's readers, and show its data frame to the other readers as a table."""

import tempfile
import warnings
from collections.abc import Callable, Mapping, Sequence
from functools import lru_cache
from numbers import Real
from pathlib import Path
from typing import Any, TypeAlias

import numpy as np

from windwright.design.record import Fact
from windwright.physics.arrays import Integers
from windwright.records.readers.cells import WIDEST, Texts
from windwright.records.readers.layout import usual_kind
from windwright.records.readers.table import Table

Frame: TypeAlias = Any
"""A pandas DataFrame."""
Parsed = tuple[Frame, Mapping[str, Any]]
"""The data, and what is said of the site under pvlib's names."""
Reader = Callable[[Any, Path], Parsed]
"""Takes the module ``pvlib.iotools`` and a file."""

_SITE = {
    "latitude": "latitude", "longitude": "longitude", "altitude": "elevation",
    "elevation": "elevation", "TZ": "utc_offset",
}  # fmt: skip
_LARGEST_KEPT = 8 * 2**20


def parse(reader: Reader, text: bytes) -> Parsed | None:
    """None if pvlib cannot read the text. Raises OSError if no temporary file can be written."""
    # The import dialog reads its file again after each change of an option.
    return (_parse if len(text) <= _LARGEST_KEPT else _parse.__wrapped__)(reader, text)


@lru_cache(maxsize=1)
def _parse(reader: Reader, text: bytes) -> Parsed | None:
    """pvlib gets a copy in ASCII, never the user's path.

    Some of its readers take only a path, open it in the system's encoding, and fetch a name that
    begins with "http" or "ftp" from the network.
    """
    from pvlib import iotools

    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        copy = Path(folder, "weather")
        copy.write_bytes(text.decode(errors="replace").encode("ascii", "replace"))
        with warnings.catch_warnings():
            # pandas warns of text among numbers, which is reported later with its row.
            warnings.simplefilter("ignore")
            try:
                return reader(iotools, copy)
            except MemoryError:
                raise
            except Exception:  # The readers check nothing, so a flaw may raise any kind.
                return None


def site_facts(about: Mapping[str, Any]) -> dict[str, Fact]:
    given = ((ours, about.get(theirs)) for theirs, ours in _SITE.items())
    return {name: float(value) for name, value in given if isinstance(value, Real)}


def written_times(frame: Frame) -> Any:
    """The frame's index as text, on its own clock."""
    return np.datetime_as_string(frame.index.tz_localize(None).to_numpy(), "m")


def as_table(
    frame: Frame,
    names: Sequence[str],
    locate: Callable[[int], int],
    around: Sequence[Sequence[str]] = (),
) -> Table:
    """``names`` head the frame's first columns. ``locate`` finds a row's number in the file."""
    columns = [frame.iloc[:, index] for index in range(len(names))]
    return Table(
        tuple(names),
        ((),) * len(names),
        tuple(map(_kind, columns)),
        tuple(tuple(row) for row in around if any(row)),
        ",",
        np.arange(len(frame)),
        lambda index, rows: _cells(columns[index], rows),
        locate,
    )


def _kind(column: Any) -> str:
    known = column.dropna()
    some = _cells(known, np.arange(0, len(known), len(known) // 50 + 1))
    return usual_kind(tuple(cell.decode() for cell in some))


def _cells(column: Any, rows: Integers) -> Texts:
    # Records repeat few values many times, and writing a number is slow.
    codes, values = column.iloc[rows].factorize()
    texts = [str(value).strip(" \t\"'")[:WIDEST] for value in values.tolist()]
    cells: Texts = np.array([*texts, ""], "S")[codes]
    return cells
