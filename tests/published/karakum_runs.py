"""Runs of Uryasev and Kutliev, IIASA WP-87-7 (1987), for its tests and the validation page."""

from functools import cache

import windwright

SIZES = ("rotor_area.value", "collector_area.value", "tank.capacity")
FIGURES = ("costs.annualized", "flock.unmet", "gardens.dumped")
"""The paper's F, shortage and excess."""
PAPER_UNITS = {"pump.head": "= 3600 / 9806.65 * lift"}
"""The head at which a real pump gives as much as the paper's, where 1 Wh lifts 1 m³ by 1 m."""

PRINTED_BEST = (1.10, 4.89, 42.8)
TABLE_2 = {
    (0.5, 3, 30): {"printed": (1490, 62.4, 20700), "recomputed": (1767, 76.1, 19868)},
    (1.02, 14.5, 36): {"printed": (946, 9.66, 67800), "recomputed": (993, 12.0, 64991)},
    PRINTED_BEST: {"printed": (630, 12.7, 46600), "recomputed": (679, 15.2, 45017)},
}
"""The recomputed figures are an independent script's means over 400 years."""
TABLES_3_TO_5 = {
    ("cheapest", 5): PRINTED_BEST,
    ("head_10", 10): (2.02, 8.59, 44.3),
    ("head_15", 15): (2.22, 9.98, 44.7),
    ("head_20", 20): (3.12, 12.01, 46.4),
    ("head_25", 25): (3.32, 14.04, 48.1),
    ("head_30", 30): (4.25, 15.90, 50.2),
    ("solar_only", 5): (0, 12.9, 65.87),
    ("solar_only", 10): (0, 19.26, 70.00),
    ("solar_only", 15): (0, 26.54, 82.22),
    ("solar_only", 20): (0, 33.00, 86.86),
    ("solar_only", 25): (0, 39.72, 92.11),
    ("solar_only", 30): (0, 46.46, 99.70),
    ("wind_only", 5): (5.025, 0, 106.1),
    ("wind_only", 15): (5.84, 0, 122.6),
    ("wind_only", 30): (11.81, 0, 135.93),
}
"""The printed sizes, by the example's study and the head."""


def example(sizes=(), head=5, physical=False):
    design = windwright.load("example:karakum-water")
    changes = {**dict(zip(SIZES, sizes, strict=False)), "lift.value": head}
    for path, value in (changes if physical else changes | PAPER_UNITS).items():
        design.set(path, value)
    return design


@cache
def expected(sizes, head=5, years=400, physical=False):
    """The means of ``FIGURES``. All designs meet the same years, which no search has seen."""
    design = example(sizes, head, physical)
    design.studies["years"]["draws"] = years
    statistics = windwright.run_study(design, "years", workers=1).summary["statistics"]
    return tuple(statistics[name]["mean"]["value"] for name in FIGURES)


@cache
def optimum(study, head=5, physical=False, **search):
    """The sizes that one of the example's studies finds."""
    design = example((), head, physical)
    design.studies[study].update(test_draws=2, **search)
    changes = windwright.run_study(design, study, workers=1).best["changes"]
    return tuple(changes[path] for path in SIZES)
