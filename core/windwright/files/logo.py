"""The picture on a report, which a design names by its file or holds as text."""

import base64
import binascii
from pathlib import Path
from typing import NamedTuple

from windwright.errors import FileError

HELD_PREFIX = "data:"
LARGEST_LOGO = 2**20
_SIGNATURES = {b"\x89PNG\r\n\x1a\n": "image/png", b"\xff\xd8\xff": "image/jpeg"}


class Logo(NamedTuple):
    media_type: str
    content: bytes

    @property
    def address(self) -> str:
        """The whole picture as text, which both a design and a web page can hold."""
        return f"{HELD_PREFIX}{self.media_type};base64,{base64.b64encode(self.content).decode()}"


def read_logo(source: str, folder: Path = Path()) -> Logo:
    """A PNG, JPEG or SVG picture from a file, or from a ``Logo.address``."""
    held = source.startswith(HELD_PREFIX)
    lead = "cannot use the logo" + ("" if held else f" '{source}'")
    try:
        content = base64.b64decode(source.partition(",")[2]) if held else _head(folder / source)
    except (OSError, ValueError, binascii.Error) as error:
        raise FileError(f"{lead}: {getattr(error, 'strerror', None) or error}") from None
    if len(content) > LARGEST_LOGO:
        raise FileError(f"{lead}: it is larger than 1 MB; save a smaller copy of it")
    for signature, media_type in _SIGNATURES.items():
        if content.startswith(signature):
            return Logo(media_type, content)
    if b"<svg" in content[:4096]:
        return Logo("image/svg+xml", content)
    raise FileError(f"{lead}: it is not a PNG, JPEG or SVG picture")


def _head(path: Path) -> bytes:
    if path.exists() and not path.is_file():  # Opening a pipe would wait for ever.
        raise ValueError("it is not an ordinary file")
    with path.open("rb") as file:
        return file.read(LARGEST_LOGO + 1)
