"""Open a file as a table with described columns, a site and a timeline."""

import re
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from windwright.design.record import Fact, Record
from windwright.errors import suggestion
from windwright.physics.arrays import Floats, Integers
from windwright.records.readers import (
    green_button,
    nem12,
    pvlib_stations,
    pvlib_tables,
    typical_years,
)
from windwright.records.readers.context import Context, counted
from windwright.records.readers.conventions import Convention, find_convention
from windwright.records.readers.day_rows import unfold
from windwright.records.readers.headers import describe, describe_columns, words_of
from windwright.records.readers.layout import find_table
from windwright.records.readers.markup import is_xml
from windwright.records.readers.mending import mended
from windwright.records.readers.numbers import read_numbers, without_codes
from windwright.records.readers.options import ReadOptions
from windwright.records.readers.pvgis import with_level_sun
from windwright.records.readers.reading import Column, Reading, Summary
from windwright.records.readers.side_by_side import stacked
from windwright.records.readers.site import find_site, plausible, zone_named_in
from windwright.records.readers.table import Table
from windwright.records.readers.time_columns import Stamps, read_stamps
from windwright.records.readers.timeline import Timeline, build_timeline

_SITE_FACTS = ("place", "latitude", "longitude", "elevation")
_NOT_DATA = re.compile(
    r"(^|.* )(id|index|no|nr|number|record|row|step|mpan|mprn|ean|station|stn|meter|account)"
    r"|unnamed \d+"
)


@dataclass(frozen=True)
class Source:
    table: Table
    columns: tuple[Column, ...]
    time_columns: frozenset[int]
    timeline: Timeline
    facts: dict[str, Fact]
    context: Context
    exported: "Source | None" = None
    """The rows of energy sent to the grid, where they were mixed with those of energy drawn."""

    def numbers(self, column: Column, compass: bool = False, least: float | None = None) -> Floats:
        """A column's values in the timeline's order, NaN where missing."""
        values = read_numbers(self.table, column.index, self.context, compass, least)
        return without_codes(values, self.table, column.index, self.context)[self.timeline.rows]

    def data_columns(self) -> list[Column]:
        """Those with numbers that are neither times nor labels."""
        numeric = [
            column
            for column in self.columns
            if self.table.kinds[column.index] == "number" and column.index not in self.time_columns
        ]
        return [column for column in numeric if not self._is_label(column)] or numeric

    def _is_label(self, column: Column) -> bool:
        if column.quantity or column.unit:
            return False
        first = self.table.cut(column.index, self.table.lines[:500]).tolist()
        counts = any(first == [b"%d" % n for n in range(at, at + len(first))] for at in (0, 1))
        is_code = len(set(first)) == 1 < len(first) and len(first[0]) > 8 and first[0].isdigit()
        is_named = bool(_NOT_DATA.fullmatch(words_of(column.name)))
        return (counts and column.index == 0) or is_code or is_named

    def reading(
        self, first: int, columns: dict[str, Floats], units: dict[str, str], summary: Summary
    ) -> Reading:
        """The result, for columns that begin at slot ``first`` of the timeline."""
        context, timeline = self.context, self.timeline
        facts: dict[str, Fact] = {"origin": context.origin}
        facts |= {name: self.facts[name] for name in _SITE_FACTS if name in self.facts}
        offsets = (timeline.utc_offset, context.options.utc_offset, self.facts.get("utc_offset"))
        if (offset := next((hours for hours in offsets if hours is not None), None)) is not None:
            facts["utc_offset"] = context.detected["utc_offset"] = max(-12.0, float(offset))
        if "wind_speed" in columns and "height" in context.detected:
            facts["wind_height"] = context.detected["height"]
        notes = (*context.assumptions, *context.warnings)
        record = Record(timeline.step, timeline.start(first), columns, units, facts, notes)
        overview = {
            "rows": len(self.table),
            "steps": len(record),
            "step_seconds": record.step,
            "start": record.start.isoformat() if record.start else None,
            "days": len(record) * record.step / 86400,
        }
        return Reading(
            record,
            self.columns,
            ReadOptions.from_table(context.detected | context.options.to_table()),
            tuple(context.assumptions),
            tuple(context.findings),
            {**facts, **overview, **summary},
            context.sheets,
        )


class Opened(NamedTuple):
    table: Table
    columns: tuple[Column, ...]
    facts: dict[str, Fact]
    """What is known of the site and of the file's clock."""
    clock: Integers | None
    """Each row's time of day, if the file had a row per day."""


def open_table(text: bytes, context: Context) -> Opened:
    table, site, convention = _found(text, context)
    known = ("stamps", "time_zone", "utc_offset")
    facts = {name: value for name in known if (value := getattr(convention, name)) is not None}
    if convention.wind_height:
        facts["usual_height"] = float(convention.wind_height)
    facts = plausible(facts | find_site(table) | site)
    table, clock = unfold(mended(stacked(table, context), context), context)
    table = with_level_sun(table, context)
    if clock is not None:
        facts["stamps"] = "start"
    return Opened(table, describe_columns(table, convention.glossary), facts, clock)


def _found(text: bytes, context: Context) -> tuple[Table, dict[str, Fact], Convention]:
    """The table and its site: by pvlib if it has a reader that takes the text, else by layout."""
    if network := pvlib_stations.find_network(text):
        context.assume(f"Read as {network.convention.title}, with pvlib.")
        return *pvlib_stations.read(network, text, context), network.convention
    plain = _as_plain_table(text, context)
    by_pvlib = None if context.hurried else pvlib_tables.read(text, plain.text, context)
    table, site = by_pvlib or (find_table(plain.text, context), {})
    convention = plain.convention or find_convention(table)
    if convention.title:
        context.assume(f"Read as {convention.title}{', with pvlib' if by_pvlib else ''}.")
    return table, plain.facts | site, convention


def _as_plain_table(text: bytes, context: Context) -> typical_years.Rewritten:
    if is_xml(text):
        return green_button.rewrite(text, context)
    return nem12.rewrite(text, context) if nem12.is_nem12(text) else typical_years.rewrite(text)


def open_source(text: bytes, context: Context) -> Source:
    table, columns, facts, clock = open_table(text, context)
    stamps = read_stamps(table, context, clock)
    if zone := zone_named_in(stamps.heading):
        facts["time_zone"] = zone

    def part(rows: Integers | None) -> Source:
        some = table if rows is None else table.only(rows)
        times = (
            stamps
            if rows is None
            else read_stamps(some, context, None if clock is None else clock[rows])
        )
        timeline = build_timeline(some, times, facts, context)
        return Source(some, columns, stamps.columns, timeline, facts, context)

    wanted, exported = _split_series(table, columns, stamps, context)
    source = part(wanted)
    if repeats := int((np.diff(source.timeline.times) == 0).sum()):
        context.assume(f"{counted(repeats, 'row')} repeated a time; such rows were averaged.")
    return source if exported is None else replace(source, exported=part(exported))


def _split_series(
    table: Table, columns: tuple[Column, ...], stamps: Stamps, context: Context
) -> tuple[Integers | None, Integers | None]:
    """Where rows of several meters or flows share their times: the wanted rows, and the export."""
    if stamps.dates is None or not stamps.dates.month.any():
        return None, None
    times = stamps.dates.seconds()
    repeats = int((np.diff(np.sort(times)) == 0).sum())
    if repeats < max(2, len(times) / 20) and not context.options.name:
        return None, None
    labels = [c for c in columns if c.index not in stamps.columns and c.rank >= 0]
    labels = [c for c in labels if table.kinds[c.index] == "text" or not (c.quantity or c.unit)]
    for column in sorted(labels, key=lambda c: table.kinds[c.index] != "text")[:40]:
        names, which = np.unique(table.cells(column.index), return_inverse=True)
        left = len(times) - len(np.unique(times * len(names) + which))
        named = (context.options.name or "\n").encode() in names.tolist()
        if named or (1 < len(names) <= min(500, len(times) / 2) and left < repeats / 10):
            texts = [name.decode(errors="replace") for name in names]
            wanted, export = _choose_series(texts, column, context)
            chosen = times[np.isin(which, wanted)]
            if len(wanted) > 1 and len(chosen) - len(np.unique(chosen)) > len(chosen) / 100:
                raise context.error("series that share their times cannot be joined. Name one.")
            return np.flatnonzero(np.isin(which, wanted)), (
                None if export is None else np.flatnonzero(which == export)
            )
    return None, None


def _choose_series(
    names: list[str], column: Column, context: Context
) -> tuple[list[int], int | None]:
    outward = [name for name in names if describe(0, name).quantity in ("export", "generation")]
    inward = [name for name in names if name not in outward]
    name = context.options.name
    if name and name not in names and set(parts := name.split(" + ")) <= set(names):
        return [names.index(part) for part in parts], None
    if name is None and len(inward) != 1:
        raise context.question(
            f"column '{column.name}' shows that it holds several series. Which is wanted?",
            "name",
            names,
        )
    if name is not None and name not in names:
        raise context.error(f"column '{column.name}' has no '{name}'{suggestion(name, names)}")
    name = context.detected["name"] = inward[0] if name is None else name
    context.assume(f"Only the rows whose '{column.name}' is '{name}' were read.")
    has_export = len(outward) == 1 and name not in outward
    return [names.index(name)], names.index(outward[0]) if has_export else None
