"""Finds a store's size from one run in which it is bottomless, and checks that by real runs."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from windwright.components.stores import Storage
from windwright.design.model import Design
from windwright.engine.resolution import resolve
from windwright.engine.reuse import Reuse
from windwright.physics.arrays import Floats, Integers
from windwright.physics.storage import behaviour, sequent_peak
from windwright.results.result import Result
from windwright.results.simulate import simulate_next
from windwright.studies.changes import Changes, changed
from windwright.studies.storage_yield.resizing import idealised, resized

DUST = 1e-9
"""A share of the demand, or of a reliability, that is rounding error."""
BOTTOMLESS = 1e4
"""Times the whole demand, which leaves room for a store and a load in different units."""
BOTTOMLESS_RANGE = (1e9, 1e11)
"""Enough to take the supply when there is no demand, and little enough for formulas of cost."""
LARGEST_VALUE = 1e12
"""Of the mass or other parameter that makes a store bottomless."""
MOST_DOUBLINGS = 10
MOST_SCALE = 1e12
PRECISION = 1e-3


class Balance(NamedTuple):
    """Amounts in each period. ``gains`` are in the store's unit, and the rest in the load's."""

    gains: Floats
    demand: Floats
    beyond_help: Floats
    """What no capacity would serve, as the store or a converter is too weak."""
    years: Integers
    hours: Floats
    per_drawn: Floats
    """What the load gets for each unit that the store loses."""

    def reliability(self, unmet: Floats, measure: str) -> float:
        """Assam, 1986, equations 2.4 to 2.6."""
        short = unmet > DUST * self.demand.max()
        if measure == "quantity":
            return float(1 - unmet[short].sum() / self.demand.sum())
        if measure == "time":
            return float(1 - self.hours[short].sum() / self.hours.sum())
        return float(1 - len(np.unique(self.years[short])) / (self.years[-1] + 1))

    def unmet(self, usable: float) -> Floats:
        return self.beyond_help + behaviour(self.gains, usable)[1] * self.per_drawn

    @property
    def surplus(self) -> float:
        return float(self.gains.sum() - self.beyond_help.sum())


class Size(NamedTuple):
    capacity: float
    initial_fill: float
    achieved: float


@dataclass
class Sizer:
    """Sizes one store for its load, at one scale and in one year of the project.

    Its capacities are what is left of the store in that year.
    """

    design: Design
    store: str
    part: Storage
    load: str
    scale: float
    whole_demand: float
    starts: Integers
    """The first steps of the periods."""
    by_steps: bool
    """Whether real runs are to have the last word. They count the lulls within a period."""
    is_helped: bool
    """Whether another supplier may step in when the store is empty."""
    cancel: Callable[[], bool]
    reuse: Reuse = field(default_factory=Reuse)

    @property
    def min_fill(self) -> float:
        return self.part.lowest_fill

    def run(self, capacity: float, fill: float, *keep: str) -> Result:
        values = resized(self.part, capacity / self.part.age_factor)
        values["initial_fill"] = min(max(fill, 0.0), 1.0)
        changes: Changes = {f"{self.store}.{name}": value for name, value in values.items()}
        changes |= {f"{self.load}.scale": self.scale, "economics.later_years": False}
        return simulate_next(changed(self.design, changes), self.reuse, self.cancel, keep)

    def size(self, target: float, measure: str) -> Size | None:
        """The least that will do: the estimate, unless real runs show that it is not."""
        size = self.estimate(target, measure)
        if not self.by_steps:
            return size
        if size is None:
            a_day = self.whole_demand / self.balance.hours.sum() * 24
            return self.search(a_day, target, measure) if self.is_helped else None
        if self.bears_out(size) and not (self.is_helped and self._is_ample(size, target, measure)):
            return size
        return self.search(size.capacity, target, measure)

    def _is_ample(self, size: Size, target: float, measure: str) -> bool:
        """A bottomless store never calls on the suppliers after it, so the estimate lacks them."""
        less = size.capacity * (1 - 2 * PRECISION)
        return less > 0 and self._repeating(less, measure).achieved >= target - DUST

    @cached_property
    def balance(self) -> Balance:
        names = [f"{self.store}.{n}" for n in ("charged", "discharged", "losses")]
        names += [f"{self.load}.{n}" for n in ("demand", "unmet", f"served_by.{self.store}")]
        capacity = float(np.clip(self.whole_demand * BOTTOMLESS, *BOTTOMLESS_RANGE))
        capacity = min(capacity, LARGEST_VALUE / max(self.part.values_for(1.0).values()))
        ideal = {f"{self.store}.{name}": value for name, value in idealised(self.part).items()}
        design = changed(self.design, ideal)
        part = resolve(design).components[self.store]
        assert isinstance(part, Storage)
        result = replace(self, design=design, part=part).run(
            capacity, (1 + self.min_fill) / 2, *names
        )
        clock = result.series_clock
        charged, discharged, lost, demand, unmet, served = (
            result.series[name] * clock.step_hours for name in names
        )
        gains = charged - discharged - lost
        drawn = np.maximum(-gains, 0.0)
        rate = served.sum() / drawn.sum() if drawn.any() else 1.0
        per_drawn = np.divide(served, drawn, out=np.full(len(drawn), rate), where=drawn > 0)
        if len(self.starts) < clock.count:
            per_drawn = np.full(len(self.starts), rate)
        months = clock.times()[self.starts].astype("datetime64[M]").astype(np.int64)
        hours = np.full(clock.count, clock.step_hours)
        gains, demand, unmet, hours = map(self._summed, (gains, demand, unmet, hours))
        return Balance(gains, demand, unmet, (months - months[0]) // 12, hours, per_drawn)

    def scaled(self, factor: float) -> "Sizer":
        return replace(self, scale=self.scale * factor, whole_demand=self.whole_demand * factor)

    def sustainable(self) -> float:
        """The factor on the load that leaves a bottomless store where it began, by secants."""
        before, at_before = 0.0, self.scaled(0.0).balance.surplus
        latest, at_latest = 1.0, self.balance.surplus
        for _ in range(8):
            if at_latest == at_before:
                break
            better = latest - at_latest * (latest - before) / (at_latest - at_before)
            if abs((better := min(max(better, 0.0), MOST_SCALE)) - latest) <= 1e-6 * latest:
                break
            before, at_before = latest, at_latest
            latest, at_latest = better, self.scaled(better).balance.surplus
        return latest

    def _summed(self, amounts: Floats) -> Floats:
        return np.asarray(np.add.reduceat(amounts, self.starts))

    def estimate(self, target: float, measure: str) -> Size | None:
        """For a store with no standing loss, whose limits do not follow its size or its level."""
        balance = self.balance

        def achieved(usable: float) -> float:
            return balance.reliability(balance.unmet(usable), measure)

        usable = sequent_peak(balance.gains)
        if achieved(usable) < target - DUST:
            return None
        if target < 1:
            usable = _least(lambda size: achieved(size) >= target - DUST, 0.0, usable, 1e-7)
        capacity = usable / (1 - self.min_fill)
        fill = self.min_fill + behaviour(balance.gains, usable)[0] / capacity if capacity else 1.0
        return Size(capacity, fill, achieved(usable))

    def bears_out(self, size: Size) -> bool:
        """Whether a real run of an estimate goes as the estimate had it."""
        result = self.run(size.capacity, size.initial_fill)
        expected = self.balance.unmet(size.capacity * (1 - self.min_fill)).sum()
        unmet, level = result[f"{self.load}.unmet"], result[f"{self.store}.final_level"]
        same_level = abs(level - size.initial_fill * size.capacity) <= 1e-6 * size.capacity
        lossless = result[f"{self.store}.standing_loss"] == 0
        return bool(lossless and same_level and abs(unmet - expected) <= 1e-7 * self.whole_demand)

    def search(self, guess: float, target: float, measure: str) -> Size | None:
        """By real runs alone. It gives up at a thousand times the guess."""
        tried: dict[float, Size] = {}

        def enough(capacity: float) -> bool:
            tried[capacity] = self._repeating(capacity, measure)
            return tried[capacity].achieved >= target - DUST

        guess = guess or float(self.balance.demand.mean())
        for doubling in range(MOST_DOUBLINGS + 1):
            if enough(high := guess * 2**doubling):
                return tried[_least(enough, high / 2 if doubling else 0.0, high, PRECISION)]
        return None

    def _repeating(self, capacity: float, measure: str) -> Size:
        """A run that begins where another ended, and does not live on what it began with."""
        for first in (1.0, self.min_fill):
            final = f"{self.store}.final_level"
            fill = self.run(capacity, first)[final] / capacity if capacity else 1.0
            result = self.run(capacity, fill, f"{self.load}.unmet")
            if result[final] >= (fill - 1e-6) * capacity:
                break
        unmet = self._summed(result.series[f"{self.load}.unmet"]) * result.clock.step_hours
        return Size(capacity, fill, self.balance.reliability(unmet, measure))


def _least(enough: Callable[[float], bool], low: float, high: float, precision: float) -> float:
    if low == 0 and enough(0.0):
        return 0.0
    for _ in range(60):
        if high - low <= precision * high:
            break
        middle = (low + high) / 2
        low, high = (low, middle) if enough(middle) else (middle, high)
    return high
