"""Random designs from every kind of component, for property tests."""

import random

from hypothesis import strategies as st

import windwright
from windwright.design.kinds import all_kinds
from windwright.design.schema import Choice, WholeNumber
from windwright.design.wiring import ports_of

SIZES = (
    *("capacity", "rated_power", "supply", "demand", "amount", "rotor_diameter", "piston_diameter"),
    *("cows", "people", "animals", "length", "diameter", "safe_yield", "conductance"),
)
SCALES = (0, 1e-6, 0.3, 1, 1, 1, 3, 1e6)
DAY = {"start": "2025-03-30 18:00", "duration": "48 h"}


def random_design(seed, kinds=None):
    """A design that grows along its wires, so that most of its parts have something to do."""
    draw = random.Random(seed)
    classes = [kind for name, kind in sorted(all_kinds().items()) if name in (kinds or [name])]
    step = draw.choice(["20 min", "1 h", "1 h", "3 h"])
    made = windwright.Design(site={"weather": "sample:sand-point"}, run={**DAY, "step": step})
    # Consecutive seeds begin from each kind in turn, so that a few dozen cover them all.
    wired, blocks = ([k for k in classes if bool(k.ports) == has] for has in (True, False))
    _add(made, draw, wired[seed % len(wired)])
    if blocks:
        _add(made, draw, blocks[seed % len(blocks)])
    for _ in range(draw.randint(3, 14)):
        # A port that has no wire yet is served first.
        used = {end for wire in made.wires for end in (wire.source, wire.target)}
        ports = _ports(made)
        end, port = draw.choice([each for each in ports if each[0] not in used] or ports)
        for _ in range(40):
            name = _add(made, draw, draw.choice(wired))
            fitting = [other for other, each in _ports(made, [name]) if _fit(port, each)]
            if fitting:
                break
            made.remove(name)
        for other in fitting[:1]:
            _connect(made, draw, *((end, other) if port.direction == "out" else (other, end)))
    pairs = [
        (a, b)
        for a, p in _ports(made)
        for b, q in _ports(made)
        if p.direction == "out" and _fit(p, q)
    ]
    for source, target in draw.sample(pairs, min(len(pairs), draw.randint(0, 8))):
        if source.partition(".")[0] != target.partition(".")[0]:
            _connect(made, draw, source, target)
    return made


def designs(kinds=None):
    return st.integers(0, 2**32).map(lambda seed: random_design(seed, kinds))


def _ports(made, names=None):
    return [(f"{n}.{p.name}", p) for n in names or made.components for p in ports_of(made, n)]


def _fit(one, other):
    return one.carrier == other.carrier and one.direction != other.direction


def _add(made, draw, kind):
    values = dict(kind.starter)
    for name, parameter in kind.parameters.items():
        if isinstance(parameter, Choice) and name in (
            "carrier",
            "strategy",
            "machine",
            "driven_by",
        ):
            values[name] = draw.choice([parameter.default, *parameter.choices])
        elif name in SIZES and isinstance(values.get(name), int | float):
            # No two are quite alike, as twins may swap places.
            values[name] *= draw.choice(SCALES) * draw.uniform(0.5, 1)
            values[name] = _allowed(parameter, values[name])
        elif name in ("initial_fill", "backup_fill", "min_load", "reserve") and draw.random() < 0.5:
            values[name] = draw.choice([0, 0.1, 0.6, 1])
    if "supply" in values:
        values["supply"] = {"values": [values["supply"] * draw.random() * 20 for _ in range(7)]}
    if "max_power" in values:
        values["max_power"] = "= amount / 6"
    if "head" in kind.parameters and "suction" in [port.name for port in kind.ports]:
        values["head"] = 150
    name = made.free_name(kind.kind)
    made.add(name, kind.kind, **values)
    return name


def _allowed(parameter, size):
    """The nearest size that a parameter takes."""
    low, high, above = parameter.allowed
    size = min(max(size, low + 1e-9 * above), high)
    return round(size) if isinstance(parameter, WholeNumber) else size


def _connect(made, draw, source, target):
    blocks = [n for n, p in made.components.items() if p.kind != "random" and not ports_of(made, n)]
    choices = {
        "give_priority": [0, 1, 1, 2, 3],
        "take_priority": [1, 1, 2, 3],
        "weight": [0.5, 3],
        "when": ["= hour < 12", "= wind_speed > 4", *(f"= {name} > 0.5" for name in blocks)],
    }
    settings = {key: draw.choice(each) for key, each in choices.items() if draw.random() < 0.15}
    made.connect(source, target, **settings)
