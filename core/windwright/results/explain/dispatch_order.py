"""The order in which a step tries its routes, in words."""

from collections.abc import Sequence

from windwright.design.model import Design
from windwright.engine.assembly import assemble
from windwright.engine.network import Gives, Takes, Turn
from windwright.engine.traffic import Lane
from windwright.results.explain.layout import Layout
from windwright.results.explain.phrases import condition_of, listed

_VERBS = {
    Takes.DEMAND: "serve{s} {whom}",
    Takes.OPTIONAL: "serve{s} {whom} ahead of need",
    Takes.STORE: "charge{s} {whom}",
    Takes.EXPORT: "sell{s} to {whom}",
    Takes.DUMP: "dump{s} into {whom}",
}


def dispatch_order(design: Design) -> list[str]:
    """A sentence for each group of equal routes, first to last."""
    layout = Layout(assemble(design))
    traffic = layout.traffic
    groups = ([traffic.lanes[i] for i in group.routes] for group in traffic.schedule.groups)
    lines = list(dict.fromkeys(_sentence(layout, lanes) for lanes in groups))
    return [*lines, "What is left is spilled."] if lines else []


def _sentence(layout: Layout, lanes: Sequence[Lane]) -> str:
    if lanes[0].route.turn is Turn.MACHINES_START:
        lane = lanes[0]
        return f"{lane.supplier} starts if {lane.consumer} is still short{_way(layout, lanes)}."
    reach: dict[str, list[Lane]] = {}
    for lane in lanes:
        reach.setdefault(_supplier(layout, lane), []).append(lane)
    # Suppliers that do the same are named together.
    deeds: dict[str, list[str]] = {}
    for supplier, own in reach.items():
        deeds.setdefault(_deed(layout, own, "s"), []).append(supplier)
    clauses = (
        f"{listed(who)} {_deed(layout, reach[who[0]], '') if len(who) > 1 else deed}"
        for deed, who in deeds.items()
    )
    return "; ".join(clauses) + _way(layout, lanes) + (", as equals." if len(lanes) > 1 else ".")


def _supplier(layout: Layout, lane: Lane) -> str:
    forms = {Gives.MINIMUM: "{}, at its minimum load if running,", Gives.MACHINE: "{}, if running,"}
    return forms.get(layout.role(lane), "{}").format(lane.supplier)


def _deed(layout: Layout, lanes: Sequence[Lane], ending: str) -> str:
    whom: dict[Takes, list[str]] = {}
    for lane in lanes:
        role = layout.traffic.network.consumers[lane.route.consumer].role
        tops_up = lane.route.turn in (Turn.BACKUPS_CHARGE, Turn.STORES_CHARGE)
        goal = f" up to {layout.traffic.backup_fill(lane.consumer):.0%}" if tops_up else ""
        whom.setdefault(role, []).append(lane.consumer + goal)
    return listed(_VERBS[role].format(s=ending, whom=listed(n)) for role, n in whom.items())


def _way(layout: Layout, lanes: Sequence[Lane]) -> str:
    through = listed(name for lane in lanes for name in layout.passed(lane))
    wires = (layout.circuit.wires[link] for lane in lanes for link in lane.route.links)
    when = listed(filter(None, map(condition_of, wires)))
    return (f" through {through}" if through else "") + (f", when {when}" if when else "")
