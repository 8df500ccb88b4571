"""Decides one step's flows."""

from typing import Any

from windwright.engine.kernel.accounts import DUST, give, refresh, take
from windwright.engine.kernel.chains import pull
from windwright.engine.kernel.jit import inlined
from windwright.engine.kernel.pools import book_routes, fill_pool
from windwright.engine.kernel.sharing import choose_feeds, fill, path_is_open
from windwright.engine.kernel.tables import CHAIN, DIRECT, NONE, POOL, SHORT, START, Tables

IDLE = 1e-10
"""A converter whose output is no more than this share of its input delivers nothing."""


@inlined
def _reset(tables: Tables, rehearsal: bool) -> None:
    values = tables.values
    for slot in range(tables.flow_count):
        values[slot] = 0.0
    for index in range(len(tables.accounts) - 3 * len(tables.stores)):  # Stores' come last.
        account = tables.accounts[index]
        account.left = values[account.limit] if values[account.gate] != 0 else 0.0
    for index in range(len(tables.stores)):
        store = tables.stores[index]
        store.level = values[store.opening]
        store.charge_left = values[store.charge_limit]
        store.discharge_left = values[store.discharge_limit]
        tables.accounts[store.give].renewable = store.opening_renewable
        refresh(tables, store)
    for index in range(len(tables.converters)):
        converter = tables.converters[index]
        converter.point, converter.room = converter.first_point, 0.0
    if rehearsal:
        for index in range(len(tables.demands)):
            demand = tables.demands[index]
            tables.accounts[demand.account].left += values[demand.reserve]


@inlined
def _must_start(tables: Tables, group: Any) -> bool:
    supplier, consumer = tables.accounts[group.supplier], tables.accounts[group.consumer]
    if tables.values[supplier.gate] != 0 or consumer.left <= SHORT * tables.values[consumer.limit]:
        return False
    choose_feeds(tables, group)
    # A converter that was blocked for want of input may work once the machine runs.
    return path_is_open(tables, tables.routes[tables.members[group.first]], False)


@inlined
def _walk(tables: Tables) -> int:
    """Walk the groups in order. Stops at a machine that must start, and gives its switch."""
    for index in range(len(tables.groups)):
        group = tables.groups[index]
        supplier, consumer = tables.accounts[group.supplier], tables.accounts[group.consumer]
        if group.mode == DIRECT:
            amount = min(supplier.left, consumer.left)
            if amount > 0 and tables.values[group.gate] != 0:
                tables.values[group.flow] += amount
                take(tables, consumer, amount, supplier.renewable)
                give(tables, supplier, amount)
        elif group.mode == START:
            if _must_start(tables, group):
                return int(supplier.gate)
        elif group.mode == POOL:
            fill_pool(tables, group)
        elif group.first_feed - group.first > 1 or min(supplier.left, consumer.left) > 0:
            if group.mode == CHAIN:
                pull(tables, tables.routes[tables.members[group.first]])
            else:
                fill(tables, group)
    return NONE


@inlined
def _block_idle(tables: Tables) -> bool:
    """Block the converter that drew the least while delivering nothing, if there is one.

    One at a time, since what it gives back may be enough to get another past its no-load loss.
    Of those that drew alike, it is the one that was furthest from delivering.
    """
    chosen, least, furthest = NONE, 0.0, 0.0
    for index in range(len(tables.converters)):
        converter = tables.converters[index]
        drawn = tables.values[converter.input]
        idle = drawn > 0 and tables.values[converter.output] <= IDLE * drawn
        if not idle:
            continue
        tied = abs(drawn - least) <= SHORT * drawn
        if chosen == NONE or (converter.room > furthest if tied else drawn < least):
            chosen, least, furthest = index, drawn, converter.room
    if chosen != NONE:
        tables.converters[chosen].blocked = True
    return chosen != NONE


@inlined
def _solve(tables: Tables, rehearsal: bool) -> None:
    """Try the step until no machine must start and no converter idles."""
    for _ in range(len(tables.machines) + 1):
        for index in range(len(tables.converters)):
            tables.converters[index].blocked = False
        switch = NONE
        for _ in range(len(tables.converters) + 1):
            _reset(tables, rehearsal)
            switch = _walk(tables)
            if not _block_idle(tables):
                break
        if switch == NONE:
            return
        tables.values[switch] = 1.0


@inlined
def _settle(tables: Tables) -> None:
    values, accounts = tables.values, tables.accounts
    for index in range(len(tables.groups) if len(tables.sides) else 0):
        if tables.groups[index].mode == POOL:
            book_routes(tables, tables.groups[index])
    for index in range(len(tables.remainders)):
        remainder = tables.remainders[index]
        values[remainder.slot] = accounts[remainder.account].left
    for index in range(len(tables.demands)):
        demand = tables.demands[index]
        account = accounts[demand.account]
        values[demand.unmet] = account.left
        values[demand.short] = account.left > SHORT * values[account.limit]
        values[demand.reserve_shortfall] = max(0.0, demand.rehearsed - account.left)
    for index in range(len(tables.stores)):
        store = tables.stores[index]
        opening = values[store.opening]
        lowest = min(store.minimum, opening)
        # Dust that was left in it would pass for contents in the next step.
        emptied = store.level - lowest <= DUST * opening
        values[store.settled] = min(lowest if emptied else store.level, store.capacity)
        store.opening_renewable = accounts[store.give].renewable


@inlined
def dispatch(tables: Tables) -> None:
    for index in range(len(tables.converters)):
        tables.converters[index].drawn_up = False
    for index in range(len(tables.machines)):
        machine = tables.machines[index]
        tables.values[machine.running] = tables.values[machine.held] != 0
    # Reserve is a rehearsal with demand raised by it. Machines that start for it stay on.
    for rehearsals_left in range(int(tables.has_reserve), -1, -1):
        _solve(tables, rehearsals_left > 0)
        for index in range(len(tables.demands) * rehearsals_left):
            demand = tables.demands[index]
            demand.rehearsed = tables.accounts[demand.account].left
    _settle(tables)
