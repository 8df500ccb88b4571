"""Wind shear and the density of air.

Arguments typed ``Any`` may be numbers, arrays or the engine's expressions.
"""

import math
from typing import Any

STANDARD_DENSITY = 1.225
"""kg/m³ at sea level and 15 °C, to which power curves refer (IEC 61400-12-1)."""
ZERO_CELSIUS = 273.15
AIR_GAS_CONSTANT = 287.05
"""J/(kg·K), dry air."""


def power_law(height: float, reference_height: float, exponent: float) -> float:
    """Wind speed at ``height`` over that at ``reference_height``, both in m."""
    return float((height / reference_height) ** exponent)


def log_law(height: float, reference_height: float, roughness_length: float) -> float:
    """The same ratio in a neutral boundary layer. The air is still below the roughness length."""
    above = max(0.0, math.log(height / roughness_length))
    return above / math.log(reference_height / roughness_length)


def standard_temperature(elevation: float) -> float:
    """°C at an elevation in m, in the International Standard Atmosphere."""
    return 15.0 - 0.0065 * elevation


def standard_pressure(elevation: float) -> float:
    """Pa at an elevation in m, in the International Standard Atmosphere."""
    return float(101325.0 * (1 - 0.0065 * elevation / 288.15) ** 5.25588)


def air_density(pressure: Any, temperature: Any) -> Any:
    """kg/m³ of dry air at a pressure in Pa and a temperature in °C."""
    return pressure / AIR_GAS_CONSTANT / (temperature + ZERO_CELSIUS)


def wind_power(speed: Any, density: Any, area: float) -> Any:
    """kW that wind at ``speed`` m/s and ``density`` kg/m³ carries through ``area`` m²."""
    return 0.5e-3 * area * density * speed * speed * speed


def justus_share(speed: Any, cut_in: float, rated: float) -> Any:
    """Output over rating between the two speeds (Justus, 1976; Abarikwu and Meroney, 1980, 4.7).

    The parabola is 0 at cut-in, 1 at the rated speed, and on the cube law half way between. With
    a low cut-in speed it starts by dipping under zero.
    """
    middle = ((cut_in + rated) / (2 * rated)) ** 3
    along = (speed - cut_in) / (rated - cut_in)
    return along * (along * (2 - 4 * middle) + (4 * middle - 1))
