"""The dairy: milk to cool and water to heat, at milking times."""

from collections.abc import Iterator
from typing import Any, ClassVar

import numpy as np

from windwright.components.base import Model
from windwright.components.context import Context
from windwright.components.loads import Consumer
from windwright.components.outputs import Outputs, figure, flow
from windwright.components.primitives import Demand
from windwright.design.expression import Quantity
from windwright.design.kinds import Port
from windwright.design.schema import SHARE, Flag, Number, Numbers, OptionalNumber, Range
from windwright.physics import dairy
from windwright.physics.arrays import Floats, Integers
from windwright.records.clock import DAY, HOUR, Clock
from windwright.records.given import Given

ROUTINE = "Routine"
MEASURED = "Measured needs"
USUAL_TIMES = (5.0, 17.0)
_HERD = ("cows", "parlour", "milk_yield", "precooler", "heat_recovery", "preheat_share")


class Dairy(Consumer):
    """A herd and its parlour: cold while it is milked, and hot water for the wash after that.

    The needs are those of Abarikwu and Meroney (1980), whose level 1 of conservation has both a
    precooler and heat recovery, level 2 the precooler, level 3 heat recovery and level 4 neither.
    """

    kind = "dairy"
    label = "Dairy"
    ports = (Port("heat", "in", "heat", optional=True), Port("cold", "in", "cold"))
    starter = {"cows": 200, "precooler": True, "capital_cost": "= 4000 * precooler", "lifetime": 20}
    outputs: ClassVar[Outputs] = (
        *Consumer.outputs,
        flow("cooling", "Heat to be taken from the milk, after any precooler"),
        flow("heating", "Heat to be put into the water, after what is reused"),
        flow("unmet_cooling", "The cold that it went without"),
        flow("unmet_heating", "The heat that it went without"),
        figure("stalls", "On each side of its parlour"),
        figure("milking_hours", "The length of one milking", "h"),
    )
    follows = {"parlour": ("cows",), "daily_cooling": _HERD, "daily_heating": _HERD}

    cows = Number("In milk", "", Range(0, 1e6), default=100.0)
    parlour = OptionalNumber(
        "Stalls on each side of the herringbone: 6 for a double-6",
        "",
        Range(2, 100),
        unset="the least, of 4 to 12, that milk the herd in 6 h",
    )
    precooler = Flag(
        "Tap water cools the milk first, and goes on warm to the water heater", default=False
    )
    heat_recovery = Flag(
        "Heat taken from the milk heats the water. Leave it off if you wire a heat pump's heat",
        default=False,
    )
    milk_yield = Number(
        "Of one cow", "kg/year", Range(0, 1e5), default=dairy.USUAL_MILK_YIELD, group=ROUTINE
    )
    milking_times = Numbers(
        "When each milking begins", "h", Range(0, 24), group=ROUTINE, unset="5 and 17"
    )
    wash_time = Number(
        "Hot water is drawn for so long after each milking",
        "h",
        Range(0.1, 24),
        default=1.0,
        group=ROUTINE,
    )
    preheat_share = Number(
        "Of the precooler's heat, what ends up in the hot water",
        "",
        SHARE,
        default=1.0,
        group=ROUTINE,
        only_if=("precooler", True),
    )
    daily_cooling = OptionalNumber(
        "Cold for one day. Formulas can size an ice bank by it",
        "kWh",
        group=MEASURED,
        unset="from the herd",
    )
    daily_heating = OptionalNumber(
        "Heat for one day. Formulas can size a hot-water tank by it",
        "kWh",
        group=MEASURED,
        unset="from the herd",
    )
    scale = Number("Multiplies both needs", default=1.0, group="More")

    def __init__(self, **values: Any) -> None:
        super().__init__(**values)
        stalls = self.parlour or float(dairy.parlour_for(self.cows))
        needs = dairy.yearly_needs(
            self.cows,
            stalls,
            precooler=self.precooler,
            heat_recovery=self.heat_recovery,
            milk_yield=self.milk_yield,
            preheat_share=self.preheat_share,
        )
        daily = {"daily_cooling": needs.cooling / 365, "daily_heating": needs.heating / 365}
        vars(self).update({"parlour": stalls, **daily, **values})
        self._hours = dairy.milking_hours(self.cows, stalls)
        times = USUAL_TIMES if self.milking_times is None else self.milking_times
        self._starts = np.sort(np.mod(times, 24.0))

    def conflicts(self) -> Iterator[tuple[str, str]]:
        gap = float(np.diff(self._starts, append=self._starts[0] + 24).min())
        if gap == 0:
            yield "milking_times", "two milkings begin at the same time of day"
        elif self._hours > gap:
            yield (
                "parlour",
                f"a double-{self.parlour:g} takes {self._hours:.3g} h to milk {self.cows:g} cows, "
                f"but the next milking begins after {gap:.3g} h; give it more stalls, "
                "or share the herd among several dairies",
            )

    def build(self, context: Context) -> Model:
        cooling = self._need(context, "cold", self.daily_cooling, self._starts, self._hours)
        washes = self._starts + self._hours
        heating = self._need(context, "heat", self.daily_heating, washes, self.wash_time)
        model = self.demand_model(context, cooling, [heating])
        model.values.update(
            cooling=cooling.wanted,
            heating=heating.wanted,
            unmet_cooling=cooling.unmet,
            unmet_heating=heating.unmet,
            stalls=self.parlour,
            milking_hours=self._hours,
        )
        return model

    def _need(
        self, context: Context, port: str, daily: float | None, starts: Floats, hours: float
    ) -> Demand:
        if not daily:
            return Demand(port, 0.0)
        if not context.is_wired(port) and any(context.is_wired(each.name) for each in self.ports):
            context.warn(f"needs {daily:.3g} kWh of {port} a day, but no wire brings it any")
        return Demand(port, _in_spells(starts, hours) * (daily * self.scale * self.age_factor))


def _in_spells(starts: Floats, hours: float) -> Quantity:
    """The rate that gives one unit a day in equal spells. Every length of step gets its share."""
    length = max(hours * HOUR, 1.0)

    def spells_until(seconds: Integers) -> Floats:
        done = np.zeros(len(seconds))
        for start in starts * HOUR:
            days, rest = np.divmod(seconds - start, DAY)
            done += days + np.minimum(rest / length, 1.0)
        return done

    def rates(clock: Clock) -> Floats:
        opening = clock.seconds() % DAY
        spells = spells_until(opening + clock.step) - spells_until(opening)
        return spells / (len(starts) * clock.step_hours)

    return Given(rates, recipe=("spells", starts.tobytes(), length))
