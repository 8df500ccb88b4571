"""From cells to numbers: decimal marks, thousands, and the many ways to write "no value"."""

import re
import unicodedata
from collections.abc import Iterable

import numpy as np

from windwright.physics.arrays import Floats
from windwright.records.readers.cells import Flags, Texts, as_letters
from windwright.records.readers.context import Context, quoted
from windwright.records.readers.measures import find_unit
from windwright.records.readers.options import QuestionError
from windwright.records.readers.table import Table

_MISSING = re.compile(
    r"(?i)[-–—*/?._ ]*|[-+]?(nan|inf|infinity)|n[/.]?[ad]\.?|<na>|nat|null|none|nil|mm?|x|vrb|var"
    r"|variable|missing|unavailable|unknown|no ?data|invalid|err(or)?"
    r"|k\.? ?a\.?|#[a-z/0]+[!?]?|\\n"
)
_NUMBER = re.compile(
    r"(?P<sign>[-+–]?) ?[$€£]? ?(?P<digits>-?(?:\d{1,3}(?:[ '’]\d{3})+|\d*)[\d.,]*)"
    r"(?P<power>[eE][-+]?\d{1,3})? ?(?P<suffix>[^\d\s.,:/+-]\S{0,8})?",
    re.ASCII,
)
_FLAGS = ("*", "s", "$", "€", "£", "%")
"""Marks after a number that leave it usable. NOAA's "s" means suspect."""
_EITHER = re.compile(r"-?[1-9]\d{0,2}[.,]\d{3}")
_GROUPED = {
    "point": re.compile(r"-?(\d*|[1-9]\d{0,2}(,\d{3})+)(\.\d*)?"),
    "comma": re.compile(r"-?(\d*|[1-9]\d{0,2}(\.\d{3})+)(,\d*)?"),
}
COMPASS = "N NNE NE ENE E ESE SE SSE S SSW SW WSW W WNW NW NNW".split()  # noqa: SIM905
_NINES = (99, 99.9, 99.99, 999, 999.9, 999.99, 9999, 9999.9, 9999.99, 99999, 99999.9, 999999)
_NEGATIVE_CODES = (*(-code for code in _NINES), -9900, -7999, -6999, -8888, -32768, -9999999)


def is_missing(cell: str) -> bool:
    return bool(_MISSING.fullmatch(cell))


def looks_numeric(cell: str) -> bool:
    parts = _parts(cell)
    return parts is not None and any(form.fullmatch(parts[0]) for form in _GROUPED.values())


def unit_in_cells(cells: Iterable[str]) -> str | None:
    """The unit of cells such as "12 kW"."""
    suffixes = (parts[2] for parts in map(_parts, cells) if parts)
    return next(
        (suffix for suffix in suffixes if suffix == "%" or suffix not in ("", *_FLAGS)), None
    )


def to_number(cell: str, decimal: str) -> float | None:
    """NaN for a missing value and None for text. ``decimal`` settles a cell such as 1,234."""
    if is_missing(cell):
        return np.nan
    parts = _parts(cell)
    if parts is None:
        return None
    digits, power, _ = parts
    for mark in (decimal, *_GROUPED):
        if _GROUPED[mark].fullmatch(digits):
            plain = digits.replace("," if mark == "point" else ".", "").replace(",", ".")
            return float(plain + power)
    return None


def read_numbers(
    table: Table, column: int, context: Context, compass: bool = False, least: float | None = None
) -> Floats:
    """A column's numbers, with NaN where a cell says that there is none.

    ``least`` is given for a quantity that may run into thousands: the smallest believable value.
    """
    texts = table.cells(column)
    decimal = _decimal_mark(table, column, context, least)
    values, done = _plain_numbers(texts, decimal)
    rest = np.flatnonzero(~done)
    spellings, firsts, which = np.unique(texts[rest], return_index=True, return_inverse=True)
    cells = [spelling.decode(errors="replace") for spelling in spellings]
    found = np.empty(len(cells))
    unit = unit_in_cells(cells)
    for position in np.argsort(firsts):
        number = _word(cells[position], compass)
        number = to_number(cells[position], decimal) if number is None else number
        if number is None or unit_in_cells([cells[position]]) not in (None, unit):
            raise context.error(
                f"{quoted(cells[position])} in column '{table.names[column]}' is not a number"
                f"{f' in {unit}' if unit else ''}. Correct it, or leave the cell empty.",
                table.row_number(rest[firsts[position]]),
            )
        found[position] = number
    values[rest] = found[which]
    values[np.isinf(values)] = np.nan
    return values


def without_codes(values: Floats, table: Table, column: int, context: Context) -> Floats:
    """NaN for the numbers that stand for no value whatever the quantity, such as -999."""
    declared = (
        re.search(r"(?i)(?:missing|no ?data|invalid|fehlwert)\D*?[:= ] ?(-?9{2,}(?:\.\d+)?)", line)
        for line in table.prose()
    )
    codes = [*_NEGATIVE_CODES, *(float(match[1]) for match in declared if match)]
    if context.options.missing is not None:
        codes.append(context.options.missing)
    return blanked(values, np.isin(values, codes), table.names[column], context)


def all_nines(values: Floats) -> Flags:
    """Where a value may be a code, if it is also out of all proportion."""
    return np.isin(values, _NINES)


def blanked(values: Floats, coded: Flags, name: str, context: Context) -> Floats:
    if not coded.any():
        return values
    codes = " and ".join(f"{code:g}" for code in np.unique(values[coded]))
    context.assume(f"In '{name}', {codes} stands for a missing value.")
    return np.where(coded, np.nan, values)


def find_decimal(cells: Iterable[str]) -> set[str]:
    """The decimal marks of those cells that can be read in only one way."""
    marks = set()
    for parts in filter(None, map(_parts, cells)):
        fitting = [mark for mark, form in _GROUPED.items() if form.fullmatch(parts[0])]
        if len(fitting) == 1:
            marks.add(fitting[0])
    return marks


def _parts(cell: str) -> tuple[str, str, str] | None:
    plain = unicodedata.normalize("NFKC", cell[:100])
    # Accountants write -5 as (5) or 5-.
    match = _NUMBER.fullmatch(re.sub(r"^\(([\d.,]+)\)$|^([\d.,]+)-$", r"-\1\2", plain))
    if not match or not re.search(r"\d", match["digits"]):
        return None
    suffix = match["suffix"] or ""
    if suffix and suffix not in _FLAGS and not find_unit(suffix, whole=True):
        return None
    sign = "-" if match["sign"] in ("-", "–") else ""
    return sign + re.sub("[ '’]", "", match["digits"]), match["power"] or "", suffix


def _word(cell: str, compass: bool) -> float | None:
    if cell.lower() == "calm":
        return np.nan if compass else 0.0
    initials = re.sub("ORTH|OUTH|AST|EST|[- ]", "", cell.upper()).replace("O", "E")
    return 22.5 * COMPASS.index(initials) if compass and initials in COMPASS else None


def _decimal_mark(table: Table, column: int, context: Context, least: float | None) -> str:
    if context.options.decimal:
        return context.options.decimal
    cells = table.sample(column, 400)
    marks = find_decimal(cells)
    doubtful = [p[0] for p in map(_parts, cells) if p and _EITHER.fullmatch(p[0])]
    if doubtful and not marks:
        numeric = [index for index, kind in enumerate(table.kinds) if kind == "number"]
        marks = find_decimal(cell for index in numeric[:60] for cell in table.sample(index, 50))
        # Another column may have been written by another hand, so it cannot make a load tiny.
        if marks == {"comma" if "," in doubtful[0] else "point"} and _is_tiny(doubtful, least):
            raise _which_mark(table, column, doubtful[0], context)
    if doubtful and len(marks) != 1:
        marks = {_likely_mark(table, column, doubtful, context, least)}
    decimal = "comma" if marks == {"comma"} else "point"
    if decimal == "comma":
        context.assume("The decimal mark is a comma.")
    context.detected.setdefault("decimal", decimal)
    return decimal


def _likely_mark(
    table: Table, column: int, doubtful: list[str], context: Context, least: float | None
) -> str:
    """The decimal mark, where only cells such as 1.234 or 1,234 could show it."""
    has_comma = any("," in cell for cell in doubtful)
    # Where the comma is the decimal mark, semicolons part the cells and dots the dates.
    times = (table.sample(at, 1) for at, kind in enumerate(table.kinds) if kind == "time")
    is_dotted = any(re.match(r"\d\d?\.\d", cell) for cells in times for cell in cells)
    expects_comma = is_dotted or table.separator == ";"
    is_foreign = table.separator == "," and not is_dotted if has_comma else expects_comma
    is_tiny = _is_tiny(doubtful, least)
    cell = f"{quoted(doubtful[0])} in column '{table.names[column]}'"
    if is_foreign and is_tiny:
        whole = re.sub("[.,]", "", doubtful[0])
        context.assume(f"{cell} was read as {whole}, being too small with a decimal mark.")
        return "point" if has_comma else "comma"
    # 1.234 is an everyday decimal, unless it stands among whole numbers such as 987.
    among_hundreds = any(re.fullmatch(r"-?\d{3}", cell) for cell in table.sample(column, 400))
    if has_comma or among_hundreds or is_tiny or (is_foreign and least is not None):
        raise _which_mark(table, column, doubtful[0], context)
    if least is not None:
        context.assume(f"The point in {cell} is a decimal mark.")
    return "point"


def _is_tiny(doubtful: list[str], least: float | None) -> bool:
    sizes = [abs(float(cell.replace(",", "."))) for cell in doubtful]
    return bool(least and max(sizes) < 5 * least and np.median(sizes) < least)


def _which_mark(table: Table, column: int, cell: str, context: Context) -> QuestionError:
    return context.question(
        f"{quoted(cell)} in column '{table.names[column]}' may hold a decimal mark or a "
        "thousands separator. Which is the decimal mark?",
        "decimal",
        _GROUPED,
    )


def _plain_numbers(texts: Texts, decimal: str) -> tuple[Floats, Flags]:
    """Convert at once all the cells that hold only digits, a sign and the decimal mark."""
    mark = ord("." if decimal == "point" else ",")
    allowed = bytes(
        ord(".") if byte == mark else byte if byte in b"\0-+eE0123456789" else 1
        for byte in range(256)
    )
    plain = np.frombuffer(texts.tobytes().translate(allowed), texts.dtype)
    letters = as_letters(plain)
    has_digit, has_other = np.zeros((2, len(texts)), bool)
    for place in letters.T:
        has_digit |= (place >= ord("0")) & (place <= ord("9"))
        has_other |= place == 1
    done = has_digit & ~has_other
    values = np.full(len(texts), np.nan)
    try:
        with np.errstate(over="ignore"):
            # The cast holds Python's lock, and so the studio's window, until it ends.
            rows = np.flatnonzero(done)
            for part in np.array_split(rows, len(rows) // 2**15 + 1):
                values[part] = plain[part].astype(np.float64)
    except ValueError:
        done[:] = False
    return values, done
