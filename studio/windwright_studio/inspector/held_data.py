"""The data that a project holds, with what was assumed in reading it."""

from functools import partial

from PySide6.QtWidgets import QToolButton, QWidget

from windwright_studio.inspector import data_files
from windwright_studio.widgets import column, discard, label, link, row, tip
from windwright_studio.workspace import Workspace


class HeldData(QWidget):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._document = workspace.document
        self.removers: dict[str, QToolButton] = {}
        self._lines, self._body = column(on=self), QWidget(self)
        self._shown: object = None

    def refresh(self) -> None:
        design, currency = self._document.design, self._document.currency
        used = data_files.records_in_use(design)
        entries = [
            (name, data_files.summary(record, currency), "\n".join(record.notes), name in used)
            for name, record in design.records.items()
        ]
        if entries == self._shown:
            return
        discard(self._body)
        self._shown, self._body, self.removers = entries, QWidget(), {}
        lines = column(on=self._body, gap=2)
        for name, summary, notes, in_use in entries:
            heading, about = row(label(name, "strong", wrap=True)), label(summary, "muted", True)
            about.setToolTip(tip(notes))
            if not in_use:
                help = "Nothing uses it, so take it out of the project"
                self.removers[name] = link("Remove", help, partial(self._remove, name))
                heading.addWidget(self.removers[name])
            lines.addLayout(heading)
            lines.addWidget(about)
        self._lines.addWidget(self._body)

    def _remove(self, name: str) -> None:
        with self._document.editing(f"Remove {name}") as draft:
            del draft.design.records[name]
