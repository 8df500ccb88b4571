"""Test signals. Their times are hours since the run began."""

import math
from collections.abc import Iterator

import numpy as np

from windwright.components.base import Model
from windwright.components.blocks.block import Block
from windwright.components.context import Context
from windwright.design.expression import Quantity, apply, clip
from windwright.design.schema import ANY, POSITIVE, Choice, Number, OptionalNumber
from windwright.physics.arrays import Floats
from windwright.records.clock import Clock, Step, seconds_at
from windwright.records.given import Given

NUDGE = 1e-7
"""Hours. Keeps an edge that falls on a step's start from slipping to the next by rounding."""
BATCH = 4096


class Timed(Block):
    start = Number("When it begins, from the start of the run", "h", default=0.0)
    base = Number("Its value until then", "", ANY, default=0.0)

    def elapsed(self, context: Context) -> Quantity:
        return context.builtin("time") - self.start


class StepBlock(Timed):
    """Jumps once."""

    kind = "step"
    label = "Step"
    starter = {"start": 24}

    height = Number("Of the jump", "", ANY, default=1.0)

    def build(self, context: Context) -> Model:
        return self.block_model(context, (self.elapsed(context) > -NUDGE) * self.height + self.base)


class Ramp(Timed):
    """Rises steadily."""

    kind = "ramp"
    label = "Ramp"
    starter = {"slope": 0.01, "end": 100}

    slope = Number("Its rise per hour", "", ANY, default=1.0)
    end = OptionalNumber("When it stops rising", "h", unset="never")

    def conflicts(self) -> Iterator[tuple[str, str]]:
        if self.end is not None and self.end < self.start:
            yield "end", f"must not be before its start at {self.start:g} h"

    def build(self, context: Context) -> Model:
        longest = math.inf if self.end is None else self.end - self.start
        return self.block_model(
            context, clip(self.elapsed(context), 0.0, longest) * self.slope + self.base
        )


class Pulse(Timed):
    """One pulse or a train. A step that a pulse partly covers gets that share of its height."""

    kind = "pulse"
    label = "Pulse"
    starter = {"start": 6, "width": 2, "interval": 24}

    height = Number("Of a pulse", "", ANY, default=1.0)
    width = OptionalNumber("Of a pulse", "h", POSITIVE, unset="one step")
    interval = OptionalNumber("From one pulse's start to the next", "h", POSITIVE, unset="only one")

    def build(self, context: Context) -> Model:
        hours, elapsed = context.step_hours, self.elapsed(context)
        width = min(self.width or hours, self.interval or math.inf)

        def time_on(until: Quantity) -> Quantity:
            if self.interval is None:
                return clip(until, 0.0, width)
            until = apply("max", until, 0.0)
            whole = apply("floor", until / self.interval)
            return whole * width + clip(until - whole * self.interval, 0.0, width)

        share = (time_on(elapsed + hours) - time_on(elapsed)) / hours
        share = apply("floor", share * 1e6 + 0.5) / 1e6  # So that "off" is exactly zero.
        return self.block_model(context, share * self.height + self.base)


class Sine(Block):
    """A sine wave."""

    kind = "sine"
    label = "Sine"

    amplitude = Number("From the middle to a peak", "", ANY, default=1.0)
    period = Number("Of one whole wave", "h", POSITIVE, default=24.0)
    start = Number("When it rises through the middle", "h", ANY, default=0.0)
    base = Number("The middle", "", ANY, default=0.0)

    def build(self, context: Context) -> Model:
        angle = (context.builtin("time") - self.start) * (2 * math.pi / self.period)
        return self.block_model(context, apply("sin", angle) * self.amplitude + self.base)


class Random(Block):
    """Independent draws, which follow from the run's seed and the block's name."""

    kind = "random"
    label = "Random"

    distribution = Choice("Of the draws", ["uniform", "normal"])
    centre = Number("Their mean", "", ANY, default=0.0)
    spread = Number(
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

        return self.block_model(context, Given(sample) * self.spread + self.centre)
