"""The editors of a turbine's model and of its power curve."""

from PySide6.QtWidgets import QPushButton

from windwright.components.turbine_catalogue import turbine_models
from windwright.components.turbines import CatalogueModel
from windwright.records.curve_file import PowerCurve
from windwright_studio import display_units, icons
from windwright_studio.importing.opening import choose_file
from windwright_studio.inspector.binding import Binding
from windwright_studio.inspector.editors import Editor, edits
from windwright_studio.inspector.entry import to_text
from windwright_studio.inspector.pasting import Rows
from windwright_studio.inspector.tables import CurveEditor
from windwright_studio.widgets import column, label, link, menu_text, row


@edits(CatalogueModel)
class ModelEditor(Editor):
    wide = True

    def __init__(self, binding: Binding) -> None:
        super().__init__(binding)
        self.button = QPushButton()
        self.button.setIcon(icons.ui_icon("search"))
        self.button.setMinimumWidth(1)
        self.button.clicked.connect(self._browse)
        self.clearer = link("Clear", "Describe a turbine of this size yourself", self._clear)
        self._summary = label(role="muted", wrap=True)
        line = row(self.button, self.clearer, gap=2)
        line.setStretch(0, 1)
        column(line, self._summary, on=self, gap=3)
        self.setFocusProxy(self.button)

    def refresh(self) -> None:
        model = turbine_models().get(to_text(self.binding.raw))
        self.button.setText(menu_text(model.name) if model else "Choose from the catalogue…")
        self.clearer.setVisible(self.binding.raw is not None)
        self._summary.setVisible(model is not None)
        if model:
            rating = display_units.figure(model.rated_power, "kW")
            rotor = display_units.figure(model.rotor_diameter, "m")
            self._summary.setText(f"Rated {rating}, with a rotor of {rotor}")

    def _clear(self) -> None:
        binding = self.binding
        with binding.workspace.document.editing(f"Clear {binding.path}") as draft:
            if model := turbine_models().get(to_text(binding.raw)):
                draft.design.set(f"{binding.owner}.rated_power", model.rated_power)
            binding.write_into(draft.design, None)

    def _browse(self) -> None:
        from windwright_studio.inspector.catalogue import CatalogueDialog  # It loads pyqtgraph.

        CatalogueDialog(self.binding).show()


@edits(PowerCurve)
class PowerCurveEditor(CurveEditor):
    def __init__(self, binding: Binding) -> None:
        super().__init__(binding)
        help = "Import a table, or a .wtg or .pow file"
        self.picker = link("File…", help, lambda: choose_file(self, binding.workspace, binding))
        self.buttons.insertWidget(3, self.picker)

    def rows(self) -> Rows:
        if isinstance(self.binding.raw, dict):  # It names a file.
            return [] if self.binding.resolved is None else self.binding.resolved.T.tolist()
        return super().rows()
