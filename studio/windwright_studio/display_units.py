"""Metric or US units on the screen. A design and its results always keep their own, metric, units.

Whatever shows a value passes it through here, and draws again on ``events().changed``.
"""

from functools import cache

from PySide6.QtCore import QObject, Signal

from windwright import Design
from windwright.design import units
from windwright.results import unit_systems
from windwright.results.unit_systems import METRIC, US, US_UNITS, Conversion, Value
from windwright.results.wording import format_figure

__all__ = ["METRIC", "US", "US_UNITS", "Conversion"]


class Events(QObject):
    changed = Signal()
    system = METRIC
    design = Design()
    """The open one, whose names are never taken for quantities."""


@cache
def events() -> Events:
    return Events()


def current() -> str:
    return events().system


def choose(system: str) -> None:
    """Anything but ``US`` means metric."""
    system = US if system == US else METRIC
    if system != current():
        events().system = system
        events().changed.emit()


def conversion(unit: str) -> Conversion:
    return unit_systems.conversion(unit, current())


def shown(value: Value, unit: str) -> tuple[Value, str]:
    """A number or an array as it is shown, and the unit of that: for plots and tables."""
    converting = conversion(unit)
    return converting.shown(value), converting.unit


def figure(value: float | None, unit: str = "", currency: str = "$") -> str:
    """``format_figure``, in the units that are shown."""
    converting = conversion(unit)
    value = None if value is None else converting.shown(value)
    return format_figure(value, converting.unit, currency)


def in_text(text: str) -> str:
    """A sentence about the open design, with its quantities in the units that are shown."""
    return unit_systems.in_text(text, current(), events().design)


def typed(text: str, unit: str) -> float:
    """What a user typed, in the design's unit. A bare number is in the unit that is shown."""
    number, named = units.split(text)
    return units.quantity(text, unit) if named else conversion(unit).written(number)


def titled(label: str, unit: str, currency: str = "$") -> str:
    """The title of an axis or a column, such as ``Wind speed (mph)``."""
    return f"{label} ({conversion(unit).unit.replace('$', currency)})" if unit else label
