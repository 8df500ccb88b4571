"""Power curves: tables with a row per speed or per turbine, WAsP .wtg files and .pow files."""

import re
from dataclasses import dataclass

import numpy as np

from windwright.errors import suggestion
from windwright.physics.arrays import Floats
from windwright.records.readers.context import Context, counted, quoted
from windwright.records.readers.factors import stated_factor, times
from windwright.records.readers.headers import describe_columns, named_column, words_of
from windwright.records.readers.layout import find_table, split_cells
from windwright.records.readers.markup import is_xml, parse_xml
from windwright.records.readers.measures import find_unit, given_unit
from windwright.records.readers.numbers import read_numbers, to_number
from windwright.records.readers.options import ReadOptions
from windwright.records.readers.reading import Column, CurveReading
from windwright.records.readers.spellings import looks_like_time

_POWER_UNITS = ("kW", "W", "MW")
_STANDARD_DENSITY = 1.225
_COEFFICIENT = re.compile(r"\b(c ?[pt]|coef\w*|thrust|rpm|pitch|torque|efficiency|bin|count)\b")


@dataclass(frozen=True)
class _Curve:
    """A curve as its file gives it."""

    name: str
    speeds: Floats
    powers: Floats
    unit: str | None
    speed_unit: str | None = "m/s"
    diameter: float | None = None
    names: tuple[str, ...] = ()
    columns: tuple[str, ...] = ()


def curve_reading(text: bytes, context: Context) -> CurveReading:
    if is_xml(text):
        return _finished(_wtg(text, context), context)
    curve = _pow(text, context) if is_pow(text) else _row_per_turbine(text, context)
    return _finished(curve or _row_per_speed(text, context), context)


def is_pow(text: bytes) -> bool:
    return bool(re.match(rb'\s*"[^\n]*"\s*\n(\s*"[\d., ]*"\s*\n){20}', text[:3000])) and (
        text.count(b"\n") < 200
    )


def is_row_per_turbine(text: bytes, context: Context) -> bool:
    return _speed_heading(text, context) is not None


def _pick(names: list[str], context: Context, option: str = "name") -> int:
    wanted = context.options.name
    if wanted is None and len(names) > 1:
        raise context.question(f"it holds {len(names)} power curves. Which is it?", option, names)
    if wanted is None or len(names) == 1:
        return 0
    for known in (names, [name.casefold() for name in names]):
        for spelling in (wanted, wanted.casefold()):
            if spelling in known:
                return known.index(spelling)
    raise context.error(f"it has no curve '{wanted}'{suggestion(wanted, names)}")


def _number(cell: str | None, context: Context, row: int | None = None) -> float:
    number = to_number((cell or "").strip(), context.options.decimal or "point")
    if number is None:
        raise context.error(f"{quoted(cell or '')} is not a number. Correct it.", row)
    return number


def _wtg(text: bytes, context: Context) -> _Curve:
    root = parse_xml(text, context)
    tables = list(root.iter("PerformanceTable"))
    if not tables:
        raise context.error("this XML is not a WAsP turbine file. Export the curve as CSV.")
    title = root.get("Description") or _stem(context)
    densities = np.array([_number(t.get("AirDensity", "1.225"), context) for t in tables])
    names = [f"{title}, table {n} at {d:g} kg/m³" for n, d in enumerate(densities, 1)]
    names = names if len(tables) > 1 else [title]
    at = int(np.nan_to_num(np.abs(densities - _STANDARD_DENSITY), nan=9).argmin())
    at = _pick(names, context) if context.options.name else at
    if len(tables) > 1 or densities[at] != _STANDARD_DENSITY:
        context.assume(f"The curve is the file's table for air of {densities[at]:g} kg/m³.")
    points = list(tables[at].iter("DataPoint"))
    speeds, powers = (
        np.array([_number(point.get(key), context) for point in points])
        for key in ("WindSpeed", "PowerOutput")
    )
    strategy = tables[at].find("StartStopStrategy")
    if strategy is not None:
        speeds, powers = _cut_out(speeds, powers, _number(strategy.get("HighSpeedCutOut"), context))
    diameter = _number(root.get("RotorDiameter"), context)
    return _Curve(names[at], speeds, powers, "W", "m/s", diameter, tuple(names))


def _pow(text: bytes, context: Context) -> _Curve:
    """A title, the diameter, an unused code, cut-out, cut-in, then kW at 1, 2, 3 ... m/s."""
    lines = [line.strip('" \t') for line in text.decode().split("\n") if line.strip()]
    end = next((n for n, line in enumerate(lines) if n and to_number(line, "point") is None), 35)
    diameter, _, cut_out, _, *powers = (_number(line, context) for line in lines[1 : min(end, 35)])
    speeds, kept = _cut_out(np.arange(1.0, len(powers) + 1), np.array(powers), cut_out)
    return _Curve(lines[0], speeds, kept, "kW", "m/s", diameter)


def _cut_out(speeds: Floats, powers: Floats, limit: float) -> tuple[Floats, Floats]:
    running = ~(speeds > limit) if limit > 0 else np.ones(len(speeds), bool)
    return speeds[running], powers[running]


def _speed_heading(text: bytes, context: Context) -> list[list[str]] | None:
    """The rows from the one that lists wind speeds across the page, if there is one."""
    if len(text) > 2**23:
        return None
    cells, _ = split_cells(text, context)
    for line in range(min(len(cells), 20)):
        row = cells.row(line)
        speeds = [s for cell in row[1:] if (s := to_number(cell, "point")) is not None and s == s]
        rising = len(speeds) >= 5 and speeds == sorted(set(speeds)) and speeds[0] <= 5
        if rising and 8 <= speeds[-1] <= 60 and to_number(row[0] or "?", "point") is None:
            rows = [cells.row(below) for below in range(line, min(len(cells), 20_000))]
            dated = any(looks_like_time(row[0]) for row in rows[:3])
            dated |= bool(re.fullmatch(r"(?i)date|day|month", row[0]))
            return None if dated else [[""]] * line + rows
    return None


def _row_per_turbine(text: bytes, context: Context) -> _Curve | None:
    rows = _speed_heading(text, context)
    if rows is None:
        return None
    top = next(line for line, row in enumerate(rows) if any(row))
    numbers = [to_number(cell, "point") for cell in rows[top]]
    places = [at for at, number in enumerate(numbers) if at and number is not None and number >= 0]
    lines = [
        line
        for line, row in enumerate(rows[top + 1 :], top + 1)
        if row[0] and any(row[places[0] :]) and not _COEFFICIENT.search(words_of(row[0]))
    ]
    if not lines:
        raise context.error("no row of powers follows the wind speeds.", top + 1)
    names = [rows[line][0] for line in lines]
    line = lines[_pick(names, context)]
    row = rows[line] + [""] * len(numbers)
    powers = np.array([_number(row[at], context, line + 1) for at in places])
    unit = find_unit(
        " ".join(re.findall(r"[(\[].*?[)\]]", row[0] + rows[top][0])), among=("power",)
    )
    speed_unit = find_unit(rows[top][0], among=("speed",))
    speeds = np.array([numbers[at] for at in places])
    symbols = (unit.symbol if unit else None, speed_unit.symbol if speed_unit else None)
    return _Curve(row[0], speeds, powers, *symbols, None, tuple(names))


def _row_per_speed(text: bytes, context: Context) -> _Curve:
    table = find_table(text, context)
    columns = describe_columns(table, {})
    numeric = [column for column in columns if table.kinds[column.index] == "number"]
    if len(numeric) < 2 or "time" in table.kinds or len(table) > 10_000:
        raise context.error("a power curve needs a column of wind speeds and one of powers.")
    speeds = [column for column in numeric if column.quantity == "wind_speed"] or numeric
    speed = next((column for column in speeds if column.unit == "m/s"), speeds[0])
    others = [c for c in numeric if c != speed and c.quantity != "wind_speed"]
    others = [c for c in others if not _COEFFICIENT.search(words_of(c.name))] or others
    powers = [c for c in others if c.quantity in ("load", "generation")] or others
    if context.options.column:
        power = named_column(context.options.column, columns, context)
    elif powers:
        power = powers[_pick([column.name for column in powers], context)]
    else:
        raise context.error("it has no column of powers. Set column.")
    context.detected["column"] = power.name
    prose = " ".join(table.prose())
    diameter = re.search(
        r"(?i)diameter\W{0,3}(?:\(m\)\W{0,3})?(\d+(?:[.,]\d+)?)(?![\d.]| ?f)", prose
    )
    return _Curve(
        power.name if len(powers) > 1 else _stem(context),
        read_numbers(table, speed.index, context),
        read_numbers(table, power.index, context),
        _unit_of(power, "power"),
        _unit_of(speed, "speed"),
        float(diameter[1].replace(",", ".")) if diameter else None,
        tuple(column.name for column in powers) if len(powers) > 1 else (),
        tuple(column.name for column in numeric),
    )


def _unit_of(column: Column, measures: str) -> str | None:
    unit = find_unit(column.unit or column.name, among=() if column.unit else (measures,))
    return times(unit, stated_factor(column.name)).symbol if unit else None


def _stem(context: Context) -> str:
    return re.sub(r"(\.[A-Za-z]{2,4})+$", "", context.origin)


def _power_scale(curve: _Curve, peak: float, context: Context) -> float:
    symbol = context.options.unit or curve.unit
    if symbol is None:
        # No turbine gives 30 MW; below that, 2000 may be a large one in kW or a small one in W.
        if 100 <= peak <= 30_000 and not (curve.diameter or 0) > 0:
            question = f"the curve peaks at {peak:g}, with no unit. What is it in?"
            raise context.question(question, "unit", _POWER_UNITS[:2])
        is_watts = peak > 30_000 or (peak >= 100 and peak > 3 * (curve.diameter or 0) ** 2)
        symbol = "W" if is_watts else "kW"
        context.assume(f"The powers have no unit, and were taken to be in {symbol}.")
    context.detected["unit"] = symbol
    if unit := given_unit(symbol, ("power",)):
        return unit.scale
    raise context.question(f"'{symbol}' is not a unit of power.", "unit", _POWER_UNITS)


def _speed_scale(curve: _Curve, fastest: float, context: Context) -> float:
    symbol = context.options.speed_unit or curve.speed_unit
    context.detected["speed_unit"] = symbol or "m/s"
    if symbol is None and fastest <= 41:
        context.assume("The wind speeds have no unit, and were taken to be in m/s.")
        return 1.0
    if symbol and (unit := given_unit(symbol, ("speed",))) and fastest * unit.scale <= 100:
        return unit.scale
    question = f"its wind speeds go up to {fastest:g}. What are they in?"
    raise context.question(question, "speed_unit", ("m/s", "mph", "km/h", "knot"))


def _finished(curve: _Curve, context: Context) -> CurveReading:
    known = np.isfinite(curve.speeds) & np.isfinite(curve.powers)
    points = np.unique(np.column_stack((curve.speeds, curve.powers))[known], axis=0)
    if len(points) < 2 or points[:, 1].max() <= 0 or points[0, 0] < 0:
        raise context.error(
            "a power curve needs two or more wind speeds from 0 up, and some power."
        )
    if not known.all():
        context.assume(f"Left out {counted(int((~known).sum()), 'point')} with no value.")
    speeds, powers = _one_power_per_speed(points[:, 0], points[:, 1], context)
    speeds = speeds * _speed_scale(curve, speeds[-1], context)
    powers = powers * _power_scale(curve, powers.max(), context)
    if below := int((powers < 0).sum()):
        context.assume(f"Standby use was left out: {counted(below, 'negative power')} became 0.")
    powers = np.maximum(powers, 0.0)
    if powers[-1] > 0:
        context.assume(f"The curve ends at {speeds[-1]:g} m/s; above that the turbine is stopped.")
    diameter = curve.diameter if curve.diameter and 0 < curve.diameter < 1000 else None
    summary = {
        "origin": context.origin,
        "name": curve.name,
        "diameter": diameter,
        "points": len(speeds),
        "max_kw": float(powers.max()),
        "kw_at_8_m_s": float(np.interp(8, speeds, powers, left=0, right=0)),
        "first_speed_with_power": float(speeds[powers > 0].min(initial=speeds[-1])),
        "last_speed_with_power": float(speeds[powers > 0].max(initial=0)),
    }
    names = curve.names or (curve.name,)
    notes = tuple(context.assumptions)
    detected = ReadOptions.from_table(context.detected | {"name": curve.name})
    return CurveReading(
        speeds, powers, curve.name, diameter, names, notes, summary, detected, curve.columns
    )


def _one_power_per_speed(speeds: Floats, powers: Floats, context: Context) -> tuple[Floats, Floats]:
    """Tables draw cut-in and cut-out as a second point of no power at the same speed."""
    twice = np.append(np.diff(speeds) == 0, False)
    if (clash := twice & (powers > 0)).any():
        raise context.error(
            f"it gives two powers at a wind speed of {speeds[clash][0]:g}. Keep one."
        )
    return speeds[~twice], powers[~twice]
