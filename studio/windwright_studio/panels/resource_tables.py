"""The figures of the wind resource page, and what catalogue turbines would yield."""

from collections.abc import Callable, Iterator, Mapping
from typing import Any

from windwright import CancelledError, Design
from windwright.components.turbine_catalogue import TurbineModel, turbine_models
from windwright.results.resource import TurbineYield, WindResource, turbine_yield
from windwright.results.wording import format_figure
from windwright_studio import display_units
from windwright_studio.panels.table import Cell

FIT_ERROR = "The root of the summed squared differences between the cumulative shares."
YIELD_HEADINGS = ("Yearly yield (kWh)", "Capacity factor")
YIELD_HELP = "Before losses, and whether or not anything could use it."


def figure(value: float | None, unit: str = "", help: str = "", strong: bool = False) -> Cell:
    shown = None if value is None else display_units.conversion(unit).shown(value)
    return Cell(display_units.figure(value, unit), shown, help, strong)


def bare(value: float, unit: str, strong: bool = False) -> Cell:
    """For a column whose heading names the unit."""
    shown = display_units.conversion(unit).shown(value)
    return Cell(format_figure(shown), shown, strong=strong)


def figure_rows(wind: WindResource) -> list[list[Cell]]:
    return [
        [Cell(name, help=help), figure(value, unit, help)]
        for name, value, unit, help in _figures(wind)
    ]


def _figures(wind: WindResource) -> Iterator[tuple[str, float | None, str, str]]:
    yield f"Mean at {display_units.figure(wind.height, 'm')}", wind.mean, "m/s", ""
    yield "Power density", wind.power_density, "W/m²", "Of the wind, in the site's air."
    if wind.weibull and wind.rayleigh:
        yield "Weibull k", wind.weibull.distribution.shape, "", "Shape, by mean and deviation."
        yield "Weibull c", wind.weibull.distribution.scale, "m/s", "Scale."
        yield "Weibull error", wind.weibull.error, "%", FIT_ERROR
        yield "Rayleigh error", wind.rayleigh.error, "%", FIT_ERROR
    yield "Standard deviation", wind.deviation, "m/s", ""
    yield "Autocorrelation", wind.autocorrelation, "", "An hour apart, or one step if longer."
    lulls = wind.lulls
    yield f"Time under {display_units.figure(lulls.speed, 'm/s')}", lulls.share_of_time, "%", ""
    if len(lulls.hours):
        yield "Mean lull", float(lulls.hours.mean()), "h", ""
        yield "Longest lull", float(lulls.hours[-1]), "h", ""
    if wind.shear:
        yield "Shear exponent", wind.shear.exponent, "", "Through the means at each height."
        yield "Roughness length", wind.shear.roughness_length, "m", "Of the log law."
    yield "Length of record", wind.clock.count * wind.clock.step_hours / 24, "days", ""


def catalogue_yields(
    design: Design, values: Callable[[TurbineModel], Mapping[str, Any]], stop: Callable[[], bool]
) -> dict[str, TurbineYield]:
    """Of each model at the design's site, with the further ``values`` that are given for it."""
    site, found = Design(site=design.site, run=design.run, records=design.records), {}
    site.folder = design.folder
    for key, model in turbine_models().items():
        if stop():
            raise CancelledError
        found[key] = turbine_yield(site, model=key, **values(model))
    return found


def yield_cells(found: TurbineYield | None, strong: bool = False) -> list[Cell]:
    energy, factor = (found.yearly_energy, found.capacity_factor) if found else (None, None)
    return [figure(energy, "", YIELD_HELP, strong), figure(factor, "%", strong=strong)]
