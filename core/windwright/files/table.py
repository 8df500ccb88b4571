"""A design as nested plain data. This is the design format; both kinds of file hold it."""

import math
from collections.abc import Callable, Iterator, Mapping
from datetime import date, datetime
from typing import Any, TypeVar

import numpy as np

from windwright.design.formula import LONGEST, is_formula
from windwright.design.model import SECTIONS, Design, Note, Part, Wire
from windwright.design.record import Record
from windwright.design.schema import describe
from windwright.engine.resolution import resolve
from windwright.errors import BadValueError, DesignError, FileError, Problem, suggestion

FORMAT = 1
DEEPEST = 12
MOST_ENTRIES = {"components": 2000, "wires": 10_000, "studies": 1000, "notes": 10_000}
MOST_IN_FORMULAS = 500_000
_LARGEST_INTEGER = 10**300
KEYS = (
    *("format", "title", "description", "wires", *SECTIONS),
    *("components", "studies", "layout", "notes", "report", "records"),
)

T = TypeVar("T")


def check_format(version: Any) -> None:
    if isinstance(version, bool) or not isinstance(version, int) or version < 1:
        raise FileError(f"its format must be a whole number from 1, not {describe(version)}")
    if version > FORMAT:
        raise FileError(
            f"it has format {version}, from a newer Windwright; this one reads up to format "
            f"{FORMAT}, so update Windwright to open it"
        )


def to_table(design: Design) -> dict[str, Any]:
    table = {
        "format": FORMAT,
        "title": design.title,
        "description": design.description,
        "wires": [{"from": w.source, "to": w.target, **w.values} for w in design.wires],
        **{section: design.values_of(section) for section in SECTIONS},
        "components": {n: {"kind": p.kind, **p.values} for n, p in design.components.items()},
        "studies": design.studies,
        "layout": {name: list(place) for name, place in design.layout.items()},
        "notes": [vars(note) for note in design.notes],
        "report": design.report,
        "records": {name: _record_table(record) for name, record in design.records.items()},
    }
    return {key: value for key, value in table.items() if value}


def from_table(table: Mapping[str, Any]) -> Design:
    """The design in a table.

    Wrong values are kept, so that they can be mended in the studio. Only a table that is not
    shaped like a design is refused, and then with all of its mistakes.
    """
    check_format(table.get("format", FORMAT))
    check_size(table)
    reader = _Reader(table)
    design = Design(
        title=reader.get("title", str),
        description=reader.get("description", str),
        components=reader.each_named("components", _part),
        wires=reader.each_listed("wires", _wire),
        site=reader.get("site", dict),
        run=reader.get("run", dict),
        economics=reader.get("economics", dict),
        studies=reader.each_named("studies", _table),
        records=reader.each_named("records", _record),
        layout=reader.each_named("layout", _place),
        notes=reader.each_listed("notes", _note),
        report=reader.get("report", dict),
    )
    if reader.problems:
        errors = [each for each in resolve(design).problems if each.severity == "error"]
        raise DesignError(reader.problems + errors)
    return design


def check_size(table: Mapping[str, Any]) -> None:
    """Refuse what no real design has, and what later work would choke on."""
    for key, most in MOST_ENTRIES.items():
        if isinstance(entries := table.get(key), dict | list) and len(entries) > most:
            raise FileError(f"it has {len(entries):,} {key}, and the limit is {most:,}")
    letters = 0
    for value in _leaves(table, DEEPEST):
        if isinstance(value, int) and abs(value) > _LARGEST_INTEGER:
            raise FileError("it holds a whole number of more than 300 digits")
        letters += min(len(value), LONGEST) if is_formula(value) else 0
    if letters > MOST_IN_FORMULAS:
        raise FileError(f"its formulas have more than {MOST_IN_FORMULAS:,} characters in all")


def _leaves(table: Any, levels: int) -> Iterator[Any]:
    """The values at any depth, but for floats, of which a record has millions."""
    if levels == 0:
        raise FileError(f"its values are nested more than {DEEPEST} deep")
    for each in table.values() if isinstance(table, dict) else table:
        if isinstance(each, float):
            continue
        if isinstance(each, dict | list):
            yield from _leaves(each, levels - 1)
        else:
            yield each


class _Reader:
    def __init__(self, table: Mapping[str, Any]) -> None:
        self._table = table
        unknown = [key for key in table if key not in KEYS]
        self.problems = [Problem(f"unknown key '{k}'{suggestion(k, KEYS)}") for k in unknown]

    def get(self, key: str, kind: type[T]) -> T:
        value = self._table.get(key, kind())
        if isinstance(value, kind):
            return value
        wanted = "text" if kind is str else "a table" if kind is dict else "a list"
        self.problems.append(Problem(f"'{key}' must be {wanted}, not {describe(value)}"))
        return kind()

    def each_named(self, key: str, read: Callable[[Any], T]) -> dict[str, T]:
        return self._each(self.get(key, dict), read, f"{key}.")

    def each_listed(self, key: str, read: Callable[[Any], T]) -> list[T]:
        entries = {str(number): each for number, each in enumerate(self.get(key, list), 1)}
        return list(self._each(entries, read, f"{key[:-1]} ").values())

    def _each(self, entries: dict[str, Any], read: Callable[[Any], T], prefix: str) -> dict[str, T]:
        found = {}
        for name, entry in entries.items():
            try:
                found[name] = read(entry)
            except BadValueError as error:
                self.problems.append(Problem(f"{prefix}{name}: {error}"))
        return found


def _table(entry: Any) -> dict[str, Any]:
    if not isinstance(entry, dict):
        raise BadValueError(f"must be a table, not {describe(entry)}")
    return dict(entry)


def _text(table: dict[str, Any], key: str) -> str:
    """Take a text that must be there out of a table."""
    if not isinstance(value := table.pop(key, None), str):
        raise BadValueError(f"needs '{key}', as text")
    return value


def _part(entry: Any) -> Part:
    values = _table(entry)
    return Part(_text(values, "kind"), values)


def _wire(entry: Any) -> Wire:
    values = _table(entry)
    return Wire(_text(values, "from"), _text(values, "to"), values)


def _place(entry: Any) -> tuple[float, float]:
    pair = isinstance(entry, list) and len(entry) == 2
    if not (pair and all(isinstance(each, float | int) and abs(each) < 1e7 for each in entry)):
        raise BadValueError("a place on the canvas is two numbers, x and y")
    return entry[0], entry[1]


def _note(entry: Any) -> Note:
    values = _table(entry)
    return Note(_text(values, "text"), *_place([values.get("x", 0), values.get("y", 0)]))


def _record_table(record: Record) -> dict[str, Any]:
    return {
        "step_seconds": record.step,
        **({"start": record.start} if record.start else {}),
        "notes": list(record.notes),
        "facts": dict(record.facts),
        "units": dict(record.units),
        "columns": {name: values.tolist() for name, values in record.columns.items()},
    }


def _record(entry: Any) -> Record:
    values = _table(entry)
    tables = (_table(values.get(key, {})) for key in ("columns", "units", "facts"))
    return checked_record(
        values.get("step_seconds"), values.get("start"), *tables, values.get("notes", [])
    )


def checked_record(step: Any, start: Any, *rest: Any) -> Record:
    """A record from a file's step, start, columns, units, facts and notes, which may be damaged."""
    columns, units, facts, notes = rest
    try:
        arrays = {name: np.asarray(values, float) for name, values in columns.items()}
        moment = start and datetime.fromisoformat(
            start.isoformat() if isinstance(start, date) else start
        )
    except (TypeError, ValueError, OverflowError):
        raise BadValueError("its columns must be numbers, and its start a date") from None
    if not isinstance(step, int) or not 1 <= step <= 366 * 86400:
        raise BadValueError("its step_seconds must be a whole number, from a second to a year")
    if len({a.shape for a in arrays.values()}) != 1 or any(
        a.ndim != 1 or not a.size for a in arrays.values()
    ):
        raise BadValueError("it needs columns of one length")
    if not all(np.isfinite(values).all() for values in arrays.values()):
        raise BadValueError("its columns must hold finite numbers")
    if not all(isinstance(units.get(name), str) for name in arrays):
        raise BadValueError("each of its columns needs a unit")
    if moment and (moment.tzinfo or not 1800 <= moment.year <= 3000):
        raise BadValueError("its start must have no time zone, and lie between 1800 and 3000")
    sound = all(
        isinstance(f, str) or (isinstance(f, float | int) and math.isfinite(f))
        for f in facts.values()
    )
    if not sound or not isinstance(notes, list) or not all(isinstance(n, str) for n in notes):
        raise BadValueError("its facts must be numbers or text, and its notes a list of texts")
    return Record(step, moment or None, arrays, units, facts, tuple(notes))
