"""Keeps the series of a run, within a limit on memory."""

from collections.abc import Mapping

import numpy as np

from windwright.design.expression import Quantity
from windwright.engine.run import LONGEST_CHUNK, Chunk
from windwright.physics.arrays import Floats
from windwright.records.clock import DAY, Clock
from windwright.results.result import OnDemand

MOST_VALUES = 30_000_000
"""240 MB. The series of a longer run are kept as means over several steps."""


class Recorder:
    def __init__(self, variables: Mapping[str, Quantity], run: Clock) -> None:
        self._paths, self._run = variables, run
        self._distinct = list(dict.fromkeys(variables.values()))
        self._stride = _stride(run, len(self._distinct))
        self._arrays: dict[Quantity, Floats] = {}
        self._chunks: list[Chunk] = []
        """A short run keeps these, and derives each series when it is first asked for."""
        self.clock = Clock(run.start, run.step * self._stride, -(-run.count // self._stride))
        self.filled = 0
        """How many values of each series are final."""

    @property
    def wanted(self) -> list[Quantity]:
        return self._distinct

    def series(self) -> Mapping[str, Floats]:
        """The final values so far. They are read-only, as several paths may share one array."""
        paths, filled, chunks = self._paths, self.filled, tuple(self._chunks)
        arrays = {} if chunks else self._arrays

        def view(path: str) -> Floats:
            if (quantity := paths[path]) not in arrays:
                pieces = [chunk.series(quantity) for chunk in chunks]
                arrays[quantity] = np.concatenate(pieces) if len(pieces) > 1 else pieces[0]
            values = arrays[quantity][:filled]
            values.flags.writeable = False
            return values

        return OnDemand(paths, view) if paths else {}

    def add(self, chunk: Chunk) -> None:
        first, count, stride = chunk.first, chunk.clock.count, self._stride
        last = first + count == self._run.count
        self.filled = self.clock.count if last else (first + count) // stride
        if self._run.count <= LONGEST_CHUNK and stride == 1:
            self._chunks += [chunk] if self._paths else []
            return
        if not self._arrays:
            self._arrays = {quantity: np.zeros(self.clock.count) for quantity in self._distinct}
        blocks = np.arange(first // stride, (first + count - 1) // stride + 1)
        lengths = np.minimum(self._run.count - blocks * stride, stride)
        padded = np.zeros((len(blocks), stride))
        steps = padded.ravel()[first % stride :][:count]
        for quantity, array in self._arrays.items():
            means = chunk.series(quantity)
            if stride > 1:
                steps[:] = means
                means = np.einsum("ij->i", padded) / lengths  # Much quicker than sum on short rows.
            array[blocks[0] : blocks[-1] + 1] += means


def _stride(run: Clock, series: int) -> int:
    """The fewest steps to average, preferring a number that divides a day."""
    least = max(1, -(-run.count * series // MOST_VALUES))
    fitting = (n for n in range(least, 3 * least) if DAY % (n * run.step) == 0)
    return next(fitting, least) if least > 1 else 1
