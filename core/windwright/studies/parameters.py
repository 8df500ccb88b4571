"""The sorts of parameter that studies have, beyond those of components."""

import json
import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from typing import Any, Generic, NamedTuple, TypeVar

from windwright.design.model import Design
from windwright.design.resolve import resolve_table
from windwright.design.schema import (
    ANY,
    POSITIVE,
    Flag,
    Numbers,
    Numeric,
    OptionalNumber,
    Parameter,
    Range,
    Schema,
    Scope,
    Text,
    WholeNumber,
    describe,
)
from windwright.errors import BadValueError
from windwright.records.series import SERIES_UNIT, SeriesScope
from windwright.studies.changes import Changes, Setting, calculate, setting_at
from windwright.studies.figures import check_names, is_condition, name_of

T = TypeVar("T")
S = TypeVar("S", bound=Schema)


@dataclass
class StudyScope:
    """Where a study's values stand: in a design, whose parameters their formulas may name."""

    owner: str
    design: Design

    def unit(self, declared: str) -> str:
        return declared

    def calculate(self, formula: str) -> float:
        return calculate(self.design, formula)


def design_of(scope: Scope) -> Design:
    assert isinstance(scope, StudyScope)
    return scope.design


def plain(raw: Any) -> Any:
    """A value as strict JSON can hold it, since rows repeat it."""

    def text(value: Any) -> Any:
        return value.isoformat() if isinstance(value, date) else value.tolist()

    try:
        return json.loads(json.dumps(raw, allow_nan=False, default=text))
    except (ValueError, TypeError, AttributeError):
        raise BadValueError("holds a value that is not a finite number, text or date") from None


def table_for(schema: type[S], raw: Any, setting: Setting, scope: Scope) -> S:
    """A table of numbers in a setting's own unit, such as its range."""
    if not isinstance(raw, Mapping):
        raise BadValueError(f"must be a list of values or a table, not {describe(raw)}")
    if setting.parameter and not isinstance(setting.parameter, Numeric):
        raise BadValueError("is not a number, so give a list of its values")
    return resolve_table(schema, raw, SeriesScope(scope, setting.unit))


class ByPath(Parameter[Mapping[str, T]], Generic[T]):
    """A table with an entry for each of some parameters of the design."""

    def __init__(self, help: str, **more: Any) -> None:
        super().__init__(help, default={}, **more)

    def entry(self, raw: Any, setting: Setting, scope: Scope) -> T:
        raise NotImplementedError

    def parse(self, raw: Any, scope: Scope) -> dict[str, T]:
        entries, mistakes = {}, []
        for path, value in by_path(raw).items():
            place = ""
            try:
                setting, place = setting_at(design_of(scope), path), f"{path}: "
                entries[path] = self.entry(value, setting, scope)
            except BadValueError as error:
                mistakes.append(f"{place}{error}")
        if mistakes:
            raise BadValueError("; ".join(mistakes))
        return entries


def by_path(raw: Any) -> Changes:
    if not isinstance(raw, Mapping):
        example = '{ "battery.capacity" = ... }'
        raise BadValueError(f"must be a table such as {example}, not {describe(raw)}")
    entries: Changes = {}
    for key, value in raw.items():
        # TOML reads a path without quotes as a table within a table.
        nested = "." not in key and isinstance(value, Mapping)
        entries |= {f"{key}.{name}": v for name, v in value.items()} if nested else {key: value}
    return entries


class Settings(ByPath[Any]):
    """A value for each parameter."""

    def entry(self, raw: Any, setting: Setting, scope: Scope) -> Any:
        return plain(raw)


class Scenarios(Parameter[Mapping[str, Changes]]):
    """Named tables of settings."""

    def parse(self, raw: Any, scope: Scope) -> dict[str, Changes]:
        if not isinstance(raw, Mapping):
            raise BadValueError(f"must be a table of named scenarios, not {describe(raw)}")
        scenarios = {}
        for name, changes in raw.items():
            try:
                scenarios[name] = Settings("").parse(changes, scope)
            except BadValueError as error:
                raise BadValueError(f"{name}: {error}") from None
        return scenarios


class FewNumbers(Numbers):
    """A list that is short enough to write on one line."""


class ComponentName(Text):
    """The name of a component of some sort. Blank stands for the only one."""

    def __init__(self, help: str, sort: type, **more: Any) -> None:
        super().__init__(help, default="", unset="the only one", **more)
        self.sort = sort


class Span(Schema):
    """The two ends of a range of values."""

    min = OptionalNumber("The lowest value", SERIES_UNIT, ANY, label="From")
    max = OptionalNumber("The highest value", SERIES_UNIT, ANY, label="To")

    def ends(self) -> tuple[float, float]:
        if self.min is None or self.max is None:
            raise BadValueError("a range needs both min and max")
        if self.min > self.max:
            raise BadValueError(f"min, {self.min:g}, is above max, {self.max:g}")
        return self.min, self.max


class Steps(Span):
    count = WholeNumber("How many values, evenly spaced", "", Range(2), default=11)
    step = OptionalNumber("The distance between values", SERIES_UNIT, POSITIVE, unset="by count")


class Axis(NamedTuple):
    """The values of a sweep. Those of a range are not made until their count has been judged."""

    setting: Setting
    size: int
    listed: Sequence[Any] = ()
    first: float = 0.0
    step: float = 0.0

    def values(self) -> list[Any]:
        # Twelve digits drop the noise of 0.1 + 0.2.
        spaced = (float(f"{self.first + index * self.step:.12g}") for index in range(self.size))
        return list(self.listed or (map(round, spaced) if self.setting.is_whole else spaced))


def listed(raw: Any) -> list[Any]:
    if not len(raw):
        raise BadValueError("needs at least one value")
    return list(plain(raw))


def is_list(raw: Any) -> bool:
    return isinstance(raw, list | tuple) or getattr(raw, "ndim", 0) == 1


class Axes(ByPath[Axis]):
    """For each parameter a list of values, or a table of ``Steps``."""

    def entry(self, raw: Any, setting: Setting, scope: Scope) -> Axis:
        if is_list(raw):
            values = listed(raw)
            return Axis(setting.among(values), len(values), values)
        steps = table_for(Steps, raw, setting, scope)
        low, high = steps.ends()
        if "step" in raw and "count" in raw:
            raise BadValueError("give either a step or a count, not both")
        step = steps.step or (high - low) / (steps.count - 1) or 1.0
        if setting.is_whole:
            step = max(step, 1.0)
        size = math.floor(min((high - low) / step, 1e30) * (1 + 1e-12)) + 1
        return Axis(setting, size, first=low, step=step)


class Bounds(Span):
    whole = Flag("Allow only whole numbers", default=False)
    start = OptionalNumber("Where the search begins", SERIES_UNIT, ANY, unset="the design's value")


class Variable(NamedTuple):
    """What an optimiser may choose: a number in a range, or the index of one of ``choices``."""

    setting: Setting
    low: float
    high: float
    whole: bool
    start: float
    choices: Sequence[Any] = ()

    def value(self, position: float) -> Any:
        inside = min(max(float(position), self.low), self.high)
        if self.choices:
            return self.choices[round(inside)]
        return round(inside) if self.whole else inside

    def neat(self, position: float) -> Any:
        """The value to four digits, or to a thousandth of the range if that is finer.

        What is tried is then what is shown, and what a user would write into a design.
        """
        value = self.value(position)
        if self.whole or not (size := min(abs(value), self.high - self.low)):
            return value
        return self.value(round(value, 3 - math.floor(math.log10(size))))


class Variables(ByPath[Variable]):
    """For each parameter a list of choices, or a table of ``Bounds``."""

    def entry(self, raw: Any, setting: Setting, scope: Scope) -> Variable:
        design = design_of(scope)
        if is_list(raw):
            choices, written = listed(raw), design.get(setting.path)
            first = choices.index(written) if written in choices else 0
            return Variable(setting.among(choices), 0, len(choices) - 1, True, first, choices)
        bounds = table_for(Bounds, raw, setting, scope)
        low, high = (setting.allowed.check(end, setting.unit) for end in bounds.ends())
        if whole := bounds.whole or setting.is_whole:
            low, high = math.ceil(low), math.floor(high)
            if low > high:
                raise BadValueError("there is no whole number between min and max")
        start = setting.number_in(design) if bounds.start is None else bounds.start
        return Variable(setting, low, high, whole, min(max(start or 0.0, low), high))


def _figure(raw: Any, scope: Scope) -> str:
    if not isinstance(raw, str):
        raise BadValueError(f"must be a formula such as '= costs.net_present', not {describe(raw)}")
    check_names(f"={name_of(raw)}", design_of(scope))
    return name_of(raw)


class Figure(Parameter[str]):
    """A formula of a run's totals and parameters. It resolves to its key in ``figures``."""

    def parse(self, raw: Any, scope: Scope) -> str:
        return _figure(raw, scope)


class Figures(Parameter[Sequence[str] | None]):
    def __init__(self, help: str, **more: Any) -> None:
        super().__init__(help, default=None, **more)

    def parse(self, raw: Any, scope: Scope) -> list[str]:
        return [_figure(each, scope) for each in (raw if is_list(raw) else [raw])]


class Requirements(Figures):
    """Conditions on a run's totals."""

    def parse(self, raw: Any, scope: Scope) -> list[str]:
        requirements = super().parse(raw, scope)
        for each in requirements:
            if not is_condition(each):
                example = "= system.reliability.quantity >= 0.99"
                raise BadValueError(f"'{each}' is not a condition such as '{example}'")
        return requirements
