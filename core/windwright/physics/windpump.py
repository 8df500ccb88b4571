"""A multiblade rotor that drives a piston pump through a gear (Assam, 1986, section 3.2)."""

import math

import numpy as np

from windwright.physics.arrays import Floats
from windwright.physics.hydraulics import GRAVITY, WATER_DENSITY


def torque_curve(
    max_power_coefficient: float, design_ratio: float, max_ratio: float
) -> tuple[Floats, Floats]:
    """Tip-speed ratios from rest to runaway, and the falling torque coefficient at each.

    The power coefficient is a parabola that peaks at the design ratio (equation 3.15). Where
    runaway is at twice that ratio, as in the thesis, this is the straight line of equation 3.16.
    Otherwise the slower half has a parabola of its own through zero, so that the peak is kept.
    """
    at_rest = 2 * max_power_coefficient / design_ratio
    if max_ratio == 2 * design_ratio:
        return np.array([0.0, max_ratio]), np.array([at_rest, 0.0])
    along = np.linspace(0.0, 1.0, 41)
    ratios = design_ratio + along * (max_ratio - design_ratio)
    torques = max_power_coefficient * (1 - along**2) / ratios
    return np.append(0.0, ratios), np.append(at_rest, torques)


def stroke_volume(piston_diameter: float, stroke: float, volumetric_efficiency: float) -> float:
    """m³ that one stroke delivers (equation 3.21)."""
    return volumetric_efficiency * math.pi / 4 * piston_diameter**2 * stroke


def pump_torque_per_head(volume: float, mechanical_efficiency: float) -> float:
    """Mean N·m on the crank for each m of head, given a stroke's volume (equation 3.24)."""
    return WATER_DENSITY * GRAVITY * volume / (2 * math.pi * mechanical_efficiency)


def crank_torque_factor(rotor_diameter: float, gear_ratio: float, gear_efficiency: float) -> float:
    """N·m on the crank over density × speed² × torque coefficient (equation 3.14)."""
    return math.pi / 16 * rotor_diameter**3 * gear_ratio * gear_efficiency


def strokes_per_metre(rotor_diameter: float, gear_ratio: float) -> float:
    """For each metre of wind that passes, at a tip-speed ratio of one (equation 3.22)."""
    return 1 / (math.pi * rotor_diameter * gear_ratio)
