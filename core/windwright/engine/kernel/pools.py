"""Fills a group in which each supplier reaches each consumer with nothing in between, as on a bus.

It gives what ``sharing.fill`` would, but its events are found among the suppliers and consumers
and not among the routes, which are as many as their product. A route carries its weight times the
time at which the first of its two ends closes.
"""

from typing import Any

import numpy as np

from windwright.engine.kernel.accounts import give, take
from windwright.engine.kernel.jit import inlined
from windwright.engine.kernel.tables import Tables


@inlined
def _line_up(tables: Tables, first: Any, end: Any) -> Any:
    """Sort one side by how long each lasts. Gives the place of the first that has anything left.

    The order of the last time is kept, so there is seldom much to move.
    """
    sides, queue, empty = tables.sides, tables.queue, 0
    for place in range(first, end):
        index = queue[place]
        side = sides[index]
        side.lasts, side.closes = tables.accounts[side.account].left / side.weight, 0.0
        empty += side.lasts <= 0
        at = place
        while at > first and sides[queue[at - 1]].lasts > side.lasts:
            queue[at] = queue[at - 1]
            at -= 1
        queue[at] = index
    weight = green = 0.0
    for back in range(end - first - empty):
        side = sides[queue[end - 1 - back]]
        side.open_weight = weight = weight + side.weight
        side.green = green = green + side.weight * tables.accounts[side.account].renewable
    return first + empty


@inlined
def _close(tables: Tables, first: Any, end: Any, time: float, level: float, green: float) -> None:
    """Stop those of a side that are still open."""
    for place in range(first, end):
        side = tables.sides[tables.queue[place]]
        side.closes, side.lasts, side.green = time, min(level, side.lasts), green


@inlined
def _book_ends(tables: Tables, group: Any) -> None:
    for index in range(group.first_supplier, group.end_consumer):
        side = tables.sides[index]
        if side.closes > 0 and side.lasts > 0:
            account, amount = tables.accounts[side.account], side.lasts * side.weight
            if index < group.first_consumer:
                give(tables, account, amount)
            else:
                take(tables, account, amount, min(side.green / side.lasts, 1.0))


@inlined
def fill_pool(tables: Tables, group: Any) -> None:
    sides, queue = tables.sides, tables.queue
    first, middle = np.int64(group.first_supplier), np.int64(group.first_consumer)
    end = np.int64(group.end_consumer)
    taker = _line_up(tables, middle, end)
    giver = _line_up(tables, first, middle) if taker < end else middle
    if giver == middle:
        return
    # For each unit of weight: what an open supplier has given, what an open consumer has taken,
    # and the renewable part of that.
    time = given = taken = green = 0.0
    while giver < middle and taker < end:
        supplier, consumer = sides[queue[giver]], sides[queue[taker]]
        to_empty = max(0.0, supplier.lasts - given) / consumer.open_weight
        to_full = max(0.0, consumer.lasts - taken) / supplier.open_weight
        span = min(to_empty, to_full)
        time += span
        given += span * consumer.open_weight
        taken += span * supplier.open_weight
        green += span * supplier.green
        if to_empty <= to_full:
            supplier.closes, giver = time, giver + 1
        else:
            consumer.closes, consumer.green, taker = time, green, taker + 1
    _close(tables, giver, middle, time, given, 0.0)
    _close(tables, taker, end, time, taken, green)
    _book_ends(tables, group)


@inlined
def book_routes(tables: Tables, group: Any) -> None:
    """Who served whom. No decision rests on it, so it waits for a step's last attempt."""
    suppliers = group.first_consumer - group.first_supplier
    for index in range(group.first_consumer, group.end_consumer):
        consumer = tables.sides[index]
        first = group.first + (index - group.first_consumer) * suppliers
        for place in range(suppliers if consumer.closes > 0 else np.uint32(0)):
            supplier = tables.sides[group.first_supplier + place]
            amount = supplier.weight * consumer.weight * min(supplier.closes, consumer.closes)
            tables.values[tables.routes[tables.members[first + place]].flow] += amount
