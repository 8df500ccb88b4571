"""The one place that judges a wire: which ports it joins, or why it cannot."""

from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

from windwright.design.carriers import CARRIERS
from windwright.design.formula import Formula, is_formula, parse
from windwright.design.kinds import Port, find_kind
from windwright.design.model import Design, Wire
from windwright.design.schema import POSITIVE, OptionalNumber, Parameter, Schema, Scope, describe
from windwright.errors import BadValueError, suggestion


class Condition(Parameter[Formula | None]):
    """A formula that is true or false as each step begins."""

    def parse(self, raw: Any, scope: Scope) -> Formula:
        if isinstance(raw, bool):
            return parse(f"= {int(raw)}")
        if not is_formula(raw):
            raise BadValueError(f"must be a formula such as '= hour < 6', not {describe(raw)}")
        return parse(raw)


class WireSettings(Schema):
    give_priority = OptionalNumber(
        "Order among the wires that leave the same port: 1 first, 0 never", unset="default order"
    )
    take_priority = OptionalNumber(
        "Order among the wires that enter the same port: 1 first, 0 never", unset="default order"
    )
    weight = OptionalNumber("Share among wires of equal priority", "", POSITIVE, unset="1")
    when = Condition("Carries flow only in steps that begin with this true", default=None)

    def conflicts(self) -> Iterator[tuple[str, str]]:
        for name in ("give_priority", "take_priority"):
            if (value := getattr(self, name)) and value != int(value):
                yield name, f"must be a whole number, not {value:g}"
        if self.weight and not 1e-6 <= self.weight <= 1e6:
            yield "weight", "must lie between a millionth and a million"


class Joint(NamedTuple):
    """The two ports that a wire joins."""

    source: str
    outlet: Port
    target: str
    inlet: Port


def ports_of(design: Design, name: str) -> tuple[Port, ...]:
    part = design.components[name]
    return find_kind(part.kind).ports_for(part.values)


def join(design: Design, wire: Wire) -> Joint:
    """The ports that a wire joins. Raises BadValueError with the reason if there are none."""
    source, target = wire.components
    outlets, inlets = _ports(design, wire.source, "out"), _ports(design, wire.target, "in")
    if source == target:
        raise BadValueError(f"a wire cannot lead from {source} back to itself")
    for outlet in outlets:
        for inlet in inlets:
            if outlet.carrier == inlet.carrier:
                return Joint(source, outlet, target, inlet)
    raise BadValueError(
        f"{source} gives {_carriers(outlets)} but {target} takes {_carriers(inlets)}; "
        "put a converter between them, or change a carrier"
    )


def _ports(design: Design, end: str, direction: str) -> list[Port]:
    name, _, wanted = end.partition(".")
    if name not in design.components:
        raise BadValueError(f"there is no component '{name}'{suggestion(name, design.components)}")
    ports = [port for port in ports_of(design, name) if port.direction == direction]
    side = "output" if direction == "out" else "input"
    if not ports:
        raise BadValueError(f"{name} has no {side}")
    named: Mapping[str, Port] = {port.name: port for port in ports}
    if wanted and wanted not in named:
        raise BadValueError(f"{name} has no {side} '{wanted}'{suggestion(wanted, named)}")
    return [named[wanted]] if wanted else ports


def _carriers(ports: list[Port]) -> str:
    return " or ".join(dict.fromkeys(CARRIERS[port.carrier].label for port in ports))
