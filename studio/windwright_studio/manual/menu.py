"""The Help menu."""

from functools import partial

from PySide6.QtWidgets import QWidget

import windwright
from windwright_studio.commands import Commands
from windwright_studio.workspace import Workspace

CANVAS_HELP = (
    "Drag from a dot to draw a wire. Drag on empty space to select several things.\n"
    "Scroll to zoom. Drag with the middle button, or with Space held, to pan.\n"
    "Esc cancels a drag, and every change can be undone."
)


def add_commands(commands: Commands, workspace: Workspace, window: QWidget) -> None:
    add = partial(commands.add, "Help")
    about = f"Windwright {windwright.__version__}: wind power systems with storage. MIT licence."
    add("Using the canvas", "Mouse and keys", partial(workspace.tell, CANVAS_HELP), "F1")
    add("About Windwright", "Its version", partial(workspace.tell, about))
