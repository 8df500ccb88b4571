"""Checks the heaps in which HDF5 keeps texts, as it reads them.

A heap has no checksum, and HDF5 loops for ever on one whose sizes are wrong. The layout is that
of a "global heap collection" in the HDF5 file format specification, with 8-byte sizes.
"""

import io
import struct
from typing import Any

_SIGNATURE = b"GCOL\x01"
_HEADER = struct.Struct("<H6xQ")
"""An object's index and size. The heap's own header has its size in the same place."""
_LARGEST = 2**26


class CheckedFile(io.FileIO):
    """A file for h5py to read through."""

    def readinto(self, buffer: Any) -> int:
        start, count = self.tell(), super().readinto(buffer) or 0
        if bytes(memoryview(buffer)[: len(_SIGNATURE)]) == _SIGNATURE:
            self.seek(start)
            if not self._at_a_sound_heap():
                raise OSError("a heap of its texts is broken")
            self.seek(start + count)
        return count

    def _at_a_sound_heap(self) -> bool:
        size = _HEADER.unpack(self.read(_HEADER.size).ljust(_HEADER.size, b"\xff"))[1]
        if not _HEADER.size <= size <= _LARGEST:
            return False
        objects, at = self.read(size - _HEADER.size), 0
        while at + _HEADER.size <= len(objects):
            index, length = _HEADER.unpack_from(objects, at)
            if index == 0:  # The free space, which counts its own header and comes last.
                return bool(at + length == len(objects))
            at += _HEADER.size + (length + 7) // 8 * 8
        return at <= len(objects)
