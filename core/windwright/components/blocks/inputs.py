"""Test signals. Their times are hours since the run began."""

import math
from collections.abc import Iterator

import numpy as np

from windwright.components.base import Model
from windwright.components.blocks.block import Block, signal
from windwright.components.context import Context
from windwright.components.signals import Memory
from windwright.design.expression import Quantity, apply, clip, maximum, minimum, where
from windwright.design.schema import ANY, POSITIVE, Choice, Number, OptionalNumber
from windwright.physics.arrays import Floats
from windwright.records.clock import Clock, Step, seconds_at
from windwright.records.given import Given
from windwright.records.series import OptionalSeries, Series

NUDGE = 1e-7
"""Hours. Keeps an edge that falls on a step's start from slipping to the next by rounding."""
BATCH = 4096


class Timed(Block):
    start = Number("When it begins, from the start of the run", "h", default=0.0)
    base = Number("Its value until then", "", ANY, default=0.0)

    def elapsed(self, context: Context) -> Quantity:
        return context.builtin("time") - self.start


class StepBlock(Block):
    """Jumps once."""

    kind = "step"
    label = "Step"
    starter = {"start": 24}

    height = signal("Of the jump", 1.0)
    start = Series("When it jumps, from the start of the run", "h", default=0.0)
    base = Number("Its value until then", "", ANY, default=0.0)

    def build(self, context: Context) -> Model:
        jumped = context.builtin("time") > context.series(self.start) - NUDGE
        return self.block_model(context, jumped * context.series(self.height) + self.base)


class Ramp(Timed):
    """Rises steadily."""

    kind = "ramp"
    label = "Ramp"
    starter = {"slope": 0.01, "end": 100}

    slope = signal("Its rise per hour", 1.0)
    end = OptionalNumber("When it stops rising", "h", unset="never")

    def conflicts(self) -> Iterator[tuple[str, str]]:
        if self.end is not None and self.end < self.start:
            yield "end", f"must not be before its start at {self.start:g} h"

    def build(self, context: Context) -> Model:
        longest = math.inf if self.end is None else self.end - self.start
        elapsed, slope = self.elapsed(context), context.series(self.slope)
        risen_for = clip(elapsed, 0.0, longest)
        if isinstance(slope, float):
            return self.block_model(context, risen_for * slope + self.base)
        value = Memory(self.base)
        value.next = value + (clip(elapsed + context.step_hours, 0.0, longest) - risen_for) * slope
        return self.block_model(context, value)


class Pulse(Timed):
    """One pulse or a train. A step that a pulse partly covers gets that share of its height."""

    kind = "pulse"
    label = "Pulse"
    starter = {"start": 6, "width": 2, "interval": 24}

    height = signal("Of a pulse", 1.0)
    width = OptionalNumber("Of a pulse", "h", POSITIVE, unset="one step")
    interval = OptionalSeries("From one pulse's start to the next", "h", POSITIVE, unset="only one")

    def build(self, context: Context) -> Model:
        hours, elapsed = context.step_hours, self.elapsed(context)
        width, interval = self.width or hours, context.series(self.interval)
        if interval is None:
            time_on = _overlap(0.0, width, elapsed, hours)
        elif isinstance(interval, float):
            time_on = _train(elapsed + hours, width, interval) - _train(elapsed, width, interval)
        else:
            time_on = _uneven_train(elapsed, width, interval, hours)
        share = apply("floor", time_on / hours * 1e6 + 0.5) / 1e6  # So that "off" is exactly zero.
        return self.block_model(context, share * context.series(self.height) + self.base)


def _overlap(begin: Quantity, end: Quantity, elapsed: Quantity, hours: float) -> Quantity:
    """How much of a span lies within the step."""
    return maximum(minimum(end, elapsed + hours) - maximum(begin, elapsed), 0.0)


def _train(until: Quantity, width: float, interval: float) -> Quantity:
    """How long even pulses have been on."""
    until, width = maximum(until, 0.0), min(width, interval)
    whole = apply("floor", until / interval)
    return whole * width + clip(until - whole * interval, 0.0, width)


def _uneven_train(elapsed: Quantity, width: float, interval: Quantity, hours: float) -> Quantity:
    """The time on in a step. Each pulse, as it begins, sets the time to the next."""
    due, last_end = Memory(), Memory()
    count = maximum(apply("ceil", (elapsed + (hours - NUDGE) - due) / interval), 0.0)
    lasting = minimum(interval, width)
    latest = due + (count - 1) * interval
    due.next = due + count * interval
    last_end.next = where(count, latest + lasting, last_end)
    new = (count - 1) * lasting + _overlap(latest, latest + lasting, elapsed, hours)
    return _overlap(0.0, last_end, elapsed, hours) + where(count, new, 0.0)


class Sine(Block):
    """A sine wave."""

    kind = "sine"
    label = "Sine"

    amplitude = signal("From the middle to a peak", 1.0)
    period = Number("Of one whole wave", "h", POSITIVE, default=24.0)
    start = Number("When it rises through the middle", "h", ANY, default=0.0)
    base = Number("The middle", "", ANY, default=0.0)

    def build(self, context: Context) -> Model:
        angle = (context.builtin("time") - self.start) * (2 * math.pi / self.period)
        wave = apply("sin", angle) * context.series(self.amplitude)
        return self.block_model(context, wave + self.base)


class Random(Block):
    """Independent draws, which follow from the run's seed and the block's name."""

    kind = "random"
    label = "Random"

    distribution = Choice("Of the draws", ["uniform", "normal"])
    centre = signal("Their mean")
    spread = Series(
        "The width of a uniform one; the standard deviation of a normal one", default=1.0
    )
    interval = Step("How long a draw holds", unset="one step")

    def build(self, context: Context) -> Model:
        key, run = int(context.random().integers(2**63)), context.clock

        def batch(number: int) -> Floats:
            random = np.random.default_rng([key, number])
            uniform = self.distribution == "uniform"
            return random.random(BATCH) - 0.5 if uniform else random.standard_normal(BATCH)

        def sample(clock: Clock) -> Floats:
            # Draws come in numbered batches, so any part of a run can be had without the rest.
            draws = (clock.seconds() - seconds_at(run.start)) // max(self.interval or 0, run.step)
            first, last = draws[0] // BATCH, draws[-1] // BATCH
            drawn = np.concatenate([batch(number) for number in range(first, last + 1)])
            return np.asarray(drawn[draws - first * BATCH])

        recipe = ("random", key, self.distribution, self.interval, run)
        drawn = Given(sample, recipe=recipe) * context.series(self.spread)
        return self.block_model(context, drawn + context.series(self.centre))
