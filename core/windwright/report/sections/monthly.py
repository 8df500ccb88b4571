"""Supply and demand month by month, and year by year in a long run."""

from collections.abc import Iterator, Sequence
from datetime import datetime

import numpy as np

from windwright.physics.arrays import Floats
from windwright.report.content import Block, Cell, Figure, Month, Table
from windwright.report.drawing import charts
from windwright.report.drawing.charts import Layer
from windwright.report.drawing.colours import ALARM, PLAIN_COLOUR, SPILL
from windwright.report.subject import SERVICES, Service, Subject
from windwright.results.result import Result
from windwright.results.wording import spill_label

MOST_MONTHS, MOST_YEARS = 24, 60
"""That a page shows. A longer run is shown by year."""


def suppliers(result: Result, unit: str) -> dict[str, list[str]]:
    """Each one that served loads in this unit, with the paths of what it served to each."""
    served: dict[str, list[str]] = {}
    for path, own_unit in result.total_units.items():
        supplier = path.partition(".served_by.")[2]
        if supplier and own_unit == unit and result[path] > 0:
            served.setdefault(supplier, []).append(path)
    return {name: served[name] for name in result.components if name in served}


def blocks(subject: Subject) -> Iterator[Block]:
    months: list[datetime] = subject.result.months.astype("datetime64[s]").tolist()
    if len(months) < 2:
        return
    # With no load, the sources' output is still worth showing.
    producing = [each for each in SERVICES if subject.total(f"{each.path}.produced")]
    for service in subject.services or producing:
        columns, word = _columns(subject, service), service.word.capitalize()
        layers = _layers(subject, service)
        labels: list[Cell] = [Month(each) for each in months]
        if len(months) <= MOST_MONTHS:
            names = [f"{each:%b}" if len(months) <= 12 else f"{each:%b %y}" for each in months]
            yield _chart(subject, service, "month", names, layers)
            yield _table(subject, f"{word} by month", "Month", labels, columns, None)
            continue
        years, starts = np.unique([each.year for each in months], return_index=True)
        layers = [each._replace(values=np.add.reduceat(each.values, starts)) for each in layers]
        yield _chart(subject, service, "year", [str(year) for year in years], layers)
        yearly = [(name, unit, np.add.reduceat(values, starts)) for name, unit, values in columns]
        yield _table(subject, f"{word} by year", "Year", years.tolist(), yearly, MOST_YEARS + 1)
        yield _table(subject, f"{word} by month", "Month", labels, columns, 12)


def _layers(subject: Subject, service: Service) -> list[Layer]:
    """What each supplier served, with shortage and spill on top."""
    result, monthly = subject.result, subject.result.monthly
    layers = [
        Layer(name, subject.colours.get(name, PLAIN_COLOUR), np.sum([monthly[p] for p in paths], 0))
        for name, paths in suppliers(result, service.unit).items()
    ]
    spill = spill_label(service.unit)
    for name, label, colour in (("unmet", "Unmet", ALARM), ("spilled", spill, SPILL)):
        if subject.total(f"{service.path}.{name}"):
            layers.append(Layer(label, colour, monthly[f"{service.path}.{name}"]))
    return layers


def _chart(
    subject: Subject, service: Service, period: str, names: list[str], layers: list[Layer]
) -> Figure:
    shown = [each._replace(values=subject.shown(each.values, service.unit)) for each in layers]
    up = subject.titled(service.word.capitalize(), service.unit)
    drawing = charts.bars(names, shown or [Layer("", SPILL, np.zeros(len(names)))], ("", up))
    return Figure(f"Who supplies the {service.word}, by {period}", drawing)


Columns = list[tuple[str, str, Floats]]


def _columns(subject: Subject, service: Service) -> Columns:
    labels = {"produced": "Sources can give", "demand": "Demand", "served": "Served"}
    labels |= {"unmet": "Unmet", "spilled": spill_label(service.unit), "fuel": "Fuel"}
    if service.word == "water" and subject.services:
        del labels["produced"]  # It leaves out what pumps lift, so it would not add up.
    paths = {f"{service.path}.{name}": label for name, label in labels.items()}
    return [
        (label, subject.result.total_units[path], subject.result.monthly[path])
        for path, label in paths.items()
        if subject.total(path) or label in ("Demand", "Served", "Unmet")
    ]


def _table(
    subject: Subject,
    title: str,
    head: str,
    labels: Sequence[Cell],
    columns: Columns,
    most: int | None,
) -> Table:
    figures = {name: np.append(values, values.sum()) for name, _, values in columns}
    served, firm = figures["Served"], figures["Served"] + figures["Unmet"]
    figures["Demand met"] = served / np.where(firm > 0, firm, np.nan)
    units = [*(unit for _, unit, _ in columns), "%"]
    rows: list[list[Cell]] = [
        [label, *map(subject.amount, values, units)]
        for label, *values in zip([*labels, "Total"], *figures.values(), strict=True)
    ]
    table = Table(title, [head, *figures], rows, has_total=True, most_rows=most)
    return table.without_empty_columns()
