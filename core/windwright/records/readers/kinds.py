"""Tell whether a file holds weather, a load or a power curve."""

from windwright.design.record import WEATHER_UNITS
from windwright.records.readers.context import Context
from windwright.records.readers.curve_tables import is_row_per_turbine
from windwright.records.readers.curves import is_pow
from windwright.records.readers.markup import is_xml
from windwright.records.readers.pvlib_stations import find_network
from windwright.records.readers.reading import Kind
from windwright.records.readers.source import open_table


def likeliest_kind(text: bytes, context: Context) -> Kind:
    if is_xml(text):
        return "curve" if b"PerformanceTable" in text else "load"
    if find_network(text):
        return "weather"
    if is_pow(text) or is_row_per_turbine(text, context):
        return "curve"
    opened = open_table(text, context)
    table, name = opened.table, context.origin.lower()
    found = {column.quantity for column in opened.columns if column.rank >= 0}
    is_short = len(table) <= 300 and "time" not in table.kinds and table.kinds.count("number") > 1
    has_power = bool(found & {"load", "generation"})
    if is_short and (("wind_speed" in found and has_power) or "curve" in name):
        return "curve"
    if any(column.quantity == "load" and column.rank >= 2 for column in opened.columns):
        return "load"
    if found & {*WEATHER_UNITS, "wind_u", "wind_v"}:
        return "weather"
    return "weather" if not has_power and ("wind" in name or "speed" in name) else "load"
