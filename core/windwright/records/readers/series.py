"""Choose a table's one column of load, price or flow, and make it a rate in the wanted unit."""

import re
from dataclasses import replace

import numpy as np

from windwright.physics.arrays import Floats
from windwright.records.readers.factors import stated_period
from windwright.records.readers.gaps import fill, usable_part
from windwright.records.readers.headers import MEASURES, named_column, unit_text, words_of
from windwright.records.readers.measures import find_unit
from windwright.records.readers.numbers import all_nines
from windwright.records.readers.quality import refuse_conflicts, report_stuck, without_impossible
from windwright.records.readers.reading import Column, Reading
from windwright.records.readers.registers import is_register, register_rates
from windwright.records.readers.series_units import convert, per_period, series_unit
from windwright.records.readers.source import Source

_LEAST_LOAD = 0.02
"""kW. A smaller load is more likely a misread thousands separator."""
_PEAK = re.compile(r"\b(demand|peak|max\w*)\b")
_A_SHARE = re.compile(r"\b(l [123]|phase|t [123]|tarif+|peak|shoulder|day|night|ht|nt|hp|hc)\b")
_NEVER_THE_VALUE = re.compile(r"\b(cost|k ?v ?a(rh?|h)?|reactive|voltage|current|factor)\b")


def series_reading(source: Source, wanted: str) -> Reading:
    context = source.context
    is_load = wanted == "kW"
    column, *further = _summed(source) or [_choose(source, wanted)]
    context.detected["column"] = column.name
    grid = _rates(source, column, wanted)
    for other in further:
        grid = grid + _rates(source, other, wanted)
    if is_load:
        grid = _net_of_export(source, column, grid)
    part = usable_part(source, column.name, grid)
    report_stuck(source, "value", "load" if is_load else "", column.name, grid)
    values = fill(source, "value", column.name, grid, part)
    low, mean, high = (float(measure(grid)) for measure in (np.nanmin, np.nanmean, np.nanmax))
    summary = {"minimum": low, "mean": mean, "maximum": high}
    if is_load:
        total = float(np.nansum(grid)) * source.timeline.step / 3600
        summary = {"total_kwh": total, "mean_kw": mean, "peak_kw": high}
    return source.reading(part.start, {"value": values}, {"value": wanted}, summary)


def _summed(source: Source) -> list[Column]:
    """The columns of an option such as "T1 + T2", for meters that count each tariff apart."""
    text = source.context.options.column or ""
    if " + " not in text or any(column.name == text for column in source.columns):
        return []
    return [named_column(name, source.columns, source.context) for name in text.split(" + ")]


def _choose(source: Source, wanted: str) -> Column:
    context = source.context
    if context.options.column:
        return named_column(context.options.column, source.columns, context)
    data = source.data_columns()
    if not data:
        raise context.error("it has times but no column of numbers.")
    if wanted == "kW" and source.timeline.hours().min() >= 7 * 24:
        data = _without_billed_demand(source, data)
    fitting = data if len(data) == 1 else _fitting(source, data, wanted)
    if len(fitting) != 1:
        what = "the load" if wanted == "kW" else "the values"
        names = [column.name for column in fitting or data]
        if 1 < len(names) < 5 and all(_A_SHARE.search(words_of(name)) for name in names):
            names.insert(0, " + ".join(names))
        raise context.question(f"which column holds {what}?", "column", names)
    if len(data) > 1:
        context.assume(f"Of {len(data)} columns of numbers, '{fitting[0].name}' was used.")
    return fitting[0]


def _without_billed_demand(source: Source, data: list[Column]) -> list[Column]:
    """On a bill, the demand in kW is the period's peak."""
    peaks = [
        column
        for column in data
        if column.unit in ("W", "kW", "MW") and _PEAK.search(words := words_of(column.name))
        if not re.search(r"\b(avg|mean|average)\b", words)
    ]
    others = [column for column in data if column not in peaks]
    if peaks and not any(column.quantity == "load" for column in others):
        raise source.context.question(
            f"on a bill, '{peaks[0].name}' is a peak. Which column holds the energy or mean load?",
            "column",
            (column.name for column in data),
        )
    return others


def _fitting(source: Source, data: list[Column], wanted: str) -> list[Column]:
    unit = find_unit(wanted, whole=True)
    if unit is None:
        written = ((column, unit_text(source.table, column.index)) for column in data)
        return [column for column, text in written if text and convert(text, wanted)]
    named = [
        column
        for column in data
        if unit.measures in MEASURES.get(column.quantity or "", ())
        if column.quantity not in ("export", "generation") and column.rank >= 0
        if not _NEVER_THE_VALUE.search(words_of(column.name))
    ]
    if not named:
        plain = [column for column in data if not column.quantity and column.rank >= 0]
        return [column for column in plain if not _NEVER_THE_VALUE.search(words_of(column.name))]
    # "Total" beside its parts is the whole; two loads of equal standing are a question.
    best = max(column.rank for column in named)
    return [column for column in named if column.rank == best]


def _rates(source: Source, column: Column, wanted: str) -> Floats:
    """The column on the grid, in the wanted unit."""
    timeline = source.timeline
    unit, stated = series_unit(source, column, wanted)
    hours = float(np.median(timeline.hours())) if unit.measures == "energy" else 1.0
    # A row of a month may hold only a mean day's use.
    daily = stated_period(source.table.heading(column.index)) is not None
    least = _LEAST_LOAD * (min(hours, 24) if daily else hours) / unit.scale
    raw = source.numbers(column, least=least if wanted == "kW" else 0.0)
    raw = without_impossible(source, "value", column, raw, raw, _outlandish(raw))
    refuse_conflicts(source, column, raw)
    values = raw * unit.scale + unit.offset
    is_amount = unit.measures == "energy"
    if source.context.options.readings == "cumulative" and stated and not is_amount:
        raise source.context.error(f"a running total cannot be in {unit.symbol}. Set unit.")
    if (is_amount or (wanted == "kW" and not stated)) and is_register(source, column, values):
        source.context.detected.setdefault("unit", unit.symbol)
        return register_rates(source, column, values)
    if is_amount and wanted == "kW":
        unit = per_period(source, column, unit)
        values = raw * unit.scale
    source.context.detected.setdefault("unit", unit.symbol)
    if unit.measures == "energy":
        symbol = unit.symbol.split()[-1] if unit.symbol[0].isdigit() else unit.symbol
        source.context.assume(f"Each value of '{column.name}' is the {symbol} of its interval.")
        return timeline.place(values / timeline.hours(), add=True)
    return timeline.place(values)


def _outlandish(values: Floats) -> np.ndarray:
    """Codes such as 9999, and spikes a thousand times above all but a few other values."""
    sizes = np.abs(values)
    usual = sizes[(sizes > 0) & (sizes < 1e15) & ~all_nines(values)]
    wrong: np.ndarray = sizes >= 1e15
    if len(usual):
        wrong |= all_nines(values) & (values >= 999) & (sizes > 5 * usual.max())
    if len(usual) >= 100:
        wrong |= sizes > 1000 * np.percentile(usual, 99, method="lower")
    return wrong


def _net_of_export(source: Source, column: Column, grid: Floats) -> Floats:
    context = source.context
    if (grid < 0).any() and not (grid > 0).any():
        context.assume(f"'{column.name}' counts energy drawn as negative; its sign was reversed.")
        grid = 0.0 - grid
    exports = [c for c in source.data_columns() if c.quantity == "export" and c != column]
    if not (exports or source.exported or (grid < 0).any()):
        return grid
    context.detected["export"] = context.options.export or "ignore"
    if context.options.export != "subtract":
        below = " Values below zero were set to zero." if (grid < 0).any() else ""
        context.assume(
            "The file also shows export, which was left out: the load is what was drawn from the "
            f"grid, and lacks what the site made for itself.{below}"
        )
        return np.maximum(grid, 0.0)
    context.assume("Export was subtracted, so the load may be negative.")
    for export in exports:
        grid = grid - np.nan_to_num(
            np.abs(_rates(source, replace(export, unit=export.unit or column.unit), "kW"))
        )
    if other := source.exported:
        sent = np.nan_to_num(np.abs(_rates(other, column, "kW")))
        if other.timeline.step != source.timeline.step:
            raise context.error(
                "its export has another step than its import. Set export to ignore."
            )
        slots = (
            np.arange(len(sent))
            + (other.timeline.origin - source.timeline.origin) // other.timeline.step
        )
        inside = (slots >= 0) & (slots < len(grid))
        grid[slots[inside]] -= sent[inside]
    return grid
