"""Expressions whose values are known before the run: series, the clock and the weather."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from windwright.design.expression import Expression, Quantity, Recipe, evaluate, in_order
from windwright.errors import BadValueError
from windwright.physics.arrays import Floats
from windwright.records.clock import DAY, HOUR, Clock, seconds_at
from windwright.records.trace import Trace

_LONGEST_BATCH = 1 << 18
MOST_FINE_STEPS = 1_000_000_000


class Given(Expression):
    """A leaf that can be sampled on any part of the run."""

    __slots__ = ("_recipe", "sample", "trace")

    def __init__(
        self,
        sample: Callable[[Clock], Floats],
        trace: Trace | None = None,
        recipe: Recipe | None = None,
    ) -> None:
        super().__init__()
        self.sample, self.trace, self._recipe = sample, trace, recipe

    def recipe(self) -> Recipe | None:
        return self.trace.recipe() if self.trace else self._recipe

    @classmethod
    def of(cls, trace: Trace) -> "Given":
        return cls(trace.sample, trace)


def is_known_ahead(quantity: Quantity) -> bool:
    return all(node.arguments or isinstance(node, Given) for node in in_order([quantity]))


def sample(quantity: Quantity, clock: Clock) -> Floats:
    """The value in each step of a quantity that is known ahead."""
    if clock.count > _LONGEST_BATCH:
        whole = np.empty(clock.count)
        for first in range(0, clock.count, _LONGEST_BATCH):
            part = whole[first : first + _LONGEST_BATCH]
            part[:] = sample(quantity, clock.window(first, len(part)))
        return whole
    order = in_order([quantity])
    values: dict[Any, Any] = {n: n.sample(clock) for n in order if isinstance(n, Given)}
    evaluate(order, values, keep=())
    return np.broadcast_to(values.get(quantity, quantity), clock.count)


def averaged(quantity: Quantity, run: Clock) -> Quantity:
    """The quantity worked out at the step of its own series, and only then averaged.

    This is how wind goes through a power curve before it meets a coarser step.
    """
    leaves = [node for node in in_order([quantity]) if not node.arguments]
    grains = [n.trace.grain(run) for n in leaves if isinstance(n, Given) and n.trace]
    grain = math.gcd(run.step, *grains)
    if grain == run.step or not all(isinstance(leaf, Given) for leaf in leaves):
        return quantity
    parts = run.step // grain
    if run.count * parts > MOST_FINE_STEPS:
        raise BadValueError(
            f"its series changes every {grain} s, which is more than {MOST_FINE_STEPS:,} times in "
            "this run; use a coarser series or a shorter run"
        )
    batch = max(1, _LONGEST_BATCH // parts)

    def means(clock: Clock) -> Floats:
        result = np.empty(clock.count)
        for first in range(0, clock.count, batch):
            count = min(batch, clock.count - first)
            fine = sample(quantity, Clock(clock.time(first), grain, count * parts))
            result[first : first + count] = fine.reshape(count, parts).mean(axis=1)
        return result

    return Given(means, recipe=("mean", quantity, grain, parts))


def mean_of(quantity: Quantity, run: Clock) -> float | None:
    """The mean over a run, or None if the quantity is not known ahead."""
    if not isinstance(quantity, Expression):
        return float(quantity)
    if not is_known_ahead(quantity):
        return None
    if run.count > _LONGEST_BATCH:
        run = Clock(run.start, DAY, -(-run.count * run.step // DAY))
    return float(sample(averaged(quantity, run), run).mean())


def _since(clock: Clock, unit: str, larger: str) -> Any:
    times = clock.times()
    whole = times.astype(f"datetime64[{larger}]").astype(f"datetime64[{unit}]")
    return (times.astype(f"datetime64[{unit}]") - whole).astype(np.float64)


CLOCK_VARIABLES: dict[str, tuple[str, Callable[[Clock, Clock], Any]]] = {
    "time": (
        "Hours since the run began",
        lambda clock, run: (clock.seconds() - seconds_at(run.start)) / HOUR,
    ),
    "hour": ("Time of day, from 0 to under 24", lambda clock, run: clock.seconds() % DAY / HOUR),
    "weekday": (
        "1 on Monday to 7 on Sunday",
        lambda clock, run: (clock.seconds() // DAY + 3) % 7 + 1.0,
    ),
    "day": ("Day of the month, from 1", lambda clock, run: _since(clock, "D", "M") + 1),
    "day_of_year": ("1 on 1 January", lambda clock, run: _since(clock, "D", "Y") + 1),
    "month": ("1 in January to 12", lambda clock, run: _since(clock, "M", "Y") + 1),
    "year": (
        "The calendar year",
        lambda clock, run: clock.times().astype("datetime64[Y]").astype(np.float64) + 1970,
    ),
}


def clock_variable(name: str, run: Clock) -> Given:
    """One of ``CLOCK_VARIABLES``, as each step begins."""
    return Given(lambda clock: CLOCK_VARIABLES[name][1](clock, run), recipe=(name, run))
