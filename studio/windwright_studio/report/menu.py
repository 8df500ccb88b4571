"""This feature's commands."""

from PySide6.QtWidgets import QWidget

from windwright_studio.commands import Commands
from windwright_studio.workspace import Workspace


def add_commands(commands: Commands, workspace: Workspace, window: QWidget) -> None:
    pass
