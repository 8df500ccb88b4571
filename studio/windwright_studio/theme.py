"""The light and dark looks. Painters ask ``current()`` for colours, and follow ``events()``."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from importlib.resources import files
from pathlib import Path
from string import Template

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QColor, QPalette
from PySide6.QtWidgets import QApplication

from windwright import Design
from windwright.design.kinds import all_kinds

ICONS = Path(str(files("windwright_resources"))) / "icons"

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
    "Water": ("#1c93c4", "#56b4e9"),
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


@dataclass(frozen=True)
class Theme:
    name: str
    window: str
    surface: str
    canvas: str
    border: str
    hover: str
    text: str
    muted: str
    accent: str
    on_accent: str
    chosen: str
    error: str
    warning: str
    good: str


LIGHT = Theme(
    name="light",
    window="#eef1f5",
    surface="#ffffff",
    canvas="#f6f8fa",
    border="#d3d9e1",
    hover="#e8edf3",
    text="#1a232e",
    muted="#5a6675",
    accent="#0b6fa4",
    on_accent="#ffffff",
    chosen="#dcedf7",
    error="#c62f2f",
    warning="#a86400",
    good="#0b7d5f",
)
DARK = Theme(
    name="dark",
    window="#15191f",
    surface="#1f252d",
    canvas="#171c22",
    border="#38414d",
    hover="#2b333e",
    text="#e4e9ef",
    muted="#9aa6b5",
    accent="#48a9dc",
    on_accent="#0c1218",
    chosen="#203e52",
    error="#ff7b72",
    warning="#e8b04a",
    good="#45c9a2",
)
THEMES = {theme.name: theme for theme in (LIGHT, DARK)}


class Events(QObject):
    changed = Signal()
    theme = LIGHT


@cache
def events() -> Events:
    return Events()


def current() -> Theme:
    return events().theme


def apply(theme: Theme) -> None:
    application = QApplication.instance()
    assert isinstance(application, QApplication)
    events().theme = theme
    application.setPalette(_palette(theme))
    sheet = Template((ICONS / "ui" / "studio.qss").read_text(encoding="utf-8"))
    application.setStyleSheet(sheet.substitute(vars(theme), icons=ICONS.as_posix()))
    events().changed.emit()


def _palette(theme: Theme) -> QPalette:
    role = QPalette.ColorRole
    palette = QPalette(QColor(theme.surface), QColor(theme.window))
    for colour, roles in (
        (theme.text, (role.WindowText, role.Text, role.ButtonText, role.ToolTipText)),
        (theme.surface, (role.Base, role.ToolTipBase)),
        (theme.canvas, (role.AlternateBase,)),
        (theme.accent, (role.Highlight, role.Link)),
        (theme.on_accent, (role.HighlightedText,)),
        (theme.muted, (role.PlaceholderText,)),
    ):
        for each in roles:
            palette.setColor(each, QColor(colour))
    for each in (role.WindowText, role.Text, role.ButtonText):
        palette.setColor(QPalette.ColorGroup.Disabled, each, faded(theme.muted, 0.6))
    return palette


def faded(colour: str, opacity: float) -> QColor:
    result = QColor(colour)
    result.setAlphaF(opacity)
    return result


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
