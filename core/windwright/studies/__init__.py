"""Studies: many runs of one design. Importing a kind's module registers it."""

from windwright.studies import (
    monte_carlo,
    optimize,
    sensitivity,
    stochastic,
    storage_yield,
    sweep,
    turbine_selection,
)

__all__ = [
    "monte_carlo",
    "optimize",
    "sensitivity",
    "stochastic",
    "storage_yield",
    "sweep",
    "turbine_selection",
]
