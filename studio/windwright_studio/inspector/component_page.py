"""A component's page: its name, its form, how it behaves, and its priorities."""

from functools import partial

from PySide6.QtWidgets import QLineEdit

from windwright import Result
from windwright.components.stores import Storage
from windwright.results.wording import format_share
from windwright_studio import display_units, edits, icons, theme
from windwright_studio.inspector.behaviour import Behaviour
from windwright_studio.inspector.binding import Owner
from windwright_studio.inspector.form import LAST_GROUPS, Fold, Form
from windwright_studio.inspector.pages import OwnerPage
from windwright_studio.inspector.priority_lists import Priorities
from windwright_studio.widgets import column, label, link, row, tip
from windwright_studio.workspace import Workspace


class ComponentPage(OwnerPage):
    def __init__(self, workspace: Workspace, owner: Owner) -> None:
        super().__init__(workspace, owner)
        self.behaviour, self.priorities = Behaviour(), Priorities(workspace, owner)
        self.finding = label(role="muted", wrap=True)
        self.order = Fold("Priorities", [], self.priorities)
        to_weather = partial(self.document.pointed_at.emit, "site", "weather")
        self.to_site = link("Give the site its weather", "From a file or a few numbers", to_weather)
        self.remedies.addWidget(self.to_site)
        self.priorities.refresh()
        self.order.button.setChecked(self.priorities.any_set)
        if self.form and self.schema:
            for part in (self.finding, self.behaviour, self.order):
                self.form.extras.addWidget(part)
            self._open_what_matters(self.form)

    def _open_what_matters(self, form: Form) -> None:
        """With no essential written, the folds that are, such as a village's people."""
        groups = {
            f.binding.parameter.group for f in form.fields.values() if f.binding.raw is not None
        }
        if "" not in groups:
            for title in groups - set(LAST_GROUPS):
                form.folds[title].button.setChecked(True)
        if all(field.binding.parameter.group for field in form.fields.values()):
            self.order.button.setChecked(True)

    def refresh(self) -> None:
        outcome = self.workspace.simulation.outcome
        self.finding.setText(self._finding(outcome.result) if outcome else "")
        self.finding.setVisible(bool(self.finding.text()))
        super().refresh()
        self.to_site.setVisible("the site has no" in self.problems.text().lower())
        self.priorities.refresh()
        for part in (self.order, self.to_priorities):
            part.setVisible(bool(self.form and self.priorities.lists))

    def _finding(self, result: Result) -> str:
        """What the values and the wiring come to, which only a run knows."""
        totals, name = result.components.get(str(self.owner), {}), Storage.backup_fill.name
        if self.form and name in self.form.fields and (fill := totals.get(name)) is not None:
            field, share = self.form.fields[name], format_share(fill)
            field.note = f"is {share} as it is wired" if field.binding.raw is None else ""
            deed = f"charge it up to {share}" if fill else "do not charge it"
            return f"Backups and other stores {deed} (backup fill {share})."
        if wanted := totals.get("demand"):
            days = result.clock.count * result.clock.step_hours / 24
            daily = display_units.figure(wanted / days, result.total_units[f"{self.owner}.demand"])
            return f"In all it wants {daily} in an average day."
        return ""

    def _go_to_priorities(self) -> None:
        self.order.button.setChecked(True)
        self.sought.emit(self.order)

    def add_heading(self) -> None:
        name = str(self.owner)
        kind = edits.kind_of(self.document.design, name)
        picture, colour = label(), theme.component_colours(self.document.design)[name]
        picture.setPixmap(icons.icon(icons.kind_file(kind), colour).pixmap(36))
        self.name = QLineEdit(name)
        self.name.setProperty("role", "title")
        self.name.setToolTip(tip("Its name. Wires and formulas follow a change."))
        self.name.editingFinished.connect(self._rename)
        kind_label = label(kind.label if kind else "Unknown kind", "muted")
        kind_label.setIndent(3)
        help = "What goes first, where several wires meet"
        self.to_priorities = link("Priorities", help, self._go_to_priorities)
        names = column(self.name, row(kind_label, None, self.to_priorities), gap=0)
        self.lines.addLayout(row(picture, names, gap=8))

    def _rename(self) -> None:
        old, new = str(self.owner), self.name.text().strip()
        self.name.setText(old)
        if old != new and old in self.document.design.components:
            with self.workspace.reporting("Not renamed"):
                edits.rename(self.document, old, new)
