"""The spellings of dates and times.

A cell's shape is the cell with every digit replaced by 0. A column has few shapes, so each is
worked out once, and then gives the places of the year, month and so on in all of its cells.
"""

import re
import unicodedata
from dataclasses import dataclass, field
from functools import lru_cache

Span = tuple[int, int]

_MONTHS = (
    "jan january januar janvier janv ene enero gen gennaio janeiro januari janner",
    "feb february februar fevrier fev fevr febrero febbraio fevereiro februari",
    "mar march marz mrz maerz mars marzo marco maart mrt",
    "apr april avril avr abr abril aprile",
    "may mai mayo mag maggio maio mei maj",
    "jun june juni juin junio giu giugno junho",
    "jul july juli juillet juil julio lug luglio julho",
    "aug august aout ago agosto augustus",
    "sep sept september septembre septiembre set settembre setembro",
    "oct october okt oktober octobre octubre ott ottobre out outubro",
    "nov november novembre noviembre novembro",
    "dec december dez dezember decembre dic diciembre dicembre dezembro",
)
MONTHS = {name: number for number, names in enumerate(_MONTHS, 1) for name in names.split()}
ZONES = {
    "z": 0, "utc": 0, "gmt": 0, "ut": 0, "wet": 0, "west": 1, "bst": 1, "cet": 1, "mez": 1,
    "cest": 2, "mesz": 2, "eet": 2, "eest": 3, "est": -5, "edt": -4, "cst": -6, "cdt": -5,
    "mst": -7, "mdt": -6, "pst": -8, "pdt": -7, "akst": -9, "akdt": -8, "hst": -10, "jst": 9,
    "awst": 8, "acst": 9.5, "acdt": 10.5, "aest": 10, "aedt": 11, "nzst": 12, "nzdt": 13,
}  # fmt: skip
"""Hours from UTC."""
_FILLERS = re.compile(
    r"(mon|tues?|wed(nes)?|thu(rs?)?|fri|sat(ur)?|sun)(day)?|mo|di|mi|do|fr|sa|so|t|st|nd|rd|th"
    r"|of|de|at|uhr|h|hrs|lst|lt"
)
_CLOCK = re.compile(
    r"(?<![0:])(?P<hour>00?)(?:[:h](?P<minute>00?)(?::(?P<second>00?)(?P<part>[.,]0+)?)?(?!0)"
    r"|(?= ?[ap]\.?m\b))(?: ?(?P<half>[ap])(?:\.? ?m\.?)?(?![a-z]))?"
)
_DOTTED_CLOCK = re.compile(
    r"(?<=[-./]00)(?:00)?[ t_]+(?P<hour>00?)(?:[-.]?(?P<minute>00)(?:[-.]?(?P<second>00))?)?(?=z?$)"
)
_COMPACT = re.compile(
    r"(?P<year>0000)(?P<month>00)(?P<day>00)"
    r"(?:[t:_ -]?(?P<hour>00)(?::?(?P<minute>00)(?::?(?P<second>00))?)?)?(?P<zone>z|utc)?"
)
_QUARTERS = (
    re.compile(r"q(?P<quarter>0)[-/ ]+(?P<year>0000)"),
    re.compile(r"(?P<year>0000)[-/ ]*q(?P<quarter>0)"),
)
_OFFSET = re.compile(r" ?\(?(?:utc|gmt)? ?(?P<sign>[-+])(?P<hours>00?)(?::?(?P<minutes>00))?\)?$")
_RANGE = re.compile(
    r"(.*0[:/.]00.*?)(?: +(?:-+|to|bis) +| ?- ?(?=00?:00(?::00)?$)|/(?=0000-))(0.*)"
)


@dataclass
class Spelling:
    """Where the parts stand in cells of one shape."""

    spans: dict[str, Span] = field(default_factory=dict)
    """Of year, quarter, month, day, hour, minute, second, offset_hours and offset_minutes; or of
    first, middle and last, for a date whose order the shape does not tell."""
    month: int = 0
    half: str = ""
    """"a" or "p" on a twelve-hour clock."""
    offset_sign: int = 0
    zone: float | None = None
    dotted: bool = False
    is_range: bool = False

    @property
    def has_date(self) -> bool:
        return bool(self.month or {"month", "quarter", "first"} & self.spans.keys())


def looks_like_time(cell: str) -> bool:
    return _spelling_of_cell(cell) is not None


def looks_like_date(cell: str) -> bool:
    spelling = _spelling_of_cell(cell)
    return spelling is not None and spelling.has_date


def _spelling_of_cell(cell: str) -> Spelling | None:
    return spelling_of(re.sub(r"[0-9]", "0", cell).encode()) if len(cell) < 70 else None


@lru_cache(maxsize=4096)
def spelling_of(shape: bytes) -> Spelling | None:
    """None if cells of this shape are neither dates nor times."""
    # One character for each byte, so that places in the text are places in the cells.
    text = shape.replace("–".encode(), b" - ").lower().decode("latin-1")
    spelling = Spelling()
    # In 10:00-11:00, the second part is an offset only after a T or after seconds.
    has_offset = re.search(r"(t00:00|:00:00(\.0+)?) ?-00:00$", text)
    if not has_offset and (match := _RANGE.fullmatch(text)):
        text, spelling.is_range = match[1], True
    if match := _COMPACT.fullmatch(text):
        _take(spelling, match)
        spelling.zone = 0 if match["zone"] else None
        return spelling
    if match := next(filter(None, (form.fullmatch(text) for form in _QUARTERS)), None):
        _take(spelling, match)
        return spelling
    text = _take_clock(text, spelling)
    if not _take_words(text, spelling) or not _take_date(text, spelling):
        return None
    return spelling if spelling.has_date or "hour" in spelling.spans else None


def _take(spelling: Spelling, match: re.Match[str]) -> None:
    for part in ("year", "quarter", "month", "day", "hour", "minute", "second"):
        if match.groupdict().get(part):
            spelling.spans[part] = match.span(part)


def _take_clock(text: str, spelling: Spelling) -> str:
    """Note the time of day and its offset, and return the text with them blanked."""
    match = _CLOCK.search(text) or re.match("(?P<hour>00)(?P<minute>00)(?= ?(utc|z)$)", text)
    if not match and len(re.findall("0+", text)) > 3:
        match = _DOTTED_CLOCK.search(text)
    if not match:
        return text
    _take(spelling, match)
    spelling.half = match.groupdict().get("half") or ""
    start, end = match.start("hour"), match.end()
    if offset := _OFFSET.match(text, end):
        spelling.offset_sign = -1 if offset["sign"] == "-" else 1
        spelling.spans["offset_hours"] = offset.span("hours")
        if offset["minutes"]:
            spelling.spans["offset_minutes"] = offset.span("minutes")
        end = offset.end()
    return text[:start] + " " * (end - start) + text[end:]


def _take_words(text: str, spelling: Spelling) -> bool:
    words = unicodedata.normalize("NFKD", text.encode("latin-1").decode(errors="replace").lower())
    words = re.sub("[\u0300-\u036f]", "", words)
    for word in re.findall(r"[^0\s.,/:_()年月日-]+", words):
        if word in MONTHS and not spelling.month:
            spelling.month = MONTHS[word]
        elif word in ZONES and "hour" in spelling.spans:
            spelling.zone = ZONES[word]
        elif not _FILLERS.fullmatch(word):
            return False
    return True


def _take_date(text: str, spelling: Spelling) -> bool:
    spans = [match.span() for match in re.finditer("0+", text)]
    sizes = "".join({1: "s", 2: "s", 4: "L", 8: "X"}.get(b - a, "?") for a, b in spans)
    spelling.dotted = "0.0" in text or "0. 0" in text
    if spelling.month:
        forms = {"": "", "L": "year", "s": "day", "sL": "day year", "Ls": "year day"}
        forms["ss"] = "day year"
    elif sizes == "X":
        start = spans[0][0]
        spans = [(start, start + 4), (start + 4, start + 6), (start + 6, start + 8)]
        forms = {"X": "year month day"}
    elif len(spans) > 1 and not re.search(r"0(?:[-/.]|[\x80-\xff]{3}) ?0", text):
        return False
    else:
        forms = {"": "", "Lss": "year month day", "Ls": "year month", "sL": "month year"}
        forms |= dict.fromkeys(("ssL", "sss"), "first middle last")
        if "hour" in spelling.spans or "/" in text:
            forms["ss"] = "first middle"
    if sizes not in forms:
        return False
    spelling.spans.update(zip(forms[sizes].split(), spans, strict=True))
    return True
