"""Which kinds of component fit a port or a wire, and the edits that add one already wired."""

from collections.abc import Container, Iterator
from typing import Any, NamedTuple

from windwright import Design, Wire
from windwright.components.base import FAMILIES
from windwright.design import layout
from windwright.design.carriers import CARRIERS
from windwright.design.kinds import Kind, Port, all_kinds
from windwright.design.wiring import join, ports_of
from windwright.errors import BadValueError
from windwright_studio import edits
from windwright_studio.document import Document, Selection
from windwright_studio.edits import End, Place

ROOM = 240
"""From a node to the next, with space for a wire between."""


class Fit(NamedTuple):
    """A kind with the values that make it fit, and the ports by which it does."""

    kind: type[Kind]
    values: dict[str, Any]
    ports: tuple[Port, ...]

    @property
    def detours(self) -> int:
        """How many of those ports are side ports, such as that of waste heat."""
        ports = self.kind.ports_for(self.values)
        firsts = {port.direction: port for port in reversed(ports)}
        return sum(port.optional and port != firsts[port.direction] for port in self.ports)


def label_of(carrier: str) -> str:
    return CARRIERS[carrier].label


def fit_of(kind: type[Kind], **carriers: str) -> Fit | None:
    """``inlet`` and ``outlet`` name the carriers that it must take and give."""
    wanted = [(side.removesuffix("let"), carrier) for side, carrier in carriers.items()]
    for values in _variants(kind):
        ports = {(str(p.direction), p.carrier): p for p in reversed(kind.ports_for(values))}
        if all(each in ports for each in wanted):
            return Fit(kind, values, tuple(ports[each] for each in wanted))
    return None


def fits(first: Container[str] = (), **carriers: str) -> list[Fit]:
    """Those of all kinds, the likeliest first. Some kinds are, if they fit as they come."""
    order = {family: place for place, family in enumerate(FAMILIES)}
    found = filter(None, (fit_of(kind, **carriers) for kind in all_kinds().values()))

    def unlikeliness(fit: Fit) -> tuple[bool, int, bool, int, int]:
        kind, general = fit.kind, len(edits.carrier_choices(fit.kind)) > 3
        usual = kind.kind in first and fit.values == kind.starter
        side = any(port.optional for port in fit.ports)
        return not usual, fit.detours + side, general, len(kind.ports), order.get(kind.family, 99)

    return sorted(found, key=unlikeliness)


def _variants(kind: type[Kind]) -> Iterator[dict[str, Any]]:
    yield dict(kind.starter)
    for carrier in edits.carrier_choices(kind):
        yield {**kind.starter, "carrier": carrier}


def add_wired(document: Document, end: End, fit: Fit, place: Place) -> None:
    """A new component at the far end of a wire from ``end``."""
    name = document.design.free_name(fit.kind.kind)
    with document.editing(f"Add {name}, wired to {end.component}") as draft:
        draft.design.add(name, fit.kind.kind, **fit.values)
        draft.design.layout[name] = layout.free_place(place, document.design.layout.values())
        new = End(name, fit.ports[0])
        edits.wire_up(draft.design, *((end, new) if fit.ports[0].direction == "in" else (new, end)))
        draft.selection = Selection.of(name)


def add_between(document: Document, source: End, target: End, fit: Fit) -> None:
    name = document.design.free_name(fit.kind.kind)
    with document.editing(f"Wire {source.component} to {target.component} through {name}") as draft:
        design = draft.design
        design.add(name, fit.kind.kind, **fit.values)
        _make_room(design, name, source.component, target.component)
        edits.wire_up(design, source, End(name, fit.ports[0]))
        edits.wire_up(design, End(name, fit.ports[1]), target)
        draft.selection = Selection.of(name)


def may_take(design: Design, name: str, carrier: str) -> bool:
    """Whether a component can change to a carrier with no harm to its wires."""
    kind = edits.kind_of(design, name)
    if kind is None or carrier not in edits.carrier_choices(kind):
        return False
    changed = design.copy()
    changed.set(f"{name}.carrier", carrier)
    return all(edits.joint_of(changed, wire) for wire in design.wires if name in wire.components)


def wire_as(document: Document, source: End, target: End, name: str, carrier: str) -> None:
    """Wire two components, after changing the carrier of one of them."""
    with document.editing(f"Wire {source.component} to {target.component}") as draft:
        draft.design.set(f"{name}.carrier", carrier)
        edits.wire_up(draft.design, source, target)


def is_in_line(kind: type[Kind] | None) -> bool:
    """Whether it is meant to be wired on both sides, so that it could go into a wire."""
    ports = kind.ports if kind else ()
    takes = any(port.direction == "in" and not port.optional for port in ports)
    return takes and any(port.direction == "out" for port in ports)


def spliced(design: Design, index: int, name: str) -> Design:
    """The design with an unwired component put into a wire. Raises BadValueError if it cannot be.

    The component changes its carrier to fit. Failing that an end does, if that harms no other wire.
    """
    wire, kind = design.wires[index], edits.kind_of(design, name)
    cut = design.copy()
    del cut.wires[index]
    if kind is None or not all(end in design.components for end in wire.components):
        raise BadValueError(f"{wire} lacks an end")
    carriers = dict.fromkeys(port.carrier for port in ports_of(design, name))
    own = [(name, carrier) for carrier in edits.carrier_choices(kind)]
    ends = [(e, c) for e in wire.components[::-1] for c in carriers if may_take(cut, e, c)]
    halves = _halves(design, wire, name)
    for change in (None, *own, *ends):
        trial = cut.copy()
        if change:
            trial.set(f"{change[0]}.carrier", change[1])
        if all(edits.joint_of(trial, half) for half in halves):
            trial.wires[index:index] = halves
            _make_room(trial, name, *wire.components)
            return trial
    for half in halves:
        join(cut, half)
    raise BadValueError(f"{name} does not fit into {wire}")


def add_into(document: Document, index: int, fit: Fit) -> None:
    name, wire = document.design.free_name(fit.kind.kind), document.design.wires[index]
    with document.editing(f"Insert {name} into {wire}") as draft:
        draft.design.add(name, fit.kind.kind, **fit.values)
        draft.design, draft.selection = spliced(draft.design, index, name), Selection.of(name)


def _halves(design: Design, wire: Wire, name: str) -> list[Wire]:
    """Each setting stays at the port where it has its effect."""
    joint = edits.joint_of(design, wire)
    source, target = wire.source, wire.target
    if joint:  # Where a component has several ports on a side, the halves keep to the same ones.
        source, target = _named(design, *joint[:2]), _named(design, *joint[2:])
    rivals = sum(other.components[1] == wire.components[1] for other in design.wires) > 1
    later = ("take_priority", "weight") if rivals else ("take_priority",)
    return [
        Wire(source, name, {k: value for k, value in wire.values.items() if k not in later}),
        Wire(name, target, {k: value for k, value in wire.values.items() if k in later}),
    ]


def _named(design: Design, name: str, port: Port) -> str:
    alone = sum(each.direction == port.direction for each in ports_of(design, name)) == 1
    return str(End(name, None if alone else port))


def _make_room(design: Design, name: str, source: str, target: str) -> None:
    """Place a component between two others, pushing what follows to the right if need be."""
    wanted = design.layout.get(name)
    places = {n: place for n, place in layout.complete(design).layout.items() if n != name}
    (left, high), (right, low) = places[source], places[target]
    x, y = wanted or ((left + right) / 2, (high + low) / 2)
    if right - left >= layout.NODE_WIDTH:
        push = max(2 * ROOM - (right - left), 0)
        places = {n: (px + push * (px >= right), py) for n, (px, py) in places.items()}
        x = min(max(x, left + ROOM), right + push - ROOM)
    design.layout = places | {name: layout.free_place((x, y), places.values())}
