"""The Sand Point case, for Windwright and for Microgrids.py."""

from pathlib import Path

import microgrids
import numpy as np

import windwright
from windwright.records.readers.samples import sample_weather

CASE = Path(__file__).parents[1] / "tests" / "cases" / "electric" / "sand-point.toml"
WIND = sample_weather("sand-point").columns["wind_speed"]
LOAD = np.loadtxt(CASE.with_name("village-load.csv"), skiprows=1)
SPEEDS, POWERS = np.array(windwright.load(CASE).get("turbine.power_curve"), float).T


def capacity_factors() -> np.ndarray:
    return np.interp(WIND * 3.7 ** (1 / 7), SPEEDS, POWERS, left=0, right=0) / 100


def microgrids_cost(factors: np.ndarray, capacity: float = 300, rating: float = 80) -> float:
    """The net present cost of the case with a battery and a generator of these sizes."""
    grid = microgrids.Microgrid(
        microgrids.Project(25, 0.05, 1.0),
        LOAD,
        microgrids.DispatchableGenerator(rating, 0.08, 0.25, 1.2, 500, 0.02, 15000),
        microgrids.Battery(
            capacity, 350, 10, 15, 3000, 150 / capacity, 150 / capacity, 0.05, 0.2, 0.5
        ),
        {"turbine": microgrids.WindPower(100, factors, 3500, 100, 20)},
    )
    return float(microgrids.sim_economics(grid, microgrids.sim_operation(grid)).npc)
