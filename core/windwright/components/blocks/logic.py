"""Blocks that decide."""

from typing import ClassVar

from windwright.components.base import Model
from windwright.components.blocks.block import Block, signal
from windwright.components.context import Context
from windwright.components.outputs import Outputs, Sum, figure
from windwright.components.signals import Memory
from windwright.design.expression import Quantity, apply, where
from windwright.design.formula import Formula
from windwright.design.schema import ANY, POSITIVE, Flag, Number, OptionalNumber
from windwright.design.wiring import Condition


def _holds(context: Context, condition: Formula | None, parameter: str) -> Quantity:
    return apply("and", context.condition(condition, parameter), 1.0) if condition else 0.0


class Latch(Block):
    """Turns on once a condition has held for a while, and stays on until another holds."""

    kind = "latch"
    label = "Latch"
    starter = {"set": "= hour >= 22", "reset": "= hour >= 6 and hour < 22"}
    headline = "hours"
    outputs: ClassVar[Outputs] = (
        *Block.outputs,
        figure("hours", "Time spent on", "h"),
        figure("starts", "How often it turned on"),
    )

    set = Condition("Turns it on", default=None, unset="never")
    delay = Number("How long that must have held first", "h", default=0.0)
    reset = Condition(
        "Turns it off at once, even while the other holds", default=None, unset="never"
    )
    initially_on = Flag("When the run begins", default=False)

    def build(self, context: Context) -> Model:
        asked, hours = _holds(context, self.set, "set"), context.step_hours
        waited, was_on = Memory(), Memory(float(self.initially_on))
        waited.next = (waited + hours) * asked
        due = asked * (waited >= self.delay - 1e-9)
        was_on.next = on = where(
            _holds(context, self.reset, "reset"), 0.0, apply("or", was_on, due)
        )
        model = self.block_model(context, on)
        model.values.update(hours=Sum(on), starts=Sum((on > was_on) / hours))
        return model


class Switch(Block):
    """Takes one of two values. To switch a flow, give its wire a ``when``."""

    kind = "switch"
    label = "Switch"
    starter = {"condition": "= hour >= 7 and hour < 22", "if_true": 1, "if_false": 0}

    condition = Condition("Which of the two", default=None, unset="false")
    if_true = signal("Its value while that holds", 1.0)
    if_false = signal("Its value otherwise")

    def build(self, context: Context) -> Model:
        choices = context.series(self.if_true), context.series(self.if_false)
        return self.block_model(
            context, where(_holds(context, self.condition, "condition"), *choices)
        )


class SampleAndHold(Block):
    """Takes its input now and then, and holds it in between."""

    kind = "sample_hold"
    label = "Sample and hold"
    starter = {"input": "= hour", "interval": 6}

    input = signal("The value to sample")
    interval = OptionalNumber(
        "Samples at the start, and then this often", "h", POSITIVE, unset="never"
    )
    trigger = Condition(
        "Also samples in each step in which this holds", default=None, unset="never"
    )
    initial = Number("Until the first sample", "", ANY, default=0.0)

    def build(self, context: Context) -> Model:
        now = _holds(context, self.trigger, "trigger")
        if self.interval:
            into = apply("mod", context.builtin("time") + 1e-7, self.interval)
            now = apply("or", now, into < context.step_hours)
        held = Memory(self.initial)
        held.next = where(now, context.series(self.input), held)
        return self.block_model(context, held.next)
