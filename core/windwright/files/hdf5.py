"""Careful access to HDF5 files, which may come from a stranger."""

import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any
from urllib.parse import unquote

import h5py
import numpy as np

from windwright.errors import FileError, TooLargeError
from windwright.files.heaps import CheckedFile
from windwright.physics.arrays import Floats

MOST_BYTES = 2 * 2**30
FREE_BYTES = 512 * 2**20
MOST_PACKING = 300
"""Data beyond FREE_BYTES may be this many times the file's size. We pack zeros about 230 times."""
MOST_TEXT = 200 * 2**20
MOST_MEMBERS = 100_000
_DEFLATE, _CHECKSUM = h5py.h5z.FILTER_DEFLATE, h5py.h5z.FILTER_FLETCHER32
_PLAIN_FILTERS = (h5py.h5z.FILTER_SHUFFLE, _DEFLATE, _CHECKSUM)
_CHECKSUM_BYTES = 4


def member_name(name: str) -> str:
    """Any text as the name of a group or dataset."""
    escaped = name.replace("%", "%25").replace("/", "%2F").replace("\0", "%00")
    return {"": "%", ".": "%2E"}.get(escaped, escaped)


def write_text(group: Any, name: str, text: str) -> None:
    # Fixed-length text declares its size, so that a reader can refuse too much before reading it.
    data = text.encode()
    if len(data) > MOST_TEXT:  # It could not be opened again.
        place = f"{group.name}/{name}".lstrip("/")
        raise TooLargeError(
            f"'{place}' is too large for a project: over {MOST_TEXT // 2**20} MB of text"
        )
    kind = h5py.string_dtype("utf-8", max(len(data), 1))
    group.create_dataset(name, data=data, dtype=kind).attrs["crc32"] = zlib.crc32(data)


def write_numbers(group: Any, name: str, values: Floats, unit: str) -> None:
    packed = {"compression": "gzip", "compression_opts": 1, "shuffle": True, "fletcher32": True}
    chunks = (min(len(values), 1 << 16),)
    options = {"chunks": chunks, **(packed if len(values) > 256 else {"fletcher32": True})}
    group.create_dataset(member_name(name), data=values, **options).attrs["unit"] = unit


@contextmanager
def reading(path: Path) -> Iterator[tuple[Any, "Reader"]]:
    """A file's root group, and the reader through which to take its members."""
    with CheckedFile(path) as file, h5py.File(file, "r") as root:
        if root.id.get_create_plist().get_sizes() != (8, 8):  # As the check of its heaps assumes.
            raise FileError("it is an HDF5 file, but not a Windwright project")
        yield root, Reader(path.stat().st_size)


class Reader:
    """Reads members, following no link out of the file and within a limit on memory."""

    def __init__(self, file_size: int) -> None:
        self._file_size = file_size
        self._most_bytes = min(MOST_BYTES, max(FREE_BYTES, MOST_PACKING * file_size))
        self._bytes_left, self._members_left = self._most_bytes, MOST_MEMBERS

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
        if not isinstance(group, h5py.Group | None):
            raise FileError(f"it is damaged: '{group.name}' is not a group")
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
        if dataset.ndim != 1 or dataset.dtype.kind not in "fiu" or dataset.dtype.itemsize > 8:
            raise FileError(f"it is damaged: '{dataset.name}' is not a list of numbers")
        self._admit(dataset, max(dataset.shape[0], *(dataset.chunks or [0])) * 8, self._most_bytes)
        return np.asarray(dataset[()], float)

    def _admit(self, dataset: Any, size: int, most: int) -> None:
        settings = dataset.id.get_create_plist()
        filters = [settings.get_filter(index)[0] for index in range(settings.get_nfilters())]
        if dataset.is_virtual or dataset.external or not set(filters) <= set(_PLAIN_FILTERS):
            raise FileError(f"'{dataset.name}' in it needs other files, which is not allowed")
        self._bytes_left -= size
        if size > most or self._bytes_left < 0:
            limit = (most if size > most else self._most_bytes) // 2**20
            raise FileError(f"'{dataset.name}' takes it past the limit of {limit:,} MB")
        in_order = filters == [each for each in _PLAIN_FILTERS if each in filters]
        within = dataset.size and dataset.id.get_storage_size() <= self._file_size
        if not (in_order and within and _holds_what_it_declares(dataset, filters)):
            raise FileError(f"it is damaged: '{dataset.name}' is not of the size that it declares")


def _holds_what_it_declares(dataset: Any, filters: list[int]) -> bool:
    """HDF5 would make up what was never written, and unpack a chunk to any size."""
    if dataset.chunks is None:
        return bool(dataset.id.get_storage_size() == dataset.nbytes)
    starts = range(0, dataset.shape[0], dataset.chunks[0])
    if dataset.id.get_num_chunks() != len(starts):
        return False
    size = dataset.chunks[0] * dataset.dtype.itemsize
    for start in starts:
        skipped, data = dataset.id.read_direct_chunk((start,))
        used = [each for index, each in enumerate(filters) if not skipped >> index & 1]
        data = data[:-_CHECKSUM_BYTES] if _CHECKSUM in used else data
        if _DEFLATE in used:
            data = zlib.decompressobj().decompress(data, size + 1)
        if len(data) != size:
            return False
    return True


def attribute(owner: Any, name: str, default: Any = None) -> Any:
    """An attribute of one number or text, as a plain Python value."""
    if name not in owner.attrs:
        return default
    # A list of texts can name one long text a million times over.
    declared = owner.attrs.get_id(name)
    plain = declared.dtype.kind in "fiu" or h5py.check_string_dtype(declared.dtype)
    if declared.shape != () or not plain:
        raise FileError(f"it is damaged: '{name}' of '{owner.name}' is not one number or text")
    value = owner.attrs[name]
    if isinstance(value, str):
        value.encode()  # h5py lets bytes that are no UTF-8 through, and they could not be saved.
    return value.item() if isinstance(value, np.generic) else value
