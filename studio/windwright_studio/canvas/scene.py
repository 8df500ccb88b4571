"""The drawing in the window. It follows the document and its results, and never changes them."""

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QGraphicsItem

from windwright_studio import display_units, theme
from windwright_studio.canvas.drawing import Drawing
from windwright_studio.canvas.faces import Findings
from windwright_studio.workspace import Workspace


class Scene(Drawing):
    cache_mode = QGraphicsItem.CacheMode.DeviceCoordinateCache

    def __init__(self, workspace: Workspace, parent: QObject) -> None:
        super().__init__(theme.current(), parent)
        self.workspace, self.document = workspace, workspace.document
        self._worn: Findings | None = None
        self.document.changed.connect(self._follow)
        self.document.selected.connect(self._show_selection)
        workspace.simulation.changed.connect(self._show_results)
        workspace.insight.stepped.connect(self._show_results)
        display_units.events().changed.connect(self._restyle)
        theme.events().changed.connect(self._restyle)

    def dress(self, findings: Findings) -> None:
        self._worn = findings
        super().dress(findings)

    def _follow(self) -> None:
        self.selection = self.document.selection
        self.show_design(self.document.design, self._findings())
        self._show_results()

    def _show_selection(self) -> None:
        self.choose(self.document.selection)

    def _show_results(self) -> None:
        if self.design is not self.document.design:  # Then ``_follow`` is about to be called.
            return
        findings, worn = self._findings(), self._worn
        if worn is None or any(a is not b for a, b in zip(findings, worn, strict=True)):
            self.dress(findings)

    def _restyle(self) -> None:
        self.colours, self._worn = theme.current(), None
        self._show_results()
        self._show_selection()

    def _findings(self) -> Findings:
        simulation, outcome = self.workspace.simulation, self.workspace.simulation.outcome
        return Findings(
            self.document.resolution,
            simulation.problems,
            outcome.result if outcome else None,
            outcome is not None and outcome.design.wires == self.document.design.wires,
            simulation.current is None and not simulation.running,
            self.workspace.insight.explanation,
        )
