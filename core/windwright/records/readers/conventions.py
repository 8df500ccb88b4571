"""What well-known sources leave unsaid in their files. Other sources need no entry here."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field

from windwright.records.readers.headers import words_of
from windwright.records.readers.spellings import ZONES
from windwright.records.readers.table import Table


@dataclass(frozen=True)
class Convention:
    title: str = ""
    signature: str = ""
    """Searched for in the lines around the table, its headings and its first cell."""
    glossary: Mapping[str, str] = field(default_factory=dict)
    """Headings, spelled out as a legend would."""
    stamps: str | None = None
    time_zone: str | None = None
    utc_offset: float | None = None
    wind_height: float | None = None
    headings: tuple[str, ...] = ()
    """In place of a signature: the words of headings that it has, in any order."""


def _lcd(speed: str, temperature: str, pressure: str) -> dict[str, str]:
    return {
        "HourlyWindSpeed": f"mean wind speed ({speed})",
        "HourlyWindDirection": "mean wind direction (deg)",
        "HourlyDryBulbTemperature": f"air temperature ({temperature})",
        "HourlyStationPressure": f"station pressure ({pressure})",
    }


_PVGIS = {
    "G(h)": "global radiation (W/m²)", "Gb(n)": "direct normal radiation (W/m²)",
    "Gd(h)": "diffuse radiation (W/m²)", "T2m": "air temperature (°C)",
    "WS10m": "wind speed at 10 m (m/s)", "WD10m": "wind direction at 10 m (deg)",
    "SP": "surface pressure (Pa)", "Int": "flag",
}  # fmt: skip
_CONVENTIONS = (
    Convention("a typical meteorological year", stamps="end", wind_height=10,
               headings=("date mm dd yyyy", "time hh mm", "etr w m 2")),
    Convention("a SolarAnywhere download", stamps="end", wind_height=10,
               headings=("observation time lst",)),
    *(Convention("a PVGIS download", glossary=_PVGIS, time_zone="UTC", headings=headings)
      for headings in (("time", "h sun"), ("time utc", "g h"))),
    Convention("a CAMS radiation download", headings=("observation period", "toa"),
               glossary=dict.fromkeys(("GHI", "DHI", "BNI"), "(Wh/m²)")),
    *(Convention("a record of NREL's MIDC", utc_offset=ZONES[zone], headings=(day, zone))
      for day in ("date mm dd yyyy", "doy")
      for zone in ("est", "cst", "mst", "pst", "akst", "hst")),
    Convention("a Campbell Scientific logger table", r"^TOA5", stamps="end"),
    Convention("NOAA local climatological data, in metric units",
               r"\|HourlyWindSpeed\b.*\n[A-Z]{2}\w{9}$", _lcd("m/s", "°C", "hPa"), wind_height=10),
    Convention("NOAA local climatological data, in US units",
               r"\|HourlyWindSpeed\b", _lcd("mph", "°F", "inHg"), wind_height=10),
    Convention("a table of the German weather service", r"STATIONS_ID\|MESS_DATUM",
               {**dict.fromkeys(("F", "FF", "FF_10", "FM"), "wind speed (m/s)"),
                **dict.fromkeys(("D", "DD", "DD_10"), "wind direction (deg)"),
                **dict.fromkeys(("TT_TU", "TT_10", "TMK"), "air temperature (°C)"),
                **dict.fromkeys(("P0", "PP_10", "PM"), "station pressure (hPa)"),
                **dict.fromkeys(("GS_10", "FG_LBERG"), "global radiation (J/cm²)"),
                **dict.fromkeys(("DS_10", "FD_LBERG"), "diffuse radiation (J/cm²)")},
               "end", "UTC", 1, 10),
    Convention("a table of the Dutch weather service", r"STN\|YYYYMMDD\|",
               {"FH": "mean wind speed (0.1 m/s)", "FG": "mean wind speed (0.1 m/s)",
                "FF": "wind speed (0.1 m/s)", "DD": "wind direction (deg)",
                "T": "air temperature (0.1 °C)", "TG": "air temperature (0.1 °C)",
                "Q": "global radiation (J/cm²)", "P": "sea level pressure (0.1 hPa)"},
               None, "UTC", 1, 10),
    Convention("NOAA integrated surface data", r"\|DATE\|.*\|WND\|", time_zone="UTC",
               wind_height=10),
    Convention("a Spanish distributor's meter data", r"(?i)\|AE_kWh\|AS_kWh\b",
               {"AE_kWh": "import (kWh)", **dict.fromkeys(("AS_KWh", "AS_kWh"), "export (kWh)")}),
    Convention("an Enedis load curve", r"(?s)Identifiant PRM.*Horodate\|", stamps="end"),
    Convention("a NOAA buoy record", r"\|WDIR\|WSPD\|", time_zone="UTC"),
    Convention("an Iowa Mesonet airport record", r"station\|valid\|",
               {"sknt": "mean wind speed (knot)", "sped": "wind speed (mph)",
                "tmpf": "temperature (°F)", "tmpc": "temperature (°C)"},
               time_zone="UTC", wind_height=10),
    Convention("a Meteostat table", r"\|wdir\|wspd\|wpgt\|",
               {"wspd": "wind speed (km/h)", "temp": "temperature (°C)",
                "tavg": "temperature (°C)", "pres": "sea level pressure (hPa)"}, wind_height=10),
    Convention("an Environment Canada table", r"\|Wind Dir \(10s deg\)\|", wind_height=10),
    Convention("the National Solar Radiation Database", r"(?m)^NSRDB ", wind_height=2),
    Convention("the ERA5 reanalysis", r"\|u100?\|.*v100?\b",
               {"ssrd": "global radiation (J/m²)"}, time_zone="UTC"),
)  # fmt: skip


def find_convention(table: Table) -> Convention:
    first_cell = table.cut(0, table.lines[:1])[0].decode(errors="replace")
    text = "\n".join((*table.prose()[:10], "|".join(table.names), first_cell))
    headings = set(map(words_of, table.names))

    def fits(known: Convention) -> bool:
        return headings.issuperset(known.headings) and bool(re.search(known.signature, text))

    return next(filter(fits, _CONVENTIONS), Convention())
