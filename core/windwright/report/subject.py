"""What a report is about, and how it words and converts figures."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple, TypeVar

from windwright.design.model import Design
from windwright.engine.assembly import Assembly, assemble
from windwright.physics.arrays import Floats
from windwright.report.content import Amount
from windwright.report.drawing.colours import component_colours
from windwright.report.settings import Settings
from windwright.results.result import Result
from windwright.results.unit_systems import conversion, in_text
from windwright.results.wording import format_figure, format_span
from windwright.studies.result import StudyResult

T = TypeVar("T")


class Service(NamedTuple):
    """Energy or water: what all the loads of one sort want."""

    word: str
    path: str
    unit: str
    price: str
    """The key of its cost for a unit."""


SERVICES = (
    Service("energy", "system", "kWh", "per_kwh"),
    Service("water", "system.water", "m³", "per_m3"),
)


class Baseline(NamedTuple):
    """Another design's run, against which the costs are set."""

    label: str
    result: Result


@dataclass
class Subject:
    design: Design
    result: Result
    settings: Settings
    studies: Sequence[StudyResult] = ()
    baseline: Baseline | None = None
    cancel: Callable[[], bool] | None = None
    kept: dict[object, Any] = field(default_factory=dict)
    """Slow work, which a preview hands on from one report of a run to the next."""

    def once(self, key: object, compute: Callable[[], T]) -> T:
        if key not in self.kept:
            self.kept[key] = compute()
        found: T = self.kept[key]
        return found

    @cached_property
    def assembly(self) -> Assembly:
        return assemble(self.design)

    @cached_property
    def colours(self) -> dict[str, str]:
        return dict(component_colours(self.design))

    @cached_property
    def services(self) -> list[Service]:
        return [each for each in SERVICES if self.total(f"{each.path}.demand")]

    @cached_property
    def loads(self) -> list[str]:
        return [name for name in self.result.components if self.has(f"{name}.unmet")]

    @property
    def currency(self) -> str:
        return str(self.result.costs["currency"])

    @property
    def has_costs(self) -> bool:
        return any(self.result.costs["by_type"].values())

    @property
    def period(self) -> str:
        """The run's length: ``year``, ``20 years``, ``90 days``."""
        clock = self.result.clock
        if clock.years >= 1 and clock.years == int(clock.years):
            return "year" if clock.years == 1 else f"{clock.years:,.0f} years"
        return format_span(clock.count * clock.step)

    def has(self, path: str) -> bool:
        return path in self.result.total_units

    def total(self, path: str) -> Any:
        """In the result's own unit. None if the run has no such total."""
        return self.result[path] if self.has(path) else None

    def amount(self, value: float | None, unit: str = "", digits: int = 3) -> Amount:
        converting = conversion(unit, self.settings.units)
        known = value is not None and math.isfinite(value)
        return Amount(
            converting.shown(float(value or 0)) if known else None, converting.unit, digits
        )

    def amount_of(self, path: str) -> Amount:
        return self.amount(self.total(path), self.result.total_units.get(path, ""))

    def say(self, value: float | None, unit: str = "") -> str:
        return format_figure(*self.amount(value, unit)[:2], self.currency)

    def retold(self, text: str) -> str:
        """A sentence that was worded in metric units, such as a warning or a finding."""
        return self.named(in_text(text, self.settings.units, self.design))

    def shown(self, values: Floats, unit: str) -> Floats:
        """For a chart, which shows a share in percent."""
        return values * 100 if unit == "%" else conversion(unit, self.settings.units).shown(values)

    def unit(self, unit: str) -> str:
        return conversion(unit, self.settings.units).unit.replace("$", self.currency)

    def named(self, label: str) -> str:
        """A figure's name, which must not give a unit other than the one that is shown."""
        return label.replace("per m³", "of water") if self.unit("m³") != "m³" else label

    def titled(self, label: str, unit: str) -> str:
        label = self.named(label)
        return f"{label} ({self.unit(unit)})" if unit else label
