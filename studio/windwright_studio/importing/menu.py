"""The command that imports a data file."""

from functools import partial

from PySide6.QtWidgets import QWidget

from windwright_studio.commands import Commands
from windwright_studio.importing.opening import choose_file
from windwright_studio.workspace import Workspace


def add_commands(commands: Commands, workspace: Workspace, window: QWidget) -> None:
    help = "Take weather, a load or a power curve from a file into the project"
    commands.menus["File"].addSeparator()
    commands.add("File", "Import data…", help, partial(choose_file, window, workspace), "Ctrl+I")
