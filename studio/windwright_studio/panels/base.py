"""What a tab of results is."""

from typing import ClassVar

from PySide6.QtWidgets import QWidget

from windwright import Progress
from windwright_studio.simulation import Outcome
from windwright_studio.workspace import Workspace


class Panel(QWidget):
    """Only the panel in front is drawn; another catches up when it is turned to."""

    title: ClassVar[str]
    needs_outcome: ClassVar[bool] = True
    """If so, a hint stands in for the panel until there is one."""
    streams: ClassVar[bool] = False
    """Whether it shows a run that is under way."""

    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self.workspace = workspace

    def show_outcome(self, outcome: Outcome) -> None:
        """Called for each new outcome, and again when the theme or the display units change."""

    def forget(self) -> None:
        """Let go of an outcome that has been replaced: its series may be hundreds of megabytes."""

    def show_progress(self, progress: Progress) -> None:
        """Called during a long run, if it ``streams``."""

    def caption(self) -> str:
        """The text of its tab, asked for whenever the simulation changes."""
        return self.title
