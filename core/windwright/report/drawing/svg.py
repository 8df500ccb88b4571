"""A drawing as SVG."""

import re
from functools import cache
from html import escape
from pathlib import Path

from windwright.report.drawing.colours import PAPER
from windwright.report.drawing.shapes import Box, Drawing, Icon, Outline, Placed, Shape, Text
from windwright.results.wording import printable

TYPEFACES = "'Segoe UI', 'Helvetica Neue', 'DejaVu Sans', Arial, sans-serif"


def svg_of(drawing: Drawing, title: str) -> str:
    width, height = _short(drawing.width), _short(drawing.height)
    shapes = "\n".join(map(_element, [Box(0, 0, *drawing[:2], PAPER), *drawing.shapes]))
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" '
        f'viewBox="0 0 {width} {height}" font-family="{TYPEFACES}" stroke-linejoin="round" '
        f'role="img"><title>{escaped(title)}</title>\n{shapes}\n</svg>'
    )


def escaped(text: str) -> str:
    return escape(printable(text))


def _element(shape: Shape) -> str:
    match shape:
        case Outline():
            return _outline(shape)
        case Box(x, y, width, height, fill, stroke, radius):
            look = _attributes(rx=radius or None, fill=fill or "none", stroke=stroke or None)
            return f"<rect {_attributes(x=x, y=y, width=width, height=height)} {look}/>"
        case Text():
            return _text(shape)
        case Icon(x, y, size, file, colour):
            side, group = _icon(file)
            return _moved(x, y, size / side, group.replace("currentColor", colour))
        case Placed(x, y, shapes, scale):
            return _moved(x, y, scale, "\n".join(map(_element, shapes)))
    raise TypeError(f"a {type(shape).__name__} belongs on a page, not in a figure")


def _outline(shape: Outline) -> str:
    steps = (("C" if len(s) > 2 else "L") + " ".join(map(_short, s)) for s in shape.steps)
    look = _attributes(
        d="M" + "".join(steps)[1:] + ("Z" if shape.fill else ""),
        fill=shape.fill or "none",
        stroke=shape.stroke or None,
        stroke_width=shape.width if shape.stroke else None,
        stroke_dasharray=f"{4 * shape.width:g} {2 * shape.width:g}" if shape.dashed else None,
        opacity=shape.opacity if shape.opacity < 1 else None,
    )
    return f"<path {look}/>"


def _text(text: Text) -> str:
    look = _attributes(
        x=text.x,
        y=text.y,
        font_size=text.size,
        fill=text.colour,
        text_anchor=None if text.anchor == "start" else text.anchor,
        font_weight="bold" if text.bold else None,
        transform=f"rotate(-90 {_short(text.x)} {_short(text.y)})" if text.upright else None,
    )
    return f"<text {look}>{escaped(text.text)}</text>"


def _moved(x: float, y: float, scale: float, inside: str) -> str:
    return f'<g transform="translate({_short(x)} {_short(y)}) scale({scale:.5g})">{inside}</g>'


@cache
def _icon(file: Path) -> tuple[float, str]:
    """The side of an icon, and the icon as a group: not every reader takes an svg in an svg."""
    root = re.search(r"<svg([^>]*)>(.*)</svg>", file.read_text("utf-8", "replace"), re.S)
    if not root:
        return 1.0, ""
    box = re.search(r"""viewBox=["']\S+ \S+ ([\d.]+) ([\d.]+)""", root[1])
    look = re.sub(r"""\s(xmlns|viewBox|width|height)=("[^"]*"|'[^']*')""", "", root[1])
    return max(map(float, box.groups())) if box else 24.0, f"<g{look}>{root[2].strip()}</g>"


def _attributes(**values: str | float | None) -> str:
    return " ".join(
        f'{name.replace("_", "-")}="{value if isinstance(value, str) else _short(value)}"'
        for name, value in values.items()
        if value is not None
    )


def _short(value: float) -> str:
    return f"{value:.2f}".rstrip("0").rstrip(".")
