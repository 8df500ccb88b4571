"""Design files: TOML, to be read, written and compared by people."""

import codecs
import re
import tomllib

import tomli_w

from windwright.design.model import Design
from windwright.errors import FileError
from windwright.files.table import DEEPEST, check_size, from_table, to_table

LARGEST_FILE = 200 * 2**20
_KEY_PART = r"""(?:[\w-]++|"(?:[^"\\\n]|\\.)*+"|'[^'\n]*+')"""
# tomllib's time and memory grow with the square of a dotted key's length.
_ENDLESS_KEY = re.compile(rf"[\n{{,\[](?:[ \t]*+{_KEY_PART}[ \t]*+\.){{60}}")
_SLIPS = {
    "[\u00a0\u2000-\u200b\u202f\u3000\ufeff]": "; it has a special space, so type it again",
    "[=,[] *[“”„‘’]": "; use straight quotes",
    r'"[^"]*\\': "; write a path with / in place of \\",
    r"= *-?\d+,\d+ *$": "; use a decimal point and no thousands separator",
    r"= *(-?[\d.]+ *[^\W\d_eE]|-?[\d.]+ *%|=)": "; put a formula or a unit in quotes",
}


def design_to_text(design: Design) -> str:
    table = to_table(design)
    check_size(table)  # It could not be opened again.
    try:
        text = tomli_w.dumps(table, indent=2)
        text.encode()
    except (TypeError, ValueError) as error:
        raise FileError(f"the design holds a value that a file cannot: {error}") from None
    return text


def design_from_text(text: str) -> Design:
    if _ENDLESS_KEY.search("\n" + text):
        raise FileError(f"its values are nested more than {DEEPEST} deep")
    try:
        table = tomllib.loads(text)
    except RecursionError:
        raise FileError(f"its values are nested more than {DEEPEST} deep") from None
    except ValueError as error:
        raise FileError(f"it is not valid TOML: {error}{_likely_cause(text, error)}") from None
    if not table:
        raise FileError("it is empty")
    return from_table(table)


def _likely_cause(text: str, error: ValueError) -> str:
    """The line that TOML stopped at, and the slip in it if that is a common one."""
    if not (place := re.search(r"at line (\d+), column (\d+)", str(error))):
        return ""
    line, column = text.split("\n", int(place[1]))[int(place[1]) - 1], int(place[2]) - 1
    near = line[max(column - 60, 0) : column + 20]
    shown = "".join(letter if letter.isprintable() else " " for letter in near).strip()
    advice = (each for slip, each in _SLIPS.items() if re.search(slip, near))
    return f", in: {shown}{next(advice, '')}" if shown else ""


def decode(content: bytes) -> str:
    """TOML is UTF-8, but Windows editors add a byte-order mark or save as UTF-16."""
    wide = content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    try:
        text = content.decode("utf-16" if wide else "utf-8-sig")
    except UnicodeDecodeError as error:
        line = content.count(b"\n", 0, error.start) + 1
        raise FileError(f"line {line} is not UTF-8 text; save the file as UTF-8") from None
    return text.replace("\r\n", "\n").replace("\r", "\n")
