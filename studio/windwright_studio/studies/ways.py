"""The ways in which a study can vary a parameter, each with values that are a sensible start."""

import math
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from typing import Any, NamedTuple

from windwright import Design, WindwrightError
from windwright.components.turbine_catalogue import turbine_models
from windwright.components.turbines import CatalogueModel
from windwright.design.formula import spell
from windwright.design.schema import (
    Choice,
    Curve,
    Flag,
    Numbers,
    Numeric,
    Parameter,
    Schema,
    Surface,
)
from windwright.records.stored import WeatherSource
from windwright.records.synthetic.appliances import ApplianceList
from windwright.studies.changes import Setting, calculate
from windwright.studies.parameters import Axes, Bounds, ByPath, Settings, Steps, Variables
from windwright.studies.sensitivity import Swings
from windwright.studies.uncertain import Distribution, Uncertainties
from windwright_studio.simulation import Outcome
from windwright_studio.studies.reach import reach

MOST_FIRST_CHOICES = 4
UNCERTAINTY = 0.2
SIZES = ("capacity", "rated_power", "count")
TABLED = (Curve, Surface, Numbers, ApplianceList, WeatherSource)
"""The parameters whose values are never typed on one line."""


class Way(NamedTuple):
    label: str
    start: Callable[[Setting, Design], Any]
    fits: Callable[[Any], bool]
    """Whether a value is written in this way."""
    schema: type[Schema] = Schema
    keys: Sequence[str] = ()
    """Those of the schema's parameters that get a field, if the value is a table."""


def options_of(setting: Setting) -> list[Any]:
    """What a choice or a switch can be. A number has none."""
    if isinstance(setting.parameter, Choice):
        return [choice for choice in setting.parameter.choices if choice]
    return [True, False] if isinstance(setting.parameter, Flag) else []


def can_vary(setting: Setting) -> bool:
    return len(options_of(setting)) > 1 or isinstance(setting.parameter, (Numeric, *TABLED))


def _is_table(raw: Any) -> bool:
    return isinstance(raw, Mapping | list)


def _present_table(setting: Setting, design: Design) -> Any:
    """An empty one, if it is not set."""
    return [] if (written := design.get(setting.path)) is None else written


def present_value(setting: Setting, design: Design) -> Any:
    if not (options := options_of(setting)):
        return _tidy(setting, setting.number_in(design) or 0.0, 12)
    written = design.get(setting.path)
    default = setting.parameter.default if setting.parameter else None
    return next(each for each in (written, default, options[0]) if each in options)


def _tidy(setting: Setting, value: float, digits: int = 3) -> float:
    allowed = setting.allowed
    value = min(max(float(f"{value:.{digits}g}"), allowed.low), allowed.high)
    return round(value) if setting.is_whole or value == round(value) else value


def _ends(setting: Setting, design: Design, lower: float, upper: float) -> dict[str, float]:
    """Multiples of the present value, within what is allowed. Zero has none, so gets a range."""
    value, allowed = setting.number_in(design) or 0.0, setting.allowed
    low, high = sorted((value * lower, value * upper))
    if not value:
        low = max(allowed.low, 0.0)
        high = low + ((allowed.high - low) / 5 if math.isfinite(allowed.high) else 10)
        low += (high - low) / 10 * allowed.above
    if setting.is_whole:
        low, high = math.ceil(low), max(math.ceil(high), value + 2)
    return {"min": _tidy(setting, low), "max": _tidy(setting, high)}


def _wide(setting: Setting, design: Design) -> dict[str, float]:
    return _ends(setting, design, 0.5, 2)


def _steps(setting: Setting, design: Design) -> dict[str, float]:
    return {**_wide(setting, design), "count": 7}


def _stepped(setting: Setting, design: Design) -> dict[str, float]:
    ends = _wide(setting, design)
    return {**ends, "step": float(f"{(ends['max'] - ends['min']) / 6:.2g}") or 1}


def _searched(setting: Setting, design: Design) -> dict[str, float]:
    """A size starts from nothing, so that an optimiser may leave its component out."""
    removable = setting.path.partition(".")[2] in SIZES and setting.allowed.holds(0)
    return _ends(setting, design, 0, 3) if removable else _wide(setting, design)


def _started(setting: Setting, design: Design) -> dict[str, float]:
    return {**_searched(setting, design), "start": present_value(setting, design)}


def _narrow(setting: Setting, design: Design) -> dict[str, float]:
    return _ends(setting, design, 1 - UNCERTAINTY, 1 + UNCERTAINTY)


def _peaked(setting: Setting, design: Design) -> dict[str, float]:
    ends = _narrow(setting, design)
    return {**ends, "mode": min(max(present_value(setting, design), ends["min"]), ends["max"])}


def _bell(shape: str) -> Callable[[Setting, Design], dict[str, Any]]:
    def start(setting: Setting, design: Design) -> dict[str, Any]:
        low, high = _narrow(setting, design).values()
        return {"distribution": shape, "deviation": float(f"{(high - low) / 4:.2g}") or 1}

    return start


def _values(setting: Setting, design: Design) -> list[Any]:
    value = present_value(setting, design)
    if isinstance(setting.parameter, CatalogueModel):
        return _like_models(setting, design)
    if options := options_of(setting):
        first = min(options.index(value), max(len(options) - MOST_FIRST_CHOICES, 0))
        return options[first : first + MOST_FIRST_CHOICES]
    ends = _wide(setting, design)
    return sorted({*ends.values(), max(value, ends["min"])})


def _like_models(setting: Setting, design: Design) -> list[str]:
    """The turbine as it is, and those of the catalogue that are nearest to it in size."""
    own, models, rating = present_value(setting, design), turbine_models(), 0.0
    with suppress(WindwrightError):  # The turbine may have a mistake.
        rating = calculate(design, f"= {spell(setting.path.partition('.')[0])}.rated_power")
    rating = models[own].rated_power if own in models else rating
    others = sorted(models.keys() - {own}, key=lambda k: (abs(models[k].rated_power - rating), k))
    chosen = {own, *others[: MOST_FIRST_CHOICES - 1]}
    return [option for option in options_of(setting) if option in chosen]


def _pair(setting: Setting, design: Design) -> list[Any]:
    return (
        _values(setting, design)[:2]
        if options_of(setting)
        else [*_narrow(setting, design).values()]
    )


def _is_list(raw: Any) -> bool:
    return isinstance(raw, list)


def _table_with(*keys: str, **values: str) -> Callable[[Any], bool]:
    return lambda raw: (
        isinstance(raw, Mapping) and raw.keys() >= {*keys} and raw.items() >= values.items()
    )


_BELL = ("mean", "deviation")
LIST = Way("List", _values, _is_list)
SHARE = Way("± share", lambda *_: f"{UNCERTAINTY:.0%}", lambda raw: not _is_list(raw))
VALUE = Way("Value", present_value, lambda raw: True)
TABLE = Way("Table", _present_table, lambda raw: True)
TABLES = Way("Tables", lambda *given: [_present_table(*given)], _is_list)
_WAYS: dict[type, Sequence[Way]] = {
    Axes: (
        Way("Range", _steps, _table_with(), Steps, ("min", "max", "count")),
        Way("Steps", _stepped, _table_with("step"), Steps, ("min", "max", "step")),
        LIST,
    ),
    Variables: (
        Way("Range", _searched, _table_with(), Bounds, ("min", "max", "whole")),
        Way("With a start", _started, _table_with("start"), Bounds, ("min", "max", "start")),
        LIST,
    ),
    Swings: (
        Way("Low, high", _pair, _is_list),
        SHARE,
    ),
    Uncertainties: (
        Way("Uniform", _narrow, _table_with(), Distribution, ("min", "max")),
        Way("Triangular", _peaked, _table_with("mode"), Distribution, ("min", "mode", "max")),
        Way("Normal", _bell("normal"), _table_with("deviation"), Distribution, _BELL),
        Way(
            "Lognormal",
            _bell("lognormal"),
            _table_with(distribution="lognormal"),
            Distribution,
            _BELL,
        ),
        LIST,
    ),
    Settings: (VALUE,),
    ByPath: (LIST,),
}


def ways_for(holder: Parameter[Any], setting: Setting, design: Design, raw: Any) -> Sequence[Way]:
    """How a study's table of paths takes a setting, which it has as ``raw`` or else not yet.

    The first way is the usual one.
    """
    single = isinstance(holder, Settings)
    if setting.parameter and (single or raw is None or _is_list(raw)):
        values = [design.get(setting.path)] if raw is None else [raw] if single else raw
        if isinstance(setting.parameter, TABLED) or any(map(_is_table, values)):
            return [TABLE if single else TABLES]
    ways = _WAYS[next(base for base in type(holder).__mro__ if base in _WAYS)]
    return [way for way in ways if not way.keys][:1] if options_of(setting) else ways


def way_of(ways: Sequence[Way], raw: Any) -> Way:
    """A later way is a special case of an earlier one."""
    return next((way for way in reversed(ways) if way.fits(raw)), ways[0])


def first_entry(
    holder: Parameter[Any], setting: Setting, design: Design, outcome: Outcome | None = None
) -> Any:
    return entry_of(ways_for(holder, setting, design, None)[0], setting, design, outcome)


def entry_of(way: Way, setting: Setting, design: Design, outcome: Outcome | None) -> Any:
    """A search for a size reaches as far as the demand in the latest run calls for."""
    entry = way.start(setting, design)
    if way.schema is Bounds and outcome:
        with suppress(WindwrightError):  # The design may have a mistake by now.
            if (needed := reach(setting, design, outcome.result)) > entry["max"]:
                entry["max"] = _tidy(setting, math.ceil(needed) if setting.is_whole else needed, 2)
    return entry
