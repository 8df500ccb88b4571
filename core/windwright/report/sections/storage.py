"""What each store did."""

from collections.abc import Iterator

from windwright.report.content import Block, Cell, Figure, Paragraph, Table
from windwright.report.drawing import charts
from windwright.report.drawing.charts import Layer
from windwright.report.sections.components import size_of, totals_of
from windwright.report.subject import Subject
from windwright.results.wording import format_span

MOST_CHARTS = 12
_COLUMNS = {
    "charged": "Taken in",
    "discharged": "Given out",
    "losses": "Losses",
    "round_trip": "Round trip",
    "cycles": "Cycles",
}


def blocks(subject: Subject) -> Iterator[Block]:
    stores, result = subject.assembly.traffic.stores, subject.result
    if not stores:
        return
    yield _overview(subject, list(stores))
    yield from totals_of(subject, stores, leaving_out=tuple(_COLUMNS))
    charted = [name for name in stores if f"{name}.fill" in result.series][:MOST_CHARTS]
    clock = result.series_clock
    if charted and (steps := charts.block_length(clock.count)) > 1:
        yield Paragraph(
            f"In each chart the line is the mean over {format_span(steps * clock.step)}, and the "
            "band runs from the lowest to the highest fill in that time.",
            "aside",
        )
    for name in charted:
        fill = Layer(name, subject.colours[name], result.series[f"{name}.fill"] * 100)
        yield Figure(f"How full {name} is", charts.range_in_time(clock, fill, "Fill (%)", 100))


def _overview(subject: Subject, names: list[str]) -> Table:
    rows: list[list[Cell]] = []
    for name in names:
        costs = subject.result.costs["by_component"][name]
        key, unit = ("per_m3", "$/m³") if "per_m3" in costs else ("per_kwh", "$/kWh")
        totals = (subject.amount_of(f"{name}.{total}") for total in _COLUMNS)
        rows.append(
            [name, size_of(subject, name), *totals, subject.amount(costs[key] or None, unit)]
        )
    notes = ["The round trip counts the converters that serve the store alone."]
    if subject.has_costs:
        notes[0] += " Its cost is over what it gives out, with any charging that is paid for."
    heads = ["Store", "Capacity", *_COLUMNS.values(), "Cost"]
    return Table("The stores", heads, rows, notes).without_empty_columns()
