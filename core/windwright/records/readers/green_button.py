"""Green Button (ESPI) meter data, turned into a table."""

from xml.etree.ElementTree import Element

from windwright.design.record import Fact
from windwright.records.readers.context import Context, quoted
from windwright.records.readers.conventions import Convention
from windwright.records.readers.markup import parse_xml
from windwright.records.readers.typical_years import Rewritten

_UNITS = {"72": "Wh", "38": "W"}
_REVERSE_FLOW = "19"


def rewrite(text: bytes, context: Context) -> Rewritten:
    root = parse_xml(text, context)
    if root.find(".//IntervalReading") is None:
        raise context.error("this XML holds no Green Button readings. Export the table as CSV.")
    lines = ["timestamp (UTC),series,usage,unit"]
    for number, (kind, blocks) in enumerate(_series(root).items(), 1):
        unit = _UNITS.get(kind.findtext("uom", "72").strip())
        if unit is None:
            continue
        scale = 10.0 ** max(-12, min(12, _number(kind, "powerOfTenMultiplier", context, "0")))
        reverse = kind.findtext("flowDirection", "").strip() == _REVERSE_FLOW
        name = f"{'export' if reverse else 'import'} {number}"
        for reading in (r for block in blocks for r in block.iter("IntervalReading")):
            start = _number(reading, "timePeriod/start", context)
            value = _number(reading, "value", context, "nan") * scale
            lines.append(f"{start:.0f},{name},{value:.6f},{unit}")
    if len(lines) == 1:
        raise context.error("it holds no readings of electricity in Wh or W.")
    facts: dict[str, Fact] = {}
    if (local := root.find(".//LocalTimeParameters")) is not None:
        facts["utc_offset"] = _number(local, "tzOffset", context, "0") / 3600
    convention = Convention("Green Button meter data", stamps="start", time_zone="UTC")
    return Rewritten("\n".join(lines).encode() + b"\n", facts, convention)


def _series(root: Element) -> dict[Element, list[Element]]:
    """The blocks of each reading type. A meter reading's links tie the two together."""
    entries = list(root.iter("entry"))
    kinds = {
        link: kind
        for entry in entries
        for kind in entry.iter("ReadingType")
        for link in _links(entry, "self")
    }
    owners = {}
    for entry in entries:
        related = _links(entry, "related")
        for kind in (kinds[link] for link in related if link in kinds):
            owners.update(dict.fromkeys(related, kind))
    series: dict[Element, list[Element]] = {}
    latest = next(root.iter("ReadingType"), Element("ReadingType"))
    for entry in entries or [root]:
        latest = next(entry.iter("ReadingType"), latest)
        parents = [*_links(entry, "up"), *(s.rpartition("/")[0] for s in _links(entry, "self"))]
        kind = next((owners[link] for link in parents if link in owners), latest)
        for block in entry.iter("IntervalBlock"):
            series.setdefault(kind, []).append(block)
    return series


def _links(entry: Element, relation: str) -> list[str]:
    return [link.get("href", "") for link in entry.findall("link") if link.get("rel") == relation]


def _number(element: Element, path: str, context: Context, default: str = "") -> float:
    text = element.findtext(path) or default
    try:
        return float(text)
    except ValueError:
        raise context.error(f"<{path}> holds {quoted(text)}, which is not a number.") from None
