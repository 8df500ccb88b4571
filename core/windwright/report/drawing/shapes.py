"""What a drawing is made of. Lengths are in pixels of 1/96 inch, from the top left."""

import unicodedata
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Literal, NamedTuple

from windwright.report.drawing.colours import INK

WIDTH, HALF_WIDTH = 680.0, 330.0
"""Of the text on a page, and of each of two figures side by side."""

Point = tuple[float, float]
Step = tuple[float, ...]
"""Two numbers draw a line to that point; six draw a cubic curve through two control points."""
Anchor = Literal["start", "middle", "end"]


class Outline(NamedTuple):
    """A path from its first step's point. One that is filled is closed."""

    steps: Sequence[Step]
    fill: str = ""
    stroke: str = ""
    width: float = 1.0
    opacity: float = 1.0
    dashed: bool = False


class Box(NamedTuple):
    x: float
    y: float
    width: float
    height: float
    fill: str = ""
    stroke: str = ""
    radius: float = 0.0


class Text(NamedTuple):
    """One line, with ``y`` at its baseline. An upright one reads from the bottom up."""

    x: float
    y: float
    text: str
    size: int = 10
    colour: str = INK
    anchor: Anchor = "start"
    bold: bool = False
    upright: bool = False


class Icon(NamedTuple):
    """An SVG file, drawn in one colour."""

    x: float
    y: float
    size: float
    file: Path
    colour: str


class Placed(NamedTuple):
    x: float
    y: float
    shapes: Sequence["Shape"]
    scale: float = 1.0


class Photo(NamedTuple):
    """The bytes of a picture file, to be fitted into the top right of an area."""

    area: Box
    content: bytes


Shape = Outline | Box | Text | Icon | Placed | Photo


class Drawing(NamedTuple):
    width: float
    height: float
    shapes: Sequence[Shape]

    def fitted(self, width: float, height: float, most: float = 1.0) -> "Drawing":
        """Scaled, by at most ``most``, to stand in the middle of this width."""
        scale = min(width / self.width, height / self.height, most)
        inside = Placed((width - self.width * scale) / 2, 0, self.shapes, scale)
        return Drawing(width, self.height * scale, [inside])


def line(points: Iterable[Point], colour: str, width: float = 1.0, dashed: bool = False) -> Outline:
    return Outline(list(points), stroke=colour, width=width, dashed=dashed)


def dot(x: float, y: float, radius: float, fill: str, stroke: str = "") -> Box:
    return Box(x - radius, y - radius, 2 * radius, 2 * radius, fill, stroke, radius)


def text_width(text: str, size: float, bold: bool = False) -> float:
    """An estimate that suits a wide typeface, since the reader's is not known."""
    return sum(map(_ems, text)) * size * (1.12 if bold else 1.0)


def _ems(letter: str) -> float:
    if letter in " .,:;'|!ijlftrI()/-":
        return 0.35
    if unicodedata.category(letter) in ("Mn", "Cf"):
        return 0.0
    if letter in "mwMW%" or unicodedata.east_asian_width(letter) in "WF":
        return 1.0
    return 0.7 if letter.isupper() else 0.63


def shortened(text: str, width: float, size: float, bold: bool = False) -> str:
    """On one line, and with its end left out if it is wider than this."""
    text = " ".join(text.split())
    if text_width(text, size, bold) <= width:
        return text
    text = text[: int(3 * width / size)]
    while text and text_width(text + "…", size, bold) > width:
        text = text[:-1]
    return text + "…"
