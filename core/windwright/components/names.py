"""Turns series and formulas into expressions, and gives the names in them their meaning."""

from collections.abc import Mapping
from typing import NamedTuple

from windwright.components.base import Component, Model
from windwright.components.signals import Checked, Memory, Reference, Slot
from windwright.design.expression import Expression, LoopError, Quantity, in_order
from windwright.design.formula import CONSTANTS, Formula, Name
from windwright.design.model import Design
from windwright.design.record import Record
from windwright.design.schema import ANY, Range, Schema
from windwright.errors import BadValueError, Problem, WindwrightError, suggestion
from windwright.records.clock import Clock
from windwright.records.given import CLOCK_VARIABLES, Given, clock_variable
from windwright.records.series import Form, Request, Varying
from windwright.records.site import WEATHER_VARIABLES, Climate, Site
from windwright.records.trace import Trace

BUILTINS = (
    {name: help for name, (help, _) in CLOCK_VARIABLES.items()}
    | {"step": "The length of a step in hours"}
    | WEATHER_VARIABLES
)


MOST_KEPT, LONGEST_KEPT = 32, 200_000
_TRACES: dict[tuple[Varying, Clock, int], Trace] = {}
"""Series that were made for earlier runs. An unchanged parameter resolves to the same object."""


class _Wish(NamedTuple):
    """A reference that is waiting for its target, with the place of the formula that holds it."""

    reference: Reference
    target: Varying | Name
    owner: str
    parameter: str | None


class Names:
    """Everything that the formulas of one run can name. Mistakes gather in ``problems``."""

    def __init__(
        self,
        design: Design,
        owners: Mapping[str, Schema],
        weather: Record | None,
        clock: Clock,
        seed: int,
    ) -> None:
        site = owners["site"]
        assert isinstance(site, Site)
        self.design, self.clock, self.seed = design, clock, seed
        self.components = {n: each for n, each in owners.items() if isinstance(each, Component)}
        self.climate = Climate(site, weather, clock, self.series)
        self.problems: list[Problem] = []
        self.checks: list[Checked] = []
        self._owners = owners
        self._series: dict[Varying, Quantity] = {}
        self._clock_variables: dict[str, Quantity] = {"step": clock.step_hours}
        self._wishes: list[_Wish] = []

    def series(self, value: float | Varying) -> Quantity:
        if not isinstance(value, Varying):
            return value
        if value not in self._series:
            # Holding its place first turns a series that names itself into a loop that is found.
            self._series[value] = itself = Reference(f"{value.owner}.{value.parameter}")
            if isinstance(value.source, Formula):
                place = (value.owner, value.parameter, value.allowed, value.unit)
                self._series[value] = self.formula(value.source, *place)
            else:
                self._series[value] = self._from_form(value.source, value)
            itself.point_at(self._series[value])
        return self._series[value]

    def formula(
        self, formula: Formula, owner: str, parameter: str, allowed: Range, unit: str = ""
    ) -> Quantity:
        try:
            value = formula.evaluate(lambda name: self._meaning(name, owner, parameter))
            if isinstance(value, Expression):
                return self.checked(value, owner, parameter, allowed, unit)
            return allowed.check(value, unit)
        except BadValueError as error:
            return self._report(str(error), owner, parameter, allowed)

    def checked(
        self, value: Quantity, owner: str, parameter: str, allowed: Range, unit: str = ""
    ) -> Checked:
        self.checks.append(Checked(value, owner, parameter, allowed, unit))
        return self.checks[-1]

    def builtin(self, name: str) -> Quantity:
        if name in WEATHER_VARIABLES:
            return self.climate.need(name)
        if name not in self._clock_variables:
            self._clock_variables[name] = clock_variable(name, self.clock)
        return self._clock_variables[name]

    def variable(self, component: str, name: str, owner: str, parameter: str | None) -> Quantity:
        return self._wish((component, name), owner, parameter)

    def link(self, models: Mapping[str, Model]) -> None:
        """Point every reference at its target, now that all models are built."""
        previous: dict[Quantity, Quantity] = {}
        for wish in self._wishes:  # Following one wish may add more.
            target = self._target(wish, models)
            if target not in previous:
                # Flows are decided after formulas are worked out, so these see the last step's.
                nodes = in_order([target], known=lambda node: isinstance(node, Reference))
                late = any(isinstance(node, Slot) for node in nodes)
                previous[target] = Memory(0.0, target) if late else target
            wish.reference.point_at(previous[target])

    def loop_problem(self, loop: LoopError) -> Problem:
        checks = [node for node in loop.nodes if isinstance(node, Checked)]
        places = [f"{check.owner}.{check.parameter}" for check in checks] or [
            node.name for node in loop.nodes if isinstance(node, Reference)
        ]
        owner, _, parameter = places[0].rpartition(".")
        return Problem(
            f"formulas depend on each other: {' → '.join([*places, places[0]])}; "
            "put a level or a delay between them",
            owner,
            parameter,
        )

    def _target(self, wish: _Wish, models: Mapping[str, Model]) -> Quantity:
        if isinstance(wish.target, Varying):
            return self.series(wish.target)
        component, name = wish.target
        if component not in models:
            return 0.0  # It is turned off, or its own mistake has been reported.
        value = models[component].values.get(name)
        if isinstance(value, Expression | float | int):
            return value
        message = f"{component} has no {name} with its present settings"
        return self._report(message, wish.owner, wish.parameter)

    def _wish(self, target: Varying | Name, owner: str, parameter: str | None) -> Reference:
        name = (target.owner, target.parameter) if isinstance(target, Varying) else target
        self._wishes.append(_Wish(Reference(".".join(name)), target, owner, parameter))
        return self._wishes[-1].reference

    def _meaning(self, name: Name, owner: str, parameter: str) -> Quantity:
        first, own = name[0], self._owners.get(owner)
        if len(name) == 1 and own and first in own.parameters and first != parameter:
            return self._member(owner, first, owner, parameter)
        if first in self.design.components and first not in self.components:
            return Reference(first)  # It has a mistake of its own, so there will be no run.
        if len(name) == 1:
            if first in self.components:
                return self._member(first, "value", owner, parameter)
            if first in CONSTANTS:
                return CONSTANTS[first]
            if first in BUILTINS:
                return self.builtin(first)
            known = [*self.components, *BUILTINS, *(own.parameters if own else ())]
            raise BadValueError(f"'{first}' is not a known name{suggestion(first, known)}")
        if first not in self._owners:
            raise BadValueError(f"there is no component '{first}'{suggestion(first, self._owners)}")
        return self._member(first, ".".join(name[1:]), owner, parameter)

    def _member(self, of: str, name: str, owner: str, parameter: str) -> Quantity:
        if (of == "site" and name in WEATHER_VARIABLES) or (of, name) == ("run", "step"):
            return self.builtin(name)
        instance = self._owners[of]
        outputs = instance.outputs if isinstance(instance, Component) else ()
        variables = [output.name for output in outputs if output.series_unit is not None]
        is_parameter = name in instance.parameters
        # A component's own formulas mean its parameter where a variable has the same name.
        if name in variables and not (is_parameter and of == owner):
            return self._wish((of, name), owner, parameter)
        if not is_parameter:
            hint = suggestion(name, [*variables, *instance.parameters])
            raise BadValueError(f"{of} has no '{name}'{hint or '; it has ' + ', '.join(variables)}")
        value = getattr(instance, name)
        if isinstance(value, Varying):
            return self._wish(value, owner, parameter)
        if isinstance(value, float | int):
            return float(value)
        raise BadValueError(f"{of}.{name} is {'not set' if value is None else 'not a number'}")

    def _from_form(self, form: Form, series: Varying) -> Quantity:
        def warn(message: str) -> None:
            self.problems.append(Problem(message, series.owner, series.parameter, "warning"))

        key = (series, self.clock, self.seed)
        if (known := _TRACES.get(key)) is not None:
            return Given.of(known)
        name = f"{series.owner}.{series.parameter}"
        offset = self.climate.fact("utc_offset")
        request = Request(self.design, self.clock, series.unit, name, self.seed, warn, offset)
        try:
            trace = form.trace(request)
        except WindwrightError as error:
            return self._report(str(error), series.owner, series.parameter, series.allowed)
        for index in (trace.values.argmin(), trace.values.argmax()):
            if not series.allowed.holds(value := float(trace.values[index])):
                message = f"value {index + 1} {series.allowed.complaint(value, series.unit)}"
                return self._report(message, series.owner, series.parameter, series.allowed)
        if form.repeatable and len(trace.values) <= LONGEST_KEPT:
            if len(_TRACES) >= MOST_KEPT:
                _TRACES.clear()
            _TRACES[key] = trace
        return Given.of(trace)

    def _report(
        self, message: str, owner: str, parameter: str | None, allowed: Range = ANY
    ) -> float:
        """Note a mistake, and give a stand-in value so that the search for others goes on."""
        self.problems.append(Problem(message, owner, parameter))
        return next(
            (each for each in (1.0, allowed.high, allowed.low + 1) if allowed.holds(each)), 1.0
        )
