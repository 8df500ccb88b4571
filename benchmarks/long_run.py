"""The window's longest stall in a run of 20 years at ten minutes. Target: 50 ms."""

import time
from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import Qt, QTimer

from studio_harness import edit, settle, studio, wait_until

TABS = ("Time series", "Flows", "Monthly", "Distributions", "Steps", "Costs", "Time series")


class Stall(NamedTuple):
    waited: float
    worked: float
    """The processor time of the window's thread, which other programs do not lengthen."""
    during: float


def longest_stall(work: Callable[[], None]) -> Stall:
    """The longest wait of a timer that is due every 2 ms, in milliseconds."""
    beats: list[tuple[float, float]] = []

    def beat() -> None:
        beats.append((time.perf_counter() * 1000, time.thread_time() * 1000))

    heart = QTimer(interval=2, timerType=Qt.TimerType.PreciseTimer)
    heart.timeout.connect(beat)
    heart.start()
    beat()
    work()
    beat()
    gaps = np.diff(beats, axis=0)
    return Stall(*gaps.max(axis=0), gaps[:, 0].sum())


def rest(milliseconds: float) -> None:
    end = time.perf_counter() + milliseconds / 1000
    wait_until(lambda: time.perf_counter() > end)


def main() -> None:
    with studio("example:island-village") as window:
        simulation = window.workspace.simulation
        simulation.set_live(False)
        # A small generator, so that there are shortages to list and to explain.
        edit(window, {"run.duration": "20 years", "run.step": "10 min", "diesel.rated_power": 35})

        def run() -> None:
            simulation.run()
            settle(window)

        print(f"  {'In front':<16}{'run':>9}{'stall':>9}{'working':>9}{'at rest':>9}  (ms)")
        worst = 0.0
        for title in TABS:
            window.results.turn_to(title)
            settle(window)
            busy = longest_stall(run)
            idle, worst = longest_stall(partial(rest, busy.during)), max(worst, busy.waited)
            figures = (busy.during, busy.waited, busy.worked, idle.waited)
            print(f"  {title:<16}" + "".join(f"{each:9.0f}" for each in figures))
        print(f"  the longest stall is {worst:.0f} ms (target 50)")


if __name__ == "__main__":
    main()
