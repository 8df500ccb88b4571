"""SIMWEST's test case and its Plum Brook plant (Warren, Edsinger and Chan, 1977)."""

import numpy as np

from published import simwest_runs as runs

HEADINGS = ["Printed", f"Mean of {runs.WEEKS} weeks", "Their range"]


def _row(name, printed, values, form):
    low, mean, high = (format(each(values), form) for each in (np.min, np.mean, np.max))
    return [name, printed, mean, f"{low} to {high}"]


def powers():
    spreads = [week.series["alternator.output"].std() for week in runs.weeks()]
    return [
        ["kW", *HEADINGS],
        _row("Mean power", "277", runs.weekly("alternator.output"), ".0f"),
        _row("Its standard deviation", "150", spreads, ".0f"),
        _row("Domestic load", "186", runs.weekly("homes.demand"), ".0f"),
        _row("Thermal load", "62", runs.weekly("heating.demand"), ".1f"),
    ]


def service():
    shares = [
        ("Domestic, by the flywheel", "49.1%", "homes", "served_by.flywheel"),
        ("Domestic, by the battery", "15.1%", "homes", "served_by.battery"),
        ("Domestic, by pumped hydro", "9.7%", "homes", "served_by.reservoir"),
        ("Domestic, by compressed air", "1.5%", "homes", "served_by.vessel"),
        ("Domestic, by the wind directly", "18.3%", "homes", "served_by.rotor"),
        ("Domestic, by the grid", "6.3%", "homes", "served_by.grid"),
        ("Control, by the wind", "74.5%", "controls", "served_by.rotor"),
        ("Thermal, served at all", "58.4%", "heating", "served"),
    ]
    served, bought = (
        runs.weekly(path, "system.demand") for path in ("system.served", "grid.bought")
    )
    return [
        ["Share of load", *HEADINGS],
        _row("All, by the wind and the stores", "84%", served - bought, ".1%"),
        *(
            _row(name, printed, runs.weekly(f"{load}.{path}", f"{load}.demand"), ".1%")
            for name, printed, load, path in shares
        ),
    ]


def round_trips():
    stores = [
        ("Battery", "0.94", "battery"),
        ("Flywheel", "0.79", "flywheel"),
        ("Compressed air", "0.70", "vessel"),
        ("Thermal", "0.86", "salt"),
        ("Pumped hydro", "0.66", "reservoir"),
    ]
    rows = [["Round trip", *HEADINGS]]
    for name, printed, store in stores:
        found = [week[f"{store}.round_trip"] for week in runs.weeks()]
        rows.append(_row(name, printed, [each for each in found if each is not None], ".2f"))
    return rows


def plum_brook():
    result, costs = runs.plum_brook(), runs.monthly_cost_of_wind()
    at_9, at_18 = runs.alternator_output("plum-brook", [9, 18])
    frequency = result.monthly["system.frequency_of_operation"]
    return [
        ["", "Printed", "The example"],
        ["Output at 9 / 18 mph, kW", "0 / 100", f"{at_9:.1f} / {at_18:.1f}"],
        ["Mean output, kW (calibrated)", "20", f"{result.series['alternator.output'].mean():.1f}"],
        ["A kWh of wind in January", "under $0.50", f"${costs[0]:.2f}"],
        ["A kWh of wind in July / August", "over $3", f"${costs[6]:.2f} / ${costs[7]:.2f}"],
        ["Frequency of operation, winter", "90%", f"{frequency[[11, 0, 1]].mean():.0%}"],
        ["Frequency of operation, summer", "60%", f"{frequency[5:8].mean():.0%}"],
    ]
