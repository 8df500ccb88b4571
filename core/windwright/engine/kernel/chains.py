"""Fills one route through converters.

It gives what ``sharing.fill`` would for a group of one, in two passes however long the curves are.
"""

from typing import Any

from windwright.engine.kernel.accounts import give, less, take
from windwright.engine.kernel.jit import inlined
from windwright.engine.kernel.sharing import convert, has_room, path_is_open
from windwright.engine.kernel.tables import Tables


@inlined
def _input_for(tables: Tables, converter: Any, wanted: float) -> float:
    """The further input that gives so much more output, or as much as the curve allows."""
    values, points = tables.values, tables.points
    needed, width, rise = 0.0, converter.room, converter.room * converter.gain
    for point in range(converter.point, converter.end_point, 2):
        if rise >= wanted:
            return float(needed + wanted * (width / rise))
        needed, wanted = needed + width, wanted - rise
        if point + 2 < converter.end_point:
            width = max(0.0, values[points[point + 2]] - values[points[point]])
            rise = max(0.0, values[points[point + 3]] - values[points[point + 1]]) * (width > 0)
    return float(needed)


@inlined
def _advance(tables: Tables, converter: Any, amount: float) -> float:
    """Move a converter along its curve by an input. Gives the output."""
    output = 0.0
    while amount > 0 and has_room(tables, converter):
        part = min(amount, converter.room)
        output += part * converter.gain
        converter.room, amount = less(converter.room, part), less(amount, part)
    return output


@inlined
def pull(tables: Tables, route: Any) -> None:
    if not path_is_open(tables, route, True):
        return
    supplier, consumer = tables.accounts[route.supplier], tables.accounts[route.consumer]
    amount = consumer.left
    for back in range(route.end_hop - route.first_hop):
        if amount > 0:
            amount = _input_for(
                tables, tables.converters[tables.hops[route.end_hop - 1 - back]], amount
            )
    amount, renewable = min(amount, supplier.left), supplier.renewable
    give(tables, supplier, amount)
    tables.values[route.flow] += amount
    for hop in range(route.first_hop, route.end_hop):
        converter = tables.converters[tables.hops[hop]]
        output = _advance(tables, converter, amount)
        renewable = convert(tables, converter, amount, output, renewable)
        amount = output
        tables.values[route.flow + 1 + hop - route.first_hop] += amount
    take(tables, consumer, amount, renewable)
