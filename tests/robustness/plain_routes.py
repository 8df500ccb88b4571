"""The routes of an electric design and their order, by docs/dispatch.md. It uses no engine code."""

from dataclasses import dataclass
from fractions import Fraction
from itertools import chain
from math import inf, prod

CONVERTERS = ("inverter", "rectifier", "line")
SUPPLIERS = ("source", "battery", "grid", "generator")
ORDER = (
    *("source serves", "minimum serves", "cycle serves", "store serves", "backup serves", "start"),
    *("source charges", "minimum charges", "cycle charges", "backup charges", "store charges"),
    *("export", "store exports", "dump"),
)


class NotCoveredError(Exception):
    """The manual leaves this design's order open."""


@dataclass(frozen=True, eq=False)
class Route:
    stops: tuple[str, ...]
    wires: tuple[int, ...]
    """Wire ``i`` joins stop ``i`` to stop ``i + 1``."""
    giver: str
    """source, minimum, cycle, store or backup. A generator gives as two of these."""
    turn: str

    @property
    def supplier(self):
        return self.stops[0]

    @property
    def consumer(self):
        return self.stops[-1]


def _largest_first(entry):
    name, part = entry
    return part["kind"], -part.get("capacity", part.get("rated_power", 0)), name


class Routes:
    def __init__(self, design):
        self.wires = design.wires
        parts = {n: {"kind": p.kind, **p.values} for n, p in design.components.items()}
        self.parts = dict(sorted(parts.items(), key=_largest_first))
        self._from = {name: list(self._routes_from(name)) for name in self.named(*SUPPLIERS)}
        self.all = sorted(chain(*self._from.values()), key=self._default_place)
        self.groups = self._groups()

    def named(self, *kinds):
        return [name for name, part in self.parts.items() if part["kind"] in kinds]

    def kind(self, name):
        return self.parts[name]["kind"]

    def settings(self, wires, key):
        return [self.wires[wire].values[key] for wire in wires if key in self.wires[wire].values]

    def weight(self, route):
        return prod(map(Fraction, self.settings(route.wires, "weight")), start=Fraction(1))

    def two_way(self):
        """Stores that are in line, and those that priorities put out of turn."""
        stores = self._passed()
        for a in self.all:
            for b in self.all:
                late = ORDER.index(a.turn) > ORDER.index(b.turn)
                if late and (self._by_priority(a, b) or self._made_equal(a, b)):
                    stores |= {a.supplier, a.consumer}
        return stores & set(self.named("battery"))

    def _paths(self, stops, wires):
        for index, wire in enumerate(self.wires):
            never = 0 in (wire.values.get("give_priority"), wire.values.get("take_priority"))
            if wire.source == stops[-1] and wire.target not in stops and not never:
                path = (*stops, wire.target), (*wires, index)
                yield path
                if self.kind(wire.target) in ("bus", "battery", *CONVERTERS):
                    yield from self._paths(*path)

    def _routes_from(self, name):
        def stores_passed(stops):
            return sum(self.kind(stop) == "battery" for stop in stops[1:-1])

        paths = list(self._paths((name,), ()))
        sure = [stops for stops, wires in paths if not self.settings(wires, "when")]
        for stops, wires in paths:
            if any(s[-1] == stops[-1] and stores_passed(s) < stores_passed(stops) for s in sure):
                continue  # A store is in line only where there is no way round it.
            for giver in self._givers(self.parts[name]):
                for turn in self._turns(giver, stops, wires):
                    yield Route(stops, wires, giver, turn)

    def _givers(self, part):
        if part["kind"] != "generator":
            return [{"source": "source", "battery": "store", "grid": "backup"}[part["kind"]]]
        rest = "cycle" if part["strategy"] == "cycle_charging" else "backup"
        return ["minimum"] * (part["min_load"] * part["rated_power"] > 0) + [rest] * (
            part["rated_power"] > 0
        )

    def _turns(self, giver, stops, wires):
        consumer, between = self.parts[stops[-1]], {self.kind(stop) for stop in stops[1:-1]}
        surplus, direct = giver in ("source", "minimum"), between <= set(CONVERTERS)
        match consumer["kind"]:
            case "electric_load":
                starts = self.kind(stops[0]) == "generator" and giver != "minimum"
                return [f"{giver} serves"] + ["start"] * starts
            case "battery" if surplus or (giver == "cycle" and "battery" not in between):
                return [f"{giver} charges"]
            case "battery" if consumer.get("backup_fill", direct) > 0:
                return ["store charges" if giver == "store" else "backup charges"]
            case "grid" if surplus:
                return ["export"]
            case "grid" if giver == "store" and direct and self.settings(wires, "when"):
                return ["store exports"]
            case "dump_load" if surplus:
                return ["dump"]
        return []

    def _standing(self, route):
        """The turn, and within it the grid before fuel, and the cheapest first."""
        part, merit = self.parts[route.supplier], (-1, 0)
        if part["kind"] == "grid":
            merit = (0, part["buy_price"])
        elif part["kind"] == "generator" and route.giver != "minimum":
            merit = (
                1,
                round(part["fuel_price"] * (part["fuel_intercept"] + part["fuel_slope"]), 9),
            )
        return ORDER.index(route.turn), merit

    def _shape(self, route):
        """The shorter chain goes first, then the supplier with fewer consumers."""
        consumers = {other.consumer for other in self._from[route.supplier]}
        return sum(self.kind(stop) != "bus" for stop in route.stops[1:-1]), len(consumers)

    def _default_place(self, route):
        part = self.parts[route.supplier]
        size = (part["rated_power"], part["min_load"]) if route.turn == "start" else ()
        places = [list(self.parts).index(stop) for stop in route.stops]
        return self._standing(route), self._shape(route), size, places

    def _needs(self, route, first=0, end=None):
        """What a route uses up, from one of its stops to before another."""
        sides = ["out", *["through"] * (len(route.stops) - 2), "in"]
        needs = list(zip(route.stops, sides, strict=True))[first:end]
        return {(name, side) for name, side in needs if self.kind(name) != "bus"}

    def _partings(self, a, b, key):
        """The settings of two routes' wires at each port where they part, or meet, as rivals."""
        for i, one in enumerate(a.wires):
            for j, other in enumerate(b.wires):
                if key == "give_priority":
                    port = a.stops[i] == b.stops[j]
                    rivals = port and self._needs(a, 0, i + 1) & self._needs(b, 0, j + 1)
                else:
                    port = a.stops[i + 1] == b.stops[j + 1]
                    rivals = port and self._needs(a, i + 1) & self._needs(b, j + 1)
                if rivals and one != other:
                    yield self.wires[one].values, self.wires[other].values

    def _ahead(self, a, b, key):
        return any(x.get(key, inf) < y.get(key, inf) for x, y in self._partings(a, b, key))

    def _taken_first(self, a, b):
        # A running generator's fuel is burnt anyway, so no taker puts a later turn before it.
        running = b.turn in ("minimum serves", "cycle serves")
        late = ORDER.index(a.turn) > ORDER.index(b.turn)
        return self._ahead(a, b, "take_priority") and not (running and late)

    def _by_priority(self, a, b):
        given = self._ahead(a, b, "give_priority") and not self._taken_first(b, a)
        return self._taken_first(a, b) or given

    def _made_equal(self, a, b):
        keys = ("give_priority", "take_priority")
        return any(k in x and x[k] == y.get(k) for k in keys for x, y in self._partings(a, b, k))

    def _weighted(self, a, b):
        keys = ("give_priority", "take_priority")
        return any("weight" in x | y for key in keys for x, y in self._partings(a, b, key))

    def _relation(self, a, b):
        """Whether ``a`` goes "before" ``b``, or "shares" with it, or neither."""
        if self._by_priority(a, b):
            return "before"
        if self._by_priority(b, a) or not self._needs(a) & self._needs(b):
            return None
        if "start" not in (a.turn, b.turn):
            equal = self._made_equal(a, b)
            alike = self._shape(a) == self._shape(b) or self._weighted(a, b)
            if alike and (equal or self._standing(a) == self._standing(b)):
                return "shares"
            if equal:
                return "before" if self._shape(a) < self._shape(b) else None
        return "before" if self.all.index(a) < self.all.index(b) else None

    def _groups(self):
        related = {(a, b): self._relation(a, b) for a in self.all for b in self.all if a is not b}

        def equals(route, among):
            group = [route]
            for member in group:
                group += [
                    r for r in among if related.get((member, r)) == "shares" and r not in group
                ]
            return group

        waiting, groups = list(self.all), []
        while waiting:
            free = [b for b in waiting if all(related.get((a, b)) != "before" for a in waiting)]
            if not free:
                raise NotCoveredError("its rules of order go round in a circle")
            # Equals wait for each other, unless that would leave nothing free to go.
            whole = (route for route in free if set(equals(route, waiting)) <= set(free))
            group = equals(next(whole, free[0]), free)
            self._check_covered(group)
            groups.append(group)
            waiting = [route for route in waiting if route not in group]
        return groups

    def _check_covered(self, group):
        suppliers, consumers = {r.supplier for r in group}, {r.consumer for r in group}
        stores = suppliers & set(self.named("battery"))
        if stores & consumers:
            raise NotCoveredError("a store charges and discharges among the same equals")
        if stores & self._passed() and len(suppliers) > 1 and len(consumers) > 1:
            raise NotCoveredError("a store in line shares many consumers with other suppliers")

    def _passed(self):
        return {name for route in self.all for name in route.stops[1:-1]}
