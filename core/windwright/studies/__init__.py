"""Studies: many runs of one design. Importing a kind's module registers it."""

from windwright.studies import sweep, turbine_selection

__all__ = ["sweep", "turbine_selection"]
