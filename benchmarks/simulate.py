"""One year of Sand Point, turbine model and costs included. Target: 10 times Microgrids.py."""

import math

import windwright
from harness import interleaved
from peer import CASE, capacity_factors, microgrids_cost


def main() -> None:
    design = windwright.load(CASE)
    ours = windwright.simulate(design)["costs.net_present"]
    assert math.isclose(ours, microgrids_cost(capacity_factors())), "the two disagree"
    peer, whole, totals = interleaved(
        {
            "Microgrids.py": lambda: microgrids_cost(capacity_factors()),
            "simulate": lambda: windwright.simulate(design),
            "simulate, keeping no series": lambda: windwright.simulate(design, keep=[]),
        }
    ).values()
    print(f"  {peer / whole:.1f} times faster; {peer / totals:.1f} keeping no series (target 10)")


if __name__ == "__main__":
    main()
