"""The light and dark looks. Painters ask ``current()`` for colours, and follow ``events()``."""

from dataclasses import dataclass
from functools import cache
from importlib.resources import files
from pathlib import Path
from string import Template

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QColor, QPalette
from PySide6.QtWidgets import QApplication

from windwright.report.drawing.colours import CARRIER_COLOURS as CARRIER_COLOURS
from windwright.report.drawing.colours import PLAIN_COLOUR as PLAIN_COLOUR
from windwright.report.drawing.colours import SERIES_COLOURS as SERIES_COLOURS
from windwright.report.drawing.colours import carrier_colour as carrier_colour
from windwright.report.drawing.colours import component_colours as component_colours
from windwright.report.drawing.colours import family_colour as family_colour

ICONS = Path(str(files("windwright_resources"))) / "icons"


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
    spill: str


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
    spill="#c3cbd6",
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
    spill="#4d5867",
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
