"""Compressed air, hydrogen and heat-storing materials.

Air is an ideal gas, after Çengel and Boles, Thermodynamics: An Engineering Approach. Its worth is
its exergy: the work that it gives in expanding at the surroundings' temperature. Arguments typed
``Any`` may be numbers, arrays or the engine's expressions.
"""

from typing import Any

import numpy as np

from windwright.physics.arrays import Floats
from windwright.physics.wind import ZERO_CELSIUS

ATMOSPHERE = 1.01325
"""bar"""
SURROUNDINGS = ZERO_CELSIUS + 15
"""K. The temperature of air that is drawn in, and at which vessels settle."""
HEAT_CAPACITY_RATIO = 1.4
KAPPA = 1 - 1 / HEAT_CAPACITY_RATIO
"""R over cp."""
KWH_PER_BAR_M3 = 1e5 / 3.6e6

HYDROGEN_HEATING_VALUE = 33.33
"""kWh/kg, the lower one."""
HYDROGEN_GAS_CONSTANT = 4124.2
"""J/(kg·K)"""
HYDROGEN_COVOLUME = 7.69e-3
"""m³/kg, in the Abel-Noble equation of state."""


def air_exergy(pressure: Floats) -> Floats:
    """kWh in each m³ of a vessel at an absolute pressure in bar."""
    work = pressure * np.log(pressure / ATMOSPHERE) - pressure + ATMOSPHERE
    return np.asarray(work * KWH_PER_BAR_M3)


# The next three give energy per kg of air, in units of cp times the surroundings' temperature.
# In those units its exergy is KAPPA times the logarithm of the pressure ratio.


def compression_work(ratio: Any, stages: int, isentropic_efficiency: float) -> Any:
    """For equal adiabatic stages, with the air cooled to the surroundings after each."""
    return (ratio ** (KAPPA / stages) - 1) * (stages / isentropic_efficiency)


def expansion_work(ratio: Any, stages: int, isentropic_efficiency: float, inlet: float) -> Any:
    """For equal adiabatic stages, with the air brought to ``inlet`` K before each."""
    return (1 - ratio ** (-KAPPA / stages)) * (
        stages * isentropic_efficiency * inlet / SURROUNDINGS
    )


def expansion_heat(work: Any, stages: int, inlet: float) -> Any:
    """To warm the air to ``inlet`` K, and to make good what each stage but the last takes."""
    return work * ((stages - 1) / stages) + (inlet / SURROUNDINGS - 1)


def hydrogen_pressure(density: Any) -> Any:
    """bar, at a density in kg/m³ and the surroundings' temperature (Abel-Noble)."""
    return (
        density * (HYDROGEN_GAS_CONSTANT * SURROUNDINGS / 1e5) / (1 - density * HYDROGEN_COVOLUME)
    )


def hydrogen_density(pressure: float) -> float:
    """The inverse of ``hydrogen_pressure``."""
    return 1 / (HYDROGEN_GAS_CONSTANT * SURROUNDINGS / (pressure * 1e5) + HYDROGEN_COVOLUME)


def _from_kilojoules(points: list[tuple[float, float]]) -> Floats:
    return np.array([(enthalpy / 3600, celsius) for enthalpy, celsius in points]).T


_POUNDS_PER_KG = 2.2046226
_SODIUM_HYDROXIDE = np.array(
    [[0.0147, 0.0645, 0.0821, 0.0909, 0.1115, 0.1525], [200, 565, 565, 610, 610, 850]]
)

ENTHALPY_CURVES: dict[str, Floats] = {
    # Liquid water holds 4.186 kJ/(kg·K), ice 2.05, and melting takes 333.55 kJ/kg.
    "water": _from_kilojoules([(0, 0), (418.6, 100)]),
    "ice": _from_kilojoules([(-374.55, -20), (-333.55, 0), (0, 0), (125.58, 30)]),
    # kWh/lb and °F from Warren, Edsinger and Chan, NASA CR-135283 (1977), figure 2.2-4.
    "sodium_hydroxide": np.array(
        [_SODIUM_HYDROXIDE[0] * _POUNDS_PER_KG, (_SODIUM_HYDROXIDE[1] - 32) / 1.8]
    ),
}
"""A row of enthalpies in kWh/kg and a row of °C. A flat stretch is a change of phase."""


def enthalpy_at(curve: Floats, temperature: float, highest: bool) -> float:
    """kWh/kg at a temperature: the highest or the lowest, where that is a change of phase."""
    enthalpies, temperatures = curve
    if (plateau := enthalpies[np.abs(temperatures - temperature) < 1e-6]).size:
        return float(plateau[-1 if highest else 0])
    return float(np.interp(temperature, temperatures, enthalpies))
