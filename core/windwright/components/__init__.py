"""The library of components, one module per family."""

# Importing a family registers its kinds.
from windwright.components import (  # noqa: F401
    battery,
    blocks,
    compressed_air,
    dairy,
    drivetrain,
    electrical,
    flywheel,
    fuels,
    generators,
    grid,
    heating,
    loads,
    network,
    other_loads,
    solar,
    sources,
    thermal_store,
    turbines,
    water,
)
