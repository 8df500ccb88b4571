"""Turbine, battery and generator sizes for the island village, against an exhaustive grid.

Target: within 0.5% of the grid's best, with a twentieth of its runs.
"""

import windwright

POINTS = 21
SEEDS = range(5)
RANGES = {
    "turbine.rated_power": {"min": 40, "max": 240},
    "battery.capacity": {"min": 0, "max": 800},
    "diesel.rated_power": {"min": 50, "max": 100},
}
REQUIRE = ["= system.reliability.quantity >= 0.99"]


def village() -> windwright.Design:
    """The example, with a power curve that follows the turbine's rating."""
    design = windwright.load("example:island-village")
    curve = design.get("turbine.power_curve")
    design.set("turbine.power_curve", [[v, f"= {power / 100} * rated_power"] for v, power in curve])
    return design


def main() -> None:
    design = village()
    axes = {path: {**span, "count": POINTS} for path, span in RANGES.items()}
    design.studies["grid"] = {"kind": "sweep", "vary": axes, "require": REQUIRE}
    grid = windwright.run_study(design, "grid").rows
    least = min(row["figures"]["costs.net_present"] for row in grid if row["feasible"])
    print(f"  a grid of {len(grid):,} designs: ${least:,.0f}")
    for seed in SEEDS:
        study = {"kind": "optimize", "vary": RANGES, "require": REQUIRE, "seed": seed}
        design.studies["search"] = study
        result = windwright.run_study(design, "search")
        excess = result.best["figures"]["costs.net_present"] / least - 1
        share = len(grid) / len(result.rows)
        print(f"  seed {seed}: {excess:+.2%} with 1/{share:.1f} of the runs (target +0.5%, 1/20)")


if __name__ == "__main__":
    main()
