"""Chooses the series that tell a run's story, and thins them to what a screen can show."""

from collections.abc import Mapping
from typing import Literal, NamedTuple

import numpy as np

from windwright.physics.arrays import Floats
from windwright.records.clock import DAY, HOUR
from windwright.results.wording import spill_label
from windwright_studio import display_units, theme
from windwright_studio.widgets import sentence

ROUND_SPANS = (60, 600, HOUR, 3 * HOUR, 6 * HOUR, DAY, 7 * DAY, 30 * DAY)


class Trace(NamedTuple):
    label: str
    colour: str
    parts: tuple[Floats, ...]
    """Series that are added together, once they have been thinned."""
    style: Literal["stacked", "line"] = "line"
    scale: float = 1.0


class Chart(NamedTuple):
    title: str
    unit: str
    """That of the series. What is drawn is in the display units."""
    traces: list[Trace]
    word: str = ""
    """Follows a value that is read off it."""


Series = Mapping[str, Floats]


def overview(series: Series, units: Mapping[str, str], colours: Mapping[str, str]) -> list[Chart]:
    """Supply stacked against demand, for energy and for water, then the stores' fills."""
    charts = [
        _supply(series, units, colours, "system", "Power"),
        _supply(series, units, colours, "system.water", "Water"),
    ]
    fills = [
        Trace(name, colour, (series[f"{name}.fill"],), scale=100)
        for name, colour in colours.items()
        if units.get(f"{name}.fill") == "%"
    ]
    # Power that only drives pumps has no demand to be stacked against.
    flowing = [chart for chart in charts if any(t.style == "stacked" for t in chart.traces)]
    wanted = [chart for chart in flowing if chart.traces[-1].parts[0].any()] or flowing
    return [*(wanted or charts[:1]), *([Chart("Fill", "%", fills, "full")] if fills else [])]


def single(series: Series, units: Mapping[str, str], path: str) -> Chart:
    unit = units[path]
    trace = Trace(path, theme.current().accent, (series[path],), scale=100 if unit == "%" else 1)
    return Chart(sentence(path.rpartition(".")[2].replace("_", " ")), unit, [trace])


def _supply(
    series: Series, units: Mapping[str, str], colours: Mapping[str, str], system: str, title: str
) -> Chart:
    if f"{system}.demand" not in series:
        return Chart(title, "", [])
    unit, look = units[f"{system}.demand"], theme.current()
    served: dict[str, list[Floats]] = {}
    for path, values in series.items():
        if (supplier := path.partition(".served_by.")[2]) and units[path] == unit:
            served.setdefault(supplier, []).append(values)
    # Free supply lies at the bottom and backups on top, in the order in which they are drawn on.
    order = sorted(
        served, key=lambda n: (f"{n}.available" not in series, f"{n}.fill" not in series)
    )
    traces = [
        Trace(name, colours.get(name, theme.PLAIN_COLOUR), tuple(served[name]), "stacked")
        for name in order
    ]
    spill = spill_label(unit)
    for name, label, colour in (("unmet", "Unmet", look.error), ("spilled", spill, look.spill)):
        if (values := series[f"{system}.{name}"]).max(initial=0) > 1e-9:
            traces.append(Trace(label, colour, (values,), "stacked"))
    return Chart(title, unit, [*traces, Trace("Demand", look.text, (series[f"{system}.demand"],))])


def stride_for(steps: int, step: int, most: int) -> int:
    """How many steps to average so that at most ``most`` points remain: a round time if it can."""
    least = -(-steps // most)
    fitting = (span // step for span in ROUND_SPANS if span % step == 0 and span // step >= least)
    return next(fitting, least) if least > 1 else 1


def thinned(trace: Trace, first: int, last: int, stride: int) -> Floats:
    """Means, and not samples or peaks, so that the areas still stand for energy."""
    starts = np.arange(0, last - first, stride)
    sums = np.sum([np.add.reduceat(part[first:last], starts) for part in trace.parts], axis=0)
    return np.asarray(sums * trace.scale / np.diff(starts, append=last - first))


def shown(chart: Chart, first: int, last: int, stride: int) -> list[Floats]:
    converting = display_units.conversion(chart.unit)
    return [converting.shown(thinned(trace, first, last, stride)) for trace in chart.traces]


def span_in_words(seconds: int) -> str:
    for size, unit in ((DAY, "day"), (HOUR, "hour"), (60, "minute")):
        if seconds % size == 0:
            return f"1 {unit}" if seconds == size else f"{seconds // size} {unit}s"
    return f"{seconds} s"
