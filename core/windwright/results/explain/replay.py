"""Runs any step of a design again, with every flow and limit in sight.

A run keeps too little for an explanation, and a long one only means. So the steps are run again
from the nearest of some saved states, which costs ``simulate`` nothing.
"""

from collections.abc import Callable, Iterator
from typing import Any

import numpy as np

from windwright.components.primitives import Converter, Demand, Machine
from windwright.components.signals import Memory
from windwright.design.expression import Expression, Quantity
from windwright.engine.assembly import Assembly
from windwright.engine.network import Turn
from windwright.engine.plan import Plan
from windwright.engine.run import CHUNK_VALUES, Chunk, Runner
from windwright.errors import CancelledError
from windwright.results.catalogue import Catalogue

Cancel = Callable[[], bool] | None
Values = Callable[[Quantity], float]
"""What any quantity of the assembly came to in one step."""

LONGEST_STRETCH = 4096
MOST_STATES = 256


class Replay:
    """It takes over the assembly, into which it builds two switches. One thread at a time."""

    def __init__(self, assembly: Assembly) -> None:
        self.assembly, self.catalogue = assembly, Catalogue(assembly)
        self._starts, self._reserve = Memory(1.0), Memory(1.0)
        for lane in assembly.traffic.lanes:
            if lane.route.turn is Turn.MACHINES_START:
                lane.gate = lane.gate * self._starts
        for _, part in assembly.traffic.circuit.primitives:
            if isinstance(part, Demand):
                part.reserve = part.reserve * self._reserve
        self._plan = Plan(assembly, [self._starts, self._reserve, *self._quantities()])
        self._runner = Runner(self._plan)
        self._arrays = [each for each in self._plan.tables if isinstance(each, np.ndarray)]
        self._stretch = min(LONGEST_STRETCH, max(64, CHUNK_VALUES // len(self._plan.tables.values)))
        self._spacing = self._stretch * -(-assembly.clock.count // (self._stretch * MOST_STATES))
        self._states = {0: self._state()}
        self._latest = 0, self._states[0]

    def step(
        self, index: int, cancel: Cancel = None, *, starts: bool = True, reserve: bool = True
    ) -> Values:
        """A step as it went; or as it would have if no machine could start, or with no reserve."""
        self._go_to(index, cancel)
        for switch, on in ((self._starts, starts), (self._reserve, reserve)):
            self._plan.tables.values[self._plan.registers.slot(switch)] = on
        chunk = self._runner.chunk(index, 1)
        return lambda quantity: float(chunk.series(quantity)[0])

    def chunks(self, first: int, end: int, cancel: Cancel = None) -> Iterator[Chunk]:
        self._go_to(first, cancel)
        return self._onward(first, end, cancel)

    def _go_to(self, index: int, cancel: Cancel) -> None:
        saved = (each for each in (*self._states.items(), self._latest) if each[0] <= index)
        first, state = max(saved, key=lambda each: each[0])
        for array, values in zip(self._arrays, state, strict=True):
            array[...] = values
        for _ in self._onward(first, index, cancel):
            pass
        self._latest = index, self._state()

    def _onward(self, first: int, end: int, cancel: Cancel) -> Iterator[Chunk]:
        while first < end:
            if cancel and cancel():
                raise CancelledError
            count = min(self._stretch - first % self._stretch, end - first)
            chunk, first = self._runner.chunk(first, count), first + count
            if first % self._spacing == 0:
                self._states[first] = self._state()
            yield chunk

    def _state(self) -> list[Any]:
        return [array.copy() for array in self._arrays]

    def _quantities(self) -> Iterator[Quantity]:
        traffic = self.assembly.traffic
        circuit, hops = traffic.circuit, [hop for lane in traffic.carrying for hop in lane.hops]
        parts = [*(part for _, part in circuit.primitives), *circuit.givers, *hops]
        for part in dict.fromkeys(parts):
            yield from (value for value in vars(part).values() if isinstance(value, Expression))
            if isinstance(part, Converter):
                yield from (value for point in part.curve for value in point)
        for name, part in circuit.primitives:
            if isinstance(part, Machine) and part.set_point is not None:
                yield from traffic.under_set_point(name, part.set_point)
        for lane in traffic.carrying:
            yield from (lane.gate, *lane.stages)
        yield from traffic.conditions.values()
        yield from (variable.value for variable in self.catalogue.variables.values())
