"""Booking an amount to a supplier or a consumer."""

from typing import Any

from windwright.engine.kernel.jit import inlined
from windwright.engine.kernel.tables import NONE, Tables

DUST = 1e-14
"""A remainder this small, beside what it came from, is rounding error."""


@inlined
def less(left: float, amount: float) -> float:
    remainder = left - amount
    return remainder if remainder > DUST * amount else 0.0


@inlined
def refresh(tables: Tables, store: Any) -> None:
    """Set what a store can still give and take, from its level and what is left of its limits."""
    accounts, level = tables.accounts, store.level
    dust = DUST * max(level, tables.values[store.opening])
    spare, room, top_up = level - store.minimum, store.capacity - level, store.backup_level - level
    accounts[store.give].left = (
        min(store.discharge_left, spare * store.discharge_per_level) if spare > dust else 0.0
    )
    accounts[store.take].left = (
        min(store.charge_left, room * store.charge_per_level) if room > dust else 0.0
    )
    accounts[store.top_up].left = (
        min(store.charge_left, top_up * store.charge_per_level) if top_up > dust else 0.0
    )


@inlined
def give(tables: Tables, supplier: Any, amount: float) -> None:
    tables.values[supplier.flow] += amount
    if supplier.store == NONE:
        supplier.left = less(supplier.left, amount)
        return
    store = tables.stores[supplier.store]
    store.level -= amount * store.level_per_discharge
    store.discharge_left = less(store.discharge_left, amount)
    if not store.two_way:
        store.charge_left = 0.0
    refresh(tables, store)


@inlined
def take(tables: Tables, consumer: Any, amount: float, renewable: float) -> None:
    tables.values[consumer.flow] += amount
    if consumer.store == NONE:
        tables.values[consumer.renewable_flow] += amount * renewable
        consumer.left = less(consumer.left, amount)
        return
    store = tables.stores[consumer.store]
    added = amount * store.level_per_charge
    mix(tables.accounts[store.give], store.level, added, renewable)
    store.level += added
    store.charge_left = less(store.charge_left, amount)
    if not store.two_way:
        store.discharge_left = 0.0
    refresh(tables, store)


@inlined
def mix(supplier: Any, held: float, added: float, renewable: float) -> None:
    """Blend more into what a supplier holds, keeping track of its renewable share."""
    if renewable != supplier.renewable and added > 0:
        supplier.renewable += (renewable - supplier.renewable) * added / (max(held, 0.0) + added)
