"""Figures in words, the same in the terminal, the studio and reports."""

import math
import re
from typing import NamedTuple

from windwright.results.result import Result

_UNPRINTABLE = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def format_number(value: float, digits: int = 3) -> str:
    """At least ``digits`` significant digits, with no exponent and no rounding noise."""
    if abs(value) < 1e-9:
        return "0"
    decimals = min(9, max(0, digits - 1 - math.floor(math.log10(abs(value)))))
    text = f"{value:,.{decimals}f}"
    return text.rstrip("0").rstrip(".") if "." in text else text


def format_share(share: float) -> str:
    """A percentage that never shows nearly all as all, or nearly none as none."""
    for decimals in (1, 2, 3):
        text = f"{share * 100:.{decimals}f}"
        if float(text) not in (0, 100):
            return f"{text}%"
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
    space = " " if currency[-1:].isalpha() else ""
    sign = "-" if round(value, decimals) < 0 else ""
    return f"{sign}{currency}{space}{size:,.{decimals}f}{unit[1:]}"


class Headline(NamedTuple):
    label: str
    value: float | None
    unit: str
    help: str
    lower_is_better: bool = True


def headlines(result: Result) -> list[Headline]:
    """The figures that sum a design up. They follow it: a water system shows water."""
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
    for label, totals in (("Demand met", system), ("Water demand met", water)):
        if totals.get("demand", 0) > 0 or (totals is system and has_energy):
            met = totals["reliability"]["quantity"] if totals["demand"] > 0 else None
            figures.append(Headline(label, met, "%", "The share of demand that was served.", False))
    about = "The renewable share of what loads got, traced through stores."
    return [
        *figures,
        Headline("From renewables", main["renewable_share"], "%", about, False),
        Headline("Spilled", main["spilled"], amount, "Output that nothing took, over the run."),
        Headline("Fuel", system["fuel"], "L", "Fuel burnt over the run."),
    ]


def format_span(seconds: float) -> str:
    """A length of time in the unit that suits it: ``10 min``, ``36 h``, ``12.5 days``."""
    units = ((72 * 3600, 86400, "days"), (3600, 3600, "h"), (60, 60, "min"), (-math.inf, 1, "s"))
    size, unit = next((size, unit) for least, size, unit in units if seconds >= least)
    return f"{format_number(seconds / size)} {unit}"


def printable(text: str) -> str:
    """The text without the control characters and half pairs that documents cannot hold."""
    return _UNPRINTABLE.sub("\ufffd", text)
