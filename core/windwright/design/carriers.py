"""What a wire can carry."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Carrier:
    label: str
    rate: str = "kW"
    amount: str = "kWh"


CARRIERS = {
    "ac": Carrier("AC"),
    "dc": Carrier("DC"),
    "shaft": Carrier("shaft power"),
    "heat": Carrier("heat"),
    "cold": Carrier("cold"),
    "water": Carrier("water", "m³/h", "m³"),
    "air": Carrier("compressed air"),
    "hydrogen": Carrier("hydrogen"),
    "fuel": Carrier("fuel"),
}
ELECTRIC = ("ac", "dc")
WORK = (*ELECTRIC, "shaft")


def unit_for(unit: str, carrier: str) -> str:
    """Fill in the ``{rate}`` or ``{amount}`` of a unit that follows a component's carrier."""
    if "{" not in unit:
        return unit
    return unit.format(rate=CARRIERS[carrier].rate, amount=CARRIERS[carrier].amount)


def is_energy(carrier: str) -> bool:
    return CARRIERS[carrier].amount == "kWh"
