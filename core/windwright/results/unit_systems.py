"""Metric or US units for showing figures. A design and its results always keep metric ones."""

import re
from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple, TypeVar

from windwright.design.model import Design
from windwright.design.schema import Numeric, Parameter
from windwright.physics.arrays import Floats
from windwright.results.wording import format_number

METRIC, US = "metric", "us"
Value = TypeVar("Value", float, Floats)

# The exact definitions, from NIST Handbook 44, appendix C.
FOOT, INCH_IN_MM, MILE_PER_HOUR, ACRE_IN_HA = 0.3048, 25.4, 0.44704, 0.40468564224
POUND, GALLON_IN_L = 0.45359237, 3.785411784
GALLON = GALLON_IN_L / 1000
PSI_IN_BAR = POUND * 9.80665 / 0.0254**2 / 1e5


class Conversion(NamedTuple):
    """From a design's unit to ``unit``, which is the one that is shown."""

    unit: str
    scale: float = 1.0
    offset: float = 0.0

    def shown(self, value: Value) -> Value:
        return value if self.is_identity else value * self.scale + self.offset

    def written(self, shown: float) -> float:
        return (shown - self.offset) / self.scale

    @property
    def is_identity(self) -> bool:
        return self.scale == 1 and self.offset == 0


INCHES = Conversion("in", 1000 / INCH_IN_MM)
"""From metres, for bores and strokes."""
LONGEST_IN_INCHES = 30
"""m. A length that can be no more than this is a bore or a stroke."""
US_UNITS = {
    "m": Conversion("ft", 1 / FOOT),
    "mm": Conversion("in", 1 / INCH_IN_MM),
    "km": Conversion("mi", 1000 / (5280 * FOOT)),
    "m²": Conversion("ft²", 1 / FOOT**2),
    "ha": Conversion("acre", 1 / ACRE_IN_HA),
    "m/s": Conversion("mph", 1 / MILE_PER_HOUR),
    "mm/d": Conversion("in/d", 1 / INCH_IN_MM),
    "m³": Conversion("gal", 1 / GALLON),
    "m³/h": Conversion("gal/min", 1 / GALLON / 60),
    "m³/d": Conversion("gal/d", 1 / GALLON),
    "m³/year": Conversion("gal/year", 1 / GALLON),
    "L": Conversion("gal", 1 / GALLON_IN_L),
    "L/h": Conversion("gal/h", 1 / GALLON_IN_L),
    "L/d": Conversion("gal/d", 1 / GALLON_IN_L),
    "L/year": Conversion("gal/year", 1 / GALLON_IN_L),
    "L/kWh": Conversion("gal/kWh", 1 / GALLON_IN_L),
    "L/h/kW": Conversion("gal/h/kW", 1 / GALLON_IN_L),
    "kWh/L": Conversion("kWh/gal", GALLON_IN_L),
    "$/L": Conversion("$/gal", GALLON_IN_L),
    "$/m³": Conversion("$/kgal", 1000 * GALLON),
    "kg": Conversion("lb", 1 / POUND),
    "kg/h": Conversion("lb/h", 1 / POUND),
    "kg/year": Conversion("lb/year", 1 / POUND),
    "kg/kWh": Conversion("lb/kWh", 1 / POUND),
    "kWh/kg": Conversion("kWh/lb", POUND),
    "kg/L": Conversion("lb/gal", GALLON_IN_L / POUND),
    "kg/m³": Conversion("lb/ft³", FOOT**3 / POUND),
    "kg·m²": Conversion("lb·ft²", 1 / POUND / FOOT**2),
    "bar": Conversion("psi", 1 / PSI_IN_BAR),
    "K": Conversion("Δ°F", 1.8),
    "mm/year": Conversion("in/year", 1 / INCH_IN_MM),
    "°C": Conversion("°F", 1.8, 32.0),
}
"""Electricity, heat and time are shown alike in both systems."""
_NUMBER = r"-?\d+(?:,\d{3})*(?:\.\d+)?(?:e[-+]\d+)?"
_UNIT = "|".join(sorted((unit.removeprefix("$") for unit in US_UNITS), key=len, reverse=True))
_QUANTITY = re.compile(
    rf"(?<![\w.])(?:(?P<low>{_NUMBER}) to )?(?P<value>{_NUMBER}) ?(?P<unit>{_UNIT})(?![\w/])"
    rf"(?:, not (?P<other>{_NUMBER}))?"
)
_QUOTED = r"(?<!\w)'[^'\n]*'(?!\w)"


def is_small_length(parameter: Parameter[Any] | None) -> bool:
    if not isinstance(parameter, Numeric):
        return False
    return parameter.unit == "m" and parameter.allowed.high <= LONGEST_IN_INCHES


def conversion(unit: str, system: str, of: Parameter[Any] | None = None) -> Conversion:
    """``of`` is the parameter that the figure is a value of, if it is of one."""
    if system == US and is_small_length(of):
        return INCHES
    return US_UNITS[unit] if system == US and unit in US_UNITS else Conversion(unit)


def in_text(text: str, system: str, design: Design) -> str:
    """A finished sentence about a design, such as a warning, with its quantities converted.

    What the user wrote stays: all that is quoted, and names such as a scenario's "30 m tower".
    """
    if system != US or not _QUANTITY.search(text):
        return text
    names = sorted(filter(_QUANTITY.search, _names_in(design)), key=len, reverse=True)
    kept = "|".join([_QUOTED, *(rf"(?<![\w.]){re.escape(name)}(?![\w/])" for name in names)])
    parts = re.split(f"({kept})", text)
    parts[::2] = (_QUANTITY.sub(_in_us_units, part) for part in parts[::2])
    return "".join(parts)


def _names_in(design: Design) -> Iterator[str]:
    yield from (*design.components, *design.records, *design.studies)
    for study in design.studies.values():
        if isinstance(scenarios := study.get("scenarios"), Mapping):
            yield from scenarios


def _in_us_units(found: re.Match[str]) -> str:
    is_price = found["unit"].startswith("/")
    converting = US_UNITS["$" * is_price + found["unit"]]
    low, value, other = (
        number and format_number(converting.shown(float(number.replace(",", ""))))
        for number in found.group("low", "value", "other")
    )
    unit = converting.unit.removeprefix("$") if is_price else f" {converting.unit}"
    return (f"{low} to " if low else "") + value + unit + (f", not {other}" if other else "")
