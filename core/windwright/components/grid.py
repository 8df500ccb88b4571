"""The utility grid, and its bill."""

from collections.abc import Callable
from functools import lru_cache

import numpy as np

from windwright.components.base import IN, OUT, Equipment, Model, Values, limit
from windwright.components.context import Context
from windwright.components.outputs import ByMonth, Extreme, Sum, expense, figure, flow, state
from windwright.components.primitives import Backup, Outlet
from windwright.design.carriers import ELECTRIC
from windwright.design.expression import Quantity
from windwright.design.schema import ANY, SHARE, Choice, Number
from windwright.physics.arrays import Floats
from windwright.records.clock import Clock, months_of
from windwright.records.series import OptionalSeries, Series

BILL = "Monthly bill"
NETTING_MONTHS = {"none": 0, "monthly": 1, "yearly": 12}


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
        flow("sales", "Earned by what was sold, net metering included", "$/h", "$"),
        figure("demand_charges", "Paid for each month's peak", "$"),
        figure("fixed_fees", "Paid for the connection", "$"),
        expense("bill", "Purchases, charges and fees, less sales", "bills"),
        flow("emissions", "Carbon dioxide from what was bought", "kg/h", "kg"),
    )

    buy_price = Series("Paid for power from the grid", "$/kWh", ANY, default=0.0)
    sell_price = Series("Earned by power sent to the grid", "$/kWh", ANY, default=0.0)
    import_limit = OptionalSeries("The most it gives; 0 in an outage", "kW", unset="no limit")
    export_limit = OptionalSeries("The most it takes", "kW", unset="no limit")
    demand_charge = Series(
        "Paid each month on the most that was taken in any step", "$/kW", default=0.0, group=BILL
    )
    fixed_fee = Number("Paid whatever is used", "$/month", default=0.0, group=BILL)
    net_metering = Choice(
        "Within this period, what is sent earns the buying price, up to the kWh that were taken",
        list(NETTING_MONTHS),
        group=BILL,
    )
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
        bought, sold = supply.given, export.taken
        purchases, sales = bought * buy_price, sold * sell_price
        values: Values = {
            "bought": bought,
            "sold": sold,
            "peak_import": Extreme(bought, "highest"),
            "buy_price": buy_price,
            "sell_price": sell_price,
            "purchases": purchases,
            "sales": sales,
            "bill": purchases - sales,
            "emissions": bought * self.emission_factor,
        }
        earned = ByMonth(lambda paid: paid, (Sum(sales),))
        if months := NETTING_MONTHS[self.net_metering]:
            parts = (Sum(bought), Sum(sold), Sum(sold * buy_price), Sum(sales))
            values["sales"] = earned = ByMonth(_netted(context.clock, months), parts)
            if not context.is_wired("in"):
                context.warn("has no effect, as no wire leads to the grid", "net_metering")
        charges = self._charges(context, bought)
        if charges or months:
            values.update(charges, bill=_bill(purchases, earned, list(charges.values())))
        return Model([supply, export], values)

    def _charges(self, context: Context, bought: Quantity) -> dict[str, ByMonth]:
        clock, charges = context.clock, {}
        if (rate := context.series(self.demand_charge)) != 0:
            peak = Extreme(bought * rate, "highest")
            charges["demand_charges"] = ByMonth(lambda top: top * month_shares(clock), (peak,))
        if fee := self.fixed_fee:
            charges["fixed_fees"] = ByMonth(lambda: fee * month_shares(clock), ())
        return charges


@lru_cache(maxsize=16)
def month_shares(clock: Clock) -> Floats:
    """How much of a calendar month each of a run's months covers."""
    starts = months_of(clock).names[1:].astype("datetime64[s]")
    edges = np.array([clock.start, *starts, clock.end], "datetime64[s]")
    months = edges.astype("datetime64[M]")
    lengths = (months + 1).astype("datetime64[s]") - months
    return np.asarray(np.diff(months).astype(float) + np.diff((edges - months) / lengths))


def _netted(clock: Clock, months: int) -> Callable[..., Floats]:
    """Each month's sales, where periods of so many months from the run's start are netted."""
    names = months_of(clock).names
    # A year that begins mid-month ends in a thirteenth, which belongs to the same period.
    last = max(1, np.ceil(month_shares(clock).sum() / 12 - 0.01)) - 1 if months > 1 else np.inf
    periods = np.minimum((names - names[0]).astype(np.int64) // months, last).astype(np.int64)

    def sales(bought: Floats, sold: Floats, at_buying: Floats, at_selling: Floats) -> Floats:
        taken, sent = np.bincount(periods, bought), np.bincount(periods, sold)
        netted = np.divide(taken, sent, out=np.ones(len(sent)), where=sent > taken)[periods]
        return np.asarray(netted * at_buying + (1 - netted) * at_selling)

    return sales


def _bill(purchases: Quantity, sales: ByMonth, charges: list[ByMonth]) -> ByMonth:
    parts = (Sum(purchases), *(part for item in (sales, *charges) for part in item.parts))

    def bill(paid: Floats, *monthly: Floats) -> Floats:
        given = iter(monthly)
        earned, *owed = (i.compute(*(next(given) for _ in i.parts)) for i in (sales, *charges))
        return np.asarray(paid - earned + sum(owed))

    return ByMonth(bill, parts)
