"""Equals on one bus, which the kernel fills as a pool."""

import numpy as np
import pytest
from pytest import approx

import windwright
from designs import battery, design, generator, load, part, run, source


def test_each_route_carries_until_one_of_its_ends_closes():
    # All four routes rise together: x is full at 0.5 each, then a is empty at 1.5 to y.
    result = run(
        1,
        "a > bus > x, b > bus > y",
        a=source(2),
        b=source(10),
        bus=part("bus"),
        x=load(1),
        y=load(7),
    )
    assert result["x.served_by"] == approx({"a": 0.5, "b": 0.5})
    assert result["y.served_by"] == approx({"a": 1.5, "b": 5.5})
    assert result["bus.flow"] == approx(8)


def crowded_bus(seed, **wire):
    random = np.random.default_rng(seed)

    def series():
        return (random.uniform(0, 30, 48) * (random.random(48) < 0.7)).tolist()

    made = design(48, bus=part("bus"))
    for index in range(3):
        parts = {
            "wind": source(series()),
            "house": load(series()),
            "bank": battery(random.uniform(5, 40), 0.5, charge_efficiency=0.9),
            "diesel": generator(8 + index, min_load=0.3),
        }
        for name, values in parts.items():
            made.add(f"{name}{index}", values.pop("kind"), **values)
            weight = {"weight": random.uniform(0.2, 5)} if seed % 2 else {}
            if name != "house":
                made.connect(f"{name}{index}", "bus", **weight, **wire)
            if name in ("house", "bank"):
                made.connect("bus", f"{name}{index}", **weight, **wire)
    return windwright.simulate(made, keep=["*"])


@pytest.mark.parametrize("seed", range(6))
def test_a_pool_gives_what_filling_route_by_route_gives(seed):
    # A condition on the wires, though always true, rules pooling out.
    pooled, by_route = crowded_bus(seed), crowded_bus(seed, when="= time >= 0")
    for path, values in by_route.series.items():
        assert pooled.series[path] == approx(values, abs=1e-9), path
    assert pooled["system.renewable_share"] == approx(by_route["system.renewable_share"])
