"""Careful access to HDF5 files, which may come from a stranger."""

import zlib
from collections.abc import Iterator
from typing import Any
from urllib.parse import unquote

import h5py
import numpy as np

from windwright.errors import FileError
from windwright.physics.arrays import Floats

MOST_BYTES = 2 * 2**30
MOST_TEXT = 200 * 2**20
MOST_MEMBERS = 100_000
_PLAIN_FILTERS = {h5py.h5z.FILTER_DEFLATE, h5py.h5z.FILTER_SHUFFLE, h5py.h5z.FILTER_FLETCHER32}


def member_name(name: str) -> str:
    """Any text as the name of a group or dataset."""
    escaped = name.replace("%", "%25").replace("/", "%2F").replace("\0", "%00")
    return {"": "%", ".": "%2E"}.get(escaped, escaped)


def write_text(group: Any, name: str, text: str) -> None:
    # Fixed-length text declares its size, so that a reader can refuse too much before reading it.
    data = text.encode()
    kind = h5py.string_dtype("utf-8", max(len(data), 1))
    group.create_dataset(name, data=data, dtype=kind).attrs["crc32"] = zlib.crc32(data)


def write_numbers(group: Any, name: str, values: Floats, unit: str) -> None:
    packed = {"compression": "gzip", "compression_opts": 1, "shuffle": True, "fletcher32": True}
    chunks = (min(len(values), 1 << 16),)
    options = {"chunks": chunks, **(packed if len(values) > 256 else {"fletcher32": True})}
    group.create_dataset(member_name(name), data=values, **options).attrs["unit"] = unit


class Reader:
    """Reads members, following no link out of the file and within a limit on memory."""

    def __init__(self) -> None:
        self._bytes_left, self._members_left = MOST_BYTES, MOST_MEMBERS

    def member(self, group: Any, name: str) -> Any:
        """A group or a dataset, or None if there is none of that name."""
        link = group.get(name, getlink=True)
        if link is not None and not isinstance(link, h5py.HardLink):
            raise FileError(f"'{name}' in it is a link, and a project file may hold none")
        self._members_left -= 1
        if self._members_left < 0:
            raise FileError(f"it has more than {MOST_MEMBERS:,} parts")
        return None if link is None else group[name]

    def members(self, parent: Any, name: str | None = None) -> Iterator[tuple[str, Any]]:
        """The members of a group, by their own names. A group that is absent has none."""
        group = parent if name is None else self.member(parent, name)
        for key in () if group is None else group.keys():
            yield "" if key == "%" else unquote(key), self.member(group, key)

    def text(self, group: Any, name: str) -> str:
        dataset = self.member(group, name)
        if dataset is None or dataset.shape != () or dataset.dtype.kind != "S":
            raise FileError(f"it is damaged: '{name}' is missing or is not text")
        self._admit(dataset, dataset.dtype.itemsize, MOST_TEXT)
        data = bytes(dataset[()])
        if attribute(dataset, "crc32", zlib.crc32(data)) != zlib.crc32(data):
            raise FileError(f"it is damaged: '{name}' does not match its checksum")
        return data.decode()

    def numbers(self, dataset: Any) -> Floats:
        if dataset.ndim != 1 or dataset.dtype.kind not in "fiu":
            raise FileError(f"it is damaged: '{dataset.name}' is not a list of numbers")
        self._admit(dataset, max(dataset.shape[0], *(dataset.chunks or [0])) * 8, MOST_BYTES)
        return np.asarray(dataset[()], float)

    def _admit(self, dataset: Any, size: int, most: int) -> None:
        settings = dataset.id.get_create_plist()
        filters = {settings.get_filter(index)[0] for index in range(settings.get_nfilters())}
        if dataset.is_virtual or dataset.external or not filters <= _PLAIN_FILTERS:
            raise FileError(f"'{dataset.name}' in it needs other files, which is not allowed")
        self._bytes_left -= size
        if size > most or self._bytes_left < 0:
            raise FileError(f"'{dataset.name}' takes it past the limit of {most // 2**20:,} MB")


def attribute(owner: Any, name: str, default: Any = None) -> Any:
    """An attribute as a plain Python value."""
    value = owner.attrs.get(name, default)
    return value.tolist() if isinstance(value, np.ndarray | np.generic) else value
