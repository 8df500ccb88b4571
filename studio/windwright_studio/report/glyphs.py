"""Finds the letters of a drawing that no font on this computer has."""

import unicodedata
from collections.abc import Iterable, Iterator

from windwright import Problem
from windwright.report.drawing.shapes import Placed, Shape, Text
from windwright.results.wording import printable
from windwright_studio.report.painting import has_glyph

MOST_NAMED = 20


def font_warnings(shapes: Iterable[Shape]) -> list[Problem]:
    letters = dict.fromkeys(printable("".join(_texts(shapes))))
    lacking = [each for each in letters if _leaves_ink(each) and not has_glyph(each)]
    if not lacking:
        return []
    more = f" and {len(lacking) - MOST_NAMED} more" * (len(lacking) > MOST_NAMED)
    message = (
        f"no font on this computer has {' '.join(lacking[:MOST_NAMED])}{more}, so they show as "
        "boxes; install a font that has them, such as Noto Sans for their script, or write the "
        "report as .html"
    )
    return [Problem(message, severity="warning")]


def _texts(shapes: Iterable[Shape]) -> Iterator[str]:
    for shape in shapes:
        if isinstance(shape, Text):
            yield shape.text
        elif isinstance(shape, Placed):
            yield from _texts(shape.shapes)


def _leaves_ink(letter: str) -> bool:
    is_blank = letter.isspace() or unicodedata.category(letter) in ("Cc", "Cf")
    return not is_blank and not "\ufe00" <= letter <= "\ufe0f"  # These choose a letter's variant.
