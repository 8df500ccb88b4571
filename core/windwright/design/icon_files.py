"""The SVG file that stands for a kind of component."""

from functools import cache
from importlib.resources import files
from pathlib import Path

from windwright.design.kinds import Kind

ICONS = Path(str(files("windwright_resources"))) / "icons"


def kind_file(kind: type[Kind] | None) -> Path:
    """A kind's own icon, or else its family's."""
    if kind is None:
        return _first_file("", "", "other")
    return _first_file(getattr(kind, "icon", ""), kind.kind, kind.family)


@cache
def _first_file(own: str, kind: str, family: str) -> Path:
    families = ICONS / "families"
    candidates = (Path(own), ICONS / f"{kind}.svg", families / f"{family.lower()}.svg")
    return next((path for path in candidates if path.is_file()), families / "other.svg")
