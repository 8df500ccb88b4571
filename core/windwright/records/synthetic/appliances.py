"""A load built up from appliances, each switched on at random within its hours of use.

The idea is that of bottom-up load models such as RAMP (Lombardi and others, 2019).
"""

from collections import Counter
from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from windwright.design.resolve import resolve_table
from windwright.design.schema import (
    SHARE,
    Number,
    Numbers,
    Parameter,
    Range,
    Schema,
    Scope,
    Text,
    WholeNumber,
)
from windwright.errors import BadValueError
from windwright.physics.arrays import Floats
from windwright.records.clock import DAY, HOUR, Clock, Step, months_of
from windwright.records.series import SERIES_UNIT, Request
from windwright.records.synthetic.yearly import YearlyForm

_MOST_USES = 1000
"""Drawn for one appliance in a day. Beyond that, its units switch in equal groups."""
_HOUR_OF_DAY = Range(0, 24)
_QUARTER_HOUR = HOUR // 4


class Appliance(Schema):
    """One row of the list."""

    name = Text("What it is", default="")
    power = Number("Of one unit while it is on", SERIES_UNIT, default=0.0)
    count = WholeNumber("How many", "", Range(0, 1e6), default=1)
    hours = Number("How long it is on in a day of use", "h", _HOUR_OF_DAY, default=1.0)
    earliest = Number("The time of day from which it may run", "h", _HOUR_OF_DAY, default=0.0)
    latest = Number("And until which; it may be past midnight", "h", _HOUR_OF_DAY, default=24.0)
    uses = WholeNumber("Into how many runs its hours are split", "", Range(1, 96), default=1)
    chance = Number("That it is used on any one day", "", SHARE, default=1.0)
    standby = Number("Of one unit while it is off", SERIES_UNIT, default=0.0, group="More")
    weekly = Numbers(
        "Multiplies the chance, Monday to Sunday", "", SHARE, lengths=[7], group="More"
    )
    monthly = Numbers(
        "Multiplies the chance, January to December", "", SHARE, lengths=[12], group="More"
    )

    @property
    def window(self) -> float:
        return (self.latest - self.earliest) % 24 or 24.0

    def conflicts(self) -> Iterator[tuple[str, str]]:
        if self.hours > self.window + 1e-9:
            yield (
                "hours",
                f"{self.hours:g} h do not fit between {self.earliest:g} and {self.latest:g} h",
            )

    def load(self, clock: Clock, random: np.random.Generator) -> Floats:
        """All its units together, on a clock of whole days."""
        days = Clock(clock.start, DAY, clock.count * clock.step // DAY)
        groups = max(1, min(self.count, _MOST_USES // self.uses))
        day, _ = np.nonzero(random.random((days.count, groups)) < self._chances(days)[:, None])
        # Each use has its own part of the window, so that no unit is on twice at once.
        part, length = self.window / self.uses, self.hours / self.uses
        delays = random.random((len(day), self.uses)) * max(part - length, 0.0)
        starts = (day[:, None] * 24 + self.earliest + np.arange(self.uses) * part + delays).ravel()
        running = _running(starts / clock.step_hours, length / clock.step_hours, clock.count)
        on = np.clip(running / groups, 0.0, 1.0)
        return np.asarray(self.count * (on * self.power + (1 - on) * self.standby))

    def _chances(self, days: Clock) -> Floats:
        chances = np.full(days.count, self.chance)
        if self.weekly is not None:
            chances *= self.weekly[(days.seconds() // DAY + 3) % 7]
        if self.monthly is not None:
            chances *= np.repeat(self.monthly, np.diff(months_of(days).bounds))
        return chances


def _running(starts: Floats, length: float, count: int) -> Floats:
    """How many runs are under way, on average, in each step. Times are counted in steps."""
    changes = np.zeros(2 * count)
    for times, sign in ((starts, 1), (starts + length, -1)):
        steps = times.astype(np.int64)
        changes += sign * np.bincount(steps, steps + 1 - times, len(changes))
        changes += sign * np.bincount(steps + 1, times - steps, len(changes))
    # What runs on past New Year's Eve stands in for what the year before would have left.
    return np.asarray(changes.cumsum().round(9).reshape(2, count).sum(axis=0))


class ApplianceList(Parameter[tuple[Appliance, ...]]):
    """A list of tables, each with the parameters of ``row``."""

    row = Appliance

    def parse(self, raw: Any, scope: Scope) -> tuple[Appliance, ...]:
        if not isinstance(raw, list | tuple) or not all(isinstance(each, Mapping) for each in raw):
            raise BadValueError("must be a list of tables such as { power = '60 W', hours = 4 }")
        rows, mistakes = [], []
        for place, written in enumerate(raw, 1):
            try:
                rows.append(resolve_table(self.row, written, scope))
            except BadValueError as error:
                mistakes.append(f"{written.get('name') or f'row {place}'}: {error}")
        if mistakes:
            raise BadValueError("; ".join(mistakes))
        return tuple(rows)


class Appliances(YearlyForm):
    """The sum of a list of appliances."""

    label = "Appliances"
    keys = ("appliances",)
    suits = ("kW",)
    starter = {
        "appliances": [
            {
                "name": "Lamps",
                "power": "10 W",
                "count": 8,
                "hours": 4,
                "earliest": 17,
                "latest": 23,
            },
            {"name": "Refrigerator", "power": "120 W", "hours": 8, "uses": 24},
            {"name": "Television", "power": "80 W", "hours": 3, "earliest": 16, "latest": 23},
            {"name": "Washer", "power": "600 W", "earliest": 8, "latest": 18, "chance": 0.4},
        ]
    }

    appliances = ApplianceList("What is used, for how long and when", default=())
    step = Step("The load is averaged over this long", default=_QUARTER_HOUR, group="More")

    @property
    def own_step(self) -> int:
        return self.step or _QUARTER_HOUR

    def year(self, clock: Clock, random: np.random.Generator, request: Request) -> Floats:
        total, seen = np.zeros(clock.count), Counter[str]()
        for each in self.appliances:
            # A stream for each name, so that adding an appliance leaves the others as they were.
            seen[each.name] += 1
            stream = f"{clock.start.year}/{each.name}/{seen[each.name]}"
            total += each.load(clock, request.random(stream))
        return total
