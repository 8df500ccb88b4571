"""The terms on which a design is costed."""

from collections.abc import Iterator

from windwright.design.schema import Flag, Number, OptionalNumber, Range, Schema, Text, WholeNumber

FINANCING = "Financing"
LATER_YEARS = "Later years"


def _escalation(what: str) -> Number:
    about = f"The yearly rise in {what}, beyond inflation"
    return Number(about, "", Range(-0.5, 0.5), default=0.0, group=LATER_YEARS)


class Economics(Schema):
    """How costs that fall in different years are summed. Money is real: without inflation."""

    discount_rate = Number(
        "Real, a year: interest less inflation", "", Range(-0.2, 1), default=0.06
    )
    lifetime = WholeNumber(
        "The years over which costs are summed", "year", Range(1, 200), default=25
    )
    currency = Text("The symbol shown with money", default="$")
    salvage = Flag("Credit the unused life of each part when the project ends", default=True)
    season = Flag(
        "The run is a season that happens once a year, so do not scale it to a year", default=False
    )
    fixed_charge_rate = OptionalNumber(
        "Charge this share of the capital each year, in place of capital, replacements and salvage",
        "",
        Range(0, 1),
        group=FINANCING,
        unset="not used",
    )
    loan_rate = OptionalNumber(
        "Pay for the capital with a loan at this yearly interest, in monthly payments",
        "",
        Range(0, 1),
        group=FINANCING,
        unset="no loan",
    )
    loan_years = OptionalNumber(
        "The term of the loan", "year", Range(1, 200), group=FINANCING, unset="the project's"
    )
    fuel_escalation = _escalation("fuel prices")
    grid_escalation = _escalation("grid prices and charges")
    upkeep_escalation = _escalation("the cost of upkeep")
    later_years = Flag(
        "Where a load grows or a part ages, also simulate later years for the costs",
        default=True,
        label="Simulate later years",
        group=LATER_YEARS,
    )
    year_step = WholeNumber(
        "Simulate at least one in this many years, and interpolate between them",
        "year",
        Range(1, 200),
        default=4,
        group=LATER_YEARS,
        only_if=("later_years", True),
    )

    def conflicts(self) -> Iterator[tuple[str, str]]:
        if self.fixed_charge_rate is not None and self.loan_rate is not None:
            yield "loan_rate", "set either a loan or a fixed charge rate, not both"
        if self.loan_years is not None and self.loan_rate is None:
            yield "loan_years", "a loan also needs its loan_rate"
        if self.loan_years is not None and self.loan_years > self.lifetime:
            yield "loan_years", f"the loan must end within the project's {self.lifetime} years"
