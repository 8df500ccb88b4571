"""The state of the run, at the toolbar's end."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QProgressBar, QSizePolicy, QWidget

from windwright import Progress
from windwright_studio.simulation import Simulation, State
from windwright_studio.widgets import label, restyle, row

ROLES = {State.REFUSED: "error", State.STALE: "warning", State.STOPPED: "warning"}
WHOLE = 1000


class RunStatus(QWidget):
    def __init__(self, simulation: Simulation) -> None:
        super().__init__()
        self._simulation = simulation
        self.text, self.bar = label(role="muted"), QProgressBar(textVisible=False)
        self.text.setAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        # A long message must not push the status off a full toolbar.
        self.text.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.bar.setFixedWidth(110)
        row(self.text, self.bar, on=self, gap=10).setStretch(0, 1)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Preferred)
        simulation.changed.connect(self._follow)
        simulation.progressed.connect(self._advance)
        self._follow()

    def _follow(self) -> None:
        state = self._simulation.state
        self.text.setText(state.value)
        restyle(self.text, "role", ROLES.get(state, "muted"))
        # A quick run shows no bar, which would only flicker.
        self.bar.setMaximum(0)
        self.bar.setVisible(state is State.COMPILING)

    def _advance(self, progress: Progress) -> None:
        self.bar.setMaximum(WHOLE)
        self.bar.setValue(WHOLE * progress.done // progress.steps)
        self.bar.show()
