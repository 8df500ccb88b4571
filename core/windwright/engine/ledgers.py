"""The sums that must come to zero in every step: one for each carrier, and one for each store."""

from collections import defaultdict

from windwright.components.primitives import (
    Backup,
    Converter,
    Demand,
    Machine,
    Outlet,
    Source,
    Store,
)
from windwright.design.expression import Quantity
from windwright.engine.traffic import Traffic

Ledger = list[tuple[Quantity, float]]
"""Terms, each a value and its factor."""


def ledgers(traffic: Traffic, step_hours: float) -> list[Ledger]:
    carriers: dict[str, Ledger] = defaultdict(list)
    for name, part in traffic.circuit.primitives:
        for port, terms in _entries(traffic, name, part):
            carriers[traffic.circuit.carriers[name, port]] += terms
    stores = [_store_ledger(traffic, store, step_hours) for store in traffic.stores.values()]
    return [*carriers.values(), *stores]


def _entries(traffic: Traffic, name: str, part: object) -> list[tuple[str, Ledger]]:
    """What a primitive puts on the wires, by port.

    Sources and demands enter with what they had and what was left, not with what was booked, so
    that the sum also checks the bookkeeping.
    """
    match part:
        case Source():
            passed_on: Ledger = [(part.through.input, -1)] if part.through else []
            return [(part.port, [(part.available, 1), (part.spilled, -1), *passed_on])]
        case Demand():
            return [(part.port, [(part.wanted, -1), (part.unmet, 1)])]
        case Backup():
            return [(part.port, [(part.given, 1)])]
        case Outlet():
            return [(part.port, [(part.taken, -1)])]
        case Machine():
            terms = [(part.running, part.minimum), (part.spilled, -1.0), (part.above_minimum, 1.0)]
            return [(part.port, list(terms))]
        case Store():
            return [(part.inlet, [(part.charged, -1)]), (part.outlet, [(part.discharged, 1)])]
        case Converter():
            entries: list[tuple[str, Ledger]] = [(part.outlet, [(part.output, 1)])]
            for inlet in part.inlets:
                flows = traffic.entering((name, inlet)) if len(part.inlets) > 1 else [part.input]
                entries.append((inlet, [(flow, -1) for flow in flows]))
            if part.intake:
                entries.append((part.intake.port, [(part.intake.taken, -1)]))
            if extra := part.byproduct:
                entries.append((extra.port, [(extra.made, 1), (extra.spilled, -1)]))
            return entries
    return []


def _store_ledger(traffic: Traffic, store: Store, hours: float) -> Ledger:
    change: Ledger = [(store.level, 1), (store.settled, -1)]
    if store in traffic.sluices:
        return [*change, (traffic.stored(store), hours), (traffic.drawn(store), -hours)]
    gain, drain = hours * store.charge_efficiency, hours / store.discharge_efficiency
    return [*change, (store.charged, gain), (store.discharged, -drain)]
