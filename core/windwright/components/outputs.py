"""How a component declares its results, and how a series is reduced to a figure."""

from collections.abc import Callable
from typing import Any, Literal, NamedTuple

from windwright.design.expression import Quantity

CostType = Literal["upkeep", "fuel", "bills", "shortage", "surplus"]


class Output(NamedTuple):
    """A result: a series (a variable that formulas can read), a total, or both."""

    name: str
    help: str
    series_unit: str | None = None
    total_unit: str | None = None
    cost: CostType | None = None
    """Set where the total is money that is spent over the run."""

    @property
    def label(self) -> str:
        return self.name.replace("_", " ").replace(".", " by ").capitalize()


Outputs = tuple[Output, ...]


def flow(name: str, help: str, rate: str = "{rate}", amount: str = "{amount}") -> Output:
    """A series of rates, whose total is an amount."""
    return Output(name, help, rate, amount)


def state(name: str, help: str, unit: str = "") -> Output:
    """A series that has no total."""
    return Output(name, help, series_unit=unit)


def figure(name: str, help: str, unit: str = "") -> Output:
    """A total that has no series. Its value is a tally or a number. "%" marks a share."""
    return Output(name, help, total_unit=unit)


def expense(name: str, help: str, cost: CostType) -> Output:
    """Money that is spent at a rate per hour. Income is negative."""
    return Output(name, help, "$/h", "$", cost)


class Sum(NamedTuple):
    """The rate times the hours, over all steps."""

    rate: Quantity


class Ratio(NamedTuple):
    """One sum over another, or ``otherwise`` if that is zero."""

    numerator: Quantity
    denominator: Quantity = 1.0
    otherwise: float | None = None


class Extreme(NamedTuple):
    value: Quantity
    which: Literal["highest", "lowest", "last"]


class YearsWithout(NamedTuple):
    """The share of years in which something never happens. None for less than two years."""

    happens: Quantity


class Derived(NamedTuple):
    """A function of several sums, given as numpy values. What is not finite becomes None."""

    compute: Callable[..., Any]
    rates: tuple[Quantity, ...]


class ByMonth(NamedTuple):
    """Settled month by month, as a bill is: a function of other tallies' monthly values."""

    compute: Callable[..., Any]
    parts: tuple[Sum | Extreme, ...]


Tally = Sum | Ratio | Extreme | YearsWithout | Derived | ByMonth
