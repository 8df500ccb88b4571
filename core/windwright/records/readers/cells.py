"""Delimited text, indexed once so that any column can be cut out of it as an array.

Unlike a data frame, this keeps every line's number, tolerates ragged lines, and spends nothing on
the columns that nobody asks for.
"""

from itertools import pairwise

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from windwright.physics.arrays import Integers

Texts = NDArray[np.bytes_]
Flags = NDArray[np.bool_]

WIDEST = 96
_NEWLINE, _QUOTE, _SPACE = b'\n" '


_PADDING = b" \t\"'"
_IS_PADDING = np.isin(np.arange(256), list(_PADDING))


class Cells:
    """Lines are counted from 0. A line break inside quotes does not start a line."""

    def __init__(self, text: bytes, separator: str) -> None:
        self._text = text + bytes(WIDEST)
        self._bytes = np.frombuffer(self._text, np.uint8)
        mark = ord(separator or "\n")
        ends = np.flatnonzero((self._bytes == mark) | (self._bytes == _NEWLINE))
        if b'"' in text:
            ends = ends[~_inside_quotes(self._bytes, ends, mark)]
        self._edges = np.concatenate(([-1], ends))
        self._first = np.concatenate(([0], np.flatnonzero(self._bytes[ends] == _NEWLINE) + 1))
        self.widths: Integers = np.diff(self._first)
        """The number of cells in each line."""

    def __len__(self) -> int:
        return len(self.widths)

    def row(self, line: int, most: int = 5000) -> list[str]:
        first = self._first[line]
        edges = self._edges[first : min(self._first[line + 1], first + most) + 1].tolist()
        return [
            _bare(self._text[start + 1 : min(end, start + 1000)].decode(errors="replace"))
            for start, end in pairwise(edges)
        ]

    def column(self, index: int, lines: Integers) -> Texts:
        """One cell of each line, without quotes and padding. A line too short gives b""."""
        present = self.widths[lines] > index
        cell = np.where(present, self._first[lines] + index, 0)
        starts = self._edges[cell] + 1
        lengths = np.where(present, self._edges[cell + 1] - starts, 0)
        width = int(np.clip(lengths.max(initial=1), 1, WIDEST))
        letters = sliding_window_view(self._bytes, width)[starts]
        if lengths.min(initial=width) < width:
            letters *= np.arange(width) < lengths[:, None]
        # A cell that was cut short must not pass for a number.
        letters[lengths > width, -1] = ord("~")
        texts: Texts = letters.view(f"S{width}").ravel()
        outer = np.concatenate((letters[:, 0], self._bytes[starts + np.maximum(lengths - 1, 0)]))
        return np.strings.strip(texts, _PADDING) if _IS_PADDING[outer].any() else texts

    def number(self, line: int) -> int:
        """The line's number as an editor shows it."""
        return self._text.count(b"\n", 0, self._edges[self._first[line]] + 1) + 1


def as_letters(texts: Texts) -> NDArray[np.uint8]:
    """A row of bytes for each text, padded with zeros."""
    return np.ascontiguousarray(texts).view(np.uint8).reshape(len(texts), texts.itemsize)


def _bare(cell: str) -> str:
    return " ".join(cell.strip(" \t\"'").replace('""', '"').split())


def _inside_quotes(text: NDArray[np.uint8], positions: Integers, separator: int) -> Flags:
    quotes = np.flatnonzero(text == _QUOTE)
    before = np.searchsorted(quotes, positions)
    borders = (separator, _NEWLINE, _QUOTE, _SPACE, 0)
    opened = np.isin(text[quotes[::2] - 1], borders).all()
    if len(quotes) % 2 == 0 and opened and np.isin(text[quotes[1::2] + 1], borders).all():
        return np.asarray(before % 2 == 1)
    # A stray quote, as in 12" of snow, must not swallow what follows: judge each line alone.
    breaks = text[positions] == _NEWLINE
    line = np.cumsum(breaks) - breaks
    totals = np.concatenate(([0], before[breaks]))
    paired = np.diff(totals) % 2 == 0
    return np.asarray(((before - totals[line]) % 2 == 1) & paired[line])
