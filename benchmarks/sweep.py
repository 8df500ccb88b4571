"""2,000 sizes of battery and generator at Sand Point.

Targets: 30 times Microgrids.py for each design on one core, and 1.7 times that on two.
"""

import math

import windwright
from harness import interleaved
from peer import CASE, capacity_factors, microgrids_cost

VARY = {
    "battery.capacity": {"min": 20, "max": 1000, "count": 50},
    "diesel.rated_power": {"min": 41, "max": 80, "count": 40},
}
PEER_TAKES_EVERY = 41
"""The peer's time does not depend on the sizes, so a sample of the designs stands for all."""


def main() -> None:
    design, factors = windwright.load(CASE), capacity_factors()
    design.studies["sizes"] = {"kind": "sweep", "vary": VARY}
    rows = windwright.run_study(design, "sizes", workers=1).rows
    sample = rows[::PEER_TAKES_EVERY]

    def peer() -> list[float]:
        return [microgrids_cost(factors, *row["changes"].values()) for row in sample]

    ours = (row["costs"]["net_present"] for row in sample)
    assert all(map(math.isclose, ours, peer())), "the two disagree"
    theirs, one, two = interleaved(
        {
            f"Microgrids.py, {len(sample)} designs": peer,
            "sweep of 2,000, one core": lambda: windwright.run_study(design, "sizes", workers=1),
            "sweep of 2,000, two cores": lambda: windwright.run_study(design, "sizes", workers=2),
        },
        rounds=3,
    ).values()
    ratio = theirs / len(sample) / (one / len(rows))
    print(f"  {ratio:.1f} times faster for each design on one core (target 30)")
    print(f"  {one / two:.2f} times that on two, once the second process is up (target 1.7)")


if __name__ == "__main__":
    main()
