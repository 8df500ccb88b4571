"""Blocks with a state.

A level adds its rate times the step. The others are solved exactly for an input that holds through
each step, so they are stable at any step. A value is that of the step's start, so most of them can
stand in a loop of formulas.
"""

from collections.abc import Iterator
from typing import ClassVar

import numpy as np

from windwright.components.base import Model
from windwright.components.blocks.block import Block, signal
from windwright.components.context import Context
from windwright.components.outputs import Outputs, state
from windwright.components.signals import Memory
from windwright.design.expression import Quantity, apply, maximum, minimum, total
from windwright.design.schema import ANY, Number, Numbers, OptionalNumber, Range, WholeNumber
from windwright.physics.arrays import Floats
from windwright.records.series import Series

TIME = Range(1e-6)
HIGHEST_ORDER = 12


class Level(Block):
    """An accumulator, or integrator."""

    kind = "level"
    label = "Level"
    starter = {"rate": 1}
    headline = "final"

    rate = signal("Added per hour")
    initial = Number("When the run begins", "", ANY, default=0.0)
    low = OptionalNumber("It falls no further", "", ANY, group="Limits", unset="no limit")
    high = OptionalNumber("It rises no further", "", ANY, group="Limits", unset="no limit")

    def conflicts(self) -> Iterator[tuple[str, str]]:
        if self.low is not None and self.high is not None and self.low > self.high:
            yield "high", f"must not be under the lower limit of {self.low:g}"

    def build(self, context: Context) -> Model:
        level = Memory(self.initial)
        level.next = level + context.series(self.rate) * context.step_hours
        if self.low is not None:
            level.next = maximum(level.next, self.low)
        if self.high is not None:
            level.next = minimum(level.next, self.high)
        return self.block_model(context, level, level.next)


class Lag(Block):
    """Equal first-order lags in a row."""

    input = signal("The value that it follows")
    order = WholeNumber(
        "1 answers at once, and 3 in an S-curve", "", Range(1, HIGHEST_ORDER), default=1
    )
    initial = Number("Its value, at rest, when the run begins", "", ANY, default=0.0)

    def advanced(self, context: Context, stages: list[Quantity], time: Quantity) -> list[Quantity]:
        """Each stage's value after the step, given those before it and their whole lag."""
        target, spans = context.series(self.input), context.step_hours * self.order / time
        weights = [apply("exp", -spans)]
        for count in range(1, self.order):
            weights.append(weights[-1] * spans / float(count))
        gaps = [stage - target for stage in stages]
        return [
            target + total(weights[last - each] * gaps[each] for each in range(last + 1))
            for last in range(self.order)
        ]


class Smooth(Lag):
    """Exponential smoothing of information: SMOOTH and DLINF3 of system dynamics."""

    kind = "smooth"
    label = "Smoothing"
    starter = {"input": "= hour", "smoothing_time": 6}

    smoothing_time = Series("Its mean lag", "h", TIME, default=1.0)

    def build(self, context: Context) -> Model:
        stages = [Memory(self.initial) for _ in range(self.order)]
        after = self.advanced(context, list(stages), context.series(self.smoothing_time))
        for stage, value in zip(stages, after, strict=True):
            stage.next = value
        return self.block_model(context, stages[-1], after[-1])


class Delay(Lag):
    """A delay of material, which loses none when its time changes: DELAY1 and DELAY3."""

    kind = "delay"
    label = "Delay"
    starter = {"input": "= hour", "delay_time": 6, "order": 3}
    outputs: ClassVar[Outputs] = (*Block.outputs, state("contents", "What is in transit"))

    delay_time = Series("The mean time in transit", "h", TIME, default=1.0)

    def build(self, context: Context) -> Model:
        time, begun = context.series(self.delay_time), Memory(0.0, 1.0)
        dwell = time / float(self.order)
        contents = [Memory() for _ in range(self.order)]
        rates = [each / dwell + (1 - begun) * self.initial for each in contents]
        after = self.advanced(context, rates, time)
        for each, rate in zip(contents, after, strict=True):
            each.next = rate * dwell
        model = self.block_model(context, rates[-1], after[-1])
        model.values["contents"] = total(rates) * dwell
        return model


class LeadLag(Block):
    """gain × (1 + lead × s) / (1 + lag × s). With no lead it is a plain lag."""

    kind = "lead_lag"
    label = "Lead-lag"
    starter = {"input": "= hour", "lead": 1, "lag": 4}

    input = signal("The value that it follows")
    gain = Number("Its value over a steady input", "", ANY, default=1.0)
    lead = Number("The time constant of its zero", "h", ANY, default=0.0)
    lag = Number("The time constant of its pole", "h", TIME, default=1.0)
    initial = Number("The steady input before the run", "", ANY, default=0.0)

    def build(self, context: Context) -> Model:
        given, lagged = context.series(self.input), Memory(self.initial)
        lagged.next = given + (lagged - given) * apply("exp", -context.step_hours / self.lag)
        at_once = self.lead / self.lag
        return self.block_model(context, (given * at_once + lagged * (1 - at_once)) * self.gain)


class TransferFunction(Block):
    """A ratio of two polynomials in s, with time in hours. It starts at rest."""

    kind = "transfer_function"
    label = "Transfer function"
    starter = {"input": "= hour", "numerator": [1], "denominator": [4, 2, 1]}

    input = signal("The value that drives it")
    numerator = Numbers("Coefficients, from the highest power of s down", "", ANY, unset="1")
    denominator = Numbers("Coefficients, from the highest power of s down", "", ANY, unset="1")

    @property
    def _polynomials(self) -> list[Floats]:
        written = (self.numerator, self.denominator)
        return [np.ones(1) if each is None else np.trim_zeros(each, "f") for each in written]

    def conflicts(self) -> Iterator[tuple[str, str]]:
        above, below = self._polynomials
        if not 1 <= len(below) <= HIGHEST_ORDER + 1 or abs(below[0]) < 1e-30:
            yield "denominator", f"must not be zero, nor above order {HIGHEST_ORDER}"
        elif len(above) > len(below):
            yield "numerator", "must not be of higher order than the denominator"

    def build(self, context: Context) -> Model:
        from scipy.linalg import expm

        above, below = self._polynomials
        order, given = len(below) - 1, context.series(self.input)
        above = np.concatenate([np.zeros(len(below) - len(above)), above]) / below[0]
        below = below / below[0]
        # The controllable canonical form, with the held input as one more state.
        system = np.eye(order + 1, k=-1)
        system[-1] = 0
        system[:1] = np.append(-below[1:], 1.0) if order else 0
        with np.errstate(all="ignore"):
            stepped = expm(system * context.step_hours).tolist()
        states = [Memory() for _ in range(order)]
        for memory, row in zip(states, stepped, strict=False):
            memory.next = total(
                each * weight for each, weight in zip([*states, given], row, strict=True)
            )
        weights = (above[1:] - above[0] * below[1:]).tolist()
        value = total(each * weight for each, weight in zip(states, weights, strict=True))
        return self.block_model(context, value + given * float(above[0]))
