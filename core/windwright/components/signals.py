"""Expressions whose values exist only while the kernel runs."""

from typing import Any

from windwright.design.expression import Expression, Quantity, Recipe
from windwright.design.schema import Range
from windwright.physics.arrays import Floats


class Slot(Expression):
    """A value that the kernel writes in each step. Reading it gives this step's value."""

    __slots__ = ()


class Flow(Slot):
    """A slot that starts from zero in each attempt at a step."""

    __slots__ = ()


class Memory(Expression):
    """A state. It holds its value through a step, and then takes that of ``next``."""

    __slots__ = ("initial", "next")

    def __init__(self, initial: float = 0.0, next: Quantity | None = None) -> None:
        self.arguments = ()
        self.initial = initial
        self.next: Quantity = self if next is None else next


class Relaxation(Expression):
    """Where x stands after ``time`` under dx/dt = target - f(x), solved exactly.

    f runs straight between the points ``xs``, ``ys`` and never falls. x stays within ``xs``.
    """

    __slots__ = ("time", "xs", "ys")

    def __init__(self, x: Slot, target: Quantity, xs: Floats, ys: Floats, time: float) -> None:
        self.arguments = (x, target)
        self.xs, self.ys, self.time = xs, ys, time


class Alias(Expression):
    """Stands for a quantity that is known only once the whole design has been seen."""

    __slots__ = ()

    def point_at(self, target: Quantity) -> None:
        self.arguments = (target,)

    def compute(self, *arguments: Any) -> Any:
        return arguments[0]

    def recipe(self) -> Recipe:
        return self.arguments


class Reference(Alias):
    """A variable of some component, as a formula sees it: flows are those of the last step."""

    __slots__ = ("name",)

    def __init__(self, name: str) -> None:
        super().__init__()
        self.name = name


class Checked(Alias):
    """A value that stops the run, naming its place and the time, if it leaves its range."""

    __slots__ = ("allowed", "owner", "parameter", "unit")

    def __init__(
        self, value: Quantity, owner: str, parameter: str, allowed: Range, unit: str = ""
    ) -> None:
        self.arguments = (value,)
        self.owner, self.parameter, self.allowed, self.unit = owner, parameter, allowed, unit
