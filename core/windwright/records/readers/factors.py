"""What a heading says beside its unit that changes the values' size: "x 1000", "per day"."""

import re
from dataclasses import replace

from windwright.records.readers.headers import words_of
from windwright.records.readers.measures import Unit, plain_text

_NUMBER = r"(?:10 ?(?:\^|\*\*) ?-?\d|1e[-+]?0?\d|1(?:[,. ']000)+|\d{1,7}(?:[.,]\d{1,6})?)(?!\d)"
_UNIT = r"(?:[kmg]?wh?|m/s|km/h|mph|kts?|knots?|°c|pa)(?![a-wyz])"
_AFTER_UNIT = rf"(?<![a-z]){_UNIT}[)\]]?,? ?"
_OPENING = r"(?:^|[(\[]|\bin |, )"
_WORDS = {
    r"thousands?|tsd\.?|tausend|milliers de|тыс\.?|'?000'?s?|千": 1e3,
    r"millions?|mio\.?|млн\.?": 1e6,
    r"hundreds": 100.0,
    r"[万萬]": 1e4,
}
# A number or a word counts only beside the unit or alone in brackets, since names hold them too.
_TIMES = re.compile(
    rf"{_AFTER_UNIT}[x×*] ?({_NUMBER})(?! ?(?:min|[hmva])\b)"
    rf"|[(\[][x×*] ?({_NUMBER})[)\]]"
    rf"|{_OPENING}(?:[x×] ?)?({_NUMBER}) ?[x×*] ?{_UNIT}|[(\[][x×] ?({_NUMBER}) ?{_UNIT}"
    rf"|{_OPENING}(10 ?\^ ?-?\d|1e[-+]?0?\d|1(?:[,. ']?000)+)s?(?: of)? ?{_UNIT}"
)
_DIVIDED = re.compile(rf"{_AFTER_UNIT}[/÷] ?(10+)(?!\d| ?[a-z])")
_DOUBTFUL = re.compile(
    rf"(?:[(\[]|(?<![\d.,])(?=1000))(10+) ?{_UNIT}|[(\[](1000+)[)\]]|(?<![a-z\d])[x×*] ?(10+)\b"
)
_PERIODS = (
    ("h", 1.0, r"(?<!half )(?<!quarter )hourly|per hour"),
    ("day", 24.0, r"daily|(per|a|each) day|tages\w+|taglich\w*|pro tag|par jour|journali\w+"
                  r"|diari[oa]|por dia|per dag|суточн\w+"),
    ("week", 168.0, r"weekly|(per|a) week|pro woche"),
    ("month", 730.5, r"(?<!bi )monthly|(per|a) month|pro monat"),
    ("year", 8766.0, r"annual\w*|yearly|per (year|annum)|jahres\w+|pro jahr"),
)  # fmt: skip


def stated_factor(text: str) -> float:
    """The multiplier in a text such as "kWh x 1000" or "thousands of kWh"; 1 for none."""
    plain = _plain(text)
    if match := _TIMES.search(plain):
        return _value(match[match.lastindex or 0]) or 1.0
    if match := _DIVIDED.search(plain):
        return 1 / float(match[1][:10])
    for words, size in _WORDS.items():
        before = rf"(?:^|[(\[]|(?<!\d) |(?=[千万萬]))(?:{words})(?: of)? ?{_UNIT}"
        if re.search(rf"{before}|(?:[(\[]|\bin |{_AFTER_UNIT})(?:{words})(?:[)\].,]|$)", plain):
            return size
    return 1.0


def possible_factor(text: str) -> float:
    """A number that may be a multiplier or a rating, as in "Load (100 kW)"; 1 for none."""
    match = _DOUBTFUL.search(_plain(text))
    return float(match[match.lastindex or 0][:10]) if match else 1.0


def times(unit: Unit, factor: float) -> Unit:
    # A unit such as "0.1 m/s" has taken in its factor already.
    if factor == 1 or unit.symbol.startswith(f"{factor:g} "):
        return unit
    return replace(unit, symbol=f"{factor:.10g} {unit.symbol}", scale=unit.scale * factor)


def stated_period(text: str) -> tuple[str, float] | None:
    """The period that amounts are said to be for, and its hours."""
    words = words_of(re.sub(r"(?i)/ ?(day|week|month|year)\b", r" per \1", text))
    found = ((name, hours) for name, hours, said in _PERIODS if re.search(rf"\b({said})\b", words))
    return next(found, None)


def _plain(text: str) -> str:
    raised = re.sub("(?<=10)(?=[⁻²³⁴⁵⁶])", "^", text[:300]).replace("’", "'")
    return plain_text(raised)


def _value(text: str) -> float:
    if power := re.fullmatch(r"10 ?(?:\^|\*\*) ?(-?\d)", text):
        return 10.0 ** int(power[1])
    if re.fullmatch(r"1([,. ']000)+", text):
        return float(re.sub(r"\D", "", text))
    return float(text.replace(",", "."))
