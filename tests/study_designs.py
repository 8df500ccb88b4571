"""Designs whose studies have answers that can be worked out by hand."""

import windwright
from designs import battery, design, load, source


def house(**study):
    """Without a battery 16 of 24 kWh go unmet. Each kWh of battery up to 6 meets 2 more."""
    made = design(
        6,
        "wind > bus > house, bus > battery > bus",
        wind=source([10, 0, 0, 12, 0, 0]),
        bus={"kind": "bus"},
        battery=battery(3, capital_cost="= 300 * capacity"),
        house=load(4),
    )
    made.studies["test"] = study
    return made


def studied(made, **options):
    return windwright.run_study(made, "test", **{"workers": 1, **options})


def mistakes(made):
    return "\n".join(map(str, windwright.check_study(made, "test")))


def after(runs):
    """Options that cancel a study once it has been asked so many times."""
    asked = iter(range(10**9))
    return {"cancel": lambda: next(asked) >= runs}
