"""Times contestants in turn, so that a busy moment on the machine hits them alike."""

import statistics
import time
from collections.abc import Callable, Mapping


def interleaved(
    contestants: Mapping[str, Callable[[], object]], rounds: int = 40
) -> dict[str, float]:
    """Each contestant's median seconds, after one run to warm up. Prints them too."""
    seconds: dict[str, list[float]] = {name: [] for name in contestants}
    for _ in range(rounds + 1):
        for name, run in contestants.items():
            start = time.perf_counter()
            run()
            seconds[name].append(time.perf_counter() - start)
    medians = {name: statistics.median(times[1:]) for name, times in seconds.items()}
    for name, median in medians.items():
        print(f"  {name:<40}{median * 1000:10.2f} ms")
    return medians
