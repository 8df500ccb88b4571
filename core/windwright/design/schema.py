"""Parameters, declared once as class attributes. Checks, inspector and manual derive from them."""

import math
from collections.abc import Iterator, Mapping, Sequence
from datetime import date, datetime
from numbers import Real
from typing import Any, ClassVar, Generic, NamedTuple, Protocol, Self, TypeVar, overload

import numpy as np

from windwright.design import units
from windwright.design.formula import is_formula
from windwright.errors import BadValueError, suggestion
from windwright.physics.arrays import Floats

LARGEST = 1e15
"""No number in a design may be larger, so that products and sums stay finite."""

T = TypeVar("T")


class Scope(Protocol):
    """Where a value stands: what it needs from the rest of the design to be understood."""

    @property
    def owner(self) -> str: ...

    def unit(self, declared: str) -> str:
        """The declared unit, with the carrier's rate or amount filled in."""

    def calculate(self, formula: str) -> float:
        """The value of a formula of other parameters."""


class Parameter(Generic[T]):
    """One setting. Read from a resolved instance it gives a checked value in its own unit.

    ``group`` is the folded section that it is shown in; the essentials have none. ``only_if``
    names another parameter and the values of it under which this one has an effect; None there
    stands for "not set". ``unset`` says in words what a default of None means.
    """

    def __init__(
        self,
        help: str,
        unit: str = "",
        *,
        default: T,
        group: str = "",
        label: str = "",
        unset: str = "",
        only_if: tuple[Any, ...] = (),
    ) -> None:
        self.help, self.unit, self.default = help, unit, default
        self.group, self.label, self.unset, self.only_if = group, label, unset, only_if
        self.name = ""

    def __set_name__(self, owner: type, name: str) -> None:
        self.name = name
        self.label = self.label or name.replace("_", " ").capitalize()

    @overload
    def __get__(self, instance: None, owner: type) -> Self: ...
    @overload
    def __get__(self, instance: object, owner: type) -> T: ...
    def __get__(self, instance: object, owner: type) -> Self | T:
        return self if instance is None else self.default

    def parse(self, raw: Any, scope: Scope) -> T:
        """The value that ``raw``, as written in a design, stands for."""
        raise NotImplementedError


class Range(NamedTuple):
    low: float = 0.0
    high: float = math.inf
    above: bool = False
    """Whether ``low`` itself is ruled out."""

    def holds(self, value: Any) -> Any:
        over = value > self.low if self.above else value >= max(self.low, -LARGEST)
        return over & (value <= min(self.high, LARGEST))

    def complaint(self, value: float, unit: str = "") -> str:
        """Why a value outside the range will not do."""
        if not math.isfinite(value):
            return f"must be a finite number, not {value}"
        if value > self.high:
            share = not unit and self.high == 1 and value <= 100
            hint = f"; for a percentage write '{value:g}%'" if share else ""
            return f"must be at most {self.high:g} {unit}".rstrip() + f", not {value:g}{hint}"
        if value <= self.low:
            bound = "more than" if self.above else "at least"
            return f"must be {bound} {self.low:g} {unit}".rstrip() + f", not {value:g}"
        return f"{value:g} is beyond the limit of {LARGEST:g}"

    def check(self, value: float, unit: str = "") -> float:
        if not self.holds(value):
            raise BadValueError(self.complaint(value, unit))
        return value


ANY = Range(-math.inf)
NOT_NEGATIVE = Range()
POSITIVE = Range(above=True)
SHARE = Range(0, 1)
EFFICIENCY = Range(0.001, 1)


def describe(raw: Any) -> str:
    """A value as a message shows it."""
    if isinstance(raw, Mapping | list | tuple):
        return "a table" if isinstance(raw, Mapping) else "a list"
    return str(raw).lower() if isinstance(raw, bool) else f"'{str(raw)[:60]}'"


def number(raw: Any, unit: str, scope: Scope) -> float:
    """A bare number, a text with a unit, or a formula of other parameters."""
    if isinstance(raw, str):
        return scope.calculate(raw) if is_formula(raw) else units.quantity(raw, unit)
    if isinstance(raw, bool) or not isinstance(raw, float | int | Real):
        raise BadValueError(f"must be a number, not {describe(raw)}")
    try:
        return float(raw)
    except OverflowError:
        raise BadValueError(f"is beyond the limit of {LARGEST:g}") from None


def numbers(raw: Any, unit: str, allowed: Range, scope: Scope) -> Floats:
    """A list of numbers."""
    if not isinstance(raw, list | tuple) or not raw:
        raise BadValueError(f"must be a list of numbers, not {describe(raw) if raw else 'empty'}")
    values = np.array([x if type(x) is float else number(x, unit, scope) for x in raw])
    fits = allowed.holds(values)
    if not fits.all():
        index = int(np.argmin(fits))
        raise BadValueError(f"value {index + 1} {allowed.complaint(values[index], unit)}")
    return values


class Numeric(Parameter[T]):
    """A parameter whose numbers must lie in a range."""

    def __init__(
        self, help: str, unit: str = "", allowed: Range = NOT_NEGATIVE, *, default: T, **more: Any
    ) -> None:
        super().__init__(help, unit, default=default, **more)
        self.allowed = allowed

    def _number(self, raw: Any, scope: Scope) -> float:
        unit = scope.unit(self.unit)
        return self.allowed.check(number(raw, unit, scope), unit)


class Number(Numeric[float]):
    def parse(self, raw: Any, scope: Scope) -> float:
        return self._number(raw, scope)


class OptionalNumber(Numeric[float | None]):
    def __init__(self, help: str, unit: str = "", allowed: Range = NOT_NEGATIVE, **more: Any):
        super().__init__(help, unit, allowed, default=None, **more)

    def parse(self, raw: Any, scope: Scope) -> float:
        return self._number(raw, scope)


class WholeNumber(Numeric[int]):
    def parse(self, raw: Any, scope: Scope) -> int:
        value = self._number(raw, scope)
        if abs(value - round(value)) > 1e-9:
            raise BadValueError(f"must be a whole number, not {value:g}")
        return round(value)


class Numbers(Numeric[Floats | None]):
    """A list of numbers, such as a profile. ``lengths`` are the counts allowed, if not all are."""

    def __init__(
        self,
        help: str,
        unit: str = "",
        allowed: Range = NOT_NEGATIVE,
        *,
        lengths: Sequence[int] = (),
        **more: Any,
    ) -> None:
        super().__init__(help, unit, allowed, default=None, **more)
        self.lengths = lengths

    def parse(self, raw: Any, scope: Scope) -> Floats:
        values = numbers(raw, scope.unit(self.unit), self.allowed, scope)
        if self.lengths and len(values) not in self.lengths:
            wanted = " or ".join(map(str, self.lengths))
            raise BadValueError(f"needs {wanted} values, not {len(values)}")
        return values


class Flag(Parameter[bool]):
    def parse(self, raw: Any, scope: Scope) -> bool:
        if is_formula(raw):
            return bool(scope.calculate(raw))
        if not isinstance(raw, bool):
            raise BadValueError(f"must be true or false, not {describe(raw)}")
        return raw


class Text(Parameter[str]):
    def parse(self, raw: Any, scope: Scope) -> str:
        if not isinstance(raw, str):
            raise BadValueError(f"must be text, not {describe(raw)}")
        return raw


class Choice(Parameter[str]):
    """One of a few words. The first is the default, unless another is given."""

    def __init__(self, help: str, choices: Sequence[str], **more: Any) -> None:
        super().__init__(help, **{"default": choices[0], **more})
        self.choices = tuple(choices)

    def parse(self, raw: Any, scope: Scope) -> str:
        if not isinstance(raw, str) or raw not in self.choices:
            raise BadValueError(f"{describe(raw)} is unknown{suggestion(str(raw), self.choices)}")
        return raw


class Date(Parameter[datetime | None]):
    def parse(self, raw: Any, scope: Scope) -> datetime:
        try:
            moment = datetime.fromisoformat(raw.isoformat() if isinstance(raw, date) else raw)
        except (TypeError, ValueError):
            raise BadValueError(
                f"{describe(raw)} is not a date such as 2025-03-01 or 2025-03-01 06:00"
            ) from None
        if moment.tzinfo:
            raise BadValueError("is in the site's standard time, so leave out the time zone")
        if not 1800 <= moment.year <= 3000:
            raise BadValueError(f"must lie between the years 1800 and 3000, not in {moment.year}")
        return moment.replace(microsecond=0)


class Axis(NamedTuple):
    label: str
    unit: str = ""
    allowed: Range = NOT_NEGATIVE


class Curve(Parameter[Floats | None]):
    """Points ``[[x, y], ...]`` with x rising. It resolves to two rows: the xs and the ys."""

    def __init__(self, help: str, x: Axis, y: Axis, **more: Any) -> None:
        super().__init__(help, default=None, **more)
        self.axes = (x, y)

    def parse(self, raw: Any, scope: Scope) -> Floats:
        pairs = isinstance(raw, list | tuple) and all(
            isinstance(point, list | tuple) and len(point) == 2 for point in raw
        )
        if not pairs or len(raw) < 2:
            x, y = (axis.label.lower() for axis in self.axes)
            raise BadValueError(f"must be two or more points, as [[{x}, {y}], ...]")
        columns = zip(self.axes, zip(*raw, strict=True), strict=True)
        points = np.array([_along(axis, column, scope) for axis, column in columns])
        _check_rising(points[0], self.axes[0])
        return points


class Table(NamedTuple):
    xs: Floats
    ys: Floats
    values: Floats


class Surface(Parameter[Table | None]):
    """A table of two inputs: ``{ x = [...], y = [...], values = [[...], ...] }``, a row per x."""

    def __init__(self, help: str, x: Axis, y: Axis, value: Axis, **more: Any) -> None:
        super().__init__(help, default=None, **more)
        self.axes = (x, y, value)

    def parse(self, raw: Any, scope: Scope) -> Table:
        if not isinstance(raw, Mapping) or set(raw) != {"x", "y", "values"}:
            raise BadValueError("must be a table of x, y and values, with a row of values per x")
        xs, ys = _along(self.axes[0], raw["x"], scope), _along(self.axes[1], raw["y"], scope)
        _check_rising(xs, self.axes[0])
        _check_rising(ys, self.axes[1])
        listed = raw["values"] if isinstance(raw["values"], list | tuple) else []
        rows = [_along(self.axes[2], row, scope) for row in listed]
        if [len(row) for row in rows] != [len(ys)] * len(xs):
            raise BadValueError(f"needs {len(xs)} rows of {len(ys)} values")
        return Table(xs, ys, np.array(rows))


def _along(axis: Axis, raw: Any, scope: Scope) -> Floats:
    try:
        return numbers(raw, scope.unit(axis.unit), axis.allowed, scope)
    except BadValueError as error:
        raise BadValueError(f"{axis.label.lower()}: {error}") from None


def _check_rising(values: Floats, axis: Axis) -> None:
    if len(values) < 2:
        raise BadValueError(f"{axis.label.lower()} needs two or more values")
    rises = values[1:] > values[:-1]
    if not rises.all():
        index = int(np.argmin(rises))
        raise BadValueError(
            f"{axis.label.lower()} must rise from point to point, "
            f"but {values[index + 1]:g} follows {values[index]:g}"
        )


class Schema:
    """A class whose attributes include parameters. An instance holds their resolved values."""

    parameters: ClassVar[dict[str, Parameter[Any]]] = {}
    follows: ClassVar[Mapping[str, tuple[str, ...]]] = {}
    """Numbers that ``__init__`` works out from other parameters, so that formulas do the same."""

    def __init_subclass__(cls) -> None:
        # A class's own parameters come before those it inherits, as they matter more.
        found: dict[str, Any] = {}
        for base in cls.__mro__:
            for name, value in vars(base).items():
                found.setdefault(name, value)
        cls.parameters = {n: value for n, value in found.items() if isinstance(value, Parameter)}

    def __init__(self, **values: Any) -> None:
        self.__dict__.update(values)

    def conflicts(self) -> Iterator[tuple[str, str]]:
        """Values that are fine alone but not together, as (parameter, message)."""
        return iter(())

    @classmethod
    def applies(cls, name: str, values: Mapping[str, Any]) -> bool:
        """Whether a parameter has any effect, given the values written beside it."""
        if not cls.parameters[name].only_if:
            return True
        other, *wanted = cls.parameters[name].only_if
        value = values.get(other, cls.parameters[other].default)
        return is_formula(value) or any(type(value) is type(w) and value == w for w in wanted)

    @classmethod
    def carrier_for(cls, values: Mapping[str, Any]) -> str:
        """The carrier that these written values choose, or the default if they do not."""
        parameter = cls.parameters.get("carrier")
        if not isinstance(parameter, Choice):
            return "ac"
        chosen = values.get("carrier")
        return str(chosen) if chosen in parameter.choices else parameter.default
