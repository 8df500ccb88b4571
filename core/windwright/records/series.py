"""Parameters that change with time, and the forms in which a design can write one."""

import hashlib
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, ClassVar, Self

import numpy as np

from windwright.design import formula
from windwright.design.model import Design
from windwright.design.resolve import resolve_table
from windwright.design.schema import (
    ANY,
    NOT_NEGATIVE,
    Date,
    Numbers,
    Numeric,
    Range,
    Schema,
    Scope,
)
from windwright.errors import BadValueError, suggestion
from windwright.physics.sun import Place
from windwright.records.clock import HOUR, Clock, Step
from windwright.records.trace import Trace

SERIES_UNIT = "{series}"
"""Declares that a form's parameter is in the unit of the series that it describes."""


def random_for(seed: int, name: str) -> np.random.Generator:
    """A stream that depends on the run's seed and a name alone."""
    digest = hashlib.sha256(name.encode()).digest()
    return np.random.default_rng([seed, int.from_bytes(digest[:16])])


@dataclass(frozen=True)
class Request:
    """What a form needs to make its values."""

    design: Design
    clock: Clock
    unit: str
    name: str
    """The parameter's path, which names its random stream."""
    seed: int
    warn: Callable[[str], None]
    utc_offset: float | None = None

    def random(self, purpose: str = "") -> np.random.Generator:
        return random_for(self.seed, f"{self.name}/{purpose}")


FORMS: list[type["Form"]] = []


class Form(Schema):
    """A way to write a series as a table. A table takes the first form with one of its keys."""

    label: ClassVar[str]
    keys: ClassVar[tuple[str, ...]]
    starter: ClassVar[Mapping[str, Any]] = {}
    """An example table, which the studio writes when the form is chosen."""
    repeatable: ClassVar[bool] = False
    """Whether its values follow from itself, the clock and the seed alone, and so can be kept."""
    suits: ClassVar[tuple[str, ...]] = ()
    """The units of the series that it is offered for. Empty for all."""

    def __init_subclass__(cls) -> None:
        super().__init_subclass__()
        if "keys" in vars(cls):
            FORMS.append(cls)

    @classmethod
    def from_table(cls, written: Mapping[str, Any], scope: Scope) -> Self:
        return resolve_table(cls, written, scope)

    def trace(self, request: Request) -> Trace:
        raise NotImplementedError


class PlacedForm(Form):
    """A form that depends on where the site is. The site's climate tells it."""

    place: Place | None = None

    def at(self, place: Place | None) -> Self:
        return type(self)(**{**vars(self), "place": place})


def form_of(written: Mapping[str, Any]) -> type[Form]:
    for form in FORMS:
        if any(key in written for key in form.keys):
            return form
    keys = [key for form in FORMS for key in form.keys]
    close = next((hint for key in written if "mean '" in (hint := suggestion(key, keys))), "")
    raise BadValueError(f"a series needs one of the keys {', '.join(keys)}{close}")


class Values(Form):
    label = "Values"
    keys = ("values",)
    starter = {"values": [1, 1, 1, 1], "step": "6 h"}
    values = Numbers("One value for each step; they repeat", SERIES_UNIT, ANY)
    step = Step("How long each value holds", default=HOUR)
    start = Date("The first value's time", default=None, unset="the run's start")

    def trace(self, request: Request) -> Trace:
        assert self.values is not None
        start = self.start or request.clock.start
        return Trace(self.values, self.step or HOUR, start, by_calendar=bool(self.start))


@dataclass(frozen=True, eq=False)
class Varying:
    """A series that is not a plain number, with the place where it is written."""

    source: Form | formula.Formula
    owner: str
    parameter: str
    unit: str
    allowed: Range


@dataclass
class SeriesScope:
    """The scope of a table inside a series, whose numbers are in the series' unit."""

    outer: Scope
    series_unit: str

    @property
    def owner(self) -> str:
        return self.outer.owner

    def unit(self, declared: str) -> str:
        return self.series_unit if declared == SERIES_UNIT else declared

    def calculate(self, formula: str) -> float:
        return self.outer.calculate(formula)


def _parse(parameter: Numeric[Any], raw: Any, scope: Scope) -> Varying | None:
    unit = scope.unit(parameter.unit)
    source: Form | formula.Formula
    if formula.is_formula(raw):
        source = formula.parse(raw)
    elif isinstance(raw, Mapping):
        source = form_of(raw).from_table(raw, SeriesScope(scope, unit))
    elif isinstance(raw, list):
        raise BadValueError("a list needs its step: write { values = [...], step = '1 h' }")
    else:
        return None
    return Varying(source, scope.owner, parameter.name, unit, parameter.allowed)


class Series(Numeric[float | Varying]):
    """A number, a formula of the clock and other components, or a table of some ``Form``."""

    def parse(self, raw: Any, scope: Scope) -> float | Varying:
        return _parse(self, raw, scope) or self._number(raw, scope)


class OptionalSeries(Numeric[float | Varying | None]):
    def __init__(self, help: str, unit: str = "", allowed: Range = NOT_NEGATIVE, **more: Any):
        super().__init__(help, unit, allowed, default=None, **more)

    def parse(self, raw: Any, scope: Scope) -> float | Varying:
        return _parse(self, raw, scope) or self._number(raw, scope)
