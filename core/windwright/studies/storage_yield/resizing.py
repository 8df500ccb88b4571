"""The changes that give a store another size, or that let it be of any size."""

import math

from windwright.components.battery import CIRCUIT, Battery
from windwright.components.stores import Storage
from windwright.studies.changes import Changes


def has_circuit(part: Storage) -> bool:
    return isinstance(part, Battery) and part.internal_voltage is not None


def resized(part: Storage, capacity: float) -> dict[str, float]:
    values = part.values_for(capacity)
    if isinstance(part, Battery) and part.capacitance and part.capacity and capacity:
        # So that its voltage falls as far as before.
        values["capacitance"] = part.capacitance * capacity / part.capacity
    return values


def idealised(part: Storage) -> Changes:
    """Without what grows with its size, which in a bottomless store would drown all else."""
    values: Changes = {"standing_losses": False}
    if has_circuit(part):
        values |= {name: None for name, each in part.parameters.items() if each.group == CIRCUIT}
        values |= {"charge_efficiency": 1, "discharge_efficiency": 1}
    return values


def rounded_up(value: float) -> float:
    """To four digits: what a user would write into a design, and still enough."""
    if value <= 0:
        return 0.0
    places = 3 - math.floor(math.log10(value))
    return round(math.ceil(value * 10.0**places - 1e-7) / 10.0**places, places)
