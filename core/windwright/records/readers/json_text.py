"""JSON, as weather services and meters' portals give it, turned into text for the table reader.

What a document says of its site and its columns is written above the table, as a title and a
legend would be.
"""

import json
import re
from collections.abc import Iterator
from heapq import nlargest
from itertools import islice, zip_longest
from typing import Any

from windwright.records.readers.context import Context
from windwright.records.readers.json_shapes import MOST_VALUES, Columns, Found, Path, search
from windwright.records.readers.options import QuestionError, ReadOptions
from windwright.records.readers.workbook import choose_sheet

_START = re.compile(rb'\s*(\{\s*"|\[\s*([\[{]|("[^"\n]*"|[-\d.eE+]+|null)\s*,))')
_MARK = re.compile(r"\S")
_MOST_TITLES = 60
_DESCRIPTIONS = ("description", "longname", "long_name")
_UNITS = ("unit", "units")


def is_json(text: bytes) -> bool:
    return bool(_START.match(text[:400]))


def table_text(text: bytes, context: Context) -> bytes:
    """The document's table, with tabs between its cells."""
    found = search(_parsed(text, context), context)
    place = _chosen(found, context)
    columns = found.tables[place]
    rest = {path: value for path, value in found.rest.items() if not _of_rival(path, place)}
    names, legend = zip(*(_explained(name, rest) for name in columns), strict=True)
    lines = ["sep=\t", *islice(_titles(rest, columns), _MOST_TITLES), *filter(None, legend), ""]
    rows = (names, *zip_longest(*columns.values()))
    lines += ("\t".join(map(_cell, row)) for row in rows)
    return "\n".join(lines).encode(errors="replace")


def _parsed(text: bytes, context: Context) -> Any:
    """Numbers stay as they were written. Documents that follow each other become a list."""
    if sum(map(text.count, (b",", b"[", b"{"))) > MOST_VALUES:
        raise context.error(f"this JSON has over {MOST_VALUES:,} values. Export it as CSV.")
    decoder = json.JSONDecoder(parse_float=str, parse_int=str, parse_constant=lambda _: None)
    whole, documents, end = text.decode(errors="replace"), [], 0
    try:
        while start := _MARK.search(whole, end):
            document, end = decoder.raw_decode(whole, start.start())
            documents.append(document)
    except json.JSONDecodeError as error:
        message = f"this JSON is damaged or cut short at character {error.colno}. Fetch it again."
        raise context.error(message, error.lineno) from None
    except RecursionError:
        raise context.error("this JSON is nested too deeply to be a table.") from None
    return documents[0] if len(documents) == 1 else documents


def _chosen(found: Found, context: Context) -> Path:
    """Several tables are chosen among as a workbook's sheets are."""
    sizes = {path: sum(map(len, columns.values())) for path, columns in found.tables.items()}
    if not sizes:
        said = next((f" It says: {_cell(v)[:200]}" for k, v in found.rest.items() if _why(k)), "")
        raise context.error(f"this JSON holds no table.{said}")
    paths = {".".join(path): path for path in nlargest(100, sizes, key=sizes.__getitem__)}
    named = {name: sizes[path] for name, path in paths.items()}
    if len(paths) == 1:
        return next(iter(sizes))
    if not context.sheets:
        return paths[choose_sheet(named, context)]
    try:  # The option has been spent on choosing the file from its archive.
        return paths[choose_sheet(named, Context(context.origin, ReadOptions()))]
    except QuestionError:
        raise context.error("the JSON in it holds several tables. Unpack it first.") from None


def _why(path: Path) -> bool:
    """Whether a value is a service's reason for sending no data."""
    return path[-1:] in (("reason",), ("message",), ("detail",))


def _of_rival(path: Path, place: Path) -> bool:
    """Whether a value belongs to another entry of a list of sites or meters."""
    for own, other in zip(place, path, strict=False):
        if own != other:
            return own.isdecimal() and other.isdecimal()
    return False


def _explained(name: str, rest: dict[Path, Any]) -> tuple[str, str]:
    """A column's heading, with its unit, and its line of the legend."""
    unit = description = ""
    for path, value in rest.items():
        if path[-2:-1] == (name,) and path[-1] in _UNITS:
            unit = _cell(value)
        elif path[-2:-1] == (name,) and path[-1] in _DESCRIPTIONS:
            description = _cell(value)
        elif path[-1:] == (name,) and "".join(path[-2:-1]).endswith(_UNITS):
            unit = _cell(value)
    bracketed = f" ({unit})" if unit else ""
    if description:
        return name, f"{_cell(name)}: {description}{bracketed}"
    return name + bracketed, ""


def _titles(rest: dict[Path, Any], columns: Columns) -> Iterator[str]:
    for path, value in rest.items():
        key, within = path[-1], path[:-1]
        if isinstance(value, list):
            yield from map("{}: {}".format, ("longitude", "latitude", "elevation"), value)
        elif key == "time_standard":
            yield f"Times in {_cell(value)}"
        elif key == "value" and within:
            yield f"{_cell(within[-1])[:60]}: {_cell(value)[:200]}"
        elif key in _UNITS and any((*within, each) in rest for each in _DESCRIPTIONS):
            continue  # It is the unit of something else that the document describes.
        elif value and not (key in _DESCRIPTIONS or key in columns or columns.keys() & within):
            yield f"{_cell(key)[:60]}: {_cell(value)[:200]}"


def _cell(value: Any) -> str:
    return "" if value is None else " ".join(str(value).replace('"', "'").split())
