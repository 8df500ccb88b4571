"""Settle the unit of a column of load, price or flow, with any multiplier and period."""

import re
from itertools import pairwise

import numpy as np

from windwright.design import units
from windwright.errors import BadValueError
from windwright.records.readers.factors import possible_factor, stated_factor, stated_period, times
from windwright.records.readers.headers import ELECTRIC, unit_text
from windwright.records.readers.measures import Unit, find_unit, given_unit, units_in
from windwright.records.readers.reading import Column
from windwright.records.readers.source import Source
from windwright.records.readers.timeline import step_text

_POWER_UNITS = ("kW", "kWh", "W", "Wh", "MW", "MWh")
# A unit after a number is a rating or a total, and a lone W may be a compass point or an initial.
_IN_PROSE = re.compile(
    r"(?:(?<![\d/] )|(?<=000 ))(?<![\w/])"
    r"(?:[kKM]W[hH]?|W[hH]|kwh|(?i:(?:kilo|mega)watt(?:[ -]?hour)?s?))\b(?!/)"
    r"|(?:(?<=\bin )|(?<=[(\[])|(?<=[Uu]nit: )|(?<=[Uu]nits: ))(?:W|[Ww]att(?:[ -]?hour)?s?)\b(?!/)"
    r"|(?<=_)k?wh?$"
)
_MULTIPLIER = re.compile(
    r"(?i)(?:multiplier|ct ratio|wandlerfaktor|meter constant)\W{1,3}(\d{1,6}(?:\.\d{1,6})?)"
)


def series_unit(source: Source, column: Column, wanted: str) -> tuple[Unit, bool]:
    """What takes the column to the wanted unit, and whether anyone stated it."""
    unit, stated = _plain_unit(source, column, wanted)
    if source.context.options.unit or wanted != "kW":
        return unit, stated
    return _multiplied(source, column, unit), stated


def per_period(source: Source, column: Column, unit: Unit) -> Unit:
    """An amount's unit, or a rate's if the amounts are for another period than the rows are."""
    context, hours = source.context, float(np.median(source.timeline.hours()))
    if context.options.unit:
        return unit
    own = stated_period(source.table.heading(column.index))
    means = (
        line for line in source.table.prose()[:10] if re.search(r"(?i)av(era)?g|mean|per", line)
    )
    titled = (stated_period(line) for line in means if not re.search(r"\d ?[kM]?Wh|[$€£]", line))
    period = own or next((found for found in titled if found and found[1] < hours), None)
    if period is None or 1 / 1.5 < hours / period[1] < 1.5:
        return unit
    rate = Unit(f"{unit.symbol}/{period[0]}", "power", unit.scale / period[1])
    if not own or period[1] > hours or period[0] == "h":
        raise context.question(
            f"is each value of '{column.name}' the amount of its row's whole time, or a rate?",
            "unit",
            (unit.symbol, rate.symbol),
        )
    context.assume(f"'{column.name}' was read as a mean in {rate.symbol}, not as each row's total.")
    return rate


def _multiplied(source: Source, column: Column, unit: Unit) -> Unit:
    table, context = source.table, source.context
    heading = table.heading(column.index)
    titled = {line: found for line in table.prose()[:60] if (found := stated_factor(line)) != 1}
    factor = stated_factor(heading)
    if factor == 1 and not find_unit(heading, among=ELECTRIC):
        factor = next((found for line, found in titled.items() if units_in(line, ELECTRIC)), 1.0)
    if factor != 1:
        context.assume(f"The values of '{column.name}' were multiplied by {factor:,.10g}.")
        return times(unit, factor)
    beside = (f"{name} {''.join(table.sample(at, 1))}" for at, name in enumerate(table.names[:40]))
    meters = (_MULTIPLIER.search(line) for line in (*table.prose()[:60], *beside))
    factors = [possible_factor(heading), *titled.values()]
    factors += [float(match[1]) for match in meters if match]
    if factor := next((found for found in factors if found not in (0, 1)), 0):
        raise context.question(
            f"have the values of '{column.name}' still to be multiplied by {factor:,.10g}? "
            "Choose their unit.",
            "unit",
            (unit.symbol, times(unit, factor).symbol),
        )
    return unit


def _plain_unit(source: Source, column: Column, wanted: str) -> tuple[Unit, bool]:
    context = source.context
    choices = _POWER_UNITS if wanted == "kW" else (wanted,)
    written = context.options.unit or column.unit or unit_text(source.table, column.index)
    if wanted != "kW" and not context.options.unit:
        written = unit_text(source.table, column.index) or column.unit
    written = written or _unit_column(source) or (_unit_nearby(source) if wanted == "kW" else None)
    if written in ("MW", "MWh") and not context.options.unit and _says_milli(source, column):
        question = f"is '{column.name}' in thousandths or millions of watts?"
        raise context.question(question, "unit", (f"0.001 {written[1:]}", written))
    if written:
        if unit := convert(written, wanted):
            if written.upper().endswith(("VA", "VAH")):
                context.assume(f"{written} was read as real power, at a power factor of 1.")
            if unit.symbol != written and re.search("(?i)[€£]|eur|gbp|chf", written):
                context.assume(f"Prices in {written} were read as they stand, with no exchange.")
            return unit, True
        question = f"'{written}' cannot be turned into {wanted or 'a plain number'}."
        raise context.question(f"{question} What unit is '{column.name}' in?", "unit", choices)
    hourly = source.timeline.step == 3600 and source.timeline.spans.max() == 1
    if wanted == "kW" and not hourly and source.table.sample(column.index):
        raise context.question(
            f"'{column.name}' has no unit, and at steps of {step_text(source.timeline.step)} "
            "power and energy differ. What is it in?",
            "unit",
            choices,
        )
    if wanted:
        context.assume(f"'{column.name}' has no unit, and was taken to be in {wanted}.")
    return Unit(wanted, "rate"), False


def _says_milli(source: Source, column: Column) -> bool:
    return bool(re.search(r"(?<![A-Za-z])mW", source.table.heading(column.index)))


def convert(written: str, wanted: str) -> Unit | None:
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
    words = [word for line in (*table.prose()[:60], *texts) for word in _IN_PROSE.findall(line)]
    for above, below in pairwise(table.around[:60]):
        pairs = (*pairwise(above), *zip(above, below, strict=False))
        words += [cell for key, cell in pairs if re.fullmatch(r"(?i)unit[eés]?:?|einheit:?", key)]
    found = (find_unit(word, whole=True) for word in words)
    symbols = {unit.symbol for unit in found if unit and unit.measures in ELECTRIC}
    if len(symbols) > 1 and symbols != {"kW", "kWh"}:
        raise source.context.question(
            "the text around the values names several units. Which is theirs?",
            "unit",
            sorted(symbols),
        )
    if len(symbols) != 1:
        return None
    source.context.assume(f"The unit {min(symbols)} was taken from the text around the values.")
    return symbols.pop()
