"""A sweep against a compiled loop that knows only Sand Point. Target: within 5 times."""

import math

import numba
import numpy as np

import windwright
from harness import interleaved
from peer import CASE, LOAD, capacity_factors
from sweep import VARY


@numba.njit
def litres(surplus: np.ndarray, capacity: float, rating: float) -> float:
    """The fuel of a year. It keeps no other total, checks no balance and works out no cost."""
    level, fuel = capacity / 2, 0.0
    for over in surplus:
        if over >= 0:
            level += min(over, 150.0, (capacity - level) / 0.95) * 0.95
            continue
        given = max(0.0, min(-over, 150.0, (level - 0.2 * capacity) / 1.05))
        level -= given * 1.05
        if -over - given > 1e-9:
            fuel += 0.08 * rating + 0.25 * min(-over - given, rating)
    return fuel


def main() -> None:
    design, surplus = windwright.load(CASE), 100 * capacity_factors() - LOAD
    design.studies["sizes"] = {"kind": "sweep", "vary": VARY}
    rows = windwright.run_study(design, "sizes", workers=1).rows
    sizes = [tuple(map(float, row["changes"].values())) for row in rows]

    def bare() -> list[float]:
        return [litres(surplus, *each) for each in sizes]

    ours = (row["components"]["diesel"]["fuel"] for row in rows)
    assert all(map(math.isclose, ours, bare())), "the two disagree"
    loop, sweep = interleaved(
        {
            "the bare loop, 2,000 designs": bare,
            "sweep of 2,000, one core": lambda: windwright.run_study(design, "sizes", workers=1),
        },
        rounds=3,
    ).values()
    print(f"  {sweep / loop:.0f} times as long (target 5)")


if __name__ == "__main__":
    main()
