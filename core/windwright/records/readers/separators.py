"""Tell what separates the cells of a text, and what kind of thing a cell holds."""

import csv
import re
from functools import lru_cache

from windwright.records.readers.context import Context
from windwright.records.readers.numbers import is_missing, looks_numeric
from windwright.records.readers.spellings import looks_like_time

BLANKS = " "
"""Stands for any run of spaces and tabs."""
_SAMPLE_LINES = 300
_NAME_AND_VALUE = re.compile(r"[^\W\d]+\.?\s+\d\d?([.,]\d+)?")


@lru_cache(maxsize=8192)
def kind_of(cell: str) -> str:
    """One of "number", "time", "text", or "" for no value."""
    if is_missing(cell):
        return ""
    if looks_numeric(cell):
        return "number"
    return "time" if looks_like_time(cell) else "text"


def find_separator(text: bytes, context: Context) -> str:
    """The separator under which most of the text is numbers and times; "" for one column."""
    if declared := re.match(rb'"?sep=([,;|\t])', text):
        return declared[1].decode()
    lines = _sample(text)
    scores = {separator: _score(lines, separator) for separator in ("\t", ";", "|", ",", BLANKS)}
    # Blanks also stand inside dates and remarks, so they have to win clearly.
    scores[BLANKS] *= 0.6
    best = max(scores, key=scores.__getitem__)
    if best == "," and _commas_are_in_numbers(text, lines, context):
        return ""
    # Only blanks stand within a lone number or date, and "Jan 5" is a month and its value.
    alone = [line.strip('"') for line in lines if best == BLANKS or best not in line.strip()]
    alone = [line for line in alone if not _NAME_AND_VALUE.fullmatch(line)]
    whole = sum(len(line) for line in alone if kind_of(line) in ("number", "time"))
    return best if scores[best] > whole else ""


def _sample(text: bytes) -> list[str]:
    if len(text) < 20_000:
        found = text.split(b"\n")
        found = found[:: len(found) // _SAMPLE_LINES + 1]
    else:
        marks = range(0, len(text), len(text) // 60)
        starts = dict.fromkeys(text.rfind(b"\n", 0, mark) + 1 for mark in marks)
        found = [text[start : start + 2000].partition(b"\n")[0] for start in starts]
    return [line[:2000].decode(errors="replace").strip(" ") for line in found if line.strip()]


def _score(lines: list[str], separator: str) -> float:
    total = 0
    for line in lines:
        if separator == BLANKS:
            cells = line.split()
        elif separator in line:
            cells = next(csv.reader([line], delimiter=separator, skipinitialspace=True))
        else:
            continue
        if len(cells) > 1:
            bare = (cell.strip(" \"'") for cell in cells)
            values = (cell for cell in bare if kind_of(cell) in ("number", "time"))
            total += sum(len(cell) for cell in values if "\t" not in cell)
    return total


def _commas_are_in_numbers(text: bytes, lines: list[str], context: Context) -> bool:
    """Whether lines such as 3,5 or 1,234.5 are one number each."""
    numeric = [line for line in lines if re.match(r"[-\d]", line)]
    one_number = r"-?\d+(,\d+)?|-?\d{1,3}(\.\d{3})+,\d+|-?\d{1,3}(,\d{3})*(\.\d+)?"
    if not numeric or not all(re.fullmatch(one_number, line) for line in numeric):
        return False
    if context.options.decimal == "comma" or not all("," in line for line in numeric):
        return True
    head = text[:20_000].decode(errors="replace").split("\n")
    first = next((i for i, line in enumerate(head) if re.fullmatch(one_number, line.strip())), 0)
    heading = next((line for line in reversed(head[:first]) if line.strip()), None)
    if heading is not None and not heading.startswith("#"):
        return "," not in heading
    leading = [int(re.sub(r"\D", "", line.split(",")[0])[:18] or 0) for line in numeric]
    if context.options.decimal == "point" or leading == sorted(set(leading)):
        return False
    context.assume("Each line is one number with a comma in it, not two columns.")
    return True
