"""The fields of a report's settings."""

from collections.abc import Mapping

from PySide6.QtCore import QSignalBlocker, Signal
from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QFormLayout,
    QLineEdit,
    QPlainTextEdit,
    QPushButton,
    QWidget,
)

from windwright import WindwrightError
from windwright.files.logo import read_logo
from windwright.report.settings import PAPERS, SECTIONS, UNITS, Settings
from windwright_studio import dialogs
from windwright_studio.report.painting import read_picture
from windwright_studio.widgets import column, label, row, tip
from windwright_studio.workspace import Workspace

LOGOS = "Pictures (*.png *.jpg *.jpeg *.svg)"


class SettingsForm(QWidget):
    edited = Signal(str, object)
    """A setting's name, and its value as a design holds it. None stands for the default."""

    def __init__(self, workspace: Workspace, default_title: str) -> None:
        super().__init__()
        self._workspace = workspace
        self.title = QLineEdit(placeholderText=default_title)
        self.author = QLineEdit(placeholderText="Your name or firm")
        self.notes = QPlainTextEdit(placeholderText="For the first page")
        self.notes.setTabChangesFocus(True)
        self.notes.setMinimumHeight(50)
        self.choose_logo = QPushButton("Choose…", autoDefault=False)
        self.choose_logo.setToolTip(tip("A PNG, JPEG or SVG picture. It is kept in the project"))
        self.remove_logo = QPushButton("Remove", autoDefault=False)
        self.complaint = label(role="error", wrap=True)
        self.units = self._choice("units", UNITS)
        self.paper = self._choice("paper", PAPERS)
        self.sections = {key: QCheckBox(title) for key, title in SECTIONS.items()}
        for box in self.sections.values():
            box.setToolTip(tip("It is left out anyway if the design has nothing for it"))
            box.toggled.connect(self._choose_sections)
        self._lay_out()
        self.title.textEdited.connect(lambda text: self.edited.emit("title", text or None))
        self.author.textEdited.connect(lambda text: self.edited.emit("author", text or None))
        self.notes.textChanged.connect(self._edit_notes)
        self.choose_logo.clicked.connect(self._ask_for_logo)
        self.remove_logo.clicked.connect(lambda: self._set_logo(None))

    def show_settings(self, settings: Settings) -> None:
        """A text that is the same is left alone, so that its cursor stays where it is."""
        with QSignalBlocker(self):
            for entry, text in ((self.title, settings.title), (self.author, settings.author)):
                if entry.text() != text:
                    entry.setText(text)
                    entry.setCursorPosition(0)
            if self.notes.toPlainText() != settings.notes:
                self.notes.setPlainText(settings.notes)
            self.remove_logo.setEnabled(bool(settings.logo))
            self.units.setCurrentText(UNITS[settings.units])
            self.paper.setCurrentText(PAPERS[settings.paper])
            for key, box in self.sections.items():
                box.setChecked(key in settings.sections)

    def _lay_out(self) -> None:
        form = self._form = QFormLayout(self)
        form.setContentsMargins(0, 0, 0, 0)
        form.addRow("&Title", self.title)
        form.addRow("&Author", self.author)
        form.addRow("Logo", row(self.choose_logo, self.remove_logo, None))
        form.addRow("", self.complaint)
        form.setRowVisible(self.complaint, False)
        form.addRow("&Notes", self.notes)
        form.addRow("&Units", self.units)
        form.addRow("&Paper", self.paper)
        form.addRow("Sections", column(*self.sections.values(), gap=3))

    def _choice(self, name: str, choices: Mapping[str, str]) -> QComboBox:
        box, keys = QComboBox(), list(choices)
        box.addItems(list(choices.values()))
        box.currentIndexChanged.connect(lambda place: self.edited.emit(name, keys[place]))
        return box

    def _edit_notes(self) -> None:
        self.edited.emit("notes", self.notes.toPlainText() or None)

    def _choose_sections(self) -> None:
        chosen = [key for key, box in self.sections.items() if box.isChecked()]
        for key, box in self.sections.items():
            box.setEnabled(chosen != [key])  # A report has at least one.
        self.edited.emit("sections", chosen if len(chosen) < len(SECTIONS) else None)

    def _ask_for_logo(self) -> None:
        path = dialogs.file_to_open(self, self._workspace.settings, "Choose a logo", LOGOS)
        if not path:
            return
        try:
            logo = read_logo(str(path))
            read_picture(logo.content)
        except WindwrightError as error:
            self.complaint.setText(str(error))
            self._form.setRowVisible(self.complaint, True)
        else:
            self._set_logo(logo.address)

    def _set_logo(self, address: str | None) -> None:
        self._form.setRowVisible(self.complaint, False)
        self.remove_logo.setEnabled(bool(address))
        self.edited.emit("logo", address)
