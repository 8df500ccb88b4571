"""Imported data, as the inspector describes it."""

from collections.abc import Mapping

from windwright import Design, Record
from windwright.results.wording import format_figure
from windwright_studio import display_units


def is_weather(record: Record) -> bool:
    return "value" not in record.columns


def summary(record: Record, currency: str) -> str:
    """Its length and step, and the mean of its main column."""
    name = "wind_speed" if "wind_speed" in record.columns else next(iter(record.columns))
    what = "" if name == "value" else f" {name.replace('_', ' ')}"
    step = f"{record.step / 3600:g} h" if record.step >= 3600 else f"{record.step / 60:g} min"
    mean = display_units.figure(float(record.columns[name].mean()), record.units[name], currency)
    days = format_figure(len(record) * record.step / 86400, "days")
    return f"{days} in steps of {step}; mean{what} {mean}"


def records_in_use(design: Design) -> set[str]:
    tables = [each.values for each in design.components.values()]
    tables += [wire.values for wire in design.wires]
    return design.records.keys() & _records_named([*tables, design.site, design.studies])


def _records_named(value: object, key: str = "") -> set[str]:
    if isinstance(value, Mapping):
        return {name for k, each in value.items() for name in _records_named(each, k)}
    if isinstance(value, list):
        return {name for each in value for name in _records_named(each, key)}
    return {value} if isinstance(value, str) and key.rpartition(".")[2] == "record" else set()
