"""Loads what a first edit may need, in the first quiet moment, so that it finds it ready."""

from PySide6.QtCore import QTimer

from windwright.design import units
from windwright_studio.worker import Worker
from windwright_studio.workspace import Workspace

QUIET_MILLISECONDS = 500


def warm_up(workspace: Workspace) -> None:
    """The first unit that is typed would otherwise hold the window for a second."""
    worker, quiet = Worker(workspace), QTimer(workspace, interval=QUIET_MILLISECONDS)

    def load() -> None:
        if not workspace.simulation.running:
            quiet.stop()
            worker.submit(lambda task: units.conversion("mph", "m/s"))

    quiet.timeout.connect(load)
    workspace.closing.connect(quiet.stop)
    workspace.closing.connect(worker.close)
    quiet.start()
