"""From a file on disk, whatever its packing and encoding, to UTF-8 text with plain line ends."""

import codecs
import gzip
import io
import re
import zipfile
import zlib
from pathlib import Path

from windwright.records.readers import json_text, workbook
from windwright.records.readers.context import MAX_BYTES, MAX_ROWS, Context

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_FOREIGN = {
    b"\xd0\xcf\x11\xe0": "an old or password-protected Excel workbook",
    b"%PDF": "a PDF document",
    b"\x89HDF": "an HDF5 or NetCDF file",
    b"CDF\x01": "a NetCDF file",
    b"CDF\x02": "a NetCDF file",
    b"GRIB": "a GRIB file",
    b"PAR1": "a Parquet file",
}
_BOUNDED = (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED)
_REMEDY = "Export the table as CSV or .xlsx."


def read_text(path: Path, context: Context) -> bytes:
    """The file's text. A workbook's sheet, or JSON, comes back with tabs between its cells."""
    data = _read(path, context)
    # Tables pack to a twentieth or so; a file that unpacks to far more is a trap or a mistake.
    limit = min(MAX_BYTES, max(2**25, 100 * len(data)))
    try:
        data = _unpacked(data, limit, context)
    except (OSError, EOFError, zlib.error, zipfile.BadZipFile, RuntimeError, ValueError) as error:
        raise context.error(f"the archive is damaged ({error}). Fetch it again.") from None
    text = _plain_lines(_decoded(data, context))
    if json_text.is_json(text):
        context.json = text
        text = _plain_lines(json_text.table_text(text, context))
    if not text or text.isspace():
        raise context.error("the file is empty.")
    if text.count(b"\n") > MAX_ROWS:
        raise context.error(f"it has more than {MAX_ROWS:,} rows. Use a shorter record.")
    return text


def _read(path: Path, context: Context) -> bytes:
    try:
        if not path.exists():
            raise context.error(f"there is no such file in {path.parent}.")
        if not path.is_file():
            raise context.error("this is a folder or a device, not a file.")
        if path.stat().st_size > MAX_BYTES:
            raise context.error(f"it is larger than {MAX_BYTES >> 30} GiB. Use a shorter record.")
        return path.read_bytes()
    except (OSError, ValueError) as error:
        raise context.error(f"cannot be opened: {getattr(error, 'strerror', error)}.") from None


def _unpacked(data: bytes, limit: int, context: Context) -> bytes:
    too_large = context.error(
        f"it unpacks to more than {limit >> 20} MiB, far more than a table of its size would. "
        "If it is sound, unpack it or save it as CSV."
    )
    if data.startswith(b"\x1f\x8b"):
        data = gzip.GzipFile(fileobj=io.BytesIO(data)).read(limit + 1)
        if len(data) > limit:
            raise too_large
    if not data.startswith(b"PK\x03\x04"):
        return data
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        sizes = {member.filename: member.file_size for member in archive.infolist()}
        if sum(sizes.values()) > limit:
            raise too_large
        # zipfile sets no bound on what bzip2 and LZMA unpack to.
        if any(member.compress_type not in _BOUNDED for member in archive.infolist()):
            raise context.error("it is packed in a way that is not read. Unpack it first.")
        if "[Content_Types].xml" in sizes:
            if _understates_a_size(archive):
                raise too_large
            return codecs.BOM_UTF8 + workbook.sheet_text(data, context)
        if "mimetype" in sizes:
            raise context.error(f"this is an OpenDocument file. {_REMEDY}")
        files = {name: size for name, size in sizes.items() if not name.startswith("__MACOSX")}
        name = workbook.choose_sheet(files, context)
        with archive.open(name) as member:
            return member.read(sizes[name])


def _understates_a_size(archive: zipfile.ZipFile) -> bool:
    """openpyxl would unpack such a member whole."""
    for member in archive.infolist():
        member.file_size += 1
        with archive.open(member) as part:
            if len(part.read(member.file_size)) == member.file_size:
                return True
    return False


def _decoded(data: bytes, context: Context) -> bytes:
    for start, kind in _FOREIGN.items():
        if data.startswith(start):
            raise context.error(f"this is {kind}. {_REMEDY}")
    marked = next((name for mark, name in _MARKS if data.startswith(mark)), None)
    encoding = marked or context.options.encoding or _guess_encoding(data, context)
    context.detected["encoding"] = encoding
    try:
        if encoding != "utf-8" or not data.isascii():
            # A mark settles the encoding, so a stray byte is only a stray byte.
            data = (
                data.decode(encoding, "replace" if marked else "strict")
                .replace("\ufeff", "")
                .encode()
            )
    except (LookupError, ValueError):
        raise context.error(
            f"it cannot be read as {encoding} text. Save it as UTF-8, or set encoding."
        ) from None
    # Loggers that lose power leave zero bytes at the end, and DOS an end-of-file mark.
    data = data.rstrip(b"\0\x1a")
    if data.count(0) > len(data) / 500 + 1:
        row = data.count(b"\n", 0, data.index(b"\0")) + 1
        raise context.error(f"this is binary data, not text. {_REMEDY}", row)
    return data.replace(b"\0", b" ")


def _guess_encoding(data: bytes, context: Context) -> str:
    head = data[:2000]
    if head.count(0) > len(head) / 4:
        return "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    if data.isascii() or _decodes(data, "utf-8"):
        return "utf-8"
    encoding = "cp1252" if _decodes(data, "cp1252") else "latin-1"
    # Statistics mislead on a few accents and degree signs, but do tell other scripts apart.
    words = [line for line in data[:100_000].splitlines() if re.search(rb"[\x80-\xff]{4}", line)]
    if words and b"\0" not in head:
        from charset_normalizer import from_bytes

        best = from_bytes(b"\n".join(words[:200])).best()
        if best and not best.encoding.startswith("utf") and _decodes(data, best.encoding):
            encoding = best.encoding
    context.assume(f"The text is not UTF-8, and was read as {encoding}.")
    return encoding


def _decodes(data: bytes, encoding: str) -> bool:
    try:
        data.decode(encoding)
    except UnicodeError:
        return False
    return True


def _plain_lines(text: bytes) -> bytes:
    if b"\r" in text:
        text = text.replace(b"\r\r\n", b"\n").replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    if not text.isascii():
        for space in "\u00a0\u202f\u2009":
            text = text.replace(space.encode(), b" ")
        text = text.replace("−".encode(), b"-").replace("\u200b".encode(), b"")
    return text if text.endswith(b"\n") or not text else text + b"\n"
