"""Random designs of the kinds that the plain dispatcher knows, in plain numbers."""

import random

import windwright

STEPS = 12
GIVERS = ("source", "battery", "generator", "grid", "bus", "inverter", "rectifier", "line")
TAKERS = ("electric_load", "battery", "dump_load", "grid", "bus", "inverter", "rectifier", "line")
COUNTS = {
    "source": (0, 1, 1, 2, 3),
    "electric_load": (1, 1, 2, 3),
    "battery": (0, 1, 1, 2, 3),
    "generator": (0, 0, 1, 1, 2),
    "grid": (0, 0, 1),
    "dump_load": (0, 0, 1),
    "inverter": (0, 0, 1, 2),
    "rectifier": (0, 0, 1),
    "line": (0, 0, 0, 1),
}


def electric_design(seed):
    """The design, and its step in hours."""
    draw = random.Random(seed)
    hours = draw.choice([0.25, 1, 1, 3])
    made = windwright.Design(run={"step": hours, "duration": STEPS * hours})
    counts = {kind: draw.choice(each) for kind, each in COUNTS.items()}
    carriers = ["ac", "ac", "dc"] if counts["inverter"] + counts["rectifier"] else ["ac"]
    for kind, count in counts.items():
        for _ in range(count):
            values = _values(kind, draw, hours)
            if kind not in ("inverter", "rectifier"):
                values["carrier"] = draw.choice(carriers)
            made.add(made.free_name(kind), kind, **values)
    _wire(made, draw, sorted(set(carriers)), hours)
    return made, hours


def _values(kind, draw, hours):
    def size(most):
        return draw.uniform(0.1, 1) * most if draw.random() < 0.93 else 0

    def varying(most):
        return {
            "values": [size(most) * draw.choice([0, 0.3, 1, 1]) for _ in range(7)],
            "step": hours,
        }

    def maybe(value, chance=0.5):
        return value if draw.random() < chance else None

    def efficiency():
        return draw.choice([1, draw.uniform(0.6, 0.95)])

    match kind:
        case "source":
            return {"supply": varying(30)}
        case "electric_load":
            return {"demand": varying(15), "reserve": maybe(draw.random(), 0.15)}
        case "battery":
            return {
                "capacity": size(40) * hours,
                "initial_fill": draw.choice([0, draw.random(), 1]),
                "min_fill": maybe(draw.uniform(0, 0.4)),
                "backup_fill": maybe(draw.choice([0, draw.random(), 1]), 0.3),
                "charge_power": maybe(size(15)),
                "discharge_power": maybe(size(15)),
                "charge_efficiency": efficiency(),
                "discharge_efficiency": efficiency(),
                "self_discharge": maybe(0.9, 0.3),
            }
        case "generator":
            cycles = draw.random() < 0.4
            return {
                "rated_power": size(20),
                "min_load": draw.choice([0, draw.uniform(0.1, 0.6)]),
                "strategy": "cycle_charging" if cycles else "load_following",
                "set_point": draw.choice([draw.random(), 1]) if cycles else None,
                "min_run_time": maybe(2.5 * hours, 0.2),
                "fuel_price": draw.choice([1, 1, 2]),
                "fuel_intercept": 0.08,
                "fuel_slope": 0.25,
            }
        case "grid":
            limits = {"import_limit": maybe(varying(10), 0.8), "export_limit": maybe(size(10))}
            return {"buy_price": 0.2, **limits}
        case "inverter" | "rectifier" if draw.random() < 0.4:
            return {"rated_power": size(20), "efficiency": 0.85, "no_load_loss": size(0.15)}
        case "inverter" | "rectifier":
            return {"rated_power": maybe(size(20)), "efficiency": efficiency()}
    return {"rated_power": maybe(size(15), 0.7)}


def _wire(made, draw, carriers, hours):
    """Parts hang on a bus, or are wired straight to each other, or both."""

    def ends(kinds, fixed):
        parts = made.components.items()
        return [(n, fixed.get(p.kind) or p.values["carrier"]) for n, p in parts if p.kind in kinds]

    on_bus, plainness = draw.choice([0, 0.6, 1]), draw.choice([0.6, 0.85, 1])
    for carrier in carriers if on_bus else ():
        made.add(f"{carrier}_bus", "bus", carrier=carrier)
    givers = ends(GIVERS, {"inverter": "ac", "rectifier": "dc"})
    takers = ends(TAKERS, {"inverter": "dc", "rectifier": "ac"})
    pairs = [(a, b) for a, gives in givers for b, takes in takers if gives == takes and a != b]
    chosen = [pair for pair in pairs if "bus" in "".join(pair) and draw.random() < on_bus]
    for side, names in enumerate((givers, takers)):
        for name, _ in names:
            own = [pair for pair in pairs if pair[side] == name]
            if own and not set(own) & set(chosen):
                chosen.append(draw.choice(own))
    chosen += draw.choices(pairs, k=draw.randint(0, 2)) if pairs else []
    conditions = [f"= time {sign} {4.5 * hours}" for sign in "<>"]
    conditions += [f"= {n}.level < {5.1 * hours}" for n in made.components if "battery" in n]
    choices = {
        "give_priority": [0, 1, 1, 1, 2, 2, 3],
        "take_priority": [1, 1, 2, 3],
        "weight": [0.5, 3],
        "when": conditions,
    }
    for pair in chosen:
        made.connect(
            *pair, **{k: draw.choice(v) for k, v in choices.items() if draw.random() > plainness}
        )
