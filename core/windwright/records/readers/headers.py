"""What a column holds, from its heading and the legend: quantity, unit and height."""

import re
import unicodedata
from collections.abc import Mapping, Sequence
from itertools import pairwise

from windwright.errors import suggestion
from windwright.records.readers.context import Context
from windwright.records.readers.measures import Unit, find_unit
from windwright.records.readers.numbers import unit_in_cells
from windwright.records.readers.reading import Column
from windwright.records.readers.table import Table

RADIATION = ("irradiance", "irradiation")
ELECTRIC = ("power", "energy")
MEASURES = {
    "wind_speed": ("speed",), "wind_u": ("speed",), "wind_v": ("speed",),
    "wind_direction": ("angle",), "temperature": ("temperature",), "pressure": ("pressure",),
    "ghi": RADIATION, "dni": RADIATION, "dhi": RADIATION,
    "load": ELECTRIC, "export": ELECTRIC, "generation": ELECTRIC,
}  # fmt: skip


def _any_word(pattern: str) -> re.Pattern[str]:
    return re.compile(rf"\b(?:{pattern})\b")


REGISTER = _any_word(
    r"cumul\w*|accumul\w*|register|\w*stand|index|counter|meter read(?:ing)?|running total|1 8 0"
    r"|lifetime|today|to date|показани\w*"
)
"""The words of a running total."""
_NOT_A_MEAN = _any_word(
    r"max\w*|min(?:imum|ima\w*)?(?<!\d min)|sd|std\w*|stdev|sigma|deviation|gusts?|gst|peak|flags?"
    r"|source|uncert\w*|quality|qualita?t\w*|qc|status|code|count|ti|turbulence|rafale|racha|boe\w*"
    r"|windspitze|highest|lowest|hi|ind|indicator|[01] (?:means|if)"
)
_INSTRUMENTS = r"chp 1|cmp? (?:11|21|22)|cgr [34]|cr \d{3,4}|case|dome"
"""Radiometers and loggers, which record their own temperature."""
# The first that matches wins. Each has the words that name it and those that rule it out.
_VOCABULARY = (
    ("wind_u", r"^u ?\d+( ?m)?\b|u component|eastward|zonal", r"kw|v|volt\w*"),
    ("wind_v", r"^v ?\d+( ?m)?\b|v component|northward|meridional", r"kw|volt\w*"),
    ("wind_direction",
     r"dir|direc\w*|direz\w*|w ?dir|wind ?dir\w*|wd|vane|drct|\w*richt[ui]ng|vindri\w*|vindretn\w*",
     r"direct|normal|wave|flow|current"),
    ("wind_speed",
     r"wind|wind ?speed|speed|spd|w ?spd|ws|wdsp|anem\w*|sknt|sped|\w*geschw\w*|windsnelheid|vent"
     r"|vento|viento|vitesse|veloci\w*|vel|vind|vindhast\w*|ff|ветра|风速|風速",
     r"chill|run|vertical|power|energy|rotor|rpm|kwh?|mwh?|shear|sound|generation|farm|current"),
    ("dni", r"dni|direct normal|beam|gb n|bni|dn", r"clear\w*|clrsky|illum\w*|horizontal|inclined"),
    ("dhi", r"dhi|diff|diffuse?|difusa|gd h",
     r"clear\w*|clrsky|illum\w*|inclined|fraction|temp\w*"),
    ("ghi",
     r"ghi|global\w*|g h|sw dwn|swgdn|ssrd|short ?wave|solar|slr|irradia\w*|radia\w*|pyra\w*|srad"
     r"|insolation|\w*strahlung|rayonnement|glo|sw in|日射量",
     r"clear\w*|clrsky|illum\w*|tilted|inclined|poa|zenith|angle|azimuth|long ?wave|net|uv\w*|par"
     r"|thermal|infrared|extra\w*|toa|direct|upward|reflected|elevation|time|active|reactive"
     r"|intensity|pv|generation|production"),
    ("temperature",
     r"\w*temp(?:era\w*)?|t|ta|tair|tamb|tdry|tmp[cf]?|atmp|air t[cf]?|dry ?bulb|气温|気温",
     r"dew\w*|dp|wet|soil|ground|water|sea|panel|ptemp|p temp|module|cell|logger|batt\w*|apparent"
     r"|feels|indoor|inside|internal|in temp|skin|chill|sky|rocio|rosee|orvalho|boden\w*"
     rf"|{_INSTRUMENTS}"),
    ("pressure", r"pres|press\w*|presion|baro\w*|bp|\w*druck|luchtdruk|sp|ps|気圧",
     r"sea|msl|slp|vapou?r|dampf\w*|altimeter|change|tendency|mer"),
    ("export",
     r"export\w*|feed ?in|\w*einspeis\w*|teruglever\w*|injec\w*|received|returned|sold|2 8 0",
     "^$"),
    ("load",
     r"load|demand[ae]?|consum\w*|consomm\w*|conso|usage|use|used|import\w*|\w*verbrauch|\w*bezug"
     r"|last|lastgang|verbruik|levering|forbru\w*|delivered|carga|1 8 0|afname"
     r"|нагрузка|потребление|负荷|用电量|使用量",
     r"cost|price|charge|reactive|k ?v ?arh?|date|factor|type"),
    ("generation", r"generat\w*|produc\w*|pv|solar|wind|erzeug\w*|yield", "^$"),
)  # fmt: skip
_RULES = [(name, _any_word(words), _any_word(others)) for name, words, others in _VOCABULARY]
_BY_UNIT = {"speed": "wind_speed", "irradiance": "ghi", "temperature": "temperature"}
_BY_UNIT |= {"pressure": "pressure", "power": "load", "energy": "load"}
_ELECTRIC_WORDS = _any_word(
    r"power|energy|energie|leistung|puissance|potencia|electricity|мощность|功率"
)
_UNITS_AT_THE_END = (
    re.compile(r"[ _](\S+/\S+|%)$"),
    re.compile(r"^([kM]?Wh/\S+)$"),
    re.compile(r", ?(\S{1,4})$"),
    re.compile(
        r"(?i)(?:^|[ _])([km]*btu|[kg]j|therms?|[km]vah?|amps?|amperes?|percent|bft|beaufort)$"
    ),
)
_HEIGHT = re.compile(
    r"(?<![\d.,^])(\d{1,4}(?:[.,]\d+)?)[ -]?(m|meters?|metres?|ft|feet)(?![a-z/²]| ?s\b|[.^]s| /)"
)


def words_of(text: str) -> str:
    """Lower-case words without accents: "WindSpeed_80m" gives "wind speed 80 m"."""
    text = re.sub(r"([kKM])W([hH]?)", lambda unit: f" {unit[0].lower()} ", text)
    text = re.sub(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z]{2})", " ", text)
    plain = re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFKD", text))
    return " ".join(re.findall(r"[^\W\d_]+|\d+", plain.lower()))


def describe_columns(table: Table, glossary: Mapping[str, str]) -> tuple[Column, ...]:
    """``glossary`` spells out the headings of a known source; the file's legend does the rest."""
    legend = table.prose()[-400:]
    # Some files list "GHI Units" and the like in one line, with the units in the next.
    listed = {
        key: unit for pair in pairwise(table.around[:10]) for key, unit in zip(*pair, strict=False)
    }
    columns = []
    for index, name in enumerate(table.names):
        if table.kinds[index] in ("time", ""):
            columns.append(Column(index, name))
            continue
        entry = glossary.get(name) or _legend_entry(name, legend)
        in_cells = unit_in_cells(table.sample(index, 5))
        details = (*table.details[index], *filter(None, [in_cells, listed.get(f"{name} Units")]))
        columns.append(describe(index, name, details, entry))
    return tuple(columns)


def describe(index: int, name: str, details: Sequence[str] = (), entry: str = "") -> Column:
    heading = " ".join((name, *details))
    stated = _stated_unit(name, details) or _stated_unit(entry, ())
    own, explained = _quantity(heading, stated), _quantity(entry, stated)
    # A legend says more than a code of a letter or two does.
    quantity, rank = explained if entry and (explained[0] or len(name) < 3) else own
    everything = words_of(f"{heading} {entry}")
    if quantity is None and not _is_ruled_out(everything):
        stated = stated or find_unit(heading, among=("speed", "irradiance", *ELECTRIC))
        quantity, rank = _BY_UNIT.get(stated.measures if stated else ""), 1
        if quantity is None and _ELECTRIC_WORDS.search(everything):
            quantity = "load"
    if quantity and not stated:
        among = MEASURES[quantity]
        texts = (heading, entry, *([words_of(name)] if among == ("speed",) else []))
        stated = next(filter(None, (find_unit(text, among=among) for text in texts)), None)
    # A peak in kWh is a tariff's share of the energy, not a maximum.
    is_energy = stated is not None and stated.measures == "energy"
    qualifiers = words_of(heading).replace("peak", "") if is_energy else words_of(heading)
    if _NOT_A_MEAN.search(qualifiers) or _NOT_A_MEAN.search(words_of(entry.split("(")[0])):
        rank = -1
    elif re.search(r"\b(avg|mean|average|hourly|air|surface|station|total)\b", everything):
        rank += 1
    height = _height(heading, quantity) or _height(entry, None)
    return Column(index, name, quantity, stated.symbol if stated else None, height, rank)


def unit_text(table: Table, column: int) -> str | None:
    """What the heading seems to give as a unit, whether or not it is a known one."""
    bracketed = re.findall(r"[(\[]([^()\[\]]+)[)\]]", table.heading(column))
    in_cells = unit_in_cells(table.sample(column, 5))
    after = [match[1] for form in _UNITS_AT_THE_END if (match := form.search(table.names[column]))]
    for text in (*reversed(bracketed), *table.details[column][:1], *after, in_cells):
        short = text and len(text) <= 12 and text.strip().lower() not in ("-", "avg", "mean", "smp")
        if text and short and not _HEIGHT.search(text) and not re.search(r"\w \w|^\d+$", text):
            return text.strip()
    return None


def named_column(name: str, columns: Sequence[Column], context: Context) -> Column:
    """The column that an option names: in full, without its unit, or by its number."""
    wanted = name.strip().casefold()
    tests = (
        lambda column: column.name == name,
        lambda column: column.name.casefold() == wanted,
        lambda column: re.split(r"\s*[(\[]", column.name.casefold())[0] == wanted,
        lambda column: str(column.index + 1) == wanted.removeprefix("column "),
    )
    for test in tests:
        if len(found := list(filter(test, columns))) == 1:
            return found[0]
    known = [column.name for column in columns]
    hint = suggestion(name, known) or f"; its columns begin {', '.join(known[:12])}"
    raise context.error(f"there is no single column '{name}'{hint}")


def _legend_entry(name: str, legend: Sequence[str]) -> str:
    for line in legend:
        text = line.lstrip("#*- ")
        if text.startswith(name) and re.match(r"\s*[:=]|\s+\S", text[len(name) :]):
            return text[len(name) :].strip(" :=-")[:300]
    return ""


def _stated_unit(name: str, details: Sequence[str]) -> Unit | None:
    bracketed = re.findall(r"[(\[]([^()\[\]]+)[)\]]", name)
    texts = (*details, *reversed(bracketed), *re.findall(r"_Avg_(\S+)$", name))
    return next(filter(None, (find_unit(text, whole=True) for text in texts)), None)


def _quantity(text: str, unit: Unit | None) -> tuple[str | None, int]:
    words = words_of(text)
    for quantity, names, others in _RULES:
        if unit and unit.measures not in MEASURES[quantity]:
            continue
        if MEASURES[quantity] != ELECTRIC and re.search(r"\b[km]wh?\b(?! m| sq)", words):
            continue
        if names.search(words) and not others.search(words):
            return quantity, 2
    if re.fullmatch(r"p \d+ m", words):
        return "pressure", 1
    return None, 0


def _is_ruled_out(words: str) -> bool:
    """Whether the words name something else that shares a unit with what is looked for."""
    return bool(
        re.search(
            r"\b(dew\w*|dp|wc|wet|soil|ground|water|sea|msl|panel|ptemp|module|cell|batt\w*|chill"
            r"|apparent|feels|index|in|vertical|vapou?r|altimeter|clear\w*|clrsky|etrn?|extra\w*|ir"
            r"|tilted|inclined|poa|long ?wave|thermal|net|direct|uv\w*|cost|price|reactive|logger"
            r"|indoor|inside|skin|wtmp|factor|change|tendency|rate|tariff)\b(?! (kw|mw|w|m s))",
            words,
        )
        or (re.search(rf"\b({_INSTRUMENTS})\b", words) and "temp" in words)
    )


def _height(text: str, quantity: str | None) -> float | None:
    spaced = re.sub(r"(?<=\dm)(?=[A-Z])", " ", text).lower().replace("_", " ")
    if match := _HEIGHT.search(spaced):
        metres = float(match[1].replace(",", ".")) * (0.3048 if match[2][0] == "f" else 1)
        return round(metres, 2) or None
    bare = re.fullmatch(r"(?:ws|wd|u|v|wind ?speed|speed|spd) ?(\d{2,3})\b.*", spaced)
    if bare and quantity and quantity.startswith("wind") and 10 <= int(bare[1]) <= 300:
        return float(bare[1])
    return None
