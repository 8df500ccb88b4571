"""Units as files spell them. The usual ones are listed here, which spares loading pint."""

import re
import unicodedata
from dataclasses import dataclass, replace
from functools import lru_cache

from windwright.design import units
from windwright.errors import BadValueError


@dataclass(frozen=True)
class Unit:
    symbol: str
    measures: str
    """Speed, angle, temperature, pressure, irradiance, irradiation, power or energy."""
    scale: float = 1.0
    """To m/s, °, °C, Pa, W/m², Wh/m², kW or kWh."""
    offset: float = 0.0


_AREA = r" ?(?:/ ?|per |\*? ?)(?:m\^?2|sq ?m|m\^?-2)"
# Longer spellings come first, so that kWh/m² is not taken for kWh.
_SPELLINGS = (
    (rf"kw ?-?hr?{_AREA} ?/ ?d(?:ay)?", Unit("kWh/m²/day", "irradiance", 1000 / 24)),
    (rf"mj{_AREA} ?/ ?d(?:ay)?", Unit("MJ/m²/day", "irradiance", 1e6 / 86400)),
    (rf"mj(?:{_AREA})? ?/ ?h(?:r|our)?", Unit("MJ/m²/h", "irradiance", 1e6 / 3600)),
    (rf"kw ?-?hr?{_AREA}", Unit("kWh/m²", "irradiation", 1000)),
    (rf"w ?-?hr?{_AREA}", Unit("Wh/m²", "irradiation")),
    (rf"mj{_AREA}", Unit("MJ/m²", "irradiation", 1e6 / 3600)),
    (rf"kj{_AREA}", Unit("kJ/m²", "irradiation", 1e3 / 3600)),
    (rf"j{_AREA}", Unit("J/m²", "irradiation", 1 / 3600)),
    (r"j ?/ ?cm\^?2", Unit("J/cm²", "irradiation", 1e4 / 3600)),
    (rf"kw{_AREA}", Unit("kW/m²", "irradiance", 1000)),
    (rf"w(?:atts?)?{_AREA}", Unit("W/m²", "irradiance")),
    (r"km ?/ ?h(?:r|our)?|kmh|kph|kmph|km h-1|km/[ut]"
     r"|kilomet(?:er|re)s?(?: per | an |/)h(?:ou)?r",
     Unit("km/h", "speed", 1 / 3.6)),
    (r"cm ?/ ?s", Unit("cm/s", "speed", 0.01)),
    (r"m ?/ ?s(?:ec)?|m[ .*]?s\^?-1|mps|m s|ms"
     r"|met(?:er|re)s?(?: per | pro | a |/)se[ck](?:ond|unde?)?",
     Unit("m/s", "speed")),
    (r"mph|mp/h|mi(?:les?)?(?: per | an | ?/ ?)h(?:r|our)?", Unit("mph", "speed", 0.44704)),
    (r"knots?|kts?|kn|knoten|knopen|n(?:œ|oe)uds?|nudos|nodi", Unit("knot", "speed", 1852 / 3600)),
    (r"ft ?/ ?s(?:ec)?|fps|feet per second", Unit("ft/s", "speed", 0.3048)),
    (r"(?:° ?|deg(?:rees?)?\.? ?|grad )c|(?:deg(?:rees?)? |grad )?(?:celsius|centigrade)|c",
     Unit("°C", "temperature")),
    (r"(?:° ?|deg(?:rees?)?\.? ?)f|(?:deg(?:rees?)? )?fahrenheit|f",
     Unit("°F", "temperature", 5 / 9, -160 / 9)),
    (r"(?:° ?|deg ?)?k|kelvin", Unit("K", "temperature", 1, -273.15)),
    (r"10'?s (?:of )?deg(?:rees)?|tens of degrees", Unit("10s deg", "angle", 10)),
    (r"°|deg(?:rees?|t)?(?: true)?|grad", Unit("°", "angle")),
    (r"hpa|mbar|mb|millibars?|hectopascals?", Unit("hPa", "pressure", 100)),
    (r"kpa", Unit("kPa", "pressure", 1000)),
    (r"pa|pascals?", Unit("Pa", "pressure")),
    (r"in\.? ?hg|inches(?: of mercury| hg)", Unit("inHg", "pressure", 3386.389)),
    (r"mm ?hg|torr", Unit("mmHg", "pressure", 133.3224)),
    (r"atm", Unit("atm", "pressure", 101325)),
    (r"bar", Unit("bar", "pressure", 1e5)),
    (r"psi", Unit("psi", "pressure", 6894.757)),
    (r"kwh ?/ ?h", Unit("kW", "power")),
    (r"kwh ?/ ?d(?:ay)?", Unit("kWh/day", "power", 1 / 24)),
    (r"kw[ -]?hr?s?(?:/hh)?|kilowatt[ -]?(?:hours?|stunden?|heures?)", Unit("kWh", "energy")),
    (r"mw ?h|megawatt[ -]?hours?", Unit("MWh", "energy", 1e3)),
    (r"gwh", Unit("GWh", "energy", 1e6)),
    (r"wh|watt[ -]?hours?", Unit("Wh", "energy", 1e-3)),
    (r"kwe?|kilowatts?", Unit("kW", "power")),
    (r"mw|megawatts?", Unit("MW", "power", 1e3)),
    (r"gw", Unit("GW", "power", 1e6)),
    (r"w|watts?", Unit("W", "power", 1e-3)),
    (r"mj", Unit("MJ", "energy", 1 / 3.6)),
    (r"j", Unit("J", "energy", 1 / 3.6e6)),
)  # fmt: skip
# Symbols in other scripts, longest first.
_SCRIPTS = {
    r"\b([кмг]?)вт(?:[ *.-]{0,3}(?:час|ч|год)\b\.?)": r"\1wh", r"\b([кмг]?)вт\b": r"\1w",
    r"\bк(?=w)": "k", r"\bм(?=w)": "m", r"\bг(?=w)": "g", r"/м2": "/m2",
    r"\bкм/(?:час|ч|год)\b": "km/h", r"\bм/(?:сек|с)\b": "m/s", r"\bгпа\b": "hpa",
    r"\bмм рт\.? ?ст\b\.?": "mmhg", "°с": "°c",
    "千瓦[时時]": "kwh", "兆瓦[时時]": "mwh", "瓦[时時]": "wh", "千瓦|キロワット": "kw",
    "兆瓦": "mw", r"(?:瓦特?|ワット)\b": "w",
    "米/秒": "m/s", "(?:公里|千米)/小?[时時]": "km/h",
}  # fmt: skip
_FACTOR = r"(?:(?P<factor>0[.,]0*1|1/10+|tenths(?: of)?) ?)?"
_ANY = "|".join(f"(?P<u{index}>{spelling})" for index, (spelling, _) in enumerate(_SPELLINGS))
_WHOLE = re.compile(rf"(?:in )?{_FACTOR}(?:{_ANY})")
_WITHIN = re.compile(rf"(?<![a-z/$€£¢]){_FACTOR}(?:{_ANY})(?![a-z/])")
_BASES = {
    "speed": "m/s", "temperature": "°C", "pressure": "Pa", "irradiance": "W/m²",
    "irradiation": "Wh/m²", "power": "kW", "energy": "kWh",
}  # fmt: skip


@lru_cache(maxsize=4096)
def find_unit(text: str, whole: bool = False, among: tuple[str, ...] = ()) -> Unit | None:
    """The unit that the text is, or else the last that it holds of those that measure ``among``."""
    plain = plain_text(text[:300])
    if whole:
        matches = [_WHOLE.fullmatch(plain.strip("()[]{} "))]
    else:
        matches = [*_WITHIN.finditer(plain)]
        # A lone letter is more often a compass point or a label, so real words go first.
        matches.sort(key=lambda match: (bool(match and len(match[0]) > 1), match and match.end()))
    for match in reversed(matches):
        if match and (not among or _unit(match).measures in among):
            return _unit(match)
    return None


def units_in(text: str, among: tuple[str, ...]) -> set[str]:
    """The symbols of the units that a sentence names, in one word or several."""
    plain = plain_text(text[:300])
    found = (m for m in _WITHIN.finditer(plain) if len(m[0]) > 1 and m[0] not in ("ms", "m s"))
    return {unit.symbol for unit in map(_unit, found) if unit.measures in among}


def given_unit(text: str, among: tuple[str, ...]) -> Unit | None:
    """A unit that measures one of ``among``, from the list or else from pint."""
    if known := find_unit(text, whole=True):
        return known if known.measures in among else None
    multiple = re.fullmatch(r"(\d{1,10}(?:\.\d{1,10})?) ([^\d\s].*)", text)
    if multiple and float(multiple[1]) and (unit := given_unit(multiple[2], among)):
        return replace(unit, symbol=text, scale=unit.scale * float(multiple[1]))
    for measures in among:
        try:
            return Unit(text, measures, *units.conversion(text, _BASES.get(measures, "°")))
        except BadValueError:
            continue
    return None


def plain_text(text: str) -> str:
    """In lower case, with the symbols of units in Latin letters."""
    # The degree sign arrives in many disguises from other code pages.
    text = re.sub(r"(?:Â°|[º˚¡ø∞\ufffd])(?=[ ]?[CFK]\b|[)\]]|$)", "°", text)
    text = unicodedata.normalize("NFKC", text).replace("−", "-").replace("**", "^")
    text = text.lower().replace("_", " ").replace("·", " ")
    for spelling, symbol in _SCRIPTS.items() if not text.isascii() else ():
        text = re.sub(spelling, symbol, text)
    # Tools that turn names into words split kWh into "k Wh", which must not be read as Wh.
    text = re.sub(r"\b([kh]) pa\b", r"\1pa", text)
    return re.sub(r"(?<![\d/] )\b([km]) w(?: ?(h))?\b", r"\1w\2", text)


def _unit(match: re.Match[str]) -> Unit:
    unit = _SPELLINGS[int((match.lastgroup or "u0")[1:])][1]
    if not (factor := match["factor"]):
        return unit
    share = 0.1 if factor[0] == "t" else 10.0 ** -factor.count("0")
    return replace(unit, symbol=f"{share:g} {unit.symbol}", scale=unit.scale * share)
