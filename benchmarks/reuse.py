"""A sweep of the tank in ottawa-windpump, against the same designs run one by one."""

import windwright
from harness import interleaved

SIZES = list(range(20, 220, 10))


def main() -> None:
    design = windwright.load("example:ottawa-windpump")
    design.studies["sizes"] = {"kind": "sweep", "vary": {"tank.capacity": SIZES}}

    def one_by_one() -> list[object]:
        copy, found = design.copy(), []
        for size in SIZES:
            copy.set("tank.capacity", size)
            found.append(windwright.simulate(copy, keep=[]).system)
        return found

    def sweep() -> list[object]:
        return [row["system"] for row in windwright.run_study(design, "sizes", workers=1).rows]

    assert one_by_one() == sweep(), "the two disagree"
    alone, swept = interleaved({"one by one": one_by_one, "sweep, one core": sweep}, 3).values()
    print(f"  {alone / swept:.1f} times faster")


if __name__ == "__main__":
    main()
