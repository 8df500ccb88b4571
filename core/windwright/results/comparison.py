"""One design against a baseline: payback, rate of return, and their figures side by side."""

from collections.abc import Iterator, Mapping
from dataclasses import asdict, dataclass
from typing import Any, Literal

from windwright.errors import BadValueError
from windwright.physics import finance
from windwright.results.costs import COST_TYPES
from windwright.results.result import Result
from windwright.results.wording import Headline, format_figure, format_share, headlines

_COMMON_TERMS = ("currency", "discount_rate", "lifetime")


@dataclass(frozen=True)
class Row:
    """One figure of both designs. None where a design does not have it."""

    label: str
    unit: str
    design: float | None
    baseline: float | None
    difference: float | None
    better: Literal["design", "baseline"] | None


@dataclass(frozen=True)
class Comparison:
    """What a design saves against a baseline. Paybacks are in years, and None for never."""

    currency: str
    extra_capital: float
    net_present_value: float
    simple_payback: float | None
    discounted_payback: float | None
    internal_rate: float | None
    """The real internal rate of return, if there is exactly one."""
    internal_rate_status: Literal["unique", "ambiguous", "absent"]
    internal_rates: list[float]
    savings: list[float]
    """In each year from 0: the baseline's costs less the design's."""
    discounted_savings: list[float]
    table: list[Row]
    notes: list[str]
    """What a reader should know before trusting the figures."""

    @property
    def summary(self) -> dict[str, Any]:
        """As plain data: what ``windwright run --baseline FILE --json`` prints."""
        return asdict(self)

    def in_words(self) -> list[tuple[str, str]]:
        """The label and the text of each main figure."""
        rates = " or ".join(map(format_share, self.internal_rates)) or "none"
        ambiguous = self.internal_rate_status == "ambiguous"
        return [
            ("Extra capital", format_figure(self.extra_capital, "$", self.currency)),
            ("Net present value", format_figure(self.net_present_value, "$", self.currency)),
            ("Simple payback", _years(self.simple_payback)),
            ("Discounted payback", _years(self.discounted_payback)),
            ("Internal rate of return", f"ambiguous: {rates}" if ambiguous else rates),
        ]


def compare(result: Result, baseline: Result) -> Comparison:
    """Weigh a design's result against that of the design that it would replace.

    Raises WindwrightError unless both have the same currency, discount rate and lifetime.
    """
    ours, theirs = result.costs, baseline.costs
    if differing := [name for name in _COMMON_TERMS if ours[name] != theirs[name]]:
        found = "; ".join(f"economics.{n} is {ours[n]} against {theirs[n]}" for n in differing)
        raise BadValueError(f"the design and its baseline must be costed alike, but {found}")
    savings, discounted = (
        [
            _difference(*pair)
            for pair in zip(theirs["cash_flow"][n], ours["cash_flow"][n], strict=True)
        ]
        for n in ("total", "discounted")
    )
    rates = finance.internal_rates(savings)
    return Comparison(
        currency=ours["currency"],
        extra_capital=ours["capital"] - theirs["capital"],
        net_present_value=theirs["net_present"] - ours["net_present"],
        simple_payback=finance.payback_time(savings),
        discounted_payback=finance.payback_time(discounted),
        internal_rate=rates[0] if len(rates) == 1 else None,
        internal_rate_status="ambiguous" if len(rates) > 1 else "unique" if rates else "absent",
        internal_rates=rates,
        savings=savings,
        discounted_savings=discounted,
        table=side_by_side(result, baseline),
        notes=[
            *_rate_notes(savings, rates),
            *_service_notes(result, baseline),
            *_capital_notes(result, baseline),
        ],
    )


def side_by_side(result: Result, baseline: Result) -> list[Row]:
    """The main figures of any two results. Those that are zero in both are left out.

    Money in two currencies has no difference.
    """
    pairs = (result, baseline), (baseline, result)
    ours, theirs = ({each.label: each for each in _figures(*pair)} for pair in pairs)
    rows, exchanged = [], result.costs["currency"] != baseline.costs["currency"]
    for label, figure in (ours | theirs).items():
        design, base = (side[label].value if label in side else None for side in (ours, theirs))
        difference = None if design is None or base is None else _difference(design, base)
        if exchanged and figure.unit.startswith("$"):
            difference = None
        better: Literal["design", "baseline"] | None = None
        if difference:
            better = "design" if (difference < 0) == figure.lower_is_better else "baseline"
        if design or base:
            rows.append(Row(label, figure.unit, design, base, difference, better))
    return rows


def _figures(result: Result, other: Result) -> Iterator[Headline]:
    costs = result.costs
    yield from headlines(result, other)
    yield Headline("Carbon dioxide", result.system["emissions"], "kg", "Over the run.")
    yield Headline("Initial capital", costs["capital"], "$", "What is bought at the start.")
    yield Headline("Yearly cost", costs["annualized"], "$/year", "The level equivalent.")
    for name, label in COST_TYPES.items():
        yield Headline(f"{label}, present value", costs["by_type"][name], "$", "")


def _difference(first: float, second: float) -> float:
    """Zero where it would be only rounding error, whose sign means nothing."""
    return 0.0 if abs(first - second) <= 1e-10 * abs(first) else first - second


def _years(payback: float | None) -> str:
    if payback is None:
        return "not within the project"
    return format_figure(payback, "years") if payback else "at once"


def _rate_notes(savings: list[float], rates: list[float]) -> Iterator[str]:
    if len(rates) > 1:
        yield "The savings change sign more than once, so go by the net present value."
    elif rates and next(each for each in savings if each) > 0:
        yield "The design saves first and pays later, so a lower rate of return is better."


def _capital_notes(result: Result, baseline: Result) -> Iterator[str]:
    """Why the capital's present value is not the initial capital."""
    ours, theirs = (_financing(each.costs) for each in (result, baseline))
    ways = {"Capital": ours}
    if ours != theirs:
        ways = {"The design's capital": ours, "The baseline's capital": theirs}
    for whose, way in ways.items():
        if way:
            yield f"{whose} is {way}, so its present value differs from the initial capital."


def _financing(costs: Mapping[str, Any]) -> str:
    if (rate := costs.get("fixed_charge_rate")) is not None:
        return f"paid as a fixed charge of {format_share(rate)} of it each year"
    return "paid off as a loan" if "monthly_payment" in costs else ""


def _service_notes(result: Result, baseline: Result) -> Iterator[str]:
    if result.costs["basis"] != baseline.costs["basis"]:
        bases = result.costs["basis"], baseline.costs["basis"]
        yield "The design's costs are from {}; the baseline's from {}.".format(*bases)
    for key, unit in (("kwh", "kWh"), ("m3", "m³")):
        ours, theirs = (each.costs["served"].get(key, 0.0) for each in (result, baseline))
        if abs(ours - theirs) > 0.005 * max(ours, theirs):
            amounts = format_figure(ours, unit), format_figure(theirs, unit)
            yield "The design serves {} a year, and the baseline {}.".format(*amounts)
