"""Lifting water, and the head that it loses in wells and pipes. Flows are in m³/h, heads in m."""

import math

import numpy as np

from windwright.physics.arrays import Floats

WATER_DENSITY = 1000.0
GRAVITY = 9.80665
LIFT_PER_KWH = 3.6e6 / (WATER_DENSITY * GRAVITY)
"""The m³ that one kWh lifts by one metre."""
KINEMATIC_VISCOSITY = 1.14e-6
"""m²/s, of water at 15 °C."""
SECONDS_PER_HOUR = 3600.0

FLOWS = np.concatenate([[0.0], np.geomspace(1e-4, 1e7, 1281)])
"""Where losses are tabled. Steps of 2% keep a square law within 0.01% between points."""


def velocity(flows: Floats, diameter: float) -> Floats:
    """m/s in a full pipe."""
    return flows / SECONDS_PER_HOUR / (math.pi / 4 * diameter**2)


def velocity_head(flows: Floats, diameter: float) -> Floats:
    return velocity(flows, diameter) ** 2 / (2 * GRAVITY)


def hazen_williams_gradient(flows: Floats, diameter: float, coefficient: float) -> Floats:
    """Head lost in each metre of pipe (Assam, 1986, equations 3.10 and 3.11)."""
    per_second = flows / SECONDS_PER_HOUR
    return np.asarray(10.675 * (per_second / coefficient) ** 1.852 / diameter**4.8704)


def darcy_weisbach_gradient(flows: Floats, diameter: float, roughness: float) -> Floats:
    """Head lost in each metre of pipe whose absolute roughness is given in m.

    The friction factor is 64/Re in laminar flow, and Colebrook's otherwise.
    """
    from fluids.friction import friction_factor

    reynolds = np.maximum(velocity(flows, diameter) * diameter / KINEMATIC_VISCOSITY, 1e-30)
    factors = [friction_factor(each, roughness / diameter) for each in reynolds.tolist()]
    return np.asarray(np.array(factors) / diameter * velocity_head(flows, diameter))


def jacob_drawdown(flows: Floats, aquifer_loss: float, well_loss: float) -> Floats:
    """B·Q + C·Q², with Jacob's coefficients for Q in m³/s (Assam, 1986, equation 2.1)."""
    per_second = flows / SECONDS_PER_HOUR
    return aquifer_loss * per_second + well_loss * per_second**2


def tested_drawdown(flows: Floats, tested_flows: Floats, drawdowns: Floats) -> Floats:
    """From the steps of a pump test. Beyond them it carries on at the slope of the last."""
    if tested_flows[0] > 0:
        tested_flows, drawdowns = np.append(0.0, tested_flows), np.append(0.0, drawdowns)
    slope = (drawdowns[-1] - drawdowns[-2]) / (tested_flows[-1] - tested_flows[-2])
    beyond = np.maximum(flows - tested_flows[-1], 0.0)
    return np.asarray(np.interp(flows, tested_flows, drawdowns) + slope * beyond)
