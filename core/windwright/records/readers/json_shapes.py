"""Finds the tables in a JSON document by their shape, wherever they lie.

A table is a list of rows, an object of lists, or objects whose keys are times.
"""

import re
from collections.abc import Iterator
from itertools import islice
from typing import Any, NamedTuple

from windwright.records.readers.context import MAX_COLUMNS, Context

MOST_VALUES = 10_000_000
_DEEPEST = 8
_MOST_REMARKS = 5000
_TIME_KEY = re.compile(
    r"(?i)\d{4}|\d\d?[-./]\d|\d+$|(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)$"
)
_WHOLE_YEAR = re.compile(r"ANN|(19|20)\d\d13")
"""NASA POWER follows twelve months with their mean."""
_FIGURE = re.compile(r"[-+.\d]")

Path = tuple[str, ...]
Columns = dict[str, list[Any]]


class Found(NamedTuple):
    tables: dict[Path, Columns]
    rest: dict[Path, Any]
    """The single values outside them, and the coordinates of a GeoJSON point."""


def search(document: Any, context: Context) -> Found:
    found = Found({}, {})
    _search(document, (), found, context)
    return found


def _search(node: Any, path: Path, found: Found, context: Context) -> None:
    if not isinstance(node, dict | list) or (path[-1:] == ("coordinates",) and _is_plain(node)):
        if len(found.rest) < _MOST_REMARKS:
            found.rest[path] = node
    elif len(path) < _DEEPEST:
        columns, used = _table_in(node, context)
        if any(_FIGURE.match(str(cell)) for each in columns.values() for cell in each):
            found.tables[path] = columns
        if used is not None:
            for key, child in node.items() if isinstance(node, dict) else enumerate(node, 1):
                if key not in used:
                    _search(child, (*path, str(key)), found, context)


def _table_in(node: Any, context: Context) -> tuple[Columns, set[str] | None]:
    """The table that a list or an object is, and the keys that it takes: None for all."""
    if isinstance(node, list):
        if len(node) < 2 or any(map(_holds_series, node[:3])):
            return {}, set()
        return _from_rows(node, context), None
    if _is_by_time(node):
        return {"time": list(node), **_from_rows(list(node.values()), context)}, None
    names, rows = node.get("columns"), node.get("data")
    if isinstance(names, list) and isinstance(rows, list):
        columns = dict(zip(map(str, names), _from_rows(rows, context).values(), strict=False))
        index = {"time": node["index"]} if _is_plain(node.get("index")) else {}
        return index | columns, {"columns", "data", "index"}
    lists = {key: each for key, each in node.items() if key != "coordinates" and _is_plain(each)}
    if longest := max(map(len, lists.values()), default=0):
        columns = {key: each for key, each in lists.items() if len(each) > longest / 2}
        return columns, set(columns)
    timed = {key: each for key, each in node.items() if _is_by_time(each)}
    timed = {key: each for key, each in timed.items() if _is_plain([*each.values()])}
    keys = dict.fromkeys(time for each in timed.values() for time in each)
    times = [time for time in keys if not _WHOLE_YEAR.fullmatch(time)]
    _check_size(len(times), len(timed), context)
    columns = {key: list(map(each.get, times)) for key, each in timed.items()}
    return ({"time": times} if timed else {}) | columns, set(timed)


def _from_rows(rows: list[Any], context: Context) -> Columns:
    records = [dict(_fields(row, "")) for row in rows]
    names = dict.fromkeys(name for record in records for name in record)
    _check_size(len(records), len(names), context)
    return {name or "value": [record.get(name) for record in records] for name in names}


def _fields(row: Any, name: str, depth: int = 0) -> Iterator[tuple[str, Any]]:
    if not isinstance(row, dict | list):
        yield name, row
    elif depth < 3:
        numbered = ((f"column {place}", each) for place, each in enumerate(row, 1))
        for key, value in row.items() if isinstance(row, dict) else numbered:
            yield from _fields(value, f"{name} {key}".lstrip(), depth + 1)


def _is_plain(node: Any) -> bool:
    """Whether it is a list of several numbers or words."""
    if not isinstance(node, list) or len(node) < 2:
        return False
    return not any(isinstance(each, dict | list) for each in node)


def _is_by_time(node: Any) -> bool:
    if not isinstance(node, dict) or len(node) < 2:
        return False
    return all(map(_TIME_KEY.match, islice(node, 12)))


def _holds_series(node: Any, depth: int = 0) -> bool:
    """Whether an entry of a list is a whole site or meter, and not a row."""
    if not isinstance(node, dict) or depth > 3:
        return False
    return any(
        (isinstance(each, list) and len(each) > 6)
        or (_is_by_time(each) and len(each) > 6)
        or _holds_series(each, depth + 1)
        for each in node.values()
    )


def _check_size(rows: int, columns: int, context: Context) -> None:
    if columns > MAX_COLUMNS or rows * columns > MOST_VALUES:
        raise context.error(
            f"its table has over {MAX_COLUMNS} columns or {MOST_VALUES:,} cells. Export it as CSV."
        )
