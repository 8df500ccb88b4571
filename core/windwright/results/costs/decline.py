"""Shortage that comes only with the years, as loads grow and parts age."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from windwright.errors import Problem
from windwright.results.wording import format_share

PLACE = ("economics", "later_years")
"""The component and the parameter of the warnings."""
_ROUNDING = 1e-9


class Decline(NamedTuple):
    """The simulated year in which the least of the demand for energy, or for water, is met."""

    service: str
    year: int
    met: float
    met_at_first: float
    begins: int
    """The first simulated year that is worse than the first year."""


def declines(costs: Mapping[str, Any]) -> list[Decline]:
    """For each of energy and water that is served worse in some later year than in the first."""
    runs, found = costs.get("later_years", {}).get("runs", ()), []
    for service in ("energy", "water"):
        totals = {run["year"]: run["system"] for run in runs}
        if service == "water":
            totals = {year: each["water"] for year, each in totals.items() if "water" in each}
        met = {year: each["reliability"]["quantity"] for year, each in totals.items()}
        if worse := [year for year, share in met.items() if share < met[1] - _ROUNDING]:
            worst = min(worse, key=met.__getitem__)
            found.append(Decline(service, worst, met[worst], met[1], worse[0]))
    return found


def decline_warnings(costs: Mapping[str, Any]) -> tuple[Problem, ...]:
    return tuple(
        Problem(
            f"as loads grow or parts age, the {each.service} demand that is met falls from "
            f"{format_share(each.met_at_first)} in the first year "
            f"to {format_share(each.met)} in year {each.year}",
            *PLACE,
            severity="warning",
        )
        for each in declines(costs)
    )


def is_decline(warning: Problem) -> bool:
    return (warning.component, warning.parameter) == PLACE
