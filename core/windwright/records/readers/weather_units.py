"""Settle the unit of a weather column, from its heading or its size, and check its range."""

import re

import numpy as np

from windwright.physics.arrays import Floats
from windwright.records.readers.factors import stated_factor, times
from windwright.records.readers.headers import MEASURES, unit_text
from windwright.records.readers.measures import Unit, find_unit, given_unit, units_in
from windwright.records.readers.numbers import all_nines
from windwright.records.readers.quality import without_impossible
from windwright.records.readers.reading import Column
from windwright.records.readers.source import Source

_SPEED = ("unit", ("m/s", "km/h", "mph", "knot", "0.1 m/s"))
_RADIATION = ("radiation_unit", ("W/m²", "Wh/m²", "kWh/m²", "kJ/m²", "MJ/m²", "J/cm²", "J/m²"))
_OPTIONS = {
    "wind_speed": _SPEED, "component": _SPEED,
    "ghi": _RADIATION, "dni": _RADIATION, "dhi": _RADIATION,
    "temperature": ("temperature_unit", ("°C", "°F", "K", "0.1 °C")),
    "pressure": ("pressure_unit", ("hPa", "Pa", "kPa", "inHg", "mmHg", "atm")),
}  # fmt: skip
# A little beyond the extremes on record. Pyranometers read slightly below zero at night.
_RANGES = {
    "wind_speed": (0, 90), "component": (-90, 90), "wind_direction": (0, 360),
    "temperature": (-90, 60), "pressure": (45_000, 110_000),
    "ghi": (-50, 1800), "dni": (-50, 1420), "dhi": (-50, 1200),
}  # fmt: skip


def converted(source: Source, column: Column, quantity: str, key: str) -> Floats:
    """Each row's value in the record's unit, NaN where it is missing or impossible."""
    raw = source.numbers(column, compass=quantity == "wind_direction")
    nines = all_nines(raw)
    plausible = raw[~np.isnan(raw) & ~nines]
    unit = _unit(source, column, quantity, plausible)
    with np.errstate(over="ignore"):
        values = raw * unit.scale + unit.offset
        if unit.measures == "irradiation":
            values = values / _hours_summed(source, column, unit, values)
    low, high = _RANGES[quantity]
    wrong = (values < low) | (values > high)
    if quantity in _OPTIONS:
        # 99.9 is a possible wind in km/h, but not time and again and far above all others.
        apart = nines & (raw > 1.25 * plausible.max(initial=0))
        wrong |= apart & (apart.sum() > 2 and len(plausible) > 20)
        option, choices = _OPTIONS[quantity]
        source.context.detected.setdefault(option, unit.symbol)
        share = (wrong & ~nines).sum() / max(len(plausible), 10)
        # A dead sensor gives one wrong value; a wrong unit gives many.
        if share > 0.3 and key == quantity and np.ptp(raw[wrong]) > 0:
            raise source.context.question(
                f"{share:.0%} of '{column.name}' is impossible in {unit.symbol}, such as "
                f"{raw[wrong][0]:g}. What is its unit?",
                option,
                (choice for choice in choices if choice != unit.symbol),
                source.table.row_number(source.timeline.rows[wrong.argmax()]),
            )
    values = without_impossible(source, key, column, raw, values, wrong)
    return np.maximum(values, 0.0) + 0.0 if quantity in ("ghi", "dni", "dhi") else values


def _hours_summed(source: Source, column: Column, unit: Unit, values: Floats) -> Floats | float:
    hours = source.timeline.hours()
    # Monthly tables give either the month's sum or its mean day, which no month's sum is as low as.
    if hours.min() >= 28 * 24 and not (values > 12_000).any():
        source.context.assume(f"'{column.name}' was taken as {unit.symbol} a day.")
        return 24.0
    return hours


def _unit(source: Source, column: Column, quantity: str, values: Floats) -> Unit:
    context = source.context
    among = MEASURES.get(quantity, ("speed",))
    if quantity == "wind_direction":
        return given_unit(column.unit or "°", among) or Unit("°", "angle")
    option, choices = _OPTIONS[quantity]
    if given := getattr(context.options, option):
        if unit := given_unit(given, among):
            return unit
        raise context.question(f"'{given}' is not a unit for '{column.name}'.", option, choices)
    heading = source.table.heading(column.index)
    unit = given_unit(column.unit, among) if column.unit else find_unit(heading, among=among)
    written = unit_text(source.table, column.index)
    unit = unit or (given_unit(written, among) if written else None)
    factor = stated_factor(heading)
    if unit and factor != 1:
        # Loggers write "x 10" as well as "/ 10" for tenths, and none counts in tens.
        unit = times(unit, min(factor, 1 / factor))
        context.assume(f"'{column.name}' was taken to be in {unit.symbol}.")
    if unit:
        return unit
    nearby = _stated_nearby(source, among)
    symbol = min(nearby) if nearby else _by_size(source, quantity, values)
    if written or symbol is None or len(nearby) > 1 or factor != 1:
        size = f", with values around {np.median(values):g}," if len(values) else ""
        raise context.question(f"what unit is '{column.name}'{size} in?", option, choices)
    if nearby:
        context.assume(
            f"The unit {symbol} of '{column.name}' comes from the text around the table."
        )
    else:
        context.assume(f"'{column.name}' has no unit, and was taken to be in {symbol}.")
    return given_unit(symbol, among) or Unit(symbol, among[0])


def _stated_nearby(source: Source, among: tuple[str, ...]) -> set[str]:
    """The units of this kind that the title, the legend, a footer or a column of units names."""
    prose = source.table.prose()
    lines = [line for line in (*prose[:60], *prose[60:][-20:]) if "threshold" not in line]
    table = source.table
    beside = (at for at, name in enumerate(table.names) if re.search(r"(?i)unit|uom|einheit", name))
    lines += [cell for column in beside for cell in set(table.sample(column, 50))]
    symbols = {symbol for line in lines for symbol in units_in(line, among)}
    # The size of a pressure says more, and only a speed's size says too little to choose by.
    is_usable = among == ("speed",) or (len(symbols) == 1 and among != ("pressure",))
    return symbols if is_usable else set()


def _by_size(source: Source, quantity: str, values: Floats) -> str | None:
    if not len(values):
        return _OPTIONS[quantity][1][0]
    middle, top = np.percentile(np.minimum(np.abs(values), 1e12), [50, 98])
    if quantity in ("wind_speed", "component"):
        return "m/s" if middle <= 14 or (len(values) < 48 and middle <= 30) else None
    if quantity == "temperature":
        if 200 < middle < 330 and values.min() > 150:
            return "K"
        is_american = source.context.detected.get("unit") == "mph"
        return "°C" if middle < 38 and (top < 50 or len(values) < 50) and not is_american else None
    if quantity == "pressure":
        sizes = {"Pa": (45e3, 110e3), "hPa": (790, 1100), "kPa": (45, 110), "inHg": (18, 33)}
        if 450 < middle <= 790 and float(source.facts.get("elevation", 0)) > 1800:
            return "hPa"
        sizes["atm"] = (0.5, 1.1)
        return next((unit for unit, (low, high) in sizes.items() if low < middle < high), None)
    return "W/m²" if top < 1500 and (top > 40 or not top or len(values) < 24) else None
