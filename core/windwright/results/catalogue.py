"""Every series and total that a run of an assembly can give, by its dotted path."""

from collections.abc import Iterator
from functools import cache, reduce
from typing import NamedTuple

from windwright.components.base import Component, Values
from windwright.components.loads import reliability
from windwright.components.outputs import CostType, Output, Ratio, Sum, Tally, figure, flow, state
from windwright.components.primitives import Backup, Demand, Machine, Source
from windwright.design.carriers import CARRIERS, is_energy, unit_for
from windwright.design.expression import Expression, Quantity, apply, maximum, total
from windwright.engine.assembly import Assembly
from windwright.engine.circuit import Circuit
from windwright.results.round_trip import round_trips

WEATHER_SERIES = {"wind_speed": "m/s", "temperature": "°C", "ghi": "W/m²"}

_LOAD_TOTALS = (
    flow("demand", "Wanted by all loads"),
    flow("served", "Delivered to all loads"),
    flow("unmet", "What the loads went without"),
    flow("produced", "All that the sources could give"),
    flow("spilled", "Spilled by sources, and minimum load that nothing took"),
    state("short", "1 in a step in which any load is short"),
    figure("renewable_share", "Of what the loads got, traced through stores", "%"),
    figure("reliability.time", "The share of steps in which no load was short", "%"),
    figure("reliability.quantity", "The share of demand that was served", "%"),
    figure("reliability.occurrence", "The share of years in which no load was short", "%"),
)
SYSTEM_OUTPUTS = (
    *_LOAD_TOTALS,
    figure("frequency_of_operation", "The share of steps with no shortage and no backup", "%"),
    flow("fuel", "Burnt by all components", "L/h", "L"),
    flow("emissions", "Carbon dioxide from fuel and the grid", "kg/h", "kg"),
)


class Variable(NamedTuple):
    value: Quantity
    unit: str


class Total(NamedTuple):
    value: Tally | float
    unit: str
    cost: CostType | None = None


class Catalogue:
    """``variables`` are kept by default; ``details`` are who served whom, and each wire's flow."""

    def __init__(self, assembly: Assembly) -> None:
        self.variables: dict[str, Variable] = {}
        self.details: dict[str, Variable] = {}
        self.totals: dict[str, Total] = {}
        self._assembly = assembly
        self._round_trips = round_trips(assembly.traffic, assembly.clock.step_hours)
        for name, component in assembly.components.items():
            self._add_component(name, component)
        self._add_system()
        circuit = assembly.traffic.circuit
        for link, wire in enumerate(circuit.wires):
            carried = assembly.traffic.link_flow(link)
            self._add_detail(f"wires.{wire.place}", carried, wire.joint.outlet.carrier)
        for name, unit in WEATHER_SERIES.items():
            if assembly.climate.gives(name):
                self.variables[f"site.{name}"] = Variable(assembly.climate.need(name), unit)

    def _add_component(self, name: str, component: Component) -> None:
        assembly, traffic = self._assembly, self._assembly.traffic
        model = assembly.models[name]
        values = model.values
        if name in traffic.stores:
            round_trip = self._round_trips[name]
            values = {"round_trip": round_trip, "backup_fill": traffic.backup_fill(name), **values}
        self._add(name, component.outputs, component.own_carrier, values)
        if demand := next((p for p in model.primitives if isinstance(p, Demand)), None):
            carrier = traffic.circuit.carriers[name, demand.port]
            for supplier, served in traffic.served_by(name).items():
                self._add_detail(f"{name}.served_by.{supplier}", served, carrier)

    def _add(self, owner: str, outputs: tuple[Output, ...], carrier: str, values: Values) -> None:
        for name, _, series_unit, total_unit, cost in _in_units(outputs, carrier):
            if (value := values.get(name)) is None:
                continue
            if series_unit is not None and not isinstance(value, tuple):
                self.variables[f"{owner}.{name}"] = Variable(value, series_unit)
                value = Sum(value)
            if total_unit is not None and not isinstance(value, Expression):
                self.totals[f"{owner}.{name}"] = Total(value, total_unit, cost)

    def _add_detail(self, path: str, rate: Quantity, carrier: str) -> None:
        self.details[path] = Variable(rate, CARRIERS[carrier].rate)
        self.totals[path] = Total(Sum(rate), CARRIERS[carrier].amount)

    def _add_system(self) -> None:
        values = self._load_totals(energy=True)
        parts = [part for _, part in self._assembly.traffic.circuit.primitives]
        bought = total(_backup_flows(self._assembly.traffic.circuit))
        short = total(p.short for p in parts if isinstance(p, Demand) and not p.optional)
        values["frequency_of_operation"] = Ratio(apply("less_equal", bought + short, 1e-9))
        for name in ("fuel", "emissions"):
            values[name] = total(self._of_all_components(name))
        self._add("system", SYSTEM_OUTPUTS, "ac", values)
        if "water" in self._assembly.traffic.circuit.carriers.values():
            self._add("system.water", _LOAD_TOTALS, "water", self._load_totals(energy=False))

    def _of_all_components(self, output: str) -> Iterator[Quantity]:
        unit = next(each.series_unit for each in SYSTEM_OUTPUTS if each.name == output)
        for name in sorted(self._assembly.components):
            if (found := self.variables.get(f"{name}.{output}")) and found.unit == unit:
                yield found.value

    def _load_totals(self, energy: bool) -> Values:
        circuit = self._assembly.traffic.circuit
        parts = [
            part
            for name, part in circuit.primitives
            if isinstance(part, Demand | Source | Machine)
            and is_energy(circuit.carriers[name, part.port]) == energy
        ]
        demands = [part for part in parts if isinstance(part, Demand)]
        firm = [demand for demand in demands if not demand.optional]
        served, unmet = total(each.served for each in demands), total(each.unmet for each in firm)
        shorts: list[Quantity] = [demand.short for demand in firm]
        short = reduce(maximum, shorts) if shorts else 0.0
        return {
            "demand": total(each.served if each.optional else each.wanted for each in demands),
            "served": served,
            "unmet": unmet,
            "produced": total(part.available for part in parts if isinstance(part, Source)),
            "spilled": total(part.spilled for part in parts if not isinstance(part, Demand)),
            "short": short,
            "renewable_share": Ratio(total(demand.renewable for demand in demands), served),
            **reliability(short, served, unmet),
        }


def _backup_flows(circuit: Circuit) -> Iterator[Quantity]:
    for name, part in circuit.primitives:
        if isinstance(part, Backup) and is_energy(circuit.carriers[name, part.port]):
            yield part.given
        elif isinstance(part, Machine):
            yield part.running


@cache
def _in_units(outputs: tuple[Output, ...], carrier: str) -> list[Output]:
    def filled(unit: str | None) -> str | None:
        return unit and unit_for(unit, carrier)

    return [
        each._replace(series_unit=filled(each.series_unit), total_unit=filled(each.total_unit))
        for each in outputs
    ]
