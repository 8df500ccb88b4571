"""Runs of Abarikwu and Meroney's dairy report (1980), for its tests and the validation page."""

import csv
from functools import cache
from pathlib import Path

import windwright
from windwright import Design

LEVELS = {
    1: {"precooler": True, "heat_recovery": True},
    2: {"precooler": True, "heat_recovery": False},
    3: {"precooler": False, "heat_recovery": True},
    4: {"precooler": False, "heat_recovery": False},
}
RATINGS = list(range(5, 51, 5))
FIGURES = {
    "rated_kw": "rated_power",
    "cut_in_m_s": "cut_in_speed",
    "cut_out_m_s": "cut_out_speed",
    "rated_m_s": "rated_speed",
    "rotor_m": "rotor_diameter",
    "output_kwh": "output",
    "cost_usd": "cost",
    "cents_per_kwh": "per_kwh",
}
"""The tables' columns, and the study's names for them."""

TABLE_5H = {
    4: (3, 2.79, 7, 6, 11.81, 8478.48, 15172.95, 32.29),
    5: (4, 3.25, 8, 7, 10.82, 11172.14, 13193.21, 21.31),
    6: (4, 4.18, 10, 9, 7.42, 9930.18, 7981.08, 14.50),
    7: (3, 4.64, 12, 10, 5.49, 8667.97, 5462.26, 11.37),
    8: (4, 5.57, 13, 12, 4.82, 9485.08, 4489.36, 8.54),
    9: (4, 6.03, 15, 13, 4.28, 10517.71, 3825.25, 6.56),
    10: (3, 6.03, 18, 13, 3.70, 10516.17, 3232.11, 5.55),
}
"""By mean wind speed, in the order of ``FIGURES``."""
TABLE_9 = {"cows": 135, "metered": 20836, "model": 20268.6}
TABLE_10 = {
    2: {"cost": 5385, "rotor": 5.3, "real_cost": "7,787-7,905", "real_rotor": "5.0"},
    8: {"cost": 12128, "rotor": 10.6, "real_cost": "17,879-18,937", "real_rotor": "9.45-10.13"},
    40: {"cost": 31129, "rotor": 23.7, "real_cost": "31,243", "real_rotor": "19.51"},
}
"""By rating, all at 8.94 m/s: the report's model, and the makers' prototypes."""


def tables_5_to_8():
    with Path(__file__).with_name("dairy-optimal-generators.csv").open(newline="") as file:
        lines = list(csv.DictReader(file))
    return [{name: float(cell) for name, cell in line.items() if cell} for line in lines]


def herd(level, cows):
    """A dairy alone, for a day: its needs are the same on every one."""
    design = Design(run={"duration": "1 d"})
    design.add("dairy", "dairy", cows=cows, **LEVELS[level])
    return design


def selection(design, **study):
    design.studies["choice"] = {"kind": "turbine_selection", **study}
    return windwright.run_study(design, "choice", workers=1)


@cache
def choice(level, cows, mean, method="coarse_sum", ratings=tuple(RATINGS)):
    """The demand and the best machine, under the tables' headings."""
    result = selection(herd(level, cows), mean_wind_speed=mean, method=method, ratings=[*ratings])
    found = {"demand_kwh": result.summary["demand"]}
    if result.best:
        found |= {column: result.best["figures"][name] for column, name in FIGURES.items()}
        found["cents_per_kwh"] *= 100
    return found


def choice_for(row, method="coarse_sum"):
    return choice(int(row["level"]), row["cows"], row["mean_wind_m_s"], method)


def small_herd(mean):
    found = choice(1, 50, mean, ratings=tuple(range(1, 11)))
    return [found[column] for column in FIGURES]


def metered_farm():
    return 365 * windwright.simulate(herd(1, TABLE_9["cows"]))["dairy.demand"]


def prototype(rating):
    machine = {"ratings": [rating], "rated_speeds": [8.94], "cut_out_speed": 25}
    result = selection(Design(), demand=1, max_surplus=1e9, mean_wind_speed=6, **machine)
    return result.best["figures"]


def example(changes=None):
    design = windwright.load("example:dairy-farm")
    for path, value in (changes or {}).items():
        design.set(path, value)
    return windwright.simulate(design)
