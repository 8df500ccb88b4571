"""The first stage: every parameter and wire of a design, checked. It reads no series."""

from dataclasses import dataclass
from typing import NamedTuple

from windwright.components.base import Component
from windwright.design.economics import Economics
from windwright.design.kinds import find_kind
from windwright.design.model import Design, check_name
from windwright.design.resolve import Resolver, Written
from windwright.design.schema import Schema
from windwright.design.wiring import Joint, WireSettings, join
from windwright.errors import BadValueError, Problem
from windwright.records.clock import Run
from windwright.records.curve_file import with_curves
from windwright.records.site import Site

SECTION_SCHEMAS: dict[str, type[Schema]] = {"site": Site, "run": Run, "economics": Economics}


class SoundWire(NamedTuple):
    place: int
    """Its index in the design's wires."""
    name: str
    joint: Joint
    settings: WireSettings


@dataclass
class Resolution:
    """What could be resolved, and the problems of the rest."""

    owners: dict[str, Schema]
    """The sections, and the components whether turned on or not."""
    components: dict[str, Component]
    """Those that are turned on."""
    wires: list[SoundWire]
    """Those between components that are turned on."""
    problems: list[Problem]


def wire_name(design: Design, index: int) -> str:
    """What stands for a wire as the ``component`` of a Problem."""
    return f"wire {index + 1} ({design.wires[index]})"


def resolve(design: Design) -> Resolution:
    problems: list[Problem] = []
    written: dict[str, Written] = {n: (s, design.values_of(n)) for n, s in SECTION_SCHEMAS.items()}
    for name, part in design.components.items():
        try:
            check_name(name)
            kind = find_kind(part.kind)
            written[name] = (kind, with_curves(kind, part.values, design.folder))
        except BadValueError as error:
            problems.append(Problem(str(error), name))
    wire_names = [wire_name(design, index) for index in range(len(design.wires))]
    settings = {n: (WireSettings, w.values) for n, w in zip(wire_names, design.wires, strict=True)}
    resolver = Resolver({**written, **settings})

    owners = {}
    for name, (schema, values) in written.items():
        if instance := resolver.resolve(name, schema):
            owners[name] = instance
            problems += [
                _no_effect(name, schema, n) for n in values if not schema.applies(n, values)
            ]
    components = {n: c for n, c in owners.items() if isinstance(c, Component) and c.enabled}

    wires = []
    for index, (name, wire) in enumerate(zip(wire_names, design.wires, strict=True)):
        resolved = resolver.resolve(name, WireSettings)
        if any(end in design.components and end not in written for end in wire.components):
            continue
        try:
            joint = join(design, wire)
        except BadValueError as error:
            problems.append(Problem(str(error), name))
            continue
        if resolved and joint.source in components and joint.target in components:
            wires.append(SoundWire(index, name, joint, resolved))
    return Resolution(owners, components, wires, resolver.problems + problems)


def _no_effect(owner: str, schema: type[Schema], name: str) -> Problem:
    other, *wanted = schema.parameters[name].only_if
    values = " or ".join(str(each).lower() for each in wanted)
    reason = f"while {other} is set" if wanted == [None] else f"unless {other} is {values}"
    return Problem(f"has no effect {reason}", owner, name, "warning")
