"""The names of the totals of a whole design, known without running it."""

from collections.abc import Iterable, Sequence
from typing import Any

from windwright.design.model import Design
from windwright.errors import BadValueError, suggestion
from windwright.results.catalogue import SYSTEM_OUTPUTS
from windwright.results.costs import COST_TYPES
from windwright.results.costs.unit_costs import WATER_UNITS

WHOLE_DESIGN = ("system", "costs", "years", "steps", "balance_error")
_EACH_COMPONENT, _EACH_YEAR = "<component>", "<year>"
_NOT_OF_WATER = ("frequency_of_operation", "fuel", "emissions")
_OF_A_COMPONENT = (
    *COST_TYPES,
    *(f"yearly.{name}" for name in COST_TYPES),
    *("net_present", "annualized", "purchase", "life", "replacements"),
    *("charging", "per_kwh", "per_m3"),
)
_OF_LATER_LOADS = (
    *("lowest_reliability", "worst_year"),
    *(f"{name}.{_EACH_YEAR}" for name in ("demand", "served", "unmet")),
)
_COSTS = (
    *("capital", "net_present", "annualized", "monthly_payment", "discount_rate", "lifetime"),
    "fixed_charge_rate",
    *WATER_UNITS,
    *("served.kwh", "served.m3", "split.energy", "split.water"),
    f"split.water_share.{_EACH_COMPONENT}",
    *(f"by_type.{name}" for name in COST_TYPES),
    *(f"by_component.{_EACH_COMPONENT}.{name}" for name in _OF_A_COMPONENT),
    *(f"cash_flow.{name}.{_EACH_YEAR}" for name in ("year", *COST_TYPES, "total", "discounted")),
    *(f"later_years.{name}.{_EACH_YEAR}" for name in ("simulated", "year", "fuel")),
    *(f"later_years.{of}{name}" for of in ("", "water.") for name in _OF_LATER_LOADS),
)


def _tree(paths: Iterable[str]) -> dict[str, Any]:
    root: dict[str, Any] = {}
    for path in paths:
        branch = root
        for key in path.split("."):
            branch = branch.setdefault(key, {})
    return root


_TOTALS = _tree(
    [
        *WHOLE_DESIGN,
        *(f"system.{each.name}" for each in SYSTEM_OUTPUTS),
        *(f"system.water.{each.name}" for each in SYSTEM_OUTPUTS if each.name not in _NOT_OF_WATER),
        *(f"costs.{name}" for name in _COSTS),
    ]
)


def check_total(name: Sequence[str], design: Design) -> None:
    """Refuse a name, of those that begin as ``WHOLE_DESIGN``, that is no number in any run."""
    branch, path = _TOTALS, ".".join(name)
    for key in name:
        if _EACH_COMPONENT in branch:
            branch = dict.fromkeys(design.components, branch[_EACH_COMPONENT])
        found = _EACH_YEAR if _EACH_YEAR in branch and key.isdecimal() else key
        if found not in branch:
            raise BadValueError(f"there is no total '{path}'{suggestion(key, branch)}")
        branch = branch[found]
    if branch:
        raise BadValueError(f"'{path}' is not a single number; choose from {', '.join(branch)}")
