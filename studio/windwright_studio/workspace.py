"""What the parts of a window share. They know this, and neither the window nor each other."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from PySide6.QtCore import QObject, QSettings, Signal

from windwright import Problem, WindwrightError
from windwright.design.model import SECTIONS
from windwright.engine.resolution import wire_name
from windwright_studio.document import Document, Selection
from windwright_studio.file_work import FileWork
from windwright_studio.insight import Insight
from windwright_studio.simulation import Simulation
from windwright_studio.studies.baseline import Baseline
from windwright_studio.studies.runs import OWNER_PREFIX, StudyRuns


class Workspace(QObject):
    told = Signal(str, bool)
    """A message for the user, and whether it reports a failure."""
    tab_wanted = Signal(str)
    """Something asks for the tab of results with this title."""
    closing = Signal()
    """Whoever owns a Worker closes it on this."""

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.settings = QSettings(
            QSettings.Format.IniFormat, QSettings.Scope.UserScope, "windwright", "studio", self
        )
        self.folder = Path(self.settings.fileName()).parent
        """The user's own, for what the studio keeps between starts."""
        self.document = Document(self)
        self.file_work = FileWork(self)
        self.closing.connect(self.file_work.close)
        self.simulation = Simulation(self.document, self)
        self.closing.connect(self.simulation.close)
        self.insight = Insight(self.simulation, self)
        self.closing.connect(self.insight.close)
        self.studies = StudyRuns(self.document, self)
        self.closing.connect(self.studies.close)
        self.baseline = Baseline(self.document, self.simulation, self)
        self.closing.connect(self.baseline.close)

    def tell(self, message: str, failure: bool = False) -> None:
        self.told.emit(message, failure)

    @contextmanager
    def reporting(self, lead: str = "") -> Iterator[None]:
        """Turns a user's mistake in the block into a message."""
        try:
            yield
        except WindwrightError as error:
            self.tell(f"{lead}: {error}" if lead else str(error), failure=True)

    def problems_of(self, owner: str | int) -> list[Problem]:
        """Those of a component, a section, a study, or a wire by its index."""
        name = wire_name(self.document.design, owner) if isinstance(owner, int) else owner
        problems = self.simulation.problems
        if name.startswith(OWNER_PREFIX):
            problems = self.studies.verdict(name.removeprefix(OWNER_PREFIX)).problems
        return [problem for problem in problems if problem.component == name]

    def point_at(self, problem: Problem) -> None:
        """Select a problem's culprit and show its parameter."""
        design, name = self.document.design, problem.component or ""
        wires = [index for index in range(len(design.wires)) if wire_name(design, index) == name]
        if name in design.components or wires:
            self.document.select(Selection.of(wires[0] if wires else name))
        elif name not in SECTIONS:
            return
        self.document.pointed_at.emit(name, problem.parameter or "")
