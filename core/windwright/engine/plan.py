"""The third stage: an assembly as the flat tables that the kernel reads."""

import math
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np

from windwright.components.primitives import (
    Backup,
    Byproduct,
    Converter,
    Demand,
    Intake,
    Machine,
    Outlet,
    Source,
    Store,
)
from windwright.components.signals import Flow, Memory, Relaxation, Slot
from windwright.design.carriers import is_energy
from windwright.design.expression import Expression, Quantity, in_order
from windwright.engine.assembly import Assembly
from windwright.engine.kernel import tables as t
from windwright.engine.ledgers import ledgers
from windwright.engine.network import Gives, Turn
from windwright.engine.order import Group
from windwright.engine.pools import Pool, as_pool
from windwright.engine.registers import Registers, Stage
from windwright.engine.traffic import Lane

Row = tuple[Any, ...]
KERNEL_ONLY = (Memory, Slot, Relaxation)


class Plan:
    """The tables for one run, set to give the values of the ``wanted`` expressions.

    A run changes the tables, as they hold its state, so a plan is good for one run.
    """

    def __init__(self, assembly: Assembly, wanted: Iterable[Quantity]) -> None:
        builder = _Builder(assembly)
        self.clock, self.registers = assembly.clock, builder.registers
        registers = self.registers
        self.early_checks = [c for c in assembly.checks if registers.stage(c) is Stage.AHEAD]

        registers.compile_memories()
        # What the kernel works out anyway is recorded; numpy derives the rest from that.
        self.wanted = roots = [each for each in wanted if isinstance(each, Expression)]
        self.recorded = list(filter(self._is_recorded, in_order(roots, self._is_recorded)))
        self.tables = builder.tables([registers.slot(node) for node in self.recorded])
        self.needed = [*registers.inputs, *self.early_checks]
        """What numpy works out before the kernel runs."""

    def _is_recorded(self, node: Expression) -> bool:
        if isinstance(node, KERNEL_ONLY):
            return True
        return node in self.registers.slots and self.registers.stage(node) is not Stage.AHEAD


def _array(dtype: np.dtype[Any], rows: Sequence[Row]) -> Any:
    """Rows of a table's settings, with its working state set to zero."""
    state = (0,) * (len(dtype.names or ()) - len(rows[0])) if rows else ()
    return np.array([row + state for row in rows], dtype)


class _Builder:
    def __init__(self, assembly: Assembly) -> None:
        self._hours = assembly.clock.step_hours
        self._traffic = traffic = assembly.traffic
        circuit = traffic.circuit
        sluices = [each for pair in traffic.sluices.values() for each in pair]
        parts = [part for _, part in circuit.primitives]
        self._machines = [part for part in parts if isinstance(part, Machine) and part.rating > 0]
        converters = [part for part in parts if isinstance(part, Converter)] + sluices
        self._converter_places = {each: index for index, each in enumerate(converters)}

        holders = [*parts, *sluices, *circuit.givers, *circuit.takers]
        slots = {s: None for each in holders for s in vars(each).values() if isinstance(s, Slot)}
        flows = [slot for slot in slots if isinstance(slot, Flow)]
        flows += [stage for lane in traffic.carrying for stage in lane.stages]
        self.registers = Registers(flows, [slot for slot in slots if not isinstance(slot, Flow)])
        self._slot = self.registers.slot
        for check in assembly.checks:
            if self.registers.stage(check) is not Stage.AHEAD:
                self._slot(check)
        self._scratch = self.registers.allocate([0.0])

        self._accounts: list[Row] = []
        self._remainders: list[Row] = []
        self._demands: list[Row] = []
        self._account_of: dict[tuple[object, str], int] = {}
        for giver, supplier in zip(circuit.givers, traffic.network.suppliers, strict=True):
            self._add_giver(giver, supplier.role)
        for taker in circuit.takers:
            self._add_taker(taker)
        self._stores = [self._store(i, *each) for i, each in enumerate(traffic.stores.items())]

        self._points: list[int] = []
        self._energy_intakes = {
            taker
            for taker, consumer in zip(circuit.takers, traffic.network.consumers, strict=True)
            if isinstance(taker, Intake) and is_energy(circuit.carriers[consumer.node])
        }
        self._converters = [self._converter(converter) for converter in converters]
        self._hops: list[int] = []
        self._routes = [self._route(lane) for lane in traffic.lanes]
        self._members: list[int] = []
        self._sides: list[Row] = []
        self._groups = [self._group(group) for group in traffic.schedule.groups]
        self._switches = [(self._slot(m.running), self._slot(m.held)) for m in self._machines]
        self._terms = [
            (self._slot(value), index == len(ledger) - 1, factor)
            for ledger in ledgers(traffic, self._hours)
            for index, (value, factor) in enumerate(ledger)
        ]

    def tables(self, outputs: list[int]) -> t.Tables:
        registers = self.registers
        registers.compile_memories()
        opening, closing = registers.programs.values()
        takers = self._traffic.circuit.takers
        return t.Tables(
            np.array(registers.values),
            _array(t.ACCOUNT, self._accounts),
            _array(t.REMAINDER, self._remainders),
            _array(t.DEMAND, self._demands),
            _array(t.STORE, self._stores),
            _array(t.MACHINE, self._switches),
            _array(t.CONVERTER, self._converters),
            np.array(self._points, t.SLOT),
            _array(t.ROUTE, self._routes),
            np.array(self._hops, t.INDEX),
            _array(t.GROUP, self._groups),
            np.array(self._members, t.INDEX),
            _array(t.SIDE, self._sides),
            np.arange(len(self._sides), dtype=t.INDEX),
            _array(t.TERM, self._terms),
            _array(t.INSTRUCTION, opening),
            _array(t.INSTRUCTION, closing),
            _array(t.INSTRUCTION, registers.on_demand),
            _array(t.COPY, registers.copies),
            np.array([registers.slots[node] for node in registers.inputs], t.SLOT),
            np.array(outputs, t.SLOT),
            registers.flow_count,
            registers.summed_count,
            any(isinstance(each, Demand) and each.reserve != 0 for each in takers),
        )

    def _account(
        self,
        key: tuple[object, str],
        limit: Quantity,
        flow: Slot | None,
        *,
        gate: Quantity = 1.0,
        renewable: float = 0.0,
        renewable_flow: Slot | None = None,
        remainder: Slot | None = None,
        store: int = t.NONE,
    ) -> int:
        index = self._account_of[key] = len(self._accounts)
        flows = [self._scratch if s is None else self._slot(s) for s in (flow, renewable_flow)]
        limits = self._slot(limit), self._slot(gate)
        self._accounts.append((*limits, *flows, store, renewable, t.NONE))
        if remainder is not None:
            self._remainders.append((index, self._slot(remainder)))
        return index

    def _add_giver(self, giver: object, role: Gives) -> None:
        key = (giver, role.name)
        match giver:
            case Source():
                share = float(giver.renewable)
                self._account(
                    key, giver.available, giver.given, renewable=share, remainder=giver.spilled
                )
            case Byproduct():
                self._account(key, giver.made, giver.given, remainder=giver.spilled)
            case Backup():
                self._account(key, giver.limit, giver.given, renewable=giver.renewable_share)
            case Machine():
                least = role is Gives.MINIMUM
                self._account(
                    key,
                    giver.minimum if least else giver.rating - giver.minimum,
                    giver.minimum_given if least else giver.above_minimum,
                    gate=giver.running,
                    renewable=giver.renewable_share,
                    remainder=giver.spilled if least else None,
                )

    def _add_taker(self, taker: object) -> None:
        key = (taker, "take")
        match taker:
            case Demand():
                account = self._account(
                    key, taker.wanted, taker.served, renewable_flow=taker.renewable
                )
                slots = (taker.unmet, taker.short, taker.reserve, taker.reserve_shortfall)
                self._demands.append((account, *map(self._slot, slots)))
            case Outlet():
                self._account(key, taker.limit, taker.taken)
            case Intake():
                self._account(key, 0.0, taker.taken)

    def _store(self, index: int, name: str, store: Store) -> Row:
        traffic, hours = self._traffic, self._hours
        # Sluices carry a store's limits, losses and flows themselves.
        plain = store not in traffic.sluices
        charged, discharged = (store.charged, store.discharged) if plain else (None, None)
        limits = (store.charge_limit, store.discharge_limit) if plain else (math.inf, math.inf)
        gain = hours * store.charge_efficiency if plain else hours
        drain = hours / store.discharge_efficiency if plain else hours
        return (
            self._account((store, Gives.STORE.name), 0.0, discharged, store=index),
            self._account((store, "take"), 0.0, charged, store=index),
            self._account((store, "top up"), 0.0, charged, store=index),
            *map(self._slot, (store.level, store.settled, *limits)),
            name in traffic.schedule.two_way,
            store.capacity,
            store.minimum,
            store.capacity * traffic.backup_fill(name),
            *(gain, drain, 1 / gain, 1 / drain),
            float(traffic.starts_renewable(name)),
        )

    def _converter(self, converter: Converter) -> Row:
        first = len(self._points)
        coordinates = [value for point in ((0.0, 0.0), *converter.curve) for value in point]
        slots, *instructions = self.registers.deferred(coordinates)
        self._points += slots
        intake, extra = converter.intake, converter.byproduct
        return (
            first,
            len(self._points),
            *instructions,
            self._slot(converter.input),
            self._slot(converter.output),
            self._account_of[intake, "take"] if intake else t.NONE,
            self._slot(intake.per_input if intake else 0.0),
            self._slot(intake.per_output if intake else 0.0),
            intake in self._energy_intakes,
            self._account_of[extra, Gives.SOURCE.name] if extra else t.NONE,
            self._slot(extra.per_input if extra else 0.0),
            self._slot(extra.per_output if extra else 0.0),
        )

    def _route(self, lane: Lane) -> Row:
        route, circuit = lane.route, self._traffic.circuit
        role = circuit.network.suppliers[route.supplier].role
        first = len(self._hops)
        self._hops += [self._converter_places[hop] for hop in lane.hops]
        return (
            self._account_of[circuit.givers[route.supplier], role.name],
            self._account_of[circuit.takers[route.consumer], "top up" if lane.tops_up else "take"],
            self._slot(lane.gate),
            first,
            len(self._hops),
            self.registers.slots.get(lane.stages[0], self._scratch),
            lane.weight,
        )

    def _group(self, group: Group) -> Row:
        first = len(self._members)
        pool = as_pool(self._traffic, group.routes)
        self._members += pool.routes if pool else [*group.routes, *group.feeds]
        lanes = [self._traffic.lanes[index] for index in self._members[first:]]
        equals = lanes[: len(group.routes)]
        if equals[0].route.turn is Turn.MACHINES_START:
            mode = t.START
        elif pool:
            mode = t.POOL
        elif len(lanes) == 1:
            mode = t.CHAIN if lanes[0].hops else t.DIRECT
        elif len(equals) > 1 and len({lane.consumer for lane in equals}) == 1:
            mode = t.SHARE_DELIVERY
        else:
            mode = t.SHARE_SUPPLY
        # Each event uses up a supplier, a consumer or a stretch of a curve; rounding may repeat it.
        stretches = sum(len(hop.curve) for hop in {hop for lane in lanes for hop in lane.hops})
        supplier, consumer, gate, _, _, flow, _ = self._routes[group.routes[0]]
        bounds = (first, first + len(equals), len(self._members))
        events = 3 * (2 * len(lanes) + stretches)
        sides = self._add_sides(pool) if pool else (0, 0, 0)
        return (*bounds, supplier, consumer, gate, flow, events, *sides, mode)

    def _add_sides(self, pool: Pool) -> tuple[int, int, int]:
        first = len(self._sides)
        for end, sides in enumerate((pool.suppliers, pool.consumers)):
            self._sides += [(self._routes[side.route][end], side.weight) for side in sides]
        return first, first + len(pool.suppliers), len(self._sides)
