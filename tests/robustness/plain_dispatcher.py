"""A slow, plain dispatcher, written from docs/dispatch.md. It uses no code of the engine.

Within a step it reckons in exact fractions, so it needs no tolerance. It covers given sources,
electric loads and their reserve, buses, batteries, inverters and rectifiers with a no-load loss,
lossless lines, generators, grids and dump loads, and all four settings of a wire.

It does not cover carriers other than AC and DC, by-products, second inputs, deferrable loads,
curves of several pieces or that move with a store's state, blocks, renewable shares or costs.
Nor does it cover the few designs whose order the manual leaves open: see ``NotCoveredError`` in
plain_routes.py. Nearly all of those have priorities that go round in a circle.
"""

from collections import defaultdict
from fractions import Fraction

from robustness.plain_routes import CONVERTERS, Routes

NO_LIMIT = Fraction(10**30)
ALMOST_NOTHING = Fraction(1, 10**24)
"""The gain of a converter within its no-load loss, where what arrives is shared."""
SHORT = Fraction(1, 10**9)


def dispatch(design, steps, hours):
    """Each series by its path, as a list."""
    plant, series = Plant(design, Fraction(hours)), defaultdict(list)
    for _ in range(steps):
        for path, value in plant.advance().items():
            series[path].append(float(value))
    return series


class Plant:
    """What lasts from step to step."""

    def __init__(self, design, hours):
        self.routes, self.hours, self.step = Routes(design), hours, 0
        self.two_way = self.routes.two_way()
        self.levels = {n: self.share(n, "initial_fill") for n in self.routes.named("battery")}
        self.run_times = dict.fromkeys(self.routes.named("generator"), 0)

    def value(self, name, key, unset=NO_LIMIT):
        value = self.routes.parts[name].get(key, unset)
        if isinstance(value, dict):
            value = value["values"][self.step % len(value["values"])]
        return Fraction(value)

    def share(self, store, key, unset=0):
        return self.value(store, key, unset) * self.value(store, "capacity")

    def is_open(self, route):
        """A condition here is "= NAME < NUMBER" or the same with ">"."""
        for condition in self.routes.settings(route.wires, "when"):
            _, name, sign, bound = condition.split()
            now = self.step * self.hours if name == "time" else self.levels[name.split(".")[0]]
            if not (now < float(bound) if sign == "<" else now > float(bound)):
                return False
        return True

    def advance(self):
        running = {name for name, time in self.run_times.items() if time and self._stays_on(name)}
        rehearsal = self._solve(running, with_reserve=True)
        step = self._solve(running, with_reserve=False)
        values = step.values()
        for name in self.routes.named("electric_load"):
            if self.value(name, "reserve", 0):
                missing = rehearsal.room(name) - step.room(name)
                values[f"{name}.reserve_shortfall"] = max(0, missing)
        for name in self.levels:
            kept = float(1 - self.value(name, "self_discharge", 0)) ** float(self.hours / 720)
            level = step.level(name)
            marks = (self.share(name, fill, 1) for fill in ("min_fill", "backup_fill", "full"))
            # Rounding keeps the fractions short, but must not move a level off a mark.
            exact = kept == 1 and level in marks
            self.levels[name] = level if exact else Fraction(float(level) * kept)
        self.run_times = {n: (t + self.hours) * (n in running) for n, t in self.run_times.items()}
        self.step += 1
        return values

    def _stays_on(self, name):
        goal = min(self.value(name, "set_point", 0), Fraction(995, 1000))
        return self.run_times[name] < self.value(name, "min_run_time", 0) or any(
            self.levels[route.consumer] < goal * self.value(route.consumer, "capacity")
            for route in self.routes.all
            if (route.supplier, route.turn) == (name, "cycle charges")
            and self.is_open(route)
            and self.value(route.consumer, "charge_power") > 0
        )

    def _solve(self, running, with_reserve):
        """Try the step until no converter idles and no generator starts. Adds to ``running``."""
        blocked = set()
        while True:
            step = Step(self, running, blocked, with_reserve)
            starting = step.walk()
            if idle := step.idle_converters():
                blocked.add(min(idle, key=idle.get))
            elif starting:
                running.add(starting)
                blocked = set()
            else:
                return step


class Step:
    """One try at a step's flows."""

    def __init__(self, plant, running, blocked, with_reserve):
        self.plant, self.routes, self.value = plant, plant.routes, plant.value
        self.running, self.blocked, self.with_reserve = running, blocked, with_reserve
        self.given, self.taken, self.passed, self.carried, self.served = (
            defaultdict(Fraction) for _ in range(5)
        )

    def walk(self):
        """Gives the first generator that must start, if any must."""
        for group in self.routes.groups:
            if group[0].turn != "start":
                self._fill(group)
            elif self._must_start(group[0]):
                return group[0].supplier
        return None

    def _must_start(self, route):
        short = self.room(route.consumer) > SHORT * self.value(route.consumer, "demand")
        reaches = all(self._stretch(name)[0] > 0 for name in route.stops[1:-1])
        return (
            route.supplier not in self.running and short and reaches and self.plant.is_open(route)
        )

    def idle_converters(self):
        """Each with its turn to be stopped: the least drawn, then the furthest from giving."""
        drawn = {name: self.passed[name] for name in self.routes.named(*CONVERTERS)}
        losses = {name: self._no_load_loss(name) for name in drawn}
        return {n: (drawn[n], -losses[n]) for n in drawn if 0 < drawn[n] <= losses[n] * (1 + SHORT)}

    def _fill(self, group):
        """Raise equal routes together, each by its weight, from one limit to the next."""
        share_arrivals = len({route.consumer for route in group}) == 1
        while moving := [route for route in group if self._can_carry(route)]:
            paces = {route: self._paces(route, share_arrivals) for route in moving}
            pressure = defaultdict(Fraction)
            for route, pace in paces.items():
                for thing, left, rate in self._limits(route, pace):
                    pressure[thing, left] += rate
            time = min(left / rate for (_, left), rate in pressure.items() if rate)
            for route, pace in paces.items():
                self._book(route, [rate * time for rate in pace])

    def _can_carry(self, route):
        limits = self._limits(route, [1] * len(route.wires))
        stopped = self.blocked & set(route.stops)
        return self.plant.is_open(route) and not stopped and all(left > 0 for _, left, _ in limits)

    def _paces(self, route, share_arrivals):
        """How fast the flow on each of a route's wires rises."""
        paces, arriving = [Fraction(1)], Fraction(1)
        for name in route.stops[1:-1]:
            paces.append(paces[-1] * self._stretch(name)[1])
            arriving *= self._stretch(name)[1]
        scale = self.routes.weight(route) / ((arriving or ALMOST_NOTHING) if share_arrivals else 1)
        return [pace * scale for pace in paces]

    def _limits(self, route, paces):
        """All that can run out along a route: what, how much is left, and how fast it goes."""
        supplier, *between, consumer = route.stops
        yield (supplier, route.giver), self._offer(supplier, route.giver), paces[0]
        if route.giver == "store":
            yield (supplier, "out"), self._port_left(supplier, "discharge_power"), paces[0]
        for index, name in enumerate(between):
            if self.routes.kind(name) == "battery":
                yield (name, "in"), self._port_left(name, "charge_power"), paces[index]
                yield (name, "out"), self._port_left(name, "discharge_power"), paces[index + 1]
            else:
                yield (name, "through"), self._stretch(name)[0], paces[index]
        if self.routes.kind(consumer) == "battery":
            yield (consumer, "in"), self._port_left(consumer, "charge_power"), paces[-1]
            for fill in ("full", "backup_fill"):
                counts = fill == "full" or route.turn in ("backup charges", "store charges")
                if (room := self._room_below(consumer, fill)) > 0 or counts:
                    yield (consumer, fill), room, paces[-1]
        else:
            yield (consumer, "wants"), self.room(consumer), paces[-1]

    def _offer(self, name, giver):
        kind = self.routes.kind(name)
        if kind == "battery":
            spare = self.level(name) - self.plant.share(name, "min_fill")
            return spare * self.value(name, "discharge_efficiency") / self.plant.hours
        if kind == "generator":
            least = self.value(name, "min_load")
            share = least if giver == "minimum" else 1 - least
            most = share * self.value(name, "rated_power") * (name in self.running)
        else:
            most = self.value(name, "supply" if kind == "source" else "import_limit")
        return most - self.given[name, giver]

    def room(self, name):
        kind = self.routes.kind(name)
        key = {"electric_load": "demand", "grid": "export_limit", "dump_load": "rated_power"}[kind]
        reserve = self.value(name, "reserve", 0) * self.with_reserve
        return self.value(name, key) * (1 + reserve) - self.taken[name]

    def _room_below(self, store, fill):
        room = self.plant.share(store, fill, 1) - self.level(store)
        return room / self.value(store, "charge_efficiency") / self.plant.hours

    def _charged(self, store):
        return self.taken[store] + self.passed[store]

    def _discharged(self, store):
        return self.given[store, "store"] + self.passed[store] * self._round_trip(store)

    def _round_trip(self, store):
        return self.value(store, "charge_efficiency") * self.value(store, "discharge_efficiency")

    def _port_left(self, store, limit):
        used, other = self._charged(store), self._discharged(store)
        if limit == "discharge_power":
            used, other = other, used
        return 0 if other and store not in self.plant.two_way else self.value(store, limit) - used

    def level(self, store):
        added = self.taken[store] * self.value(store, "charge_efficiency")
        drawn = self.given[store, "store"] / self.value(store, "discharge_efficiency")
        return self.plant.levels[store] + (added - drawn) * self.plant.hours

    def _no_load_loss(self, name):
        return self.value(name, "no_load_loss", 0) * self.value(name, "rated_power")

    def _stretch(self, name):
        """How much more a part can take in before its gain changes, and that gain."""
        if self.routes.kind(name) == "battery":
            ports = self._port_left(name, "charge_power"), self._port_left(name, "discharge_power")
            return min(ports), self._round_trip(name)
        rating, idle = self.value(name, "rated_power"), self._no_load_loss(name)
        most = rating / self.value(name, "efficiency", 1)
        if self.passed[name] < idle:
            return idle - self.passed[name], 0
        return most - self.passed[name], rating / (most - idle) if rating else 0

    def _book(self, route, flows):
        self.given[route.supplier, route.giver] += flows[0]
        self.taken[route.consumer] += flows[-1]
        self.served[route.consumer, route.supplier] += flows[-1]
        for name, flow in zip(route.stops[1:-1], flows, strict=False):
            self.passed[name] += flow
        for wire, flow in zip(route.wires, flows, strict=True):
            self.carried[wire] += flow

    def values(self):
        values = {f"wires.{i}": self.carried[i] for i in range(len(self.routes.wires))}
        for name in self.routes.named("electric_load"):
            values[f"{name}.unmet"] = self.room(name)
        for name in self.routes.named("battery"):
            values[f"{name}.level"] = self.plant.levels[name]
        for name in self.routes.named("generator"):
            values[f"{name}.running"] = name in self.running
            values[f"{name}.spilled"] = self._offer(name, "minimum")
        for ends in {
            (r.consumer, r.supplier) for r in self.routes.all if r.turn.endswith("serves")
        }:
            values[".served_by.".join(ends)] = self.served[ends]
        return values
