"""Power curves: WAsP .wtg files, .pow files, and the units and checks of any curve."""

import re

import numpy as np

from windwright.physics.arrays import Floats
from windwright.records.readers.context import Context, counted
from windwright.records.readers.curve_parts import Curve, number_in, pick, stem
from windwright.records.readers.curve_tables import row_per_speed, row_per_turbine
from windwright.records.readers.markup import is_xml, parse_xml
from windwright.records.readers.measures import given_unit
from windwright.records.readers.numbers import to_number
from windwright.records.readers.options import ReadOptions
from windwright.records.readers.reading import CurveReading

_POWER_UNITS = ("kW", "W", "MW")
_STANDARD_DENSITY = 1.225


def curve_reading(text: bytes, context: Context) -> CurveReading:
    if is_xml(text):
        return _finished(_wtg(text, context), context)
    curve = _pow(text, context) if is_pow(text) else row_per_turbine(text, context)
    return _finished(curve or row_per_speed(text, context), context)


def is_pow(text: bytes) -> bool:
    return bool(re.match(rb'\s*"[^\n]*"\s*\n(\s*"[\d., ]*"\s*\n){20}', text[:3000])) and (
        text.count(b"\n") < 200
    )


def _wtg(text: bytes, context: Context) -> Curve:
    root = parse_xml(text, context)
    tables = list(root.iter("PerformanceTable"))
    if not tables:
        raise context.error("this XML is not a WAsP turbine file. Export the curve as CSV.")
    title = root.get("Description") or stem(context)
    densities = np.array([number_in(t.get("AirDensity", "1.225"), context) for t in tables])
    names = [f"{title}, table {n} at {d:g} kg/m³" for n, d in enumerate(densities, 1)]
    names = names if len(tables) > 1 else [title]
    at = int(np.nan_to_num(np.abs(densities - _STANDARD_DENSITY), nan=9).argmin())
    at = pick(names, context) if context.options.name else at
    if len(tables) > 1 or densities[at] != _STANDARD_DENSITY:
        context.assume(f"The curve is the file's table for air of {densities[at]:g} kg/m³.")
    points = list(tables[at].iter("DataPoint"))
    speeds, powers = (
        np.array([number_in(point.get(key), context) for point in points])
        for key in ("WindSpeed", "PowerOutput")
    )
    strategy = tables[at].find("StartStopStrategy")
    if strategy is not None:
        speeds, powers = _cut_out(
            speeds, powers, number_in(strategy.get("HighSpeedCutOut"), context)
        )
    diameter = number_in(root.get("RotorDiameter"), context)
    return Curve(names[at], speeds, powers, "W", "m/s", diameter, tuple(names))


def _pow(text: bytes, context: Context) -> Curve:
    """A title, the diameter, an unused code, cut-out, cut-in, then kW at 1, 2, 3 ... m/s."""
    lines = [line.strip('" \t') for line in text.decode().split("\n") if line.strip()]
    end = next((n for n, line in enumerate(lines) if n and to_number(line, "point") is None), 35)
    diameter, _, cut_out, _, *powers = (
        number_in(line, context) for line in lines[1 : min(end, 35)]
    )
    speeds, kept = _cut_out(np.arange(1.0, len(powers) + 1), np.array(powers), cut_out)
    return Curve(lines[0], speeds, kept, "kW", "m/s", diameter)


def _cut_out(speeds: Floats, powers: Floats, limit: float) -> tuple[Floats, Floats]:
    running = ~(speeds > limit) if limit > 0 else np.ones(len(speeds), bool)
    return speeds[running], powers[running]


def _power_scale(curve: Curve, peak: float, context: Context) -> float:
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


def _speed_scale(curve: Curve, fastest: float, context: Context) -> float:
    symbol = context.options.speed_unit or curve.speed_unit
    context.detected["speed_unit"] = symbol or "m/s"
    if symbol is None and fastest <= 41:
        context.assume("The wind speeds have no unit, and were taken to be in m/s.")
        return 1.0
    if symbol and (unit := given_unit(symbol, ("speed",))) and fastest * unit.scale <= 100:
        return unit.scale
    question = f"its wind speeds go up to {fastest:g}. What are they in?"
    raise context.question(question, "speed_unit", ("m/s", "mph", "km/h", "knot"))


def _finished(curve: Curve, context: Context) -> CurveReading:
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
