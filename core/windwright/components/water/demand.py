"""Who wants water: people, livestock and crops."""

from datetime import datetime

import numpy as np

from windwright.components.context import Context
from windwright.components.loads import Load
from windwright.design.expression import Quantity
from windwright.design.schema import EFFICIENCY, Choice, Number, Range, WholeNumber
from windwright.records.clock import DAY
from windwright.records.given import Given
from windwright.records.series import OptionalSeries, Series
from windwright.records.trace import Trace

PEOPLE = "Use by each"
IRRIGATION = "Irrigation"
DAY_OF_YEAR = Range(1, 365)
DAYS = 365

LITRES_A_DAY = {
    "beef_cattle": 45.0,
    "dairy_cattle": 100.0,
    "horses": 45.0,
    "camels": 40.0,
    "pigs": 15.0,
    "sheep": 8.0,
    "goats": 8.0,
    "poultry": 0.3,
}
"""Round planning figures for a grown animal in warm weather."""


class WaterDemand(Load):
    """The sum of a given demand, what people and livestock drink, and what a crop needs."""

    kind = "water_demand"
    label = "Water demand"
    family = "Water"
    starter = {"people": 100, "animals": 100}

    people = Number("How many it serves", default=0.0)
    per_person = Series("What each uses", "L/d", default=50.0, group=PEOPLE)
    animals = Number("How many it waters", default=0.0)
    animal = Choice("Sets what each drinks", list(LITRES_A_DAY))
    per_animal = OptionalSeries("What each drinks", "L/d", group=PEOPLE, unset="by the animal")
    irrigated_area = Number("Under the crop", "ha", default=0.0, group=IRRIGATION)
    irrigation_depth = Number(
        "That the crop needs in a season, less rain", "mm", default=500.0, group=IRRIGATION
    )
    irrigation_efficiency = Number(
        "The share of the water that reaches the roots",
        "",
        EFFICIENCY,
        default=1.0,
        group=IRRIGATION,
    )
    season_start = WholeNumber(
        "Its first day of the year; 1 May is 121", "", DAY_OF_YEAR, default=121, group=IRRIGATION
    )
    season_length = WholeNumber(
        "It may run over the new year", "d", DAY_OF_YEAR, default=120, group=IRRIGATION
    )
    carrier = Choice("What it takes", ["water"], group="More")

    def wanted(self, context: Context) -> Quantity:
        each = context.series(self.per_animal)
        litres = context.series(self.per_person) * self.people
        litres += (LITRES_A_DAY[self.animal] if each is None else each) * self.animals
        wanted = context.series(self.demand) + litres / 24000 + self._irrigation(context)
        return wanted * self.scale

    def _irrigation(self, context: Context) -> Quantity:
        if not self.irrigated_area:
            return 0.0
        volume = 10 * self.irrigated_area * self.irrigation_depth / self.irrigation_efficiency
        days = np.arange(DAYS)
        in_season = (days - (self.season_start - 1)) % DAYS < self.season_length
        rates = in_season * volume / (24 * self.season_length)
        return Given.of(Trace(rates, DAY, datetime(2001, 1, 1), typical=True))
