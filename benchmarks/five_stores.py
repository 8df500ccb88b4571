"""An hourly year of five-stores. Target: no longer than Microgrids.py takes for four components."""

import windwright
from harness import interleaved
from peer import capacity_factors, microgrids_cost


def main() -> None:
    design = windwright.load("example:five-stores")
    design.set("run.duration", "1 year")
    peer, ours = interleaved(
        {
            "Microgrids.py, 4 components": lambda: microgrids_cost(capacity_factors()),
            f"five-stores, {len(design.components)} components": lambda: windwright.simulate(
                design
            ),
        },
        rounds=20,
    ).values()
    print(f"  {ours / peer:.2f} times as long (target 1)")


if __name__ == "__main__":
    main()
