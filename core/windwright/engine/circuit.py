"""The components' primitives, joined by the wires into one network."""

from collections.abc import Mapping
from functools import partial
from typing import Any

from windwright.components.base import Component, Model
from windwright.components.primitives import (
    Backup,
    Byproduct,
    Converter,
    Demand,
    Intake,
    Junction,
    Machine,
    Outlet,
    Primitive,
    Source,
    Store,
)
from windwright.design.carriers import ELECTRIC
from windwright.engine.network import (
    Consumer,
    Gives,
    Link,
    Network,
    Passage,
    Passes,
    Supplier,
    Takes,
)
from windwright.engine.resolution import SoundWire


class Circuit:
    """A ``Network``, with the primitive or the wire behind each of its entries.

    Everything is sorted by kind and size, so that the order of drawing can make no difference,
    and names only between identical twins.
    """

    def __init__(
        self,
        components: Mapping[str, Component],
        models: Mapping[str, Model],
        wires: list[SoundWire],
    ) -> None:
        names = sorted(models, key=lambda name: (components[name].precedence, name))
        places = {name: place for place, name in enumerate(names)}
        self.primitives = [(name, each) for name in names for each in models[name].primitives]
        self.carriers = {
            (name, port.name): port.carrier
            for name in models
            for port in components[name].ports_for(vars(components[name]))
        }
        self.givers: list[Source | Byproduct | Backup | Machine | Store] = []
        self.takers: list[Demand | Outlet | Intake | Store] = []
        self.passers: list[Junction | Converter | Store] = []
        self.wires = sorted(wires, key=partial(_wire_order, places))
        self._suppliers: list[Supplier] = []
        self._consumers: list[Consumer] = []
        self._passages: list[Passage] = []

        backups = [each for _, each in self.primitives if isinstance(each, Backup | Machine)]
        self._merits = sorted({_merit(each) for each in backups})
        self._sizes = sorted({(b.rating, b.minimum) for b in backups if isinstance(b, Machine)})
        for name, primitive in self.primitives:
            self._add(name, primitive)
        links = tuple(map(_link, self.wires))
        self.network = Network(
            tuple(self._suppliers), tuple(self._consumers), tuple(self._passages), links
        )

    def _add(self, name: str, part: Primitive) -> None:
        match part:
            case Source():
                intake = part.through.intake.port if part.through and part.through.intake else ""
                self._gives(part, Supplier((name, part.port), Gives.SOURCE, intake=intake))
            case Backup():
                merit = self._merits.index(_merit(part))
                self._gives(part, Supplier((name, part.port), Gives.BACKUP, merit))
            case Machine() if part.rating > 0:
                self._add_machine(name, part)
            case Store():
                tops_up = None if part.backup_fill is None else part.backup_fill > 0
                self._gives(part, Supplier((name, part.outlet), Gives.STORE))
                self._takes(part, Consumer((name, part.inlet), Takes.STORE, tops_up))
                self._passes(part, Passage(name, part.inlet, part.outlet, Passes.STORE))
            case Converter():
                self._add_converter(name, part)
            case Junction():
                self._passes(part, Passage(name, part.inlet, part.outlet, Passes.JUNCTION))
            case Demand():
                role = Takes.OPTIONAL if part.optional else Takes.DEMAND
                self._takes(part, Consumer((name, part.port), role))
            case Outlet():
                role = Takes.EXPORT if part.exports else Takes.DUMP
                self._takes(part, Consumer((name, part.port), role))

    def _add_machine(self, name: str, machine: Machine) -> None:
        node, merit = (name, machine.port), self._merits.index(_merit(machine))
        if machine.minimum > 0:
            self._gives(machine, Supplier(node, Gives.MINIMUM))
        size = self._sizes.index((machine.rating, machine.minimum))
        cycles = machine.set_point is not None
        self._gives(machine, Supplier(node, Gives.MACHINE, merit, size, cycles))

    def _add_converter(self, name: str, converter: Converter) -> None:
        intake, byproduct = converter.intake, converter.byproduct
        for inlet in converter.inlets:
            ports = (inlet, converter.outlet)
            electrical = all(self.carriers[name, port] in ELECTRIC for port in ports)
            extras = (intake.port if intake else "", byproduct is not None)
            self._passes(converter, Passage(name, *ports, Passes.CONVERTER, electrical, *extras))
        if intake:
            self._takes(intake, Consumer((name, intake.port), Takes.INTAKE))
        if byproduct:
            self._gives(byproduct, Supplier((name, byproduct.port), Gives.SOURCE, driver=name))

    def _gives(self, part: Source | Byproduct | Backup | Machine | Store, entry: Supplier) -> None:
        self.givers.append(part)
        self._suppliers.append(entry)

    def _takes(self, part: Demand | Outlet | Intake | Store, entry: Consumer) -> None:
        self.takers.append(part)
        self._consumers.append(entry)

    def _passes(self, part: Junction | Converter | Store, entry: Passage) -> None:
        self.passers.append(part)
        self._passages.append(entry)


def _merit(backup: Backup | Machine) -> tuple[int, float]:
    return backup.merit if isinstance(backup, Backup) else (1, round(backup.cost, 9))


def _link(wire: SoundWire) -> Link:
    joint, settings = wire.joint, wire.settings
    return Link(
        (joint.source, joint.outlet.name),
        (joint.target, joint.inlet.name),
        settings.give_priority,
        settings.take_priority,
        settings.weight is not None,
        settings.when is not None,
    )


def _wire_order(places: Mapping[str, int], wire: SoundWire) -> Any:
    settings = wire.settings
    numbers = (settings.give_priority, settings.take_priority, settings.weight)
    ends = places[wire.joint.source], places[wire.joint.target]
    when = settings.when.text if settings.when else ""
    return ends, wire.joint, [each or 0 for each in numbers], when
