"""The colours of carriers and components, the same in the studio and on paper."""

from collections import Counter
from collections.abc import Mapping

from windwright.design.kinds import all_kinds
from windwright.design.model import Design

INK, MUTED, ACCENT, ALARM = "#1a232e", "#5a6675", "#0b6fa4", "#c62f2f"
PAPER, TINT, RULE, SPILL = "#ffffff", "#f1f5f9", "#d3d9e1", "#a9b4c2"

# After Okabe and Ito, and Tol: they stay apart under the common kinds of colour blindness.
CARRIER_COLOURS = {
    "ac": "#e09400",
    "dc": "#c2569a",
    "shaft": "#7d8590",
    "heat": "#d5480a",
    "cold": "#56b4e9",
    "water": "#1673c9",
    "air": "#9aa83a",
    "hydrogen": "#009e73",
    "fuel": "#96613a",
}
FAMILY_COLOURS = {
    "Sources": ("#12a083", "#e0b020", "#5cc4a8", "#7f9f2f"),
    "Backups": ("#d9822b", "#96613a", "#e8ab6b"),
    "Storage": ("#7b61d1", "#56b4e9", "#c2569a", "#a8a632", "#28549c", "#d99cc2", "#8a7a6a"),
    "Conversion": ("#5583a8", "#3f9aa8"),
    "Loads": ("#2b7bd0", "#56b4e9", "#28549c"),
    "Water": ("#1c93c4", "#56b4e9", "#3f9aa8", "#4263c4", "#8f7fd6", "#5cc4a8"),
}
PLAIN_COLOUR = "#74808f"
SERIES_COLOURS = (
    "#2b7bd0",
    "#7b61d1",
    "#12a083",
    "#d9822b",
    "#c2569a",
    "#d5480a",
    "#9aa83a",
    "#74808f",
    "#56b4e9",
    "#96613a",
    "#e0b020",
    "#28549c",
)


def carrier_colour(carrier: str) -> str:
    return CARRIER_COLOURS.get(carrier, PLAIN_COLOUR)


def family_colour(family: str, place: int = 0) -> str:
    colours = FAMILY_COLOURS.get(family, (PLAIN_COLOUR,))
    return colours[place % len(colours)]


def component_colours(design: Design) -> Mapping[str, str]:
    """A colour for each component, the same on its node and in plots."""
    seen: Counter[str] = Counter()
    colours = {}
    for name, part in design.components.items():
        kind = all_kinds().get(part.kind)
        family = kind.family if kind else ""
        colours[name] = family_colour(family, seen[family])
        seen[family] += 1
    return colours
