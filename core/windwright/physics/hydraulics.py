"""Lifting water."""

WATER_DENSITY = 1000.0
GRAVITY = 9.80665
LIFT_PER_KWH = 3.6e6 / (WATER_DENSITY * GRAVITY)
"""The m³ that one kWh lifts by one metre."""
