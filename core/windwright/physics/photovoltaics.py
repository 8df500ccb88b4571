"""A PV array's yield by pvlib: Hay-Davies sky, glass reflection, Sandia cell temperature, PVWatts.

pvlib is slow to import, so each function loads it when it is first needed. It is imported as a
whole, since a thread that starts with a part can deadlock with one that is reading a file.
"""

from typing import NamedTuple

import numpy as np

from windwright.physics.arrays import Floats
from windwright.physics.sun import Place

MOUNTINGS = {
    "open rack": "open_rack_glass_polymer",
    "close to roof": "close_mount_glass_glass",
    "insulated back": "insulated_back_glass_polymer",
}
_LOWEST_SUN = 87.0
"""Degrees from the zenith, beyond which direct light cannot be told from the level readings."""


class SunPath(NamedTuple):
    zenith: Floats
    apparent_zenith: Floats
    """As the air's refraction shows it."""
    azimuth: Floats
    day_of_year: Floats


class Light(NamedTuple):
    """W/m²."""

    ghi: Floats
    dni: Floats
    dhi: Floats


class Panels(NamedTuple):
    tilt: float
    azimuth: float
    albedo: float
    mounting: str
    temperature_coefficient: float


def sun_path(place: Place, seconds: Floats) -> SunPath:
    """The sun at seconds of standard time from 1970, by NREL's solar position algorithm."""
    import pandas as pd
    from pvlib import solarposition

    universal = np.round((seconds - place.utc_offset * 3600) * 1000).astype("datetime64[ms]")
    times = pd.DatetimeIndex(universal, tz="UTC")
    sun = solarposition.get_solarposition(times, place.latitude, place.longitude, place.elevation)
    angles = (sun[name].to_numpy() for name in ("zenith", "apparent_zenith", "azimuth"))
    zenith, apparent, azimuth = angles
    return SunPath(zenith, apparent, azimuth, times.day_of_year.to_numpy(float))


def whole_light(sun: SunPath, ghi: Floats | None, dni: Floats | None, dhi: Floats | None) -> Light:
    """All three parts, from any two, or from the global alone by Erbs, Klein and Duffie (1982)."""
    from pvlib import irradiance

    height = np.maximum(np.cos(np.radians(sun.zenith)), 0.0)
    if ghi is None:
        assert dni is not None
        assert dhi is not None
        return Light(dni * height + dhi, dni, dhi)
    if dni is None and dhi is None:
        dhi = irradiance.erbs(ghi, sun.zenith, sun.day_of_year)["dhi"]
    if dni is None:
        assert dhi is not None
        direct = np.where(sun.zenith <= _LOWEST_SUN, (ghi - dhi) / np.maximum(height, 1e-9), 0.0)
        # A low sun magnifies any error, in the readings or in their clock.
        dni, dhi = np.clip(direct, 0.0, irradiance.get_extra_radiation(sun.day_of_year)), None
    return Light(ghi, dni, np.maximum(ghi - dni * height, 0.0) if dhi is None else dhi)


def direct_current(
    panels: Panels, sun: SunPath, light: Light, temperature: Floats, wind_speed: Floats
) -> Floats:
    """kW for each kW of rating, in air at °C and wind in m/s at 10 m."""
    from pvlib import iam, irradiance, pvsystem
    from pvlib.temperature import TEMPERATURE_MODEL_PARAMETERS, sapm_cell

    angles = (panels.tilt, panels.azimuth, sun.apparent_zenith, sun.azimuth)
    plane = irradiance.get_total_irradiance(
        *angles,
        dni=light.dni,
        ghi=light.ghi,
        dhi=light.dhi,
        dni_extra=irradiance.get_extra_radiation(sun.day_of_year),
        albedo=panels.albedo,
        model="haydavies",
    )
    absorbed = plane["poa_direct"] * iam.physical(irradiance.aoi(*angles)) + plane["poa_diffuse"]
    mounting = TEMPERATURE_MODEL_PARAMETERS["sapm"][MOUNTINGS[panels.mounting]]
    cell = sapm_cell(plane["poa_global"], temperature, wind_speed, **mounting)
    power = pvsystem.pvwatts_dc(absorbed, cell, 1.0, panels.temperature_coefficient)
    return np.asarray(np.maximum(power, 0.0))


def alternating_current(direct: Floats, rating: float, efficiency: float) -> Floats:
    """The output of an inverter of this AC rating and nominal efficiency (PVWatts version 5)."""
    from pvlib import inverter

    # The curve peaks a little above its nominal value, which near 100% would create energy.
    return np.asarray(np.minimum(inverter.pvwatts(direct, rating / efficiency, efficiency), direct))
