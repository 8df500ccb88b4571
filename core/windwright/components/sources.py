"""Sources that cost nothing to run."""

from typing import ClassVar

from windwright.components.ageing import Ageing
from windwright.components.base import COSTS, OUT, Model
from windwright.components.context import Context
from windwright.components.outputs import Outputs, expense, flow, state
from windwright.components.primitives import Source
from windwright.design.carriers import CARRIERS
from windwright.design.expression import Quantity
from windwright.design.schema import SHARE, Choice, Flag, Number
from windwright.records.series import Series


class Harvester(Ageing):
    """Anything that takes what nature offers, and spills what is not used."""

    availability = Series(
        "The share of its output that is left after downtime and losses",
        "",
        SHARE,
        default=1.0,
        group="More",
    )
    surplus_value = Number(
        "What spilled output is worth to someone else", "$/{amount}", default=0.0, group=COSTS
    )

    headline = "produced"
    outputs: ClassVar[Outputs] = (
        state("available", "What it can give in this step", "{rate}"),
        flow("produced", "All that it could give, spilled or not"),
        flow("used", "Taken by loads, stores and outlets"),
        flow("spilled", "Not taken, since loads were met and stores were full"),
        expense("surplus_credit", "The value of what is spilled, as a negative cost", "surplus"),
    )

    def source_model(self, context: Context, output: Quantity, renewable: bool = True) -> Model:
        share = context.series(self.availability) * self.age_factor
        source = Source("out", output * share, renewable)
        return Model(
            [source],
            {
                "available": source.available,
                "produced": source.available,
                "used": source.given,
                "spilled": source.spilled,
                "surplus_credit": source.spilled * -self.surplus_value
                if self.surplus_value
                else None,
            },
        )


class GivenSource(Harvester):
    """A supply that you give as a number, a series or a formula: a stream, a measured output."""

    kind = "source"
    label = "Given source"
    family = "Sources"
    ports = (OUT,)
    starter = {"supply": 10, "capital_cost": 30000, "om_cost": 600, "lifetime": 25}

    supply = Series("What it offers", "{rate}", default=0.0)
    carrier = Choice("What it gives", list(CARRIERS))
    renewable = Flag("Count it in the renewable share", default=True, group="More")

    def size(self) -> tuple[float, str] | None:
        return (
            (self.supply, CARRIERS[self.carrier].rate) if isinstance(self.supply, float) else None
        )

    def build(self, context: Context) -> Model:
        return self.source_model(context, context.series(self.supply), self.renewable)
