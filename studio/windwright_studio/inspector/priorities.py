"""The wires that compete at a port, in their order, and how a new order is written."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Literal, NamedTuple

from windwright import Design
from windwright.components.converters import Conversion
from windwright.components.loads import Consumer
from windwright.components.sources import Harvester
from windwright.components.stores import Storage
from windwright.design.kinds import Kind
from windwright.design.wiring import Joint
from windwright.engine.resolution import Resolution
from windwright_studio import edits

NEVER = 0
Rank = int | None
"""From 1, or ``NEVER``, or None where the default order holds."""


class Gate(NamedTuple):
    """A port of a component."""

    component: str
    port: str
    direction: Literal["in", "out"]

    @property
    def key(self) -> str:
        return "take_priority" if self.direction == "in" else "give_priority"


class Rival(NamedTuple):
    wire: int
    rank: Rank
    chain: tuple[str, ...] = ()
    """From the wire's other end, through converters and pipes, to what lies beyond them."""
    condition: str = ""


class Wiring:
    """A design's wires by the ports that they join."""

    def __init__(self, design: Design, resolution: Resolution) -> None:
        self._design = design
        self._settings = {wire.place: wire.settings for wire in resolution.wires}
        self._gates: dict[Gate, dict[int, Gate]] = {}
        for index, joint in enumerate(edits.joints(design)):
            for near, far in _ends(joint) if joint else ():
                self._gates.setdefault(near, {})[index] = far

    def contested(self) -> list[Gate]:
        """Every port with several wires. Those with priorities come first."""
        gates = [gate for gate, wires in self._gates.items() if len(wires) > 1]
        return sorted(gates, key=lambda gate: (self._is_unranked(gate), gate.direction, gate))

    def _is_unranked(self, gate: Gate) -> bool:
        return all(self._rank(index, gate) is None for index in self._gates[gate])

    def around(self, name: str) -> list[Gate]:
        """A component's own contested ports, then those at which it competes with others."""
        own = [gate for gate in self._gates if gate.component == name]
        reached = (
            self._beyond(far)[-1]
            for gate in own
            if len(self._gates[gate]) == 1
            for far in self._gates[gate].values()
        )
        others = sorted(reached, key=lambda gate: gate.direction)
        found = dict.fromkeys([*sorted(own, key=lambda gate: gate.direction), *others])
        return [gate for gate in found if len(self._gates[gate]) > 1]

    def of_wire(self, index: int) -> list[Gate]:
        return [gate for gate in self.contested() if index in self._gates[gate]]

    def rivals(self, gate: Gate) -> list[Rival]:
        """The numbered, then the rest by the default order, then those that are never used."""
        found = [
            Rival(
                index,
                self._rank(index, gate),
                tuple(each.component for each in self._beyond(far, shared=True)),
                str(self._design.wires[index].values.get("when", "")),
            )
            for index, far in self._gates[gate].items()
        ]
        return sorted(
            found,
            key=lambda rival: (
                rival.rank == NEVER,
                rival.rank or float("inf"),
                _turn(edits.kind_of(self._design, rival.chain[-1]), gate.direction),
            ),
        )

    def _rank(self, index: int, gate: Gate) -> Rank:
        written = self._design.wires[index].values.get(gate.key)
        value = getattr(self._settings.get(index), gate.key, written)
        return int(value) if isinstance(value, int | float) and 0 <= value < 1e15 else None

    def _beyond(self, gate: Gate, shared: bool = False) -> list[Gate]:
        """The ports by which a chain enters each part. Unless ``shared``, a contest ends it."""
        chain = [gate]
        while shared or len(self._gates[gate]) == 1:
            kind = edits.kind_of(self._design, gate.component)
            if not (
                kind and (issubclass(kind, Conversion) or getattr(kind, "passes_through", False))
            ):
                break
            ports = kind.ports_for(self._design.components[gate.component].values)
            if gate.port != next(port.name for port in ports if port.direction == gate.direction):
                break  # A pump's suction is not what the pump passes on.
            ports = tuple(port for port in ports if port.direction != gate.direction)
            exits = (Gate(gate.component, port.name, port.direction) for port in ports)
            wires = next((self._gates[each] for each in exits if each in self._gates), {})
            if len(wires) != 1 or (gate := next(iter(wires.values()))) in chain:
                break
            chain.append(gate)
        return chain


def _ends(joint: Joint) -> Iterator[tuple[Gate, Gate]]:
    outlet = Gate(joint.source, joint.outlet.name, "out")
    inlet = Gate(joint.target, joint.inlet.name, "in")
    yield from ((outlet, inlet), (inlet, outlet))


def _turn(kind: type[Kind] | None, direction: str) -> int:
    """Sources or loads, then whatever leads on, then stores, the grid, and the last resorts."""
    if kind is None or issubclass(kind, Harvester | Consumer):
        return 0
    if issubclass(kind, Storage):
        return 2
    if issubclass(kind, Conversion) or getattr(kind, "passes_through", False):
        return 1
    return 3 if len({port.direction for port in kind.ports}) == 2 else 4


def moved(rivals: Sequence[Rival], start: int, end: int) -> list[Rival]:
    """With one moved to another row. Those that then stand above it are numbered too."""
    rest = [*rivals[:start], *rivals[start + 1 :]]
    above = rest[end - 1].rank if end else None
    below = rest[end].rank if end < len(rest) else None
    if above == NEVER or (above and above == below):
        return _closed_up([*rest[:end], rivals[start]._replace(rank=above), *rest[end:]])
    order = [*rest[:end], rivals[start]._replace(rank=None), *rest[end:]]
    # A negative rank is a place of its own, which ties with no other.
    return _closed_up(
        [
            each._replace(rank=-1 - place) if each.rank is None and place <= end else each
            for place, each in enumerate(order)
        ]
    )


def tied(rivals: Sequence[Rival], place: int) -> list[Rival]:
    """With one made equal to the one above it, or parted from it if it was."""
    if rivals[place].rank and rivals[place].rank == rivals[place - 1].rank:
        return ranked(rivals, place, -1)
    order = list(rivals) if rivals[place - 1].rank else moved(rivals, place - 1, place - 1)
    return ranked(order, place, order[place - 1].rank)


def ranked(rivals: Sequence[Rival], place: int, rank: Rank) -> list[Rival]:
    return _closed_up([*rivals[:place], rivals[place]._replace(rank=rank), *rivals[place + 1 :]])


def _closed_up(rivals: Sequence[Rival]) -> list[Rival]:
    """Numbered from 1 as they stand, with no gaps."""
    numbers: dict[int, int] = {}
    return [
        each._replace(rank=numbers.setdefault(each.rank, len(numbers) + 1)) if each.rank else each
        for each in rivals
    ]


def write(design: Design, gate: Gate, rivals: Sequence[Rival]) -> None:
    for rival in rivals:
        wire = design.wires[rival.wire]
        values = {**wire.values, gate.key: rival.rank}
        kept = {name: value for name, value in values.items() if value is not None}
        design.wires[rival.wire] = replace(wire, values=kept)
