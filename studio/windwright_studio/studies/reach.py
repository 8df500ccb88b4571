"""How far a search for a size must reach for the design's demand to be within its range."""

from windwright import Design, Result
from windwright.components.base import Component
from windwright.components.stores import Storage
from windwright.engine.resolution import resolve
from windwright.studies.changes import Setting

OVER_PEAK = 1.25
OVER_MEAN = 5
"""Of a source's rating, as wind and sun give a fifth to a third of that."""
DAYS = {"kWh": 2, "m³": 7}
"""Of demand, that a store may have to hold."""


def reach(setting: Setting, design: Design, result: Result) -> float:
    """In the setting's unit. Zero if the demand says nothing of it."""
    owner, _, name = setting.path.partition(".")
    part: Component | None = resolve(design).components.get(owner)
    hours = result.clock.count * result.clock.step_hours
    mean = result.system["demand"] / hours
    if isinstance(part, Storage) and name == "capacity":
        water = result.system.get("water", {}).get("demand", 0.0) / hours
        return float((water if setting.unit == "m³" else mean) * 24 * DAYS.get(setting.unit, 0))
    if part is None or part.family == "Water":
        return 0.0
    if name == "count":
        return float(OVER_MEAN * mean / rating) if (rating := getattr(part, "rating", 0)) else 0.0
    if name != "rated_power":
        return 0.0
    if part.resource:
        return float(OVER_MEAN * mean / max(getattr(part, "count", 1), 1))
    peaks = (p for p, unit in result.total_units.items() if unit == "kW")
    return float(OVER_PEAK * sum(result[p] or 0 for p in peaks if p.endswith(".peak_demand")))
