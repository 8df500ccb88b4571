"""Pure functions with units and sources."""
