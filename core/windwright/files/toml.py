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
    except (ValueError, RecursionError) as error:
        reason = "its values are nested too deeply" if isinstance(error, RecursionError) else error
        raise FileError(f"it is not valid TOML: {reason}") from None
    if not table:
        raise FileError("it is empty")
    return from_table(table)


def decode(content: bytes) -> str:
    """TOML is UTF-8, but Windows editors add a byte-order mark or save as UTF-16."""
    wide = content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    try:
        text = content.decode("utf-16" if wide else "utf-8-sig")
    except UnicodeDecodeError as error:
        line = content.count(b"\n", 0, error.start) + 1
        raise FileError(f"line {line} is not UTF-8 text; save the file as UTF-8") from None
    return text.replace("\r\n", "\n").replace("\r", "\n")
