"""The library of components, one module per family."""

# Importing a family registers its kinds.
from windwright.components import battery, generators, loads, network, sources, turbines  # noqa: F401
