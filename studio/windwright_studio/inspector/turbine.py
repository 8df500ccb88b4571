"""The editors of a turbine's model and of its power curve."""

from PySide6.QtWidgets import QPushButton

from windwright.components.turbine_catalogue import turbine_models
from windwright.components.turbines import CatalogueModel, PowerCurve
from windwright.results.wording import format_figure
from windwright_studio import icons
from windwright_studio.inspector import data_files
from windwright_studio.inspector.binding import Binding
from windwright_studio.inspector.editors import Editor, edits
from windwright_studio.inspector.entry import to_text
from windwright_studio.inspector.preview import Preview
from windwright_studio.inspector.tables import CurveEditor
from windwright_studio.widgets import column, label, link, menu_text, row


@edits(CatalogueModel)
class ModelEditor(Editor):
    wide = True

    def __init__(self, binding: Binding) -> None:
        super().__init__(binding)
        self.button, self.preview = QPushButton(), Preview()
        self.button.setIcon(icons.ui_icon("search"))
        self.button.setMinimumWidth(1)
        self.button.clicked.connect(self._browse)
        self.clearer = link("Clear", "Describe a turbine yourself", lambda: binding.write(None))
        self._summary = label(role="muted", wrap=True)
        line = row(self.button, self.clearer, gap=2)
        line.setStretch(0, 1)
        column(line, self.preview, self._summary, on=self, gap=3)
        self.setFocusProxy(self.button)

    def refresh(self) -> None:
        model = turbine_models().get(to_text(self.binding.raw))
        self.button.setText(menu_text(model.name) if model else "Choose from the catalogue…")
        self.clearer.setVisible(self.binding.raw is not None)
        self._summary.setVisible(model is not None)
        lines = [(model.curve[0], model.curve[1])] if model else []
        self.preview.show_lines(lines, "Wind speed (m/s)", "kW")
        if model:
            rating = format_figure(model.rated_power, "kW")
            self._summary.setText(f"Rated {rating}, with a rotor of {model.rotor_diameter:g} m")

    def _browse(self) -> None:
        from windwright_studio.inspector.catalogue import CatalogueDialog  # It loads pyqtgraph.

        CatalogueDialog(self.binding).show()


@edits(PowerCurve)
class PowerCurveEditor(CurveEditor):
    def __init__(self, binding: Binding) -> None:
        super().__init__(binding)
        self.picker = link(
            "From a file…",
            "Import a table, or a .wtg or .pow file",
            lambda: data_files.choose_data_file(self, binding),
        )
        if lines := self.layout():
            lines.addWidget(self.picker)
