"""Fills a group of equal routes together.

All open routes rise at once, each at the pace of its weight, until something changes: a supplier
runs out, a consumer has enough, or a converter reaches the next point of its curve. Between two
such events everything is linear, so the result is exact, and what one route cannot use is offered
to the others.
"""

import math
from typing import Any

from windwright.engine.kernel.accounts import give, less, mix, take
from windwright.engine.kernel.interpreter import execute
from windwright.engine.kernel.jit import inlined
from windwright.engine.kernel.tables import NONE, SHARE_DELIVERY, Tables

FLAT = 1e-14
"""Stands in for a gain of zero, so that a route crosses a no-load loss in no time."""


@inlined
def has_room(tables: Tables, converter: Any) -> bool:
    """Move a converter on to the next stretch of its curve if need be."""
    values, points = tables.values, tables.points
    while converter.room <= 0:
        point = converter.point
        if point + 2 >= converter.end_point:
            return False
        converter.point = point + 2
        width = values[points[point + 2]] - values[points[point]]
        if width > 0:
            converter.room = width
            converter.gain = max(0.0, values[points[point + 3]] - values[points[point + 1]]) / width
    return True


@inlined
def path_is_open(tables: Tables, route: Any, heed_blocks: bool) -> bool:
    """Whether a route's wires and converters can carry more."""
    if tables.values[route.gate] == 0:
        return False
    for hop in range(route.first_hop, route.end_hop):
        converter = tables.converters[tables.hops[hop]]
        if heed_blocks and converter.blocked:
            return False
        if not converter.drawn_up and converter.first_instruction < converter.end_instruction:
            execute(
                tables.values, tables.curves, converter.first_instruction, converter.end_instruction
            )
            converter.drawn_up = True
        if not has_room(tables, converter):
            return False
        if converter.intake != NONE and tables.accounts[converter.intake].feed == NONE:
            return False
    return True


@inlined
def choose_feeds(tables: Tables, group: Any) -> None:
    """Give each second input the first of its routes that is open."""
    for member in range(group.first_feed, group.end):
        tables.accounts[tables.routes[tables.members[member]].consumer].feed = NONE
    # Backwards, a feed's own feeds are settled before it, and the first open route is set last.
    for back in range(group.end - group.first_feed):
        index = tables.members[group.end - 1 - back]
        route = tables.routes[index]
        if tables.accounts[route.supplier].left > 0 and path_is_open(tables, route, True):
            tables.accounts[route.consumer].feed = index


@inlined
def _gain(tables: Tables, route: Any) -> float:
    gain = 1.0
    for hop in range(route.first_hop, route.end_hop):
        gain *= tables.converters[tables.hops[hop]].gain
    return max(gain, FLAT)


@inlined
def _pace(tables: Tables, group: Any, member: int) -> float:
    """How fast a member draws on its supplier: zero if it is closed."""
    index = tables.members[member]
    route = tables.routes[index]
    consumer = tables.accounts[route.consumer]
    if member >= group.first_feed:
        return float(consumer.rate / _gain(tables, route)) if consumer.feed == index else 0.0
    if consumer.left <= 0 or tables.accounts[route.supplier].left <= 0:
        return 0.0
    if not path_is_open(tables, route, True):
        return 0.0
    return float(route.weight / (_gain(tables, route) if group.mode == SHARE_DELIVERY else 1.0))


@inlined
def _needed(tables: Tables, converter: Any, taken: float, given: float) -> float:
    """What a converter needs of its second input."""
    per_input, per_output = converter.intake_per_input, converter.intake_per_output
    return float(taken * tables.values[per_input] + given * tables.values[per_output])


@inlined
def _press(tables: Tables, route: Any, is_feed: bool) -> None:
    """Add a route's pace to that of everything that it draws on."""
    rate = route.rate
    tables.accounts[route.supplier].rate += rate
    for hop in range(route.first_hop, route.end_hop):
        converter = tables.converters[tables.hops[hop]]
        converter.rate += rate
        if converter.intake != NONE:
            needed = _needed(tables, converter, rate, rate * converter.gain)
            tables.accounts[converter.intake].rate += needed
        rate *= converter.gain
    if not is_feed:
        tables.accounts[route.consumer].rate += rate


@inlined
def _time_to_event(tables: Tables, route: Any, is_feed: bool, soonest: float) -> float:
    supplier, consumer = tables.accounts[route.supplier], tables.accounts[route.consumer]
    soonest = min(soonest, supplier.left / supplier.rate)
    for hop in range(route.first_hop, route.end_hop):
        converter = tables.converters[tables.hops[hop]]
        soonest = min(soonest, converter.room / converter.rate)
    if is_feed:
        return soonest
    rate = consumer.rate
    if consumer.store != NONE:  # Its two accounts fill the same room.
        store = tables.stores[consumer.store]
        rate = tables.accounts[store.take].rate + tables.accounts[store.top_up].rate
    return float(min(soonest, consumer.left / rate))


@inlined
def convert(
    tables: Tables, converter: Any, amount: float, output: float, renewable: float
) -> float:
    """Book an input and its output to a converter. Gives the renewable share of that output."""
    values = tables.values
    values[converter.input] += amount
    values[converter.output] += output
    if converter.intake != NONE:
        intake = tables.accounts[converter.intake]
        needed = _needed(tables, converter, amount, output)
        values[intake.flow] += needed
        if converter.intake_is_energy and needed > 0:
            fed = tables.accounts[tables.routes[intake.feed].supplier].renewable
            renewable += (fed - renewable) * needed / (amount + needed)
    if converter.byproduct != NONE:
        byproduct = tables.accounts[converter.byproduct]
        made = amount * values[converter.byproduct_per_input]
        made = max(0.0, made + output * values[converter.byproduct_per_output])
        mix(byproduct, byproduct.left, made, renewable)
        byproduct.left += made
        values[byproduct.limit] += made
    return renewable


@inlined
def _book(tables: Tables, route: Any, is_feed: bool, amount: float) -> None:
    supplier, consumer = tables.accounts[route.supplier], tables.accounts[route.consumer]
    supplier.rate = consumer.rate = 0.0
    renewable = supplier.renewable
    give(tables, supplier, amount)
    tables.values[route.flow] += amount
    for hop in range(route.first_hop, route.end_hop):
        converter = tables.converters[tables.hops[hop]]
        converter.room, converter.rate = less(converter.room, amount), 0.0
        renewable = convert(tables, converter, amount, amount * converter.gain, renewable)
        amount *= converter.gain
        tables.values[route.flow + 1 + hop - route.first_hop] += amount
    if not is_feed:
        take(tables, consumer, amount, renewable)


@inlined
def fill(tables: Tables, group: Any) -> None:
    for _ in range(group.most_events):
        choose_feeds(tables, group)
        moving = False
        for member in range(group.first, group.end):
            route = tables.routes[tables.members[member]]
            route.rate = _pace(tables, group, member)
            if route.rate > 0:
                _press(tables, route, member >= group.first_feed)
                moving = True
        if not moving:
            return
        time = math.inf
        for member in range(group.first, group.end):
            route = tables.routes[tables.members[member]]
            if route.rate > 0:
                time = _time_to_event(tables, route, member >= group.first_feed, time)
        for member in range(group.first, group.end):
            route = tables.routes[tables.members[member]]
            if route.rate > 0:
                _book(tables, route, member >= group.first_feed, route.rate * time)
