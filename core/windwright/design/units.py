"""Numbers with units, such as "18 mph". pint is slow to import, so it is loaded on first need."""

import math
import re
from collections.abc import Callable
from functools import cache, lru_cache
from typing import Any

import numpy as np

from windwright.errors import BadValueError

_QUANTITY = re.compile(r"\s*(\$?)\s*([-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?)\s*(.*?)\s*", re.S)
# pint evaluates arithmetic in what it is given, so only plain products of powers reach it.
_FACTOR = r"\(?(?:[^\W\d]|[°%$¢])+(?:\^-?\d)?\)?"
_UNIT = re.compile(rf"(?:1|{_FACTOR})?(?:[*/ ]{_FACTOR}){{0,5}}")
_SPELLINGS = {
    "kw": "kW", "KW": "kW", "Kw": "kW", "kwh": "kWh", "KWh": "kWh", "KWH": "kWh", "Kwh": "kWh",
    "w": "W", "wh": "Wh", "Ah": "ampere_hour", "C": "degC", "°C": "degC", "F": "degF",
    "°F": "degF", "°": "degree", "%": "percent", "$": "money", "¢": "money_cent", "kt": "knot",
    "kts": "knot", "hrs": "h", "mins": "min", "y": "year", "yrs": "year", "gpm": "(gallon/min)",
    "mb": "mbar",
}  # fmt: skip
_MONEY = re.compile("[£¥₠-₿]")
"""Any sign stands for the design's own currency."""
_LONGEST = 200
_SECONDS = {"s": 1.0, "min": 60.0, "h": 3600.0, "d": 86400.0}


def split(text: str) -> tuple[float, str]:
    """The number and the unit of a text such as "18 mph"."""
    plain = _MONEY.sub("$", text[: _LONGEST + 1])
    match = _QUANTITY.fullmatch(plain) if len(text) <= _LONGEST else None
    if not match:
        raise BadValueError(f"'{text[:60]}' is not a number; a formula starts with =")
    if re.match(r"[,.\d]", match[3]):
        raise BadValueError(
            f"'{text[:60]}' is not a plain number; use a decimal point and no thousands separator"
        )
    return float(match[2]), match[1] + match[3]


def quantity(text: str, unit: str) -> float:
    """The value of a text such as "18 mph" in ``unit``. A bare number is already in that unit."""
    number, given = split(text)
    scale, offset = conversion(given or unit, unit)
    return number * scale + offset


@lru_cache(maxsize=512)
def conversion(given: str, wanted: str) -> tuple[float, float]:
    """The scale and offset that take a value in one unit to another."""
    if given == wanted:
        return 1.0, 0.0
    if given in _SECONDS and wanted in _SECONDS:
        return _SECONDS[given] / _SECONDS[wanted], 0.0
    (source, takes), (target, gives) = _parse(given), _parse(wanted)
    if takes != gives:
        expected = f"a unit like {wanted}" if wanted else "a plain number or a percentage"
        raise BadValueError(f"'{given}' is the wrong kind of unit; this needs {expected}")
    if wanted == "rpm" and "radian" not in str(_registry().get_root_units(source)[1]):
        source *= _registry().revolution  # pint would take 1 Hz as a radian in a second.
    try:
        with np.errstate(all="raise"):
            scale, offset = _line(lambda value: float(_registry().convert(value, source, target)))
        return scale, 0.0 if wanted == "K" else offset  # Only differences are kept in K.
    except (ArithmeticError, TypeError, ValueError, AttributeError):  # pint's errors among them.
        raise BadValueError(f"'{given}' cannot be converted to {wanted or 'a number'}") from None


def _line(convert: Callable[[float], float]) -> tuple[float, float]:
    offset = convert(0.0)
    # A wide span keeps the digits of the scale where there is an offset to subtract.
    span = 2.0**30 if offset else 1.0
    scale = (convert(span) - offset) / span
    if not 0 < scale < math.inf or not math.isclose(convert(-span), offset - scale * span):
        raise ValueError("it is no straight line, as with decibels")
    return scale, offset


def _parse(unit: str) -> tuple[Any, Any]:
    """A unit, and its dimensions."""
    plain = unit[: _LONGEST + 1].replace("**", "^").replace("·", "*")
    plain = re.sub(r"\s*([*/^])\s*", r"\1", plain)
    plain = plain.replace("²", "^2").replace("³", "^3").replace("° ", "°")
    plain = re.sub(r"(?<=[a-z])([23])\b", r"^\1", plain)
    if len(unit) <= _LONGEST and _UNIT.fullmatch(plain):
        spelt = re.sub(r"(?:[^\W\d]|[°%$¢])+", lambda m: _SPELLINGS.get(m[0], m[0]), plain)
        try:
            parsed = _registry().parse_units("1" + spelt if spelt.startswith("/") else spelt)
            return parsed, parsed.dimensionality
        except Exception:  # pint's parser raises many unrelated kinds for malformed text.
            pass
    raise BadValueError(f"'{unit[:40]}' is not a known unit")


@cache
def _registry() -> Any:
    import pint

    registry: Any = pint.UnitRegistry()
    registry.define("money = [money]")
    registry.define("money_cent = 0.01 money")
    return registry
