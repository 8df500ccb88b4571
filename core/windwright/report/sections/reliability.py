"""How well each load is served, and the worst spells of shortage."""

from collections.abc import Iterator

import numpy as np

from windwright.records.clock import DAY, HOUR
from windwright.report.content import Block, Cell, Figure, Heading, Paragraph, Table
from windwright.report.drawing import charts
from windwright.report.drawing.charts import Layer
from windwright.report.drawing.colours import ACCENT, ALARM, SERIES_COLOURS
from windwright.report.sections.components import totals_of
from windwright.report.subject import Service, Subject
from windwright.results.costs.decline import declines
from windwright.results.explain import Explainer, Explanation, Spell, worst_spells
from windwright.results.wording import format_span

MOST_SPELLS = 5
_STORE_COLOURS = SERIES_COLOURS[1:9]
"""Thin lines in the stores' own colours could not be told apart."""
_COLUMNS = {
    "demand": "Demand",
    "unmet": "Unmet",
    "peak_demand": "Peak",
    "reliability.quantity": "Met, by quantity",
    "reliability.time": "Met, by time",
    "reliability.occurrence": "Met, by years",
    "renewable_share": "From renewables",
}


def blocks(subject: Subject) -> Iterator[Block]:
    if not subject.loads:
        return
    if not any(subject.total(f"{name}.unmet") for name in subject.loads):
        yield Paragraph(f"No load goes short at any time in the simulated {subject.period}.")
    if later := " ".join(later_years(subject)):
        yield Paragraph(f"{later} The figures below are from before that growth and ageing.")
    yield _loads(subject)
    yield from totals_of(subject, subject.loads, leaving_out=(*_COLUMNS, "served"))
    found = [s for name in subject.loads for s in worst_spells(subject.result, MOST_SPELLS, name)]
    for service in subject.services:
        spells = sorted((s for s in found if s.unit == service.unit), key=lambda s: -s.unmet)
        if spells:
            of = f" without {service.word}" if len(subject.services) > 1 else ""
            yield Heading(f"The worst spell{of}")
            yield from _worst(subject, spells[0])
            yield _spells(subject, f"The worst spells{of}", spells[:MOST_SPELLS])


def later_years(subject: Subject) -> Iterator[str]:
    """What growth and ageing do to the supply, if they are simulated."""
    costs = subject.result.costs
    if not (found := declines(costs)) and "runs" in costs.get("later_years", ()):
        yield "As loads grow or parts age, no later year that was simulated is served worse."
    for each in found:
        lead = "As loads grow or parts age, the system" if each is found[0] else "It"
        begun = f", and the fall has begun by year {each.begins}" * (each.begins < each.year)
        yield (
            f"{lead} supplies only {subject.say(each.met, '%')} of the {each.service} "
            f"needed in year {each.year}: {subject.say(1 - each.met, '%')} goes unmet{begun}."
        )


def longest_shortage(subject: Subject, service: Service) -> float | None:
    """The hours of the longest spell in which some load was short, if the series show that."""
    result, path = subject.result, f"{service.path}.short"
    if path not in result.series or result.series_clock.step != result.clock.step:
        return None
    edges = np.flatnonzero(np.diff(result.series[path] > 0, prepend=False, append=False))
    return float((edges[1::2] - edges[::2]).max(initial=0)) * result.clock.step_hours


def _loads(subject: Subject) -> Table:
    rows: list[list[Cell]] = [
        [name, *(subject.amount_of(f"{name}.{total}") for total in _COLUMNS)]
        for name in subject.loads
    ]
    note = "By quantity is the share of demand that is served; by time, the share of steps"
    if any(subject.total(f"{n}.reliability.occurrence") is not None for n in subject.loads):
        note += " with no shortage; by years, the share of years"
    heads, notes = ["Load", *_COLUMNS.values()], [f"{note} with no shortage."]
    return Table("How each load is served", heads, rows, notes).without_empty_columns()


def _spells(subject: Subject, title: str, spells: list[Spell]) -> Table:
    clock, amount = subject.result.clock, subject.amount
    rows: list[list[Cell]] = [
        [each.load, clock.time(each.first), amount(each.hours, "h"), amount(each.unmet, each.unit)]
        for each in spells
    ]
    return Table(title, ["Load", "Begins", "Lasts", "Unmet"], rows)


def _worst(subject: Subject, spell: Spell) -> Iterator[Block]:
    def explain() -> Explanation:
        explainer = Explainer(subject.design, subject.say)
        step = explainer.worst_step(spell.worst.start, len(spell.worst), spell.load, subject.cancel)
        return explainer.explain(step, subject.cancel)

    explanation = subject.once(("worst", spell.unit, subject.settings.units), explain)
    start = subject.result.clock.time(spell.first)
    text = (
        f"From {start.day} {start:%B %Y at %H:%M}, {spell.load} is short for "
        f"{format_span(spell.hours * HOUR)} and goes without "
        f"{subject.say(spell.unmet, spell.unit)}."
    )
    for shortage in explanation.shortages:
        if shortage.load == spell.load:
            text += f" At its worst, at {explanation.time}, {shortage.words}"
    yield Paragraph(text)
    yield from _around(subject, spell)


def _around(subject: Subject, spell: Spell) -> Iterator[Figure]:
    """The days that led up to it, and the recovery."""
    result, series = subject.result, subject.result.series
    clock, stride = result.series_clock, result.series_clock.step // result.clock.step
    margin = max(spell.steps // stride // 2, min(2 * DAY // clock.step, 150), 6)
    first = max(spell.first // stride - margin, 0)
    end = min((spell.first + spell.steps) // stride + margin // 2, clock.count)
    window = clock.window(first, end - first)

    def layer(label: str, colour: str, path: str) -> list[Layer]:
        if path not in series:
            return []
        values = subject.shown(series[path][first:end], result.series_units[path])
        return [Layer(label, colour, values)]

    load = spell.load
    areas = layer("Served", ACCENT, f"{load}.served") + layer("Unmet", ALARM, f"{load}.unmet")
    up = subject.titled("Demand", result.series_units[f"{load}.unmet"])
    yield Figure(f"{load} around its worst spell", charts.in_time(window, up, areas, [], 110))
    fills = [
        each
        for name, colour in zip(subject.assembly.traffic.stores, _STORE_COLOURS, strict=False)
        for each in layer(name, colour, f"{name}.fill")
    ]
    if fills:
        yield Figure(
            f"The stores while {load} is short", charts.in_time(window, "Fill (%)", [], fills, 80)
        )
