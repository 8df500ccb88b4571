"""Twenty years of minutes are run, plotted and saved in the studio. Target: under 1 GB."""

import resource
import sys
import tempfile
import time
from pathlib import Path

from studio_harness import edit, settle, studio


def report(stage: str, began: float) -> float:
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    megabytes = peak / 1e6 * (1 if sys.platform == "darwin" else 1024)
    print(f"  {stage:<40}{megabytes:7.0f} MB at most, by {time.perf_counter() - began:.1f} s")
    return megabytes


def main() -> None:
    began = time.perf_counter()
    with studio("example:island-village") as window, tempfile.TemporaryDirectory() as folder:
        report("the baseline: an hourly year", began)
        edit(window, {"run.duration": "20 years", "run.step": "1 min", "diesel.rated_power": 35})
        settle(window)
        report("run, plotted and advised on", began)
        edit(window, {"battery.capacity": 400})
        settle(window)
        report("edited and run again", began)
        for title in window.results.panels:
            window.results.turn_to(title)
            settle(window)
        report("every tab shown", began)
        assert window.files.save_to(Path(folder) / "long.h5")
        print(f"  the peak is {report('saved', began):.0f} MB (target 1,000)")


if __name__ == "__main__":
    main()
