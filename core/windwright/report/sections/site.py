"""The site, and its wind if it has any."""

import calendar
from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from windwright.errors import DesignError
from windwright.physics.wind_statistics import Rose
from windwright.report.content import Block, Cell, Figure, Paragraph, Table
from windwright.report.drawing import charts
from windwright.report.drawing.charts import Layer
from windwright.report.drawing.colours import SERIES_COLOURS
from windwright.report.drawing.shapes import HALF_WIDTH
from windwright.report.subject import Subject
from windwright.results.resource import WindResource, wind_resource
from windwright.results.wording import format_span

BLUE, ORANGE = SERIES_COLOURS[0], SERIES_COLOURS[3]
Facts = Iterator[list[Cell]]


def title(subject: Subject) -> str:
    return "Site and wind resource" if subject.assembly.climate.gives("wind_speed") else "Site"


def blocks(subject: Subject) -> Iterator[Block]:
    if facts := list(_place(subject)):
        yield Table("The site", ["", ""], facts, folded=True)
    if not subject.assembly.climate.gives("wind_speed"):
        return
    try:
        wind = subject.once("wind", lambda: wind_resource(subject.design))
    except DesignError as error:
        yield Paragraph(f"The wind cannot be described apart from the run ({error}).", "aside")
        return
    span = wind.clock.count * wind.clock.step
    notes = [
        f"From {format_span(span)} of the site's wind, at steps of {format_span(wind.clock.step)}."
    ]
    yield Table("The wind", ["", ""], list(_statistics(subject, wind)), notes, folded=True)
    if wind.weibull:
        yield from _charts(subject, wind)
    if wind.turbines:
        rows: list[list[Cell]] = [
            [name, *map(subject.amount, found, ("m/s", "kWh", "%"))]
            for name, found in wind.turbines.items()
        ]
        heads = ["Turbine", "Mean wind at the hub", "Yield in a year", "Capacity factor"]
        note = "The yield is all that it can give, whether or not that is used."
        yield Table("What the turbines can give", heads, rows, [note])


def _place(subject: Subject) -> Facts:
    climate, series = subject.assembly.climate, subject.result.series
    if climate.record and (place := climate.record.facts.get("place")):
        yield ["Weather of", str(place)]
    for name, unit in (("latitude", "°"), ("longitude", "°"), ("elevation", "m")):
        if (value := climate.fact(name)) is not None:
            yield [name.capitalize(), subject.amount(value, unit, 5 if unit == "°" else 3)]
    if (offset := climate.fact("utc_offset")) is not None:
        yield ["Standard time", f"UTC{offset:+g}"]
    if "site.temperature" in series:
        yield ["Mean temperature", subject.amount(series["site.temperature"].mean(), "°C")]
    if "site.ghi" in series:
        daily = series["site.ghi"].mean() * 24 / 1000
        yield ["Sun on level ground", subject.amount(daily, "kWh/m² a day")]


def _statistics(subject: Subject, wind: WindResource) -> Facts:
    amount, calm = subject.amount, subject.say(wind.lulls.speed, "m/s")
    yield ["At a height of", amount(wind.height, "m")]
    yield ["Mean speed", amount(wind.mean, "m/s")]
    yield ["Standard deviation", amount(wind.deviation, "m/s")]
    yield ["Highest speed", amount(wind.speeds.max(), "m/s")]
    yield ["Power density", amount(wind.power_density, "W/m²")]
    if wind.weibull:
        yield ["Weibull shape, k", amount(wind.weibull.distribution.shape)]
        yield ["Weibull scale, c", amount(wind.weibull.distribution.scale, "m/s")]
    yield [f"Time under {calm}", amount(wind.lulls.share_of_time, "%")]
    if len(wind.lulls.hours):
        yield [f"Longest lull under {calm}", amount(wind.lulls.hours[-1], "h")]
    if wind.shear:
        yield ["Measured shear exponent", amount(wind.shear.exponent)]


def _charts(subject: Subject, wind: WindResource) -> Iterator[Figure]:
    assert wind.weibull
    speed = subject.titled("Wind speed", "m/s")
    found = Layer("At the site", BLUE, wind.histogram.weights * 100)
    fitted = Layer("Weibull fit", ORANGE, wind.weibull.shares * 100)
    edges = subject.shown(wind.histogram.edges, "m/s")
    drawing = charts.histogram(edges, found, fitted, (speed, "Share of time (%)"))
    yield Figure("How often each speed blows", drawing)
    if wind.rose and wind.rose.shares.any():
        drawing = charts.rose(wind.rose.shares, _classes(subject, wind.rose))
        yield Figure(subject.titled("Where the wind comes from", "m/s"), drawing)
    months, hours = [name[0] for name in calendar.month_abbr[1:]], [str(n) for n in range(24)]
    for across, names, means in (
        ("Month", months, wind.monthly_means),
        ("Hour of the day", hours, wind.hourly_means),
    ):
        if means is not None and np.isfinite(means).sum() > 1:
            layer = Layer("", BLUE, subject.shown(means, "m/s"))
            drawing = charts.bars(names, [layer], (across, speed), (HALF_WIDTH, 125))
            yield Figure(f"Mean wind by {across.lower()}", drawing)


def _classes(subject: Subject, rose: Rose) -> list[str]:
    edges = [f"{edge:.2g}" for edge in subject.shown(rose.speed_edges, "m/s")]
    return [*(f"{a}–{b}" for a, b in pairwise(edges)), f"{edges[-1]}+"]
