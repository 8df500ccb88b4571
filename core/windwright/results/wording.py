"""Figures in words, the same in the terminal, the studio and reports."""

import math
import re
from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

from windwright.results.result import Result

NOT_NEEDED = "Not needed"
"""What is spilled, if it is water: that word would be read as a tank's overflow."""
NOT_NEEDED_MEANS = (
    "Water that could have been pumped or taken, but was not, as the stores were full. "
    "It stays in the well or the stream."
)
_USUAL_LIMITS = {*range(5, 90, 5), *range(90, 100), 97.5, 99.5, 99.8, 99.9, 99.95, 99.99}
_FUEL_SUPPLY = "fuel_supply"
_UNPRINTABLE = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def format_number(value: float, digits: int = 3) -> str:
    """At least ``digits`` significant digits, with no exponent and no rounding noise."""
    if abs(value) < 1e-9:
        return "0"
    decimals = min(9, max(0, digits - 1 - math.floor(math.log10(abs(value)))))
    text = f"{value:,.{decimals}f}"
    return text.rstrip("0").rstrip(".") if "." in text else text


def format_share(share: float) -> str:
    """A percentage that never shows nearly all as all, or nearly none as none.

    Nor is it rounded up onto a usual requirement, which it would then seem to meet.
    """
    for decimals in (1, 2, 3):
        shown = round(share * 100, decimals)
        flatters = shown in _USUAL_LIMITS and shown > share * 100 + 1e-9
        if shown not in (0, 100) and not flatters:
            return f"{shown:.{decimals}f}%"
    if shown not in (0, 100):
        return f"{shown - 0.001:.3f}%"
    if min(abs(share), abs(share - 1)) < 1e-9:
        return f"{round(share) * 100}%"
    return ">99.999%" if share > 0.5 else "<0.001%"


def format_figure(value: float | None, unit: str = "", currency: str = "$") -> str:
    """A figure with its unit. ``%`` marks a share, and ``$`` stands for the currency."""
    if value is None or not math.isfinite(value):
        return "–"
    if unit == "%":
        return format_share(value)
    if not unit.startswith("$"):
        return f"{format_number(value)} {unit}".rstrip()
    size = abs(value)
    decimals = 0 if size >= 100 or size < 1e-9 else 3 if size < 1 and unit != "$" else 2
    if unit != "$" and 1e-9 <= size < 5e-4:  # A small price is not nothing.
        decimals = -math.floor(math.log10(size))
    space = " " if currency[-1:].isalpha() else ""
    sign = "-" if round(value, decimals) < 0 else ""
    return f"{sign}{currency}{space}{size:,.{decimals}f}{unit[1:]}"


class Headline(NamedTuple):
    label: str
    value: float | None
    unit: str
    help: str
    lower_is_better: bool = True


def headlines(result: Result, beside: Result | None = None) -> list[Headline]:
    """The figures that sum a design up. They follow it: a water system shows water.

    A figure that says nothing of it is kept if it does of the design that it stands ``beside``.
    """
    costs, system = result.costs, result.system
    water = system.get("water", {})
    has_water = water.get("demand", 0) > 0
    has_energy = system["demand"] > 0 or not has_water
    main, amount = (system, "kWh") if has_energy else (water, "m³")
    basis = f"From {costs['basis']}."
    figures = []
    if has_energy:
        about = f"The yearly cost over the energy served to loads. {basis}"
        figures.append(Headline("Cost per kWh", costs["per_kwh"], "$/kWh", about))
    if has_water:
        about = f"The yearly cost over the water served. {basis}"
        figures.append(Headline("Cost per m³", costs["per_m3"], "$/m³", about))
    about = f"All costs over the project's life, in today's money. {basis}"
    figures.append(Headline("Net present cost", costs["net_present"], "$", about))
    later = costs.get("later_years", {})
    for label, totals, years in (
        ("Demand met", system, later),
        ("Water demand met", water, later.get("water", {})),
    ):
        if totals.get("demand", 0) > 0 or (totals is system and has_energy):
            met = totals["reliability"]["quantity"] if totals["demand"] > 0 else None
            figures.append(Headline(label, met, "%", "The share of demand that was served.", False))
            figures += _in_worst_year(label, years) if met is not None else ()
    about = "The renewable share of what loads got, traced through stores."
    figures.append(Headline("From renewables", main["renewable_share"], "%", about, False))
    results = [result, beside] if beside else [result]
    if any(_has_part_with(each, "spilled") for each in results):
        label, about = "Spilled", "Output that nothing took, over the run."
        if not has_energy:
            label, about = NOT_NEEDED, NOT_NEEDED_MEANS
        figures.append(Headline(label, main["spilled"], amount, about))
    return [*figures, *_fuel(result, results)]


def _fuel(result: Result, results: list[Result]) -> Iterator[Headline]:
    """In litres where an engine has its own tank, and else as a fuel supply counts it."""
    parts = [totals for each in results for totals in each.components.values()]
    if any(each.get("fuel") is not None and each["kind"] != _FUEL_SUPPLY for each in parts):
        yield Headline("Fuel", result.system["fuel"], "L", "Fuel burnt over the run.")
    elif any(each["kind"] == _FUEL_SUPPLY for each in parts):
        own = (each for each in result.components.values() if each["kind"] == _FUEL_SUPPLY)
        about = "The heating value of the fuel that was bought over the run."
        yield Headline("Fuel", sum(each["supplied"] for each in own), "kWh", about)


def _in_worst_year(label: str, years: Mapping[str, Any]) -> Iterator[Headline]:
    if year := years.get("worst_year"):
        about = f"The least in any simulated year, as loads grow and parts age: year {year}."
        yield Headline(f"{label}, worst year", years["lowest_reliability"], "%", about, False)


def _has_part_with(result: Result, total: str) -> bool:
    return any(totals.get(total) is not None for totals in result.components.values())


def spill_label(unit: str) -> str:
    """For what nothing took, by the unit of its rate or amount."""
    return NOT_NEEDED if unit.startswith("m³") else "Spilled"


def format_span(seconds: float) -> str:
    """A length of time in the unit that suits it: ``10 min``, ``36 h``, ``12.5 days``."""
    units = ((72 * 3600, 86400, "days"), (3600, 3600, "h"), (60, 60, "min"), (-math.inf, 1, "s"))
    size, unit = next((size, unit) for least, size, unit in units if seconds >= least)
    return f"{format_number(seconds / size)} {unit}"


def printable(text: str) -> str:
    """The text without the control characters and half pairs that documents cannot hold."""
    return _UNPRINTABLE.sub("\ufffd", text)
