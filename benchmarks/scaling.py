"""Ten times the steps, and ten times the components. Targets: 11 and 20 times as long."""

from itertools import pairwise

import windwright
from harness import interleaved
from windwright.design import fragments

TIMES = 10
SIZES = {
    "turbine.hub_height": 37,
    "battery.capacity": 300,
    "diesel.rated_power": 100,
    "village.demand.mean": 40,
}


def copies(example: str, count: int) -> tuple[windwright.Design, list[str]]:
    """So many copies of an example's components, for an hourly year, and the copies' buses."""
    design = windwright.load(f"example:{example}")
    design.set("run.duration", "1 year")
    whole = fragments.extract(design, design.components)
    for _ in range(count - 1):
        fragments.insert(design, whole)
    return design, [name for name, part in design.components.items() if part.kind == "bus"]


def linked(count: int) -> windwright.Design:
    """Each copy of five-stores passes what it has over to the next."""
    design, buses = copies("five-stores", count)
    for one, other in pairwise(buses):
        design.connect(one, other)
    return design


def on_one_bus(count: int) -> windwright.Design:
    """Villages with their turbines, batteries and generators, each of another size."""
    design, (bus, *others) = copies("island-village", count)
    for wire in design.wires:
        if {wire.source, wire.target} & {*others}:
            design.connect(*(bus if end in others else end for end in (wire.source, wire.target)))
    for other in others:
        design.remove(other)
    for index in range(2, count + 1):
        for path, size in SIZES.items():
            design.set(path.replace(".", f"_{index}.", 1), size * (1 + index / 50))
    return design


def years(count: int) -> windwright.Design:
    design = windwright.load("example:island-village")
    design.set("run.duration", f"{count} years")
    return design


def compare(what: str, small: windwright.Design, large: windwright.Design, target: int) -> None:
    one, ten = interleaved(
        {
            what: lambda: windwright.simulate(small),
            f"{what}, {TIMES} times": lambda: windwright.simulate(large),
        },
        rounds=7,
    ).values()
    print(f"  {ten / one:.1f} times as long (target {target})")


def main() -> None:
    compare("10 years of island-village", years(10), years(10 * TIMES), 11)
    compare("five-stores, linked", linked(1), linked(TIMES), 20)
    compare("island-village, on one bus", on_one_bus(1), on_one_bus(TIMES), 20)


if __name__ == "__main__":
    main()
