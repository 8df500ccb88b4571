"""Buses, the grid and dump loads."""

from windwright.components.base import IN, OUT, Equipment, Model, limit
from windwright.components.context import Context
from windwright.components.outputs import Extreme, expense, figure, flow, state
from windwright.components.primitives import Backup, Junction, Outlet
from windwright.design.carriers import CARRIERS, ELECTRIC
from windwright.design.schema import ANY, SHARE, Choice, Number
from windwright.records.series import OptionalSeries, Series


class Bus(Equipment):
    """A junction: whatever is wired to it can serve whatever it is wired to."""

    kind = "bus"
    label = "Bus"
    family = "Network"
    ports = (IN, OUT)
    passes_through = True
    headline = "flow"
    outputs = (flow("flow", "All that passes through it"),)

    carrier = Choice("What it carries", list(CARRIERS))

    def build(self, context: Context) -> Model:
        junction = Junction("in", "out")
        return Model([junction], {"flow": junction.flow})


class Grid(Equipment):
    """A utility that covers shortfalls and, if it is wired to take it, buys the surplus."""

    kind = "grid"
    label = "Grid"
    family = "Backups"
    ports = (IN._replace(optional=True), OUT)
    starter = {"buy_price": 0.22, "sell_price": 0.06, "emission_factor": 0.45}
    headline = "bought"
    outputs = (
        flow("bought", "Taken from the grid"),
        flow("sold", "Sent to the grid"),
        figure("peak_import", "The most that was taken in any step", "kW"),
        state("buy_price", "The price in this step", "$/kWh"),
        state("sell_price", "The price paid for surplus in this step", "$/kWh"),
        flow("purchases", "Paid for what was bought", "$/h", "$"),
        flow("sales", "Earned by what was sold", "$/h", "$"),
        expense("bill", "Purchases less sales", "bills"),
        flow("emissions", "Carbon dioxide from what was bought", "kg/h", "kg"),
    )

    buy_price = Series("Paid for power from the grid", "$/kWh", ANY, default=0.0)
    sell_price = Series("Earned by power sent to the grid", "$/kWh", ANY, default=0.0)
    import_limit = OptionalSeries("The most it gives; 0 in an outage", "kW", unset="no limit")
    export_limit = OptionalSeries("The most it takes", "kW", unset="no limit")
    emission_factor = Number("Carbon dioxide", "kg/kWh", default=0.0, group="More")
    renewable_share = Number("Of what it gives", "", SHARE, default=0.0, group="More")
    carrier = Choice("What it carries", ELECTRIC, group="More")

    def build(self, context: Context) -> Model:
        buy_price, sell_price = context.series(self.buy_price), context.series(self.sell_price)
        merit = (0, buy_price if isinstance(buy_price, float) else 0.0)
        supply = Backup(
            "out", limit(context.series(self.import_limit)), merit, self.renewable_share
        )
        export = Outlet("in", limit(context.series(self.export_limit)), exports=True)
        purchases, sales = supply.given * buy_price, export.taken * sell_price
        return Model(
            [supply, export],
            {
                "bought": supply.given,
                "sold": export.taken,
                "peak_import": Extreme(supply.given, "highest"),
                "buy_price": buy_price,
                "sell_price": sell_price,
                "purchases": purchases,
                "sales": sales,
                "bill": purchases - sales,
                "emissions": supply.given * self.emission_factor,
            },
        )


class DumpLoad(Equipment):
    """Burns off the surplus that nothing else takes."""

    kind = "dump_load"
    label = "Dump load"
    family = "Loads"
    ports = (IN,)
    starter = {"rated_power": 50, "capital_cost": "= 60 * rated_power", "lifetime": 20}
    headline = "dumped"
    outputs = (flow("dumped", "The surplus that it took"),)

    rated_power = OptionalSeries("The most it takes", "{rate}", unset="no limit")
    carrier = Choice("What it takes", list(CARRIERS), group="More")

    def size(self) -> tuple[float, str] | None:
        rating = self.rated_power
        return (rating, CARRIERS[self.carrier].rate) if isinstance(rating, float) else None

    def build(self, context: Context) -> Model:
        outlet = Outlet("in", limit(context.series(self.rated_power)))
        return Model([outlet], {"dumped": outlet.taken})
