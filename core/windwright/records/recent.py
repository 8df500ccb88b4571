"""Keeps the latest results of slow work, so that an edit or a sweep does not repeat it."""

import hashlib
from collections.abc import Callable, Hashable
from threading import Lock
from typing import Generic, TypeVar

import numpy as np

from windwright.design.schema import Schema

T = TypeVar("T")
_MOST_ENTRIES = 64


class Recent(Generic[T]):
    """A cache that is bounded by size, where ``lru_cache`` is bounded only by count."""

    def __init__(self, size_of: Callable[[T], int], most_bytes: int = 64_000_000) -> None:
        self._size_of, self._most_bytes = size_of, most_bytes
        self._kept: dict[Hashable, T] = {}
        self._lock = Lock()

    def get(self, key: Hashable, make: Callable[[], T]) -> T:
        with self._lock:
            if key in self._kept:
                self._kept[key] = self._kept.pop(key)
                return self._kept[key]
        made = make()
        with self._lock:
            self._kept[key] = made
            while len(self._kept) > 1 and self._is_full():  # The newest stays, however large.
                del self._kept[next(iter(self._kept))]
        return made

    def _is_full(self) -> bool:
        size = sum(map(self._size_of, self._kept.values()))
        return len(self._kept) > _MOST_ENTRIES or size > self._most_bytes


def fingerprint(value: object) -> Hashable:
    """What stands for a value in a key. It is equal for equal arrays, tuples and schemas."""
    if isinstance(value, np.ndarray):
        return hashlib.sha256(np.ascontiguousarray(value).data).digest()
    if isinstance(value, Schema):
        return fingerprint((type(value), *sorted(vars(value).items())))
    return tuple(map(fingerprint, value)) if isinstance(value, tuple) else value
