"""One owner's parameters as a table: what each came to, and how it was written."""

import math
from collections.abc import Iterator, Mapping
from numbers import Real
from typing import Any

from windwright.components.base import COSTS, Equipment
from windwright.components.fuels import FuelSupply
from windwright.components.solar import PvArray
from windwright.components.thermal_store import ThermalStore
from windwright.components.water.demand import LITRES_A_DAY, WaterDemand
from windwright.design.carriers import unit_for
from windwright.design.formula import is_formula
from windwright.design.schema import SHARE, Choice, Curve, Numeric, Parameter, Schema
from windwright.records.clock import Step
from windwright.records.site import FROM_WEATHER, Site
from windwright.report.content import Amount, Cell, Items, Table
from windwright.report.subject import Subject
from windwright.results.unit_systems import conversion
from windwright.results.wording import format_number, format_span

DEFAULT_MARK = "*"
DIGITS, LONGEST_CELL, MOST_VALUES = 5, 26, 60
_NO_ASSUMPTION = ("not used", FROM_WEATHER)


def inputs_of(subject: Subject, owner: str, values: Schema, title: str) -> Iterator[Table | Items]:
    """Short values stand in the table; formulas, curves and series are spelt out under it."""
    written, rows, notes = subject.design.values_of(owner), list[list[Cell]](), []
    is_free = not any(
        each.group == COSTS and (name in written or each.default)
        for name, each in values.parameters.items()
    )
    for name, parameter in values.parameters.items():
        value, raw = getattr(values, name), written.get(name)
        if name == "enabled" or not values.applies(name, written):
            continue
        if parameter.group == COSTS and is_free:
            continue
        value = _in_force(subject, values, name) if value is None else value
        unit = unit_for(parameter.unit, values.carrier_for(written))
        cell = _cell(subject, parameter, value, unit)
        if cell is not None and cell != "":
            rows.append([parameter.label + ("" if name in written else f" {DEFAULT_MARK}"), cell])
        if raw is not None and (cell is None or is_formula(raw)) and name != "note":
            notes.append(_spelt_out(subject, parameter, raw, unit))
    if remark := str(written.get("note", "")).strip():
        notes.append(f"Note: {remark}")
    if rows:
        yield Table(title, ["", ""], rows, notes, folded=True)
    elif notes:
        yield Items(title, notes)


def _in_force(subject: Subject, values: Schema, name: str) -> float | None:
    """The number that stands in for a value that is not set, where there is one."""
    climate = subject.assembly.climate
    match values, name:
        case Site(), "anemometer_height":
            return climate.anemometer_height
        case Site(), "shear_exponent":
            return climate.shear_exponent
        case Site(), "elevation":
            return climate.fact(name) or 0.0
        case Equipment(capital_cost=cost), "replacement_cost":
            return cost
        case Equipment(), "lifetime":
            return subject.assembly.economics.lifetime
        case WaterDemand(animal=animal), "per_animal":
            return LITRES_A_DAY[animal]
        case ThermalStore() as store, "empty_temperature" | "full_temperature":
            return store.temperatures[name == "full_temperature"]
        case PvArray() as array, "tilt" | "azimuth" if climate.place:
            return float(getattr(array.panels(climate.place.latitude), name))
        case FuelSupply() as supply, "emission_factor":
            return supply.usual_emission_factor
    return None


def _cell(subject: Subject, parameter: Parameter[Any], value: Any, unit: str) -> Cell | None:
    """None for what is too long for a cell."""
    if parameter.name == "note":
        return ""
    if value is None:
        return "" if parameter.unset in _NO_ASSUMPTION else parameter.unset
    if isinstance(value, bool):
        return written_text(value)
    if isinstance(value, str):
        value = value.replace("_", " ") if isinstance(parameter, Choice) else value
        return value if len(value) <= LONGEST_CELL else None
    if not isinstance(value, Real):
        return None
    if isinstance(parameter, Step):
        return format_span(float(value))
    is_share = isinstance(parameter, Numeric) and not unit and parameter.allowed[1] <= SHARE.high
    # A percentage has one decimal, so it is used only where that loses nothing.
    if is_share and "exponent" not in parameter.name and round(float(value), 3) == value:
        return subject.amount(float(value), "%")
    converting = conversion(unit, subject.settings.units, parameter)
    shown = converting.shown(float(value))
    return Amount(shown if math.isfinite(shown) else None, converting.unit, DIGITS)


def _spelt_out(subject: Subject, parameter: Parameter[Any], raw: Any, unit: str) -> str:
    """As it was written, and so in the design's own units."""
    if is_formula(raw):
        return f"{parameter.label} = {raw.strip()[1:].strip()}"
    if isinstance(parameter, Curve):
        unit = ", ".join(f"{a.label.lower()} {a.unit}".strip() for a in parameter.axes)
        unit = unit_for(unit, "ac")
    lead = f"{parameter.label} ({unit.replace('$', subject.currency)})" if unit else parameter.label
    return f"{lead}: {written_text(raw)}"


def written_text(raw: Any, nested: bool = False) -> str:
    if isinstance(raw, bool):
        return "yes" if raw else "no"
    if isinstance(raw, int | float):
        return format_number(raw, DIGITS).replace(",", "")
    if isinstance(raw, Mapping):
        text = "; ".join(f"{k.replace('_', ' ')} {written_text(v, True)}" for k, v in raw.items())
    elif isinstance(raw, list | tuple):
        text = ", ".join(written_text(each, True) for each in raw[:MOST_VALUES])
        text += f" … {len(raw):,} values in all" if len(raw) > MOST_VALUES else ""
    else:
        return str(raw)
    return f"({text})" if nested else text
