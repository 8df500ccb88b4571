"""A battery's equivalent circuit: an internal voltage, a capacitance and a resistance in series."""

import math
from dataclasses import dataclass

from windwright.components.primitives import UNLIMITED, Points
from windwright.design.expression import Quantity, apply, lookup_2d, maximum, minimum
from windwright.design.schema import Table


def matched_power(voltage: float, resistance: float | Table) -> float:
    """kW. It gives the most when half of its voltage drops inside it."""
    ohms = float(resistance.values.max()) if isinstance(resistance, Table) else resistance
    return min(voltage**2 / max(4000 * ohms, 1e-30), UNLIMITED)


def ladder(top: float, bottom: float) -> list[float]:
    """Shares of the top power, down to the bottom one.

    Between them, straight pieces overstate the I²R loss by at most 3%.
    """
    rungs = math.ceil(2 * math.log2(max(1.0, top / bottom)))
    return [2 ** (-index / 2) for index in range(rungs, -1, -1)]


@dataclass(frozen=True)
class EquivalentCircuit:
    """The circuit as a step begins. Powers are in kW at the terminals, positive when charging."""

    voltage: Quantity
    resistance: float | Table
    fill: Quantity
    amp_hour_efficiency: float

    def ohms(self, power: Quantity) -> Quantity:
        if not isinstance(self.resistance, Table):
            return self.resistance
        # The table is read at the current that flows, which two rounds find closely enough.
        ohms: Quantity = 0.0
        for _ in range(2):
            ohms = lookup_2d(apply("abs", self._current(power, ohms)), self.fill, *self.resistance)
        return ohms

    def current(self, power: Quantity) -> Quantity:
        return self._current(power, self.ohms(power))

    def terminal_voltage(self, power: Quantity) -> Quantity:
        return self.voltage + self.current(power) * self.ohms(power)

    def charging(self, top: Quantity, shares: list[float]) -> Points:
        stored_per_ampere = self.voltage * (self.amp_hour_efficiency / 1000)
        return [(top * share, self.current(top * share) * stored_per_ampere) for share in shares]

    def discharging(self, top: Quantity, shares: list[float]) -> Points:
        points: list[tuple[Quantity, Quantity]] = [(0.0, 0.0)]
        top = minimum(top, self._most_power(self.ohms(-top)))
        for share in shares:
            ohms = self.ohms(top * -share)
            given = maximum(minimum(top * share, self._most_power(ohms)), points[-1][1])
            drawn = self._current(-given, ohms) * self.voltage / -1000.0
            points.append((maximum(drawn, points[-1][0] + given - points[-1][1]), given))
        return points[1:]

    def _most_power(self, ohms: Quantity) -> Quantity:
        """The matched power at the present voltage."""
        return self.voltage * self.voltage / maximum(ohms * 4000.0, 1e-30)

    def _current(self, power: Quantity, ohms: Quantity) -> Quantity:
        """The root of (voltage + current × ohms) × current = power."""
        square = self.voltage * self.voltage + ohms * power * 4000.0
        return power * 2000.0 / (self.voltage + apply("sqrt", maximum(square, 0.0)))
