"""Works the bundle's studio from outside, by its windows' titles and the keyboard."""

import sys
import time
from functools import partial
from typing import NamedTuple, Self

from bare_machine import PATIENCE, BareMachine, Screen, processor_seconds, wait_for, workers_of

MAIN_WINDOW = " Windwright$"
REST_SECONDS, RESTING_SHARE = 1.5, 0.03
"""A program that uses less than this share of a core for so long has nothing left to do."""


class Took(NamedTuple):
    seconds: float
    processor_seconds: float

    def __str__(self) -> str:
        return f"{self.seconds:.1f} s ({self.processor_seconds:.1f} s of processor time)"


class StudioUser:
    def __init__(self, machine: BareMachine, screen: Screen, file: str) -> None:
        self.machine, self.screen = machine, screen
        start = time.monotonic()
        machine.variables["DISPLAY"] = screen.display
        self.process = machine.start("windwright-studio", file)
        del machine.variables["DISPLAY"]
        self._window(MAIN_WINDOW)
        self.to_window = Took(time.monotonic() - start, processor_seconds(self.process.pid))
        self.to_rest = Took(self._rest() - start, processor_seconds(self.process.pid))

    def __enter__(self) -> Self:
        return self

    def __exit__(self, failure: object, *_: object) -> None:
        if not failure:
            self._press(MAIN_WINDOW, "ctrl+q")
            if self.process.wait(PATIENCE):
                sys.exit("The studio did not end well.")

    def save(self, name: str) -> None:
        self._press(MAIN_WINDOW, "ctrl+s")
        self._name_file("^Save the project", name)

    def write_report(self, name: str) -> None:
        self._press(MAIN_WINDOW, "ctrl+p")
        self._window("^Report")
        self._rest()
        self.screen.photograph("report")
        self._press("^Report", "Return")
        self._name_file("^Save the report", name)

    def run_study(self) -> dict[str, float]:
        """Runs the design's first study, and gives the worker processes that were seen."""
        self._press(MAIN_WINDOW, "ctrl+4")
        self._press(MAIN_WINDOW, "ctrl+F5")
        workers = wait_for("a worker process", partial(workers_of, self.process.pid))
        wait_for("the study's end", lambda: not workers_of(self.process.pid))
        self._rest()
        self.screen.photograph("study")
        return workers

    def read_manual(self) -> None:
        self._press(MAIN_WINDOW, "F1")
        self._window("^The studio .* manual$")
        self._rest()
        self.screen.photograph("manual")

    def _name_file(self, title: str, name: str) -> None:
        self._press(title, "ctrl+a")
        self.screen.xdotool("type", name)
        self.screen.xdotool("key", "Return")
        wait_for(name, (self.machine.home / name).exists)
        self._rest()

    def _window(self, title: str) -> str:
        def shown() -> list[str]:
            if self.process.poll() is not None:
                sys.exit("The studio has stopped.")
            return self.screen.windows(title)

        return wait_for(f"a window '{title}'", shown)[0]

    def _press(self, title: str, keys: str) -> None:
        self.screen.xdotool("windowfocus", "--sync", self._window(title))
        self._rest()
        self.screen.xdotool("key", keys)

    def _rest(self) -> float:
        """Waits until the studio has nothing left to do, and gives the time since when."""
        since, used = time.monotonic(), processor_seconds(self.process.pid)

        def rested() -> bool:
            nonlocal since, used
            if (now := processor_seconds(self.process.pid)) - used > REST_SECONDS * RESTING_SHARE:
                since, used = time.monotonic(), now
            return time.monotonic() - since > REST_SECONDS

        wait_for("the studio to finish its work", rested)
        return since
