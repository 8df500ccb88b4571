"""Cost per kWh and per m³, with and without purchases, surplus credit and storage.

The ways of counting are those of Warren, Edsinger and Chan, NASA CR-135283 (1977), section 3.5.1.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

UNITS = {
    "over_run": "$",
    "per_kwh": "$/kWh",
    "per_kwh_without.purchases": "$/kWh",
    "per_kwh_without.surplus_credit": "$/kWh",
    "per_kwh_without.purchases_or_credit": "$/kWh",
    "per_kwh_without.storage": "$/kWh",
    "per_usable_kwh": "$/kWh",
}
WATER_UNITS = {**UNITS, "per_m3": "$/m³"}


@dataclass(slots=True)
class Account:
    """Money and amounts over one period: numbers for a run, or arrays for its months."""

    energy_cost: Any = 0.0
    water_cost: Any = 0.0
    purchases: Any = 0.0
    """This, the credit and the storage are parts of the energy's cost."""
    credit: Any = 0.0
    storage: Any = 0.0
    served: Any = 0.0
    bought: Any = 0.0
    """This and what was stored are parts of the energy served."""
    stored: Any = 0.0
    sold: Any = 0.0
    water: Any = 0.0

    def unit_costs(self, over: Callable[[Any, Any], Any]) -> dict[str, Any]:
        """``over`` divides money by an amount that may be zero."""
        cost, served = self.energy_cost, self.served
        own_cost, own = cost - self.purchases, _rest(served, self.bought)
        return {
            "per_kwh": over(cost, served),
            "per_kwh_without": {
                "purchases": over(own_cost, own),
                "surplus_credit": over(cost + self.credit, served),
                "purchases_or_credit": over(own_cost + self.credit, own),
                "storage": over(cost - self.storage, _rest(served, self.stored)),
            },
            "per_usable_kwh": over(own_cost + self.credit, own + self.sold),
            "per_m3": over(self.water_cost, self.water),
        }


def _rest(whole: Any, part: Any) -> Any:
    """What is left, or zero if that is only rounding error."""
    return (whole - part) * (whole - part > 1e-9 * whole)
