"""Where the data are from and which clock they keep, as far as the file says."""

import re
from collections.abc import Iterator, Sequence

from windwright.design.record import Fact
from windwright.errors import BadValueError
from windwright.records.readers.headers import words_of
from windwright.records.readers.options import parse_zone
from windwright.records.readers.spellings import ZONES
from windwright.records.readers.table import Table

_KEYS = {
    "latitude": r"(site |station )?(lat|latitude|latitud|breite)( .*)?",
    "longitude": r"(site |station )?(lon|long|lng|longitude|longitud)( .*)?",
    "elevation": r"(site |station )?(elev|elevation|altitude|altitud)( (m|ft|feet|meters|masl))?",
    "place": r"city|(station|site) (name|description)|location|place",
    "wind_height": r"(anemometer|measurement|sensor|hub) height( m| ft)?",
    "site_zone": r"(local|site) time ?zone",
    "offset_seconds": r"utc offset seconds",
    "time_zone": r"(data )?time ?zone|time( reference)?|tz|utc offset( h| hours)?",
}
_LIMITS = {
    "latitude": (-90, 90), "longitude": (-180, 360), "elevation": (-450, 9000),
    "wind_height": (0.5, 2000), "utc_offset": (-12, 14),
}  # fmt: skip
_IN_PROSE = (
    r"([A-Za-z][\w ()]{0,40}?) ?[:=] ?([^=;]{1,60}?)(?=$|[,;] | \w+ ?[:=])",
    r"(Latitude|Longitude)(?: \([^()]*\):)?\s+(-?[\d.]+)",
    r"(?<![\w])([Tt]ime)(?: ?stamps?|s)? (?:is |are )?in ((?:UTC|GMT)[-+:\d]*)",
    r"(Elevation) from .*= (-?[\d.]+) meters",
)


def find_site(table: Table) -> dict[str, Fact]:
    """The facts of a record, and ``time_zone`` and ``site_zone`` as text for ``parse_zone``."""
    found: dict[str, Fact] = {}
    for key, text in _pairs(table):
        words = words_of(key[:60])
        name = next((name for name, keys in _KEYS.items() if re.fullmatch(keys, words)), None)
        if name and name not in found and (value := _value(name, key, text)) is not None:
            found[name] = value
    if (fixed := found.pop("offset_seconds", None)) is not None:
        # The stamps keep this one offset all year, even where a zone is named beside it.
        if "/" in str(found.get("time_zone")):
            found["site_zone"] = found["time_zone"]
        found["time_zone"] = fixed
    if found.get("latitude") == found.get("longitude") == 0:
        for unset in ("latitude", "longitude", "elevation"):
            found.pop(unset, None)
    return found | _station_line(table)


def site_in_row(row: Sequence[str], place: int, **positions: int) -> dict[str, Fact]:
    """The facts in a line that gives them by position."""
    facts: dict[str, Fact] = {}
    if len(row) > place and re.fullmatch(r"[^?]*\w[^?]*", row[place]):
        facts["place"] = row[place].title() if row[place].isupper() else row[place]
    for name, position in positions.items():
        if position < len(row) and re.fullmatch(r"[-+]?\d+([.,]\d*)?", row[position]):
            facts[name] = float(row[position].replace(",", "."))
    return facts


def _station_line(table: Table) -> dict[str, Fact]:
    """TMY3 and SolarAnywhere files begin with a number, name, state, zone and position."""
    if words_of(table.names[0]) not in ("date mm dd yyyy", "observation time lst"):
        return {}
    positions = {"utc_offset": 3, "latitude": 4, "longitude": 5, "elevation": 6}
    sites = (site_in_row(row, 1, **positions) for row in table.around[:20])
    return next((site for site in sites if "latitude" in site), {})


def plausible(facts: dict[str, Fact]) -> dict[str, Fact]:
    """The facts without numbers that cannot be true."""
    return {
        name: value
        for name, value in facts.items()
        if name not in _LIMITS or _LIMITS[name][0] <= float(value) <= _LIMITS[name][1]
    }


def height_in_prose(table: Table) -> float | None:
    """The one height, in m, in a title such as "Mast 60 feet" or "Wind measured at 30 m"."""
    size = r"(\d{1,3}(?:\.\d+)?)[ -]?(m|met(?:er|re)s?|ft|f[eo][eo]t)\b(?!/| per| a[bs])"
    forms = (
        rf"\b(?:mast|tower|anemometer|(?:wind|speeds?)(?: measured)? at)"
        rf"(?: height| at| of|:)* {size}",
        rf"(?<![\d.]){size} (?:mast|tower)\b",
    )
    heights = {
        round(float(number) * (0.3048 if unit[0] == "f" else 1), 2)
        for line in table.prose()[:60]
        for form in forms
        for number, unit in re.findall(form, line[:300].lower())
    }
    return heights.pop() if len(heights) == 1 else None


def zone_named_in(text: str) -> str | None:
    """The zone in a text such as "time (UTC)", "Date GMT+01:00" or "MEZ"."""
    if match := re.search(r"(?:UTC|GMT) ?[-+] ?\d\d?(?:[:.]\d\d?)?|[A-Z][a-z]+/[A-Z][\w/]+", text):
        candidate = match[0].replace(" ", "")
        if _is_zone(candidate):
            return candidate
    words = words_of(text).replace("universal time", "utc").split()
    named = (word for word in words if word in ("utc", "gmt", "mez", "aest"))
    return next((f"UTC{ZONES[word]:+g}" for word in named), None)


def _pairs(table: Table) -> Iterator[tuple[str, str]]:
    rows = table.around[:400]
    for row, below in zip(rows, (*rows[1:], ()), strict=False):
        filled = list(filter(None, row))
        is_wide = len(filled) > 2 and not any(re.fullmatch(r"[-+\d.,]+", cell) for cell in row)
        if is_wide or all(re.match("(?i)l(at|on)", cell) for cell in filled):
            yield from zip(row, below, strict=False)
        else:
            yield from zip(row[::2], row[1::2], strict=False)
    for line in table.prose()[:400]:
        for pattern in _IN_PROSE:
            yield from re.findall(pattern, line[:300])
    for index, name in enumerate(table.names):
        is_key = re.match("(?i)lat|lon|elev|station.?name", name)
        if is_key and len(values := set(table.sample(index, 20))) == 1:
            yield name, values.pop()


def _value(name: str, key: str, text: str) -> Fact | None:
    if name == "place":
        return text[:80] if re.match(r"[^\W\d]{2}", text) and "atitude" not in text else None
    if name in ("time_zone", "site_zone"):
        is_bare = key.lower() != "time" and _is_zone(text)
        return text if is_bare else zone_named_in(text)
    numbers = [float(n.replace(",", ".")) for n in re.findall(r"-?\d+(?:[.,]\d+)?", text[:60])]
    if not numbers or not re.match(r"[NSEW]? ?[-+]?\d", text):
        return None
    if name == "offset_seconds":
        return f"UTC{numbers[0] / 3600:+g}" if abs(numbers[0]) <= 50400 else None
    if name in ("elevation", "wind_height"):
        return numbers[0] * (0.3048 if re.search(r"\b(ft|feet)\b", f"{key} {text}") else 1)
    size = sum(abs(part) / 60**place for place, part in enumerate(numbers[:3]))
    degrees = -size if "-" in text[:3] or re.search(r"(?<![A-Za-z])[SW]", text) else size
    return degrees - 360 if name == "longitude" and degrees > 180 else degrees


def _is_zone(text: str) -> bool:
    if not re.search(r"\d|/|^UTC$|^GMT$", text):
        return False
    try:
        parse_zone(text)
    except BadValueError:
        return False
    return True
