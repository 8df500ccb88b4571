"""The state of the run, or the file that is being read or written, at the toolbar's end."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QProgressBar, QSizePolicy, QWidget

from windwright import Progress
from windwright_studio.remark import Remark
from windwright_studio.simulation import State
from windwright_studio.widgets import restyle, row
from windwright_studio.workspace import Workspace

ROLES = {State.REFUSED: "error", State.STALE: "warning", State.STOPPED: "warning"}
WHOLE = 1000


class RunStatus(QWidget):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._simulation, self._file_work = workspace.simulation, workspace.file_work
        self.text, self.bar = Remark(), QProgressBar(textVisible=False)
        self.text.setAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        self.bar.setFixedWidth(110)
        row(self.text, self.bar, on=self, gap=10).setStretch(0, 1)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Preferred)
        self._file_work.changed.connect(self._follow)
        self._simulation.changed.connect(self._follow)
        self._simulation.progressed.connect(self._advance)
        self._follow()

    def _follow(self) -> None:
        state, doing = self._simulation.state, self._file_work.doing
        self.text.setText(doing or state.value)
        restyle(self.text, "role", "muted" if doing else ROLES.get(state, "muted"))
        # A quick run shows no bar, which would only flicker.
        self.bar.setMaximum(0)
        self.bar.setVisible(state is State.COMPILING)

    def _advance(self, progress: Progress) -> None:
        self.bar.setMaximum(WHOLE)
        self.bar.setValue(WHOLE * progress.done // progress.steps)
        self.bar.show()
