"""Choose a table's one column of load, price or flow, and make it a rate in the wanted unit."""

import re
from dataclasses import replace

import numpy as np

from windwright.design import units
from windwright.errors import BadValueError
from windwright.physics.arrays import Floats
from windwright.records.readers.gaps import fill, usable_part
from windwright.records.readers.headers import ELECTRIC, MEASURES, named_column, unit_text, words_of
from windwright.records.readers.measures import Unit, find_unit, given_unit
from windwright.records.readers.numbers import all_nines
from windwright.records.readers.quality import refuse_conflicts, report_stuck, without_impossible
from windwright.records.readers.reading import Column, Reading
from windwright.records.readers.registers import is_register, register_rates
from windwright.records.readers.source import Source
from windwright.records.readers.timeline import step_text

_POWER_UNITS = ("kW", "kWh", "W", "Wh", "MW", "MWh")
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
    fitting = data if len(data) == 1 else _fitting(source, data, wanted)
    if len(fitting) != 1:
        what = "the load" if wanted == "kW" else "the values"
        names = (column.name for column in fitting or data)
        raise context.question(f"which column holds {what}?", "column", names)
    if len(data) > 1:
        context.assume(f"Of {len(data)} columns of numbers, '{fitting[0].name}' was used.")
    return fitting[0]


def _fitting(source: Source, data: list[Column], wanted: str) -> list[Column]:
    unit = find_unit(wanted, whole=True)
    if unit is None:
        written = ((column, unit_text(source.table, column.index)) for column in data)
        return [column for column, text in written if text and _convert(text, wanted)]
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
    raw = source.numbers(column)
    raw = without_impossible(source, "value", column, raw, raw, _outlandish(raw))
    refuse_conflicts(source, column, raw)
    unit, stated = _unit(source, column, wanted, raw)
    source.context.detected.setdefault("unit", unit.symbol)
    values = raw * unit.scale + unit.offset
    is_amount = unit.measures == "energy"
    if source.context.options.readings == "cumulative" and stated and not is_amount:
        raise source.context.error(f"a running total cannot be in {unit.symbol}. Set unit.")
    if (is_amount or (wanted == "kW" and not stated)) and is_register(source, column, values):
        return register_rates(source, column, values)
    if is_amount:
        source.context.assume(
            f"Each value of '{column.name}' is the {unit.symbol} of its interval."
        )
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


def _unit(source: Source, column: Column, wanted: str, values: Floats) -> tuple[Unit, bool]:
    """What takes the column to the wanted unit, and whether anyone stated it."""
    context = source.context
    choices = _POWER_UNITS if wanted == "kW" else (wanted,)
    written = context.options.unit or column.unit or unit_text(source.table, column.index)
    if wanted != "kW" and not context.options.unit:
        written = unit_text(source.table, column.index) or column.unit
    written = written or _unit_column(source) or (_unit_nearby(source) if wanted == "kW" else None)
    if written:
        if unit := _convert(written, wanted):
            if written.upper().endswith(("VA", "VAH")):
                context.assume(f"{written} was read as real power, at a power factor of 1.")
            if unit.symbol != written and re.search("(?i)[€£]|eur|gbp|chf", written):
                context.assume(f"Prices in {written} were read as they stand, with no exchange.")
            return unit, True
        question = f"'{written}' cannot be turned into {wanted or 'a plain number'}."
        raise context.question(f"{question} What unit is '{column.name}' in?", "unit", choices)
    hourly = source.timeline.step == 3600 and source.timeline.spans.max() == 1
    if wanted == "kW" and not hourly and not np.isnan(values).all():
        raise context.question(
            f"'{column.name}' has no unit, and at steps of {step_text(source.timeline.step)} "
            "power and energy differ. What is it in?",
            "unit",
            choices,
        )
    if wanted:
        context.assume(f"'{column.name}' has no unit, and was taken to be in {wanted}.")
    return Unit(wanted, "rate"), False


def _convert(written: str, wanted: str) -> Unit | None:
    """A unit that measures "energy" gives an amount, which the hours have yet to divide."""
    if wanted == "kW":
        return given_unit(written, ELECTRIC)
    given, target = find_unit(written, whole=True), find_unit(wanted, whole=True)
    if given and target and given.measures == target.measures:
        offset = (given.offset - target.offset) / target.scale
        return Unit(given.symbol, "rate", given.scale / target.scale, offset)
    text = re.sub(r"(?i)^(€|£|eur|usd|gbp|chf|aud|cad)(?= ?/)", "$", written)
    text = re.sub(r"(?i)^(ct?|cents?|p|rp)(?= ?/)", "¢", text)
    for measures, spelling in (("rate", text), ("energy", f"{text}/h")):
        try:
            return Unit(text, measures, *units.conversion(spelling, wanted))
        except BadValueError:
            continue
    return None


def _unit_column(source: Source) -> str | None:
    table = source.table
    for index, name in enumerate(table.names):
        if table.kinds[index] == "text" and re.search(r"(?i)unit|uom|einheit|eenheid", name):
            cells = table.cells(index)
            filled = np.flatnonzero(cells != b"")
            spelt = np.strings.strip(np.strings.lower(cells[filled]), b".")
            other = filled[spelt != spelt[:1]]
            if len(other):
                raise source.context.error(
                    f"the unit in column '{name}' changes here. Keep to one unit.",
                    table.row_number(other[0]),
                )
            return next(iter(table.sample(index)), None)
    return None


def _unit_nearby(source: Source) -> str | None:
    """The one unit of power or energy that the title, the legend or a column of text mentions."""
    table = source.table
    texts = [" ".join(table.sample(i, 3)) for i, kind in enumerate(table.kinds) if kind == "text"]
    words = (
        re.findall(r"(?<![\d/] )(?<![\w/])[kKM]?W[hH]?\b(?!/)", line)
        for line in (*table.prose()[:60], *texts)
    )
    symbols: set[str] = {word for found in words for word in found if word != "W"}
    if len(symbols) != 1:
        return None
    source.context.assume(f"The unit {min(symbols)} was taken from the text around the values.")
    return symbols.pop()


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
