"""The font that travels with the product, for machines that have none."""

from functools import cache
from importlib.resources import files

from PySide6.QtGui import QFontDatabase, QGuiApplication


def load_fonts() -> str:
    """Makes the fonts in ``resources/fonts`` usable, and returns the family to set documents in.

    Call it once there is an application. The bundle has DejaVu Sans there; an install from source
    has whatever its user put there. The system's font stays the application's, if it has one.
    """
    application_font = QGuiApplication.font()
    shipped, system_has_fonts = _register()
    if shipped and not system_has_fonts:
        application_font.setFamily(shipped)
        QGuiApplication.setFont(application_font)
    return shipped or application_font.family()


def fixed_family() -> str:
    """The family for code and commands."""
    system = QFontDatabase.systemFont(QFontDatabase.SystemFont.FixedFont)
    fixed = [family for family in QFontDatabase.families() if QFontDatabase.isFixedPitch(family)]
    return system.family() if system.family() in fixed or not fixed else fixed[0]


@cache
def _register() -> tuple[str | None, bool]:
    """The shipped family for running text, and whether the system had any font before it."""
    system_has_fonts = bool(QFontDatabase.families())
    folder = files("windwright_resources") / "fonts"
    paths = sorted(str(file) for file in folder.iterdir()) if folder.is_dir() else []
    families = [
        family
        for path in paths
        if path.lower().endswith((".ttf", ".otf"))
        for family in QFontDatabase.applicationFontFamilies(QFontDatabase.addApplicationFont(path))
    ]
    running = [family for family in families if not QFontDatabase.isFixedPitch(family)]
    return next(iter(running or families), None), system_has_fonts
