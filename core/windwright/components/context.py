"""What a component may ask about the rest of the design while it builds its model."""

from collections.abc import Iterable, Iterator, Mapping
from typing import overload

import numpy as np

from windwright.components.base import Component
from windwright.components.names import Names
from windwright.components.signals import Checked
from windwright.design.expression import Quantity
from windwright.design.formula import Formula
from windwright.design.schema import ANY, Range
from windwright.design.wiring import Joint
from windwright.errors import Problem
from windwright.records.series import Varying, random_for

MOST_CHAINS = 500
"""Rings of buses allow very many ways."""


class Context:
    """The design as one component sees it."""

    def __init__(self, name: str, names: Names, joints: Mapping[str, list[Joint]]) -> None:
        self.name = name
        self.clock, self.climate = names.clock, names.climate
        self.step_hours = names.clock.step_hours
        self._names, self._joints = names, joints

    @overload
    def series(self, value: float | Varying) -> Quantity: ...
    @overload
    def series(self, value: float | Varying | None) -> Quantity | None: ...
    def series(self, value: float | Varying | None) -> Quantity | None:
        """The quantity that a series parameter stands for."""
        return None if value is None else self._names.series(value)

    def condition(self, formula: Formula, parameter: str) -> Quantity:
        return self._names.formula(formula, self.name, parameter, ANY)

    def checked(self, value: Quantity, parameter: str, allowed: Range = ANY) -> Checked:
        """The value, set to stop the run if it leaves its range or is not finite."""
        return self._names.checked(value, self.name, parameter, allowed)

    def variable(self, component: str, name: str) -> Quantity:
        """A variable of a component, as a formula would see it."""
        return self._names.variable(component, name, self.name, None)

    def builtin(self, name: str) -> Quantity:
        """A variable of the clock or the weather."""
        return self._names.builtin(name)

    def random(self) -> np.random.Generator:
        return random_for(self._names.seed, self.name)

    def warn(self, message: str, parameter: str | None = None) -> None:
        self._names.problems.append(Problem(message, self.name, parameter, "warning"))

    def is_wired(self, port: str) -> bool:
        return any(self._beyond(self.name, port, None))

    def neighbours(self, port: str, *, across: bool = False) -> dict[str, Component]:
        """What a port is wired to, nearest first, looking through buses and pipes.

        With ``across`` it also looks through converters and stores, to everything that is
        upstream of an input or downstream of an output.
        """
        own = self._names.components[self.name]
        direction = next(each.direction for each in own.ports if each.name == port)
        found: dict[str, Component] = {}
        queue = self._in_order(self._beyond(self.name, port, direction))
        for name in queue:
            if name not in found and name != self.name:
                found[name] = self._names.components[name]
                if across or found[name].passes_through:
                    queue += self._in_order(self._beyond(name, None, direction))
        return found

    def of(self, name: str) -> "Context":
        """The design as another component sees it."""
        return Context(name, self._names, self._joints)

    def chains(self, port: str) -> list[dict[str, Component]]:
        """The ways from a port through buses and pipes, each with the component that ends it."""
        components = self._names.components
        direction = next(p.direction for p in components[self.name].ports if p.name == port)
        found: list[dict[str, Component]] = []
        stack = [[name] for name in self._in_order(self._beyond(self.name, port, direction))]
        while stack and len(found) < MOST_CHAINS:
            chain = stack.pop()
            passes = components[chain[-1]].passes_through
            onward = set(self._beyond(chain[-1], None, direction)) if passes else set()
            stack += [[*chain, name] for name in self._in_order(onward - {*chain, self.name})]
            if onward <= {*chain, self.name}:
                found.append({name: components[name] for name in chain})
        return found

    def _in_order(self, names: Iterable[str]) -> list[str]:
        return sorted(set(names), key=lambda name: (self._names.components[name].precedence, name))

    def _beyond(self, name: str, port: str | None, direction: str | None) -> Iterator[str]:
        for joint in self._joints.get(name, ()):
            if joint.source == name and direction != "in" and port in (None, joint.outlet.name):
                yield joint.target
            if joint.target == name and direction != "out" and port in (None, joint.inlet.name):
                yield joint.source
