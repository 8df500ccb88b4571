"""The window's longest stall in a run of 20 years at ten minutes. Target: 50 ms."""

import time
from collections.abc import Callable
from itertools import pairwise

from PySide6.QtCore import Qt, QTimer

from studio_harness import edit, settle, studio, wait_until

ROUNDS = 5


def longest_stall(work: Callable[[], None]) -> tuple[float, float]:
    """The longest wait of a timer that is due every 2 ms, and how long the work took."""
    beats = [time.perf_counter()]
    heart = QTimer(interval=2, timerType=Qt.TimerType.PreciseTimer)
    heart.timeout.connect(lambda: beats.append(time.perf_counter()))
    heart.start()
    work()
    beats.append(time.perf_counter())
    return max(after - before for before, after in pairwise(beats)), beats[-1] - beats[0]


def main() -> None:
    with studio("example:island-village") as window:
        simulation = window.workspace.simulation
        simulation.set_live(False)
        # A small generator, so that there are shortages to list and to explain.
        edit(window, {"run.duration": "20 years", "run.step": "10 min", "diesel.rated_power": 35})

        def run() -> None:
            simulation.run()
            settle(window)

        def rest() -> None:
            end = time.perf_counter() + seconds
            wait_until(lambda: time.perf_counter() > end)

        worst = 0.0
        for _ in range(ROUNDS):
            stall, seconds = longest_stall(run)
            idle, worst = longest_stall(rest)[0], max(worst, stall)
            print(
                f"  a run of {seconds:.1f} s: {stall * 1000:.0f} ms; at rest: {idle * 1000:.0f} ms"
            )
        print(f"  the longest stall is {worst * 1000:.0f} ms (target 50)")


if __name__ == "__main__":
    main()
